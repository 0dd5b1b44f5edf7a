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

    def run(table, edited="", closed="", spelled=None, frequency=None):
        for folder, text in (("edited", edited), ("closed", closed)):
            (tmp_path / folder).mkdir(exist_ok=True)
            (tmp_path / folder / "words.dict").write_text(text, encoding="utf-8")
        lemma_of = {form: lemma for lemma, forms in table.items() for form in (lemma, *forms.split())}
        frequency = dict.fromkeys(map(str.lower, lemma_of), 1.0) | (frequency or {})
        files = build_module.build(tmp_path, LANGUAGE, Sources(lemma_of, spelled or {}, frequency))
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
    articles = built({"fråga": "frågan frågor frågorna frågar frågade frågat"})
    assert {article.rstrip(";").split(",")[0] for article in articles} == {"fråg|a noun.gata", "fråg|a verb.tala"}


def test_a_form_under_another_lemma_leaves_no_gap(built):
    articles = built({"fisk": "fisken fiskar fiskarna", "fiska": "fiskar fiskade fiskat"})
    assert any(article.startswith("fisk noun.bil") for article in articles)


def test_the_spelling_dictionary_supplies_missing_forms(built):
    spelled = {"tryck": {"tryck", "trycket", "trycken"}}
    assert built({}, spelled=spelled, frequency={"tryck": 5.0}) == {"tryck noun.hus;"}
    assert built({}, spelled=spelled) == set()


def test_a_plural_is_not_a_lemma_of_its_own(built):
    spelled = {"böcker": {"böcker", "böckerna"}}
    assert built({"bok": "boken böcker böckerna"}, spelled=spelled) == {"bok noun.hand;"}


def test_an_edited_article_settles_its_class_only(built):
    articles = built({"fråga": "frågan frågor frågorna frågar frågade frågat"}, edited="fråg|a verb.tala, rare;")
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
    table = {"medan": "medanen medaner medanerna"}
    frequency = {"medan": 500.0, "medanen": 0.0, "medaner": 0.0, "medanerna": 0.0}
    assert built(table, closed="medan conjunction;", frequency=frequency) == {"medan noun.film, rare;"}
    assert built(table, frequency=frequency) == {"medan noun.film;"}


def test_a_listed_compound_names_its_last_part(built):
    table = {"stol": "stolen stolar stolarna", "kontor": "kontoret kontoren", "kontorsstol": "kontorsstolar"}
    table["kontorsstol"] += " kontorsstolen"
    assert "kontorsstol noun.bil, last.part('stol);" in built(table, frequency={"stol": 20.0, "kontor": 20.0})


def test_hunspell_entries_are_expanded(tmp_path):
    rules = ["ONLYINCOMPOUND Z", "SFX G Y 2", "SFX G 0 ar [^a]", "SFX G a or a", "SFX v N 1", "SFX v 0 s/Z ."]
    (tmp_path / "x.aff").write_text("\n".join(rules), encoding="utf-8")
    (tmp_path / "x.dic").write_text("3\nbil/Gv\ngata/G\ngatu/Z\n", encoding="utf-8")
    assert read_hunspell(tmp_path / "x") == {"bil": {"bil", "bilar"}, "gata": {"gata", "gator"}}
