"""The Finnish grammar, through the public interface."""

import random
import re

import pytest

import ucp

SINGULAR = ["Nom", "Gen", "Par", "Ess", "Tra", "Ine", "Ela", "Ill", "Ade", "Abl", "All", "Abe"]
PLURAL = [*SINGULAR, "Ins"]
PARADIGMS = [
    """pöytä pöydän pöytää pöytänä pöydäksi pöydässä pöydästä pöytään pöydällä pöydältä pöydälle pöydättä
    pöydät pöytien pöytiä pöytinä pöydiksi pöydissä pöydistä pöytiin pöydillä pöydiltä pöydille pöydittä pöydin""",
    """jalka jalan jalkaa jalkana jalaksi jalassa jalasta jalkaan jalalla jalalta jalalle jalatta
    jalat jalkojen jalkoja jalkoina jaloiksi jaloissa jaloista jalkoihin jaloilla jaloilta jaloille jaloitta jaloin""",
    """yö yön yötä yönä yöksi yössä yöstä yöhön yöllä yöltä yölle yöttä
    yöt öiden öitä öinä öiksi öissä öistä öihin öillä öiltä öille öittä öin""",
    """vesi veden vettä vetenä vedeksi vedessä vedestä veteen vedellä vedeltä vedelle vedettä
    vedet vesien vesiä vesinä vesiksi vesissä vesistä vesiin vesillä vesiltä vesille vesittä vesin""",
    """hidas hitaan hidasta hitaana hitaaksi hitaassa hitaasta hitaaseen hitaalla hitaalta hitaalle hitaatta hitaat
    hitaiden hitaita hitaina hitaiksi hitaissa hitaista hitaisiin hitailla hitailta hitaille hitaitta hitain""",
]


@pytest.fixture(scope="module")
def parser():
    return ucp.load("finnish")


def readings(parser, word):
    (sentence,) = parser.parse(word)
    assert sentence.count == len(sentence.analyses)
    nominal = (each for each in sentence.analyses if each["upos"] in ("NOUN", "ADJ"))
    return {(each["lemma"], each["case"], each["number"], each.get("possessive")) for each in nominal}


def lemmas(parser, word):
    return {reading.lemma for reading in parser.reader.readings(word)}


@pytest.mark.parametrize("paradigm", [text.split() for text in PARADIGMS], ids=lambda forms: forms[0])
def test_every_case_in_both_numbers(parser, paradigm):
    cells = [(case, "Sing") for case in SINGULAR] + [(case, "Plur") for case in PLURAL]
    for form, cell in zip(paradigm, cells, strict=True):
        assert (paradigm[0], *cell, None) in readings(parser, form), form


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("maa", {("maa", "Nom", "Sing", None)}),
        ("maat", {("maa", "Nom", "Plur", None)}),
        ("maan", {("maa", "Gen", "Sing", None)}),
        ("Kaupungeissammekin", {("kaupunki", "Ine", "Plur", "1Plur")}),
        ("lapsineen", {("lapsi", "Com", "Plur", "3")}),
        ("kauniissa", {("kaunis", "Ine", "Sing", None), ("kaunis", "Ine", "Plur", None)}),
        ("taloaan", {("talo", "Par", "Sing", "3")}),
        ("käteni", {("käsi", *cell, "1Sing") for cell in [("Nom", "Sing"), ("Gen", "Sing"), ("Nom", "Plur")]}),
    ],
)
def test_a_word_has_exactly_its_analyses(parser, word, expected):
    assert readings(parser, word) == expected


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("puuhun", "puuseen puuun puuhin"),
        ("taloon", "talohon taloseen taloan"),
        ("huoneeseen", "huoneehen huoneen huoneeen"),
        ("suklaaseen", "suklaahin suklaan"),
    ],
)
def test_the_syllables_choose_the_illative(parser, right, wrong):
    def is_illative(word):
        return any(case == "Ill" for _, case, _, _ in readings(parser, word))

    assert [word for word in [right, *wrong.split()] if is_illative(word)] == [right]


@pytest.mark.parametrize(
    "words",
    [
        pytest.param("talollä metsalla metsälla tiessa työssa talonsä", id="harmony"),
        pytest.param("kukkan kukaa pöytän pöydää audon hammaan hampas kauvungin doten", id="gradation"),
        pytest.param("maaissa työissä koiroissa kauppissa ristiissä kirjaissa", id="plural vowels"),
        pytest.param("talotssa talossat talonissa taloksini talonni taloi", id="order of morphs"),
        pytest.param("nainenlla naise käsellä vastauslla huonella", id="choice of stem"),
        pytest.param("ottan otaa hypään sanoiisi tulnut ajatelen olee tulevät", id="verbs"),
        pytest.param("omenatiella teatteriilta talossakauppa", id="compounds"),
        pytest.param("taloVn talo1 xyzzy", id="other characters"),
    ],
)
def test_wrong_forms_have_no_parse(parser, words):
    assert [word for word in words.split() if parser.parse(word)[0].status != "no-parse"] == []


def test_a_headword_is_its_own_base_form(parser):
    sources = parser.manifest.section("dictionaries").sources("stems")
    lines = [line for source in sources for line in source.text.splitlines()]
    regular = [line for line in lines if re.match(r"\S+ (noun|adjective|name|verb)\(", line) and "form.of" not in line]
    common = [line.split()[0].replace("|", "") for line in regular if "rare" not in line]
    assert len(regular) > 45_000
    assert [word for word in random.Random(17).sample(common, 120) if word not in lemmas(parser, word)] == []


@pytest.mark.parametrize(("word", "degree"), [("isossa", None), ("isommassa", "Cmp"), ("isoimmassa", "Sup")])
def test_an_adjective_inflects_in_each_degree(parser, word, degree):
    (analysis,) = parser.parse(word)[0].analyses
    assert (analysis["lemma"], analysis["case"], analysis.get("degree")) == ("iso", "Ine", degree)


def test_one_line_adds_a_word(parser, tmp_path):
    (tmp_path / "more.dict").write_text("znoppa noun(koira), pp-p; zovela adjective(koira);")
    assert readings(parser, "znopilla") == set()
    extended = ucp.load("finnish", dictionaries=[tmp_path / "more.dict"])
    assert readings(extended, "znopilla") == {("znoppa", "Ade", "Plur", None)}
    assert readings(extended, "zovelampia") == {("zovela", "Par", "Plur", None)}


@pytest.mark.parametrize("agenda", ["random"])
def test_either_process_may_finish_first(parser, agenda):
    other = ucp.load("finnish", agenda=agenda)
    for word in ("maahan", "huoneeseen", "jaloissani"):
        assert readings(other, word) == readings(parser, word) != set()


@pytest.mark.parametrize(
    "forms",
    [
        "ottaa otan otti otin ottaisi ottanee ottakaa otetaan otettiin ottaen ottamaan ottanut otettu otetun ottava",
        "juoda juon joi join joisi juonee juokaa juodaan juotiin juoden juomaan juonut juotu juodun juova",
        "ajatella ajattelen ajatteli ajattelisi ajatellee ajatelkaa ajatellaan ajateltiin ajatellen ajatellut ajateltu",
        "hypätä hyppään hyppäsi hyppäisi hypännee hypätkää hypätään hypättiin hypäten hypännyt hypätty hypätyn",
        "nähdä näen näki näin näkisi nähnee nähkää nähdään nähtiin nähden näkemään nähnyt nähty nähdyn näkevä",
        "olla olen on ovat oli olisi lienee olkaa ollaan oltiin ollen olemaan ollut oltu oleva",
        "minä minun minut minua minulle meitä meidän mä mulla",
        "jokin jonkin jotain jossakin joillekin",
        "kaksikymmentä kahdenkymmenen kahdellakymmenellä",
    ],
    ids=lambda forms: forms.split()[0],
)
def test_the_forms_of_a_word_have_its_lemma(parser, forms):
    for form in forms.split():
        (sentence,) = parser.parse(form)
        assert forms.split()[0] in {each["lemma"] for each in sentence.analyses}, form


def test_a_list_of_words_gives_each_line_its_analyses(parser):
    right, wrong, long, last = parser.parse("kaupoissamme\ntalossä\nyliopistoissammekinko\nmaahan\n")
    assert right.analyses == [
        {"case": "Ine", "lemma": "kauppa", "number": "Plur", "possessive": "1Plur", "upos": "NOUN"}
    ]
    assert (wrong.status, wrong.count, wrong.analyses) == ("no-parse", 0, [])
    assert (long.count, last.count) == (1, 2)
    assert "1 derivation\n  [case: 'Ine, lemma: 'kauppa" in ucp.render([right], "tree")
    assert '"head": 0' in ucp.render([wrong], "json")


def test_in_a_sentence_an_ill_formed_word_is_guessed_at(parser):
    (sentence,) = parser.parse("Asun talossä.")
    assert (sentence.status, sentence.words[1].head, sentence.words[1].reading.features["guessed"]) == (
        "ok",
        1,
        {"stem"},
    )
    assert {each["word"] for each in sentence.analyses} == {1, 3}


def test_running_text_gets_trees(parser):
    first, second = parser.parse("Vanha naapurimme ei ole ostanut uutta autoa. Hän sanoi, ettei tarvitse sitä.")
    assert [(word.head, word.deprel) for word in first.words] == [
        (2, "amod"), (5, "nsubj"), (5, "aux"), (5, "aux"), (0, "root"), (7, "amod"), (5, "obj"), (7, "punct"),
    ]  # fmt: skip
    assert first.words[1].feats["Person[psor]"] == "1"
    assert [word.lemma for word in second.words] == ["hän", "sanoa", ",", "että", "ei", "tarvita", "se", "."]
    assert second.words[5].deprel == "ccomp"


def test_a_word_that_a_user_listed_before_the_dictionary_had_it_counts_once(tmp_path):
    (tmp_path / "more.dict").write_text("noppa noun(koira), pp-p;")
    assert ucp.load("finnish", dictionaries=[tmp_path / "more.dict"]).parse("nopilla")[0].count == 1
