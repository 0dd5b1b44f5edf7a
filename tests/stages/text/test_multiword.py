"""Tokens that stand for several words."""

import pytest

import ucp
from ucp.evaluation import evaluate
from ucp.textio.formats import render
from ucp.textio.formats.json import to_json
from ucp.textio.treebank import read_sentences

RULES = """
top: <* char>, process(words);
is.word: <* upos>;
word(upos): <& upos> :=: $upos, store, nextprocess(words);
"""
WORDS = """
:fold yes;
de word('ADP);
le word('DET) // word('PRON);
pain word('NOUN);
"." word('PUNCT);
du <& parts> :=: [1: 'de, 2: [form: 'le, upos: 'DET]], word('ADP);
au <& parts> :=: [1: [form: 'à, upos: 'ADP, lemma: 'à], 2: [form: 'le, upos: 'DET]], word('ADP);
seul <& parts 1> :=: 'de, word('ADJ);
"""


@pytest.fixture
def parser(grammar_folder):
    toml = '[words]\ntest = "is.word"\n[text]\nsentence = "sentence"'
    rules = RULES + "sentence: <* gap>, if <* upos> = 'PUNCT then store else (advance, sentence);"
    return ucp.load(grammar_folder(rules, toml, input="characters", words=WORDS))


def test_the_words_have_their_own_readings_and_the_offsets_of_the_token(parser):
    found = to_json(parser.parse("Du pain au seul")[0])
    words = [(w["form"], w["start"], w["end"], [each["upos"] for each in w["readings"]]) for w in found["words"]]
    assert words == [
        ("De", 0, 2, ["ADP"]), ("le", 0, 2, ["DET"]), ("pain", 3, 7, ["NOUN"]), ("à", 8, 10, ["ADP"]),
        ("le", 8, 10, ["DET"]), ("seul", 11, 15, ["ADJ"]),
    ]  # fmt: skip
    assert found["multiword_tokens"] == [{"first": 1, "last": 2, "form": "Du"}, {"first": 4, "last": 5, "form": "au"}]


def test_conllu_has_the_token_above_its_words_and_reads_back(parser):
    written = render(parser.parse("pain du du."), "conllu")
    rows = [line.split("\t") for line in written.splitlines() if line[:1].isdigit()]
    assert [" ".join([*row[:2], row[9]]) for row in rows] == [
        "1 pain _", "2-3 du _", "2 de _", "3 le _", "4-5 du SpaceAfter=No", "4 de _", "5 le _", "6 . _",
    ]  # fmt: skip
    assert "# text = pain du du.\n" in written
    assert render(parser.parse(written, input="conllu"), "conllu") == written


def test_evaluation_pairs_the_words_inside_tokens(parser):
    gold = list(read_sentences(render(parser.parse("Du pain au pain."), "conllu").splitlines()))
    scores = evaluate(parser, gold).scores
    assert [(scores[name].correct, scores[name].system) for name in ("Tokens", "Words")] == [(5, 5), (7, 7)]


def test_a_given_token_is_not_split(parser):
    assert [segment.form for segment in parser.reader.tokens(["du", "pain"]).segments] == ["du", "pain"]
