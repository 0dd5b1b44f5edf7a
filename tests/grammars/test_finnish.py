"""The Finnish grammar, through the public interface."""

import pytest

import ucp
from formalism.procedural import nodes
from formalism.procedural.reader import read_dictionary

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
    assert sentence.count == len(sentence.analyses), "an analysis has two derivations"
    return {(each["lemma"], each["case"], each["number"], each.get("possessive")) for each in sentence.analyses}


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
        ("tiistaihin", "tiistaiseen tiistaiin"),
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
        pytest.param("maaissa työissä koiroissa kalissa ristiissä taleissa", id="plural vowels"),
        pytest.param("talotssa talossat talonissa taloksini talonni taloi", id="order of morphs"),
        pytest.param("nainenlla naise käsellä vastauslla huonella", id="choice of stem"),
        pytest.param("taloVn talo1 xyzzy", id="other characters"),
    ],
)
def test_wrong_forms_have_no_parse(parser, words):
    assert [word for word in words.split() if parser.parse(word)[0].status != "no-parse"] == []


def test_each_headword_is_its_own_nominative(parser):
    sources = parser.manifest.section("dictionaries").sources("stems")
    headwords = [e.headword for source in sources for e in read_dictionary(source) if isinstance(e, nodes.ArticleEntry)]
    assert len(set(headwords)) == len(headwords) > 600
    assert [word for word in headwords if (word, "Nom", "Sing", None) not in readings(parser, word)] == []


@pytest.mark.parametrize(("word", "degree"), [("isossa", None), ("isommassa", "Cmp"), ("isoimmassa", "Sup")])
def test_an_adjective_inflects_in_each_degree(parser, word, degree):
    (analysis,) = parser.parse(word)[0].analyses
    assert (analysis["lemma"], analysis["case"], analysis.get("degree")) == ("iso", "Ine", degree)


def test_one_line_adds_a_word(parser, tmp_path):
    (tmp_path / "more.dict").write_text("noppa noun(koira), pp-p; ovela adjective(koira);")
    assert readings(parser, "nopilla") == set()
    extended = ucp.load("finnish", dictionaries=[tmp_path / "more.dict"])
    assert readings(extended, "nopilla") == {("noppa", "Ade", "Plur", None)}
    assert readings(extended, "ovelampia") == {("ovela", "Par", "Plur", None)}


@pytest.mark.parametrize("agenda", ["breadth", "random"])
def test_either_process_may_finish_first(parser, agenda):
    other = ucp.load("finnish", agenda=agenda)
    for word in ("maahan", "huoneeseen", "jaloissani"):
        assert readings(other, word) == readings(parser, word) != set()
