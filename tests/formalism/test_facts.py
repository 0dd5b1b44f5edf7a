import pytest

from formalism.facts import Arc, Tagging, read_fact


@pytest.mark.parametrize(
    ("text", "is_denied", "sense"),
    [
        ("sees  obj birds", False, Arc("sees", "obj", "birds")),
        ("not sees obj birds", True, Arc("sees", "obj", "birds")),
        ("not advmod yet", False, Arc("not", "advmod", "yet")),
        ("root sees", False, Arc(None, "root", "sees")),
        ("not ROOT root sees", True, Arc(None, "root", "sees")),
        ("kr nummod 10 000", False, Arc("kr", "nummod", "10 000")),
        ("not saw/see/VERB", True, Tagging("saw", "see", "VERB")),
        ("1/2/1/2/NUM", False, Tagging("1/2", "1/2", "NUM")),
        ("////PUNCT", False, Tagging("/", "/", "PUNCT")),
        (
            "saw/see/VERB/Mood=Ind|Tense=Past",
            False,
            Tagging("saw", "see", "VERB", (("Mood", "Ind"), ("Tense", "Past"))),
        ),
    ],
)
def test_a_fact_has_the_sense(text, is_denied, sense):
    fact = read_fact(text)
    assert fact.is_denied == is_denied and sense in fact.senses


@pytest.mark.parametrize("text", ["", "saw", "not saw", "saw obj", "saw/VERB", "saw//VERB", "saw/see/"])
def test_what_is_no_fact(text):
    assert read_fact(text).senses == ()
