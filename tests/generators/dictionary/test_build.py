"""The dictionary build, on word lists small enough to read."""

from pathlib import Path

import pytest

from tools.dictionary import build as build_module
from tools.dictionary.paradigms import read_language
from tools.dictionary.sources import Sources, read_hunspell

LANGUAGE = read_language(Path(build_module.__file__).with_name("swedish.toml"))


@pytest.fixture
def built(tmp_path):
    """The generated articles for a table written as {lemma: "its other forms"}. A later lemma takes a shared form."""

    def run(table, edited="", closed="", spelled=None, frequency=None, first_parts=None):
        for folder, text in (("edited", edited), ("closed", closed)):
            (tmp_path / folder).mkdir(exist_ok=True)
            (tmp_path / folder / "words.dict").write_text(text, encoding="utf-8")
        lemma_of = {form: lemma for lemma, forms in table.items() for form in (lemma, *forms.split())}
        frequency = dict.fromkeys(map(str.lower, lemma_of), 1.0) | (frequency or {})
        sources = Sources(lemma_of, spelled or {}, frequency, first_parts or {})
        files = build_module.build(tmp_path, LANGUAGE, sources)
        return {line for text in files.values() for line in text.splitlines() if not line.startswith("#")}

    return run


@pytest.mark.parametrize(
    ("lemma", "forms", "article"),
    [
        ("flicka", "flickan flickor flickorna", "flick|a noun.gata;"),
        ("spegel", "spegeln speglar speglarna", "spegel noun.nyckel;"),
        ("nummer", "numret numren", "nummer noun.fönster;"),
        ("strand", "stranden stränder stränderna", "strand noun.hand;"),
        ("respekt", "respekten", "respekt noun.mjölk;"),
        ("sända", "sänder sände sänt", "sän|da verb.använda;"),
        ("vacker", "vackert vackra vackrare", "vacker adj.enkel;"),
        ("Umeå", "Umeås", "Umeå name.anna;"),
    ],
)
def test_the_forms_decide_the_paradigm(built, lemma, forms, article):
    assert built({lemma: forms}) == {article}


def test_a_lemma_may_belong_to_two_classes(built):
    articles = built({"fråga": "frågan frågans frågor frågorna frågar frågade frågat"})
    assert {article.rstrip(";").split(",")[0] for article in articles} == {"fråg|a noun.gata", "fråg|a verb.tala"}


def test_a_form_under_another_lemma_leaves_no_gap(built):
    articles = built({"fisk": "fisken fiskar fiskarna", "fiska": "fiskar fiskade fiskat"})
    assert any(article.startswith("fisk noun.bil") for article in articles)


def test_the_spelling_dictionary_supplies_missing_forms(built):
    spelled = {"tryck": {"tryck", "trycket", "trycken"}}
    assert built({}, spelled=spelled, frequency={"tryck": 5.0}) == {"tryck noun.hus;"}
    assert built({}, spelled=spelled) == set()


def test_a_spelling_entry_that_is_not_in_use_is_listed_unless_it_is_a_compound(built):
    spelled = {word: {word + end for end in ("", "s", "en", "er")} for word in ("sulfid", "stumfilm")}
    articles = built({"film": "filmen filmer"}, spelled=spelled, first_parts={"stum": {"stum"}})
    assert articles == {"film noun.film;", "sulfid noun.film;"}


def test_a_plural_is_not_a_lemma_of_its_own(built):
    spelled = {"böcker": {"böcker", "böckerna"}}
    assert built({"bok": "boken böcker böckerna"}, spelled=spelled) == {"bok noun.hand;"}


def test_an_edited_article_settles_its_class_only(built):
    articles = built(
        {"fråga": "frågan frågans frågor frågorna frågar frågade frågat"}, edited="fråg|a verb.tala, rare;"
    )
    assert [article.split()[1].rstrip(",;") for article in articles] == ["noun.gata"]


def test_irregular_stems_are_handed_on_only_where_attested(built):
    edited = "bit|a verb.binda; bet past.of('bita); bit|it supine.of('bita);"
    articles = built({"avbita": "avbiter avbet", "orbita": "orbitar orbitade"}, edited)
    assert articles == {
        "avbit|a verb.binda;",
        "avbet past.of('avbita);",
        "avbit|it supine.of('avbita);",
        "orbit|a verb.tala;",
    }


def test_a_homograph_is_judged_by_the_forms_that_are_its_own(built):
    table = {"medan": "medanen medanens medaner medanerna"}
    frequency = {"medan": 500.0, "medanen": 0.6, "medaner": 0.0, "medanerna": 0.0}
    assert built(table, closed="medan conjunction;", frequency=frequency) == {"medan noun.film, rare;"}
    assert built(table, frequency=frequency) == {"medan noun.film;"}


def test_a_listed_compound_names_its_last_part(built):
    table = {"stol": "stolen stolar stolarna", "kontor": "kontoret kontoren", "kontorsstol": "kontorsstolar"}
    table["kontorsstol"] += " kontorsstolen"
    assert "kontorsstol noun.bil, last.part('stol);" in built(table, frequency={"stol": 20.0, "kontor": 20.0})


def test_an_irregular_plural_is_not_a_lemma_of_its_own(built):
    edited = "mus noun.mjölk; möss plural.of('mus, 'Com, {'pl-0 'pldef-en});"
    spelled = {"fladdermöss": {"fladdermöss", "fladdermössen"}}
    articles = built({"fladdermus": "fladdermusen fladdermöss"}, edited, spelled=spelled)
    assert [line.split("(")[0] for line in sorted(articles)] == ["fladdermus noun.mjölk;", "fladdermöss plural.of"]


def test_a_verb_s_old_forms_make_no_noun(built):
    assert built({"skapa": "skapar skapade skapat skapan skapor"}) == {"skap|a verb.tala;"}


def test_an_unused_homograph_of_a_frequent_word_needs_both_sources(built):
    table = {"kan": "kanen kanens kaner kanerna"}
    frequency = {"kan": 5000.0} | dict.fromkeys(table["kan"].split(), 0.0)
    assert built(table, closed="kan modal;", frequency=frequency) == set()
    spelled = {"kan": {"kan", "kanen"}}
    assert built(table, closed="kan modal;", frequency=frequency, spelled=spelled) == {"kan noun.film, rare;"}


def test_a_noun_that_ends_like_a_participle_is_no_adjective(built):
    table = {"väsende": "väsendet väsendets väsenden"}
    assert built(table) == {"väsend|e noun.äpple;"}
    assert len(built(table, frequency={"väsendet": 0.0, "väsenden": 0.0})) == 2


def test_a_genitive_is_no_name_of_its_own(built):
    spelled = {name: {name} for name in ("Erik", "Eriks")}
    assert built({}, spelled=spelled, frequency={"erik": 50.0, "eriks": 2.0}) == {"Erik name.anna;"}


@pytest.mark.parametrize(
    ("words", "first_parts", "named"),
    [
        ("gram diagram telegram program monogram", {"dia": {"dia"}}, []),
        ("rum vårdrum sovrum", {"vård": {"vård"}, "sov": {"sova"}}, ["sovrum", "vårdrum"]),
        ("rum vårdrum", {}, []),
        ("drum rum andrum", {"and": {"and"}}, []),
    ],
    ids=["most words that end so do not split", "most do", "no compound begins so", "a prefix and a word"],
)
def test_a_false_compound_has_no_last_part(built, words, first_parts, named):
    table = {word: f"{word}met {word}men" for word in words.split()}
    frequency = dict.fromkeys(["gram", "rum", "dia", "vård", "sova", "and"], 100.0)
    articles = built(table, frequency=frequency, first_parts=first_parts)
    assert sorted(line.split()[0] for line in articles if "last.part" in line) == named


def test_hunspell_entries_are_expanded(tmp_path):
    rules = [
        "ONLYINCOMPOUND Z",
        "COMPOUNDBEGIN X",
        "SFX G Y 2",
        "SFX G 0 ar [^a]",
        "SFX G a or a",
        "SFX v N 1",
        "SFX v 0 s/XZ .",
    ]
    (tmp_path / "x.aff").write_text("\n".join(rules), encoding="utf-8")
    (tmp_path / "x.dic").write_text("3\nbil/Gv\ngata/G\ngatu/XZ\n", encoding="utf-8")
    spelled, first_parts = read_hunspell(tmp_path / "x")
    assert spelled == {"bil": {"bil", "bilar"}, "gata": {"gata", "gator"}}
    assert first_parts == {"bils": {"bil"}, "gatu": {"gatu"}}
