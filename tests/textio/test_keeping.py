import random
from functools import cache

import conllu
import pytest

import ucp
from ucp.textio.treebank import read_sentences

ALL = ("lemmas", "tags", "arcs")


@cache
def parser(grammar, keep):
    return ucp.load(grammar, keep=keep, readings=True)


def given(text, **columns):
    """Each keyword is a column, and maps word numbers to its values."""
    names = "lemma", "upos", "xpos", "feats", "head", "deprel"
    rows = [
        [number, form, *(columns.get(name, {}).get(number, "_") for name in names)]
        for number, form in enumerate(text.split(), 1)
    ]  # fmt: skip
    return "".join("\t".join(map(str, [*row, "_", "_"])) + "\n" for row in rows)


def parsed(grammar, text, keep=ALL, **columns):
    return parser(grammar, keep).parse(given(text, **columns), input="conllu")[0]


def test_a_given_tag_decides_the_reading_and_the_tree_follows():
    text = "Vi såg en såg ."
    assert parsed("swedish", text).words[3].upos == "NOUN"
    word = parsed("swedish", text, upos={4: "VERB"}).words[3]
    assert (word.upos, word.lemma, word.feats["Tense"]) == ("VERB", "se", "Past") and word.deprel != "obj"
    assert parsed("swedish", text, lemma={4: "se"}).words[3].upos == "VERB"


def test_a_given_arc_holds_and_the_rest_is_parsed():
    text = "Hon såg mannen med kikaren ."
    for head, label in (2, "obl"), (3, "nmod"):
        sentence = parsed("swedish", text, head={5: head})
        assert [(word.head, word.deprel) for word in sentence.words[2:5]] == [(2, "obj"), (5, "case"), (head, label)]
        assert sentence.status == "ok"


def test_a_given_mark_is_attached_by_the_rule_that_offers_it():
    words = parsed("swedish", "Hon kom , men han gick .", head={3: 6, 7: 6}, deprel={3: "punct", 7: "punct"}).words
    assert [(word.head, word.rule) for word in (words[2], words[6])] == [(6, "list-comma"), (6, "adjacent-punctuation")]


def test_a_reading_that_no_article_gives_is_made():
    columns = {"lemma": {2: "zap"}, "upos": {2: "VERB"}, "feats": {2: "Own=Yes"}}
    word = parsed("english", "robots box boxes", **columns).words[1]
    assert (word.lemma, word.upos, word.feats, word.head) == ("zap", "VERB", {"Own": "Yes"}, 0)


def test_only_what_is_asked_for_is_kept():
    columns = {"lemma": {2: "zap"}, "upos": {2: "NOUN"}, "feats": {2: "Own=Yes"}, "head": {2: 0}}
    word = parsed("english", "The robot moves the box", ("upos",), **columns).words[1]
    assert (word.lemma, "Own" in word.feats, word.head) == ("robot", False, 3)


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        ("swedish", "Hon såg mannen med kikaren ."), ("english", "The robot moves the box"),
        ("german", "Der Mann öffnet die Tür ."), ("german", "den den den"), ("japanese", "太郎が 本を 読む"),
    ],
)  # fmt: skip
def test_any_part_of_any_tree_comes_out_in_a_valid_tree(grammar, text):
    for seed in range(12):
        chance = random.Random(seed)
        order = chance.sample(range(1, len(text.split()) + 1), len(text.split()))
        tree = {word: chance.choice(order[:rank] or [0]) for rank, word in enumerate(order)}
        heads = {word: head for word, head in tree.items() if chance.random() < 0.5}
        labels = {word: "orphan" if head else "root" for word, head in tree.items() if chance.random() < 0.4}
        tags = {word: "INTJ" for word in tree if chance.random() < 0.1}
        output = ucp.render(parsed(grammar, text, head=heads, deprel=labels, upos=tags), "conllu")
        (found,) = read_sentences(output.splitlines(), trees=True, arcs=True)
        for word in found.words:
            assert (word.head, word.upos) == (heads.get(word.id, word.head), tags.get(word.id, word.upos)), output
            assert word.deprel == labels.get(word.id, word.deprel) and (word.deprel == "root") == (not word.head), (
                output
            )


def test_a_grammar_that_parses_in_one_chart_keeps_them_too():
    (sentence,) = conllu.parse(ucp.render(parsed("finnish", "talossa", lemma={1: "own"}), "conllu"))
    assert (sentence[0]["lemma"], sentence[0]["upos"]) == ("own", "NOUN")


@pytest.mark.parametrize(
    ("heads", "message"), [({1: 2, 2: 1}, ":1: the heads form a cycle"), ({1: 0, 2: 0}, ":2: both 'a' and 'b'")]
)
def test_arcs_that_fit_no_tree_are_refused(heads, message):
    with pytest.raises(ucp.InputError, match=message):
        parsed("english", "a b", head=heads)


def test_an_unknown_name_is_refused():
    with pytest.raises(ucp.UcpError, match="'trees' cannot be kept"):
        ucp.load("english", keep=["trees"])
