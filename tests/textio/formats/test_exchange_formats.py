import json

import conllu
import penman
import pytest

import ucp
from ucp.textio.formats import render


@pytest.fixture(scope="module")
def swedish():
    return ucp.load("swedish", rules_only=True)


def test_the_text_comment_is_what_the_forms_spell(swedish):
    text = "Hon talar bl\r\na finska \u200b och ko\u0308per 5\u00a0000 hus.Sedan\tvilar hon"
    first, second = conllu.parse(render(swedish.parse(text), "conllu"))
    assert first.metadata["text"] == "Hon talar bl a finska och köper 5 000 hus."
    assert (first[-1]["misc"].get("SpaceAfter"), second[-1]["misc"].get("SpaceAfter")) == ("No", None)


def test_a_sentence_past_a_limit_keeps_its_words_in_a_flat_tree(swedish):
    (sentence,) = conllu.parse(render(swedish.parse("ett " + "a" * 2000), "conllu"))
    assert sentence.metadata["status"] == "too-long"
    assert [(len(word["form"]), word["head"]) for word in sentence] == [(3, 0), (2000, 1)]


def test_given_comments_and_multiword_tokens_are_kept(swedish):
    rows = [f"{number}\t{form}" + "\t_" * 8 for number, form in [("1-2", "såghon"), (1, "såg"), (2, "hon")]]
    lines = render(swedish.parse("\n".join(["# sent_id = x", *rows]), input="conllu"), "conllu").splitlines()
    assert lines[:3] == ["# sent_id = x", "# text = såghon", rows[0]]


def test_json_is_one_line_with_offsets_into_the_input(swedish):
    text = "  Hon k\u00f6pte\u2028tva\u030a hus."
    (line,) = render(swedish.parse(text), "json").splitlines()
    words = json.loads(line)["words"]
    assert [text[word["start"] : word["end"]] for word in words] == ["Hon", "köpte", "tva\u030a", "hus", "."]


def test_penman_can_be_read_back_whatever_the_words(swedish):
    graphs = penman.loads(render(swedish.parse('Flickan öppnade dörren.\n\n( :: " / ~ w1 )'), "penman"))
    assert [graph.metadata["id"] for graph in graphs] == ["1", "2"]
    assert ("w2", ":instance", "öppna") in graphs[0].triples
    assert ("w2", ":AGT", "w1") in graphs[0].triples
