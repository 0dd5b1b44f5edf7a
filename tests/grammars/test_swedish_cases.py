import pytest

import ucp


@pytest.fixture(scope="module")
def swedish():
    return ucp.load("swedish", rules_only=True)


@pytest.fixture(scope="module")
def ranked():
    return ucp.load("swedish")


def network(parser, text):
    (sentence,) = parser.parse(text)
    forms = [word.form for word in sentence.words]
    return {f"{forms[arc.head - 1]} {arc.case} {forms[arc.dependent - 1]}" for arc in sentence.network}


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("Han skar brödet med en kniv.", "skar AGT Han; skar OBJ brödet; skar INS kniv"),
        ("Hammaren krossade rutan.", "krossade INS Hammaren; krossade OBJ rutan"),
        ("Älgen sågs av jägaren.", "sågs OBJ Älgen; sågs EXP jägaren"),
        ("Snön smälte långsamt.", "smälte OBJ Snön; smälte MAN långsamt"),
        ("Bonden sålde en häst till grannen.", "sålde AGT Bonden; sålde OBJ häst; sålde REC grannen"),
        ("De flög till Paris med sina barn.", "flög AGT De; flög GOL Paris; flög COM barn; barn POS sina"),
        ("Vi badar i havet på sommaren.", "badar AGT Vi; badar LOC havet; badar TIM sommaren"),
        ("Huset är inte gammalt.", "Huset ATT gammalt; gammalt NEG inte"),
        ("Lärarens tre hundar skäller.", "hundar POS Lärarens; hundar QTY tre; skäller AGT hundar"),
        (
            "Läraren bad eleven att stänga fönstret.",
            "bad AGT Läraren; bad REC eleven; bad OBJ stänga; stänga AGT eleven; stänga OBJ fönstret",
        ),
        ("Han lovade henne att diska.", "lovade AGT Han; lovade REC henne; lovade OBJ diska; diska AGT Han"),
        ("Huset som han byggde brann.", "byggde OBJ Huset; byggde AGT han; brann OBJ Huset"),
        (
            "Mannen såg huset och köpte det.",
            "såg EXP Mannen; såg OBJ huset; såg AND köpte; köpte AGT Mannen; köpte OBJ det",
        ),
        ("Anna och Erik sjunger.", "sjunger AGT Anna; sjunger AGT Erik; Anna AND Erik"),
        ("Hon grät eftersom hunden dog.", "grät AGT Hon; grät CAU dog; dog OBJ hunden"),
        ("Vi stannade på grund av regnet.", "stannade AGT Vi; stannade CAU regnet"),
        ("Jag skyndar mig.", "skyndar AGT Jag"),
        ("Hon tömde hinken.", "tömde AGT Hon; tömde SRC hinken"),
        ("Boken är lätt att läsa.", "Boken ATT lätt; lätt OBJ läsa; läsa OBJ Boken"),
        (
            "Vilka åtgärder avser ministern att vidta?",
            "avser EXP ministern; avser OBJ vidta; vidta AGT ministern; vidta OBJ åtgärder",
        ),
    ],
)
def test_whole_networks(swedish, ranked, text, arcs):
    assert network(swedish, text) == network(ranked, text) == set(arcs.split("; "))


@pytest.mark.parametrize("compound", ["Bilnyckeln", "Ubåtsnyckeln"])
def test_a_compound_inherits_its_class(swedish, compound):
    assert f"öppnade INS {compound}" in network(swedish, f"{compound} öppnade porten.")


def test_a_particle_changes_the_frame(swedish):
    assert "kom AGT Hon" in network(swedish, "Hon kom hem.")
    assert network(swedish, "Hon kom ihåg namnet.") == {"kom EXP Hon", "kom OBJ namnet"}


def test_adding_a_frame_to_an_article_changes_the_network(swedish, tmp_path):
    file = tmp_path / "my.dict"
    articles = ["vibb|a verb.tala;", "vobb|a verb.tala, frame('EXP, 'CAU);", "älsk|a verb.tala, frame('AGT, 'REC);"]
    articles.append("vabl|a verb.tala, experience.with('upp);")
    file.write_text("\n".join(articles), encoding="utf-8")
    mine = ucp.load("swedish", dictionaries=[file], rules_only=True)
    assert network(mine, "Hon vibbar musiken.") == {"vibbar AGT Hon", "vibbar OBJ musiken"}
    assert network(mine, "Hon vobbar musiken.") == {"vobbar EXP Hon", "vobbar CAU musiken"}
    assert network(mine, "Hon vablar upp musiken.") == {"vablar EXP Hon", "vablar OBJ musiken"}
    # A user's frame also wins over the bundled one.
    assert network(swedish, "Hon älskar barnet.") == {"älskar EXP Hon", "älskar OBJ barnet"}
    assert network(mine, "Hon älskar barnet.") == {"älskar AGT Hon", "älskar REC barnet"}
