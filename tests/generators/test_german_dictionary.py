"""The German dictionary's build, from a few made-up rows in place of the packages."""

from pathlib import Path

from tools.german_dictionary.build import build
from tools.german_dictionary.sources import Sources

FOLDER = Path(__file__).parents[2] / "dictionaries/german"


def noun(lemma, gender, plural, genitive):
    return {
        "lemma": lemma, "pos": "Substantiv", "genus": gender, "nominativ plural": plural, "genitiv singular": genitive,
    }  # fmt: skip


def test_paradigms_are_read_off_the_forms():
    rows = [
        noun("Knorf", "m", "Knörfe", "Knorfs"), noun("Blorfist", "m", "Blorfisten", "Blorfisten"),
        noun("Katzentag", "m", "Katzentage", "Katzentags"), noun("Blass", "n", "Blasse", "Blasses"),
        noun("Hund", "m", "Hunde", "Hundes"), noun("Nieda", "f", "Niedas", "Nieda"),
        {"lemma": "Kvill", "pos": "Nachname,Substantiv"},
    ]  # fmt: skip
    forms = {
        "blorfte": "blorfen", "geblorft": "blorfen", "anblorfte": "anblorfen", "anzublorfen": "anblorfen",
        "zerwarf": "zerwerfen", "knorfigem": "knorfig",
    }  # fmt: skip
    met = ["knorf", "blorfist", "katzentag", "blass", "hund", "kvill", "blorft", "anblorft", "zerworfen", "knorfig"]
    files = build(FOLDER, Sources(rows, forms, dict.fromkeys(met, 5.0)))
    lines = {line for text in files.values() for line in text.splitlines()}
    assert lines >= {
        "Knorf singular.stem('Masc);", "Knörfe plural.of('Knorf, 'Masc);", "Blorfist weak.masculine(en);",
        "Katzentag close, masculine(plural.e);", "Blaß of('Blass), neuter(plural.e);", "Kvill surname;",
        "blorf|en weak;", "zerwirf raised('zerwerfen);", "zerworfen participle.of('zerwerfen);", "knorfig adjective;",
    }  # fmt: skip
    # Listed already, never met, and made with a separable prefix.
    assert [line for line in lines if line.startswith(("Hund ", "Nieda", "anblorf"))] == []
