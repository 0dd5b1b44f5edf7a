"""Open-class words through the whole Swedish word chart."""

from pathlib import Path

import pytest

import ucp

DICTIONARY = Path(__file__).parents[2] / "dictionaries/swedish"
NEW_WORDS = """
zvirr|a verb.tala, uncommon, subclass('new);
zvorr|a subclass('new), uncommon, verb.tala;
"""


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "new.dict"
    path.write_text(NEW_WORDS, encoding="utf-8")
    return ucp.load("swedish", dictionaries=[path], rules_only=True).reader


def words(reader, form):
    return [f"{reading.lemma}/{reading.upos}" for reading in reader.readings(form)]


@pytest.mark.parametrize(
    ("form", "word", "feats"),
    [
        ("flickornas", "flicka/NOUN", "Case=Gen|Definite=Def|Gender=Com|Number=Plur"),
        ("husen", "hus/NOUN", "Case=Nom|Definite=Def|Gender=Neut|Number=Plur"),
        ("länderna", "land/NOUN", "Case=Nom|Definite=Def|Gender=Neut|Number=Plur"),
        ("BÖCKERNA", "bok/NOUN", "Case=Nom|Definite=Def|Gender=Com|Number=Plur"),
        ("styvdöttrar", "styvdotter/NOUN", "Case=Nom|Definite=Ind|Gender=Com|Number=Plur"),
        ("Sveriges", "Sverige/PROPN", "Case=Gen"),
        ("köptes", "köpa/VERB", "Mood=Ind|Tense=Past|VerbForm=Fin|Voice=Pass"),
        ("beskrev", "beskriva/VERB", "Mood=Ind|Tense=Past|VerbForm=Fin|Voice=Act"),
        ("avgjorde", "avgöra/VERB", "Mood=Ind|Tense=Past|VerbForm=Fin|Voice=Act"),
        ("förekommit", "förekomma/VERB", "VerbForm=Sup|Voice=Act"),
        ("finns", "finnas/VERB", "Mood=Ind|Tense=Pres|VerbForm=Fin"),
        ("hoppats", "hoppas/VERB", "VerbForm=Sup"),
        ("glöm", "glömma/VERB", "Mood=Imp|VerbForm=Fin|Voice=Act"),
        ("skrivna", "skriven/ADJ", "Case=Nom|Definite=Ind|Degree=Pos|Number=Plur|Tense=Past|VerbForm=Part"),
        ("sovande", "sovande/ADJ", "Case=Nom|Degree=Pos|Tense=Pres|VerbForm=Part"),
        ("vackraste", "vacker/ADJ", "Case=Nom|Definite=Def|Degree=Sup"),
        ("äldre", "gammal/ADJ", "Case=Nom|Degree=Cmp"),
        ("svart", "svart/ADJ", "Case=Nom|Definite=Ind|Degree=Pos|Number=Sing"),
    ],
)
def test_the_first_reading(reader, form, word, feats):
    assert words(reader, form)[0] == word
    assert "|".join(sorted(map("=".join, reader.readings(form)[0].feats.items()), key=str.lower)) == feats


@pytest.mark.parametrize(
    ("form", "lemma"),
    [("föten", "fot"), ("foter", "fot"), ("bälar", "bal"), ("spegelar", "spegel"), ("speglbild", "spegelbild"),
     ("rumet", "rum"), ("huss", "hus"), ("talars", "tala"), ("trivde", "trivas"), ("storast", "stor")],
)  # fmt: skip
def test_a_stem_rejects_what_its_paradigm_lacks(reader, form, lemma):
    assert lemma not in [reading.lemma for reading in reader.readings(form) if "guessed" not in reading.features]


def test_rewritten_letters_do_not_reach_the_closed_classes(reader):
    assert set(words(reader, "män")) == {"man/NOUN"}


@pytest.mark.parametrize(
    ("form", "morphs"),
    [("flickornas", "flick or na s"), ("speglar", "spegl ar"), ("gatukvarnarna", "gat u kvarn ar na")],
)
def test_a_reading_shows_its_morphs(reader, form, morphs):
    assert [morph.text for morph in reader.readings(form)[0].morphs] == morphs.split()


@pytest.mark.parametrize(
    ("form", "word", "head"),
    [
        ("kundklassen", "kundklass/NOUN", "klass"),
        ("tidningskaninernas", "tidningskanin/NOUN", "kanin"),
        ("flickkaninen", "flickkanin/NOUN", "kanin"),
        ("arbetskaninen", "arbetskanin/NOUN", "kanin"),
        ("nattigrarna", "nattiger/NOUN", "tiger"),
        ("kaninfötterna", "kaninfot/NOUN", "fot"),
        ("kanintigerpiratmössan", "kanintigerpiratmössa/NOUN", "mössa"),
        ("bortförhandlade", "bortförhandla/VERB", "förhandla"),
        ("EU-kaninerna", "EU-kanin/NOUN", "kanin"),
        ("Pdf-kaninen", "pdf-kanin/NOUN", "kanin"),
        ("47-åringen", "47-åring/NOUN", "åring"),
        ("bilnycklar", "bilnyckel/NOUN", "nyckel"),
    ],
)
def test_the_last_part_decides_a_compound(reader, form, word, head):
    assert words(reader, form)[0] == word
    assert reader.readings(form)[0].features["head"] == {head}


def test_a_known_word_is_not_split(reader):
    assert [len(reading.morphs) for reading in reader.readings("bildrulle")] == [2]
    assert words(reader, "bullen")[0] == "bulle/NOUN"


def test_a_truncated_compound_has_gender_only(reader):
    reading = reader.readings("arbets-")[0]
    assert (reading.lemma, reading.feats) == ("arbete", {"Gender": "Neut"})


@pytest.mark.parametrize(
    ("form", "word"),
    [("snorkifieringarna", "snorkifiering/NOUN"), ("blorgiska", "blorgisk/ADJ"), ("blorpade", "blorpa/VERB"),
     ("Kvillbratt", "Kvillbratt/PROPN"), ("Kvillbratts", "Kvillbratt/PROPN"), ("Zyx-Lisa", "Zyx-Lisa/PROPN")],
)  # fmt: skip
def test_an_unknown_word_is_guessed(reader, form, word):
    assert words(reader, form)[0] == word
    assert "guessed" in reader.readings(form)[0].features


def test_a_known_word_may_be_a_name_only_inside_a_sentence(reader):
    first, _, _, last = reader.line("Handen ligger vid Handen").segments
    assert [reading.upos for reading in first.readings] == ["NOUN"]
    assert [reading.upos for reading in last.readings] == ["NOUN", "PROPN"]


def test_the_work_on_a_long_string_grows_only_with_its_length(reader):
    def tasks(text):
        before = reader.grammar.tasks_run
        assert reader.readings(text)
        return reader.grammar.tasks_run - before

    assert tasks("bil" * 300) < 3 * tasks("bil" * 100)


def test_declarations_may_stand_in_any_order(reader):
    (one,), (other,) = reader.readings("zvirrar"), reader.readings("zvorrar")
    assert (one.feats, one.score, one.features["class"]) == (other.feats, other.score, {"new"})
    assert other.features["class"] == {"new"}


def test_the_generated_files_are_sorted_and_large():
    lemmas = set()
    for name in ("nouns", "verbs", "adjectives"):
        lines = (DICTIONARY / f"generated/{name}.dict").read_text("utf-8").splitlines()
        headwords = [line.split()[0].replace("|", "") for line in lines if not line.startswith("#")]
        assert headwords == sorted(headwords)
        lemmas.update(headwords)
    assert len(lemmas) > 60_000
