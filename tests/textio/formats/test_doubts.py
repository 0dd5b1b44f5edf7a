import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import ucp
from ucp.ground.results import Flaw
from ucp.textio.formats.pictures.arcs import arc_picture

RANKED = Path(__file__).parents[2] / "released" / "cuparse"


@pytest.fixture
def sentence():
    (sentence,) = ucp.load("english").parse("Robots work.")
    for word, confidence in zip(sentence.words, (0.312345, 0.9, 1.0), strict=True):
        word.confidence = confidence
    sentence.confidence, sentence.relaxed = 0.5, [Flaw(2, "no-object", 3.0)]
    return sentence


def test_json(sentence):
    result = json.loads(ucp.render(sentence, "json"))
    assert [result["confidence"], *(word["confidence"] for word in result["words"])] == [0.5, 0.3123, 0.9, 1.0]
    assert result["relaxed"] == [{"word": 2, "rule": "no-object", "cost": 3.0}]


def test_conllu_has_confidence_on_request_and_drops_that_of_an_earlier_run(sentence):
    plain, full = ucp.render(sentence, "conllu"), ucp.render(sentence, "conllu", confidence=True)
    assert "# relaxed = no-object@2\n" in plain and "onfidence" not in plain
    assert "# confidence = 0.500\n" in full and "\tConfidence=0.312|Rule=subject\n" in full
    again = ucp.render(ucp.load("english").parse(full, input="conllu"), "conllu")
    assert "onfidence" not in again and "relaxed" not in again


@pytest.mark.parametrize("format", ["tree", "html", "dot"])
def test_a_relaxed_rule_is_named(sentence, format):
    assert "relaxed: no-object, at “work”" in ucp.render(sentence, format)


def test_only_the_doubtful_arc_is_marked_and_has_a_legend(sentence):
    groups = [group.get("class") for group in ElementTree.fromstring(arc_picture(sentence.words))]
    assert [groups.count(each) for each in ("arc doubtful", "arc relation", "doubtful")] == [1, 2, 1]
    (dotted,) = [line for line in ucp.render(sentence, "dot").splitlines() if "style=dotted" in line]
    assert "w2 -> w1" in dotted and "confidence 0.31" in dotted
    sentence.words[0].confidence = 0.8
    assert "doubtful arc" not in ucp.render(sentence, "html") + ucp.render(sentence, "dot")


def test_the_option_reaches_the_output(run_ucp):
    done = run_ucp("parse", "-g", RANKED, "--format", "conllu", "--confidence", "The owl pokes.")
    assert done.stdout.count("Confidence=") == 4
