import json

import pytest

import ucp
from ucp import Constraint, Lattice, LatticeWord

RULES = """top: <* word> = {'a 'b 'ab}, <& cat> :=: 's, <& leaf> :=: <* word>, store
  / <* cat> = 's, advance, (process(top) // <* cat> = 's, (store([cat: 's, kind: 'x]) // store([cat: 's, kind: 'y])));
  is.top: not <* kind> = 'y;"""
THREE = [LatticeWord(n, n + 1, "a") for n in range(3)]


@pytest.fixture
def parser(grammar_folder):
    return ucp.load(grammar_folder(RULES, 'label = "cat"\nroot = "is.top"'), best=20)


def test_alternative_words_are_ranked_by_their_scores(parser):
    words = [LatticeWord(0, 5, "a", -1), LatticeWord(5, 9, "b", -1), LatticeWord(0, 9, "ab", -3)]
    parses = parser.parse_lattice(Lattice(words)).parses
    assert [(parse.score, parse.tree) for parse in parses] == [(-2, "(s (s a) (s b))"), (-3, "(s ab)")]


def test_statistics_follow_the_bracketed_trees(grammar_folder):
    counting = ucp.load(grammar_folder(RULES, 'label = "cat"\nroot = "is.top"'), best=1, statistics=True)
    tree, statistics = ucp.render(counting.parse_lattice(Lattice(THREE, brackets=[(1, 3)])), "tree").splitlines()[:2]
    assert tree == "(s (s a) (s (s a) (s a)))" and " edges, " in statistics


def test_no_edge_crosses_a_bracket(parser):
    assert parser.parse_lattice(Lattice(THREE)).count == 4
    trees = {parse.tree for parse in parser.parse_lattice(Lattice(THREE, brackets=[(1, 3)])).parses}
    assert trees == {"(s (s a) (s (s a) (s a)))"}


def test_a_constraint_picks_among_the_edges_of_its_region(parser):
    (derivation,) = parser.parse_lattice(Lattice(THREE, constraints=[Constraint(0, 2, {"kind": "y"})])).forest.best(5)
    assert derivation.daughters[0].edge.structure.to_json() == {"cat": "s", "kind": "y"}
    assert parser.parse_lattice(Lattice(THREE, constraints=[Constraint(0, 3, {"kind": "z"})])).status == "no-parse"


def test_words_are_spelled_out_for_a_grammar_that_reads_characters(grammar_folder):
    rules = "top: process(words);"
    parser = ucp.load(grammar_folder(rules, input="characters", words=':headword lex; "ab c" store; ad store;'))
    words = [LatticeWord(0, 1, "ab"), LatticeWord(1, 2, "c"), LatticeWord(0, 2, "ad"), LatticeWord(0, 2, "xy")]
    assert parser.parse_lattice(Lattice(words)).analyses == [{"lex": "ab c"}, {"lex": "ad"}]


def test_lattices_are_read_one_a_line_or_over_several(parser):
    lattice = {"words": [{"start": 0, "end": 1, "form": "a"}]}
    text = json.dumps(lattice) + "\n\n" + json.dumps(lattice | {"text": "named"}, indent=2)
    assert [(each.text, each.count) for each in parser.parse(text, input="lattice")] == [("a", 1), ("named", 1)]


def test_swedish_takes_the_path_and_readings_that_the_lattice_allows():
    words = [LatticeWord(0, 1, "En"), LatticeWord(1, 2, "tiqer", -9), LatticeWord(1, 2, "tiger", -1)]
    lattice = Lattice(words, constraints=[Constraint(1, 2, {"upos": "VERB"})])
    sentence = ucp.load("swedish", rules_only=True).parse_lattice(lattice, stop_after="words")
    assert {reading.lemma for reading in sentence.segments[1].readings} == {"tiga"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"words": [}', "<input>:2:12: not valid JSON"),
        ('{"words": [', "not valid JSON"),
        ("[]", "must be an object"),
        ('{"wrods": []}', "Did you mean 'words'"),
        ('{"words": []}', "at least one word"),
        ('{"words": [{"start": 0, "end": 1}]}', "word 1: the key 'form' is missing"),
        ('{"words": [{"start": 1, "end": 1, "form": "a"}]}', "0 ≤ start < end"),
        ('{"words": [{"start": 1, "end": 2, "form": "a"}]}', "no sequence of words"),
        ('{"words": [{"start": 0, "end": 1, "form": "a", "score": NaN}]}', "finite number"),
        ('{"words": [{"start": 0, "end": 1, "form": "a", "structure": {"a": 1}}]}', "must be a string"),
        ('{"words": [{"start": 0, "end": 1, "form": "a"}], "brackets": [{"start": 0, "end": 4}]}', "bracket 1"),
    ],
)
def test_a_bad_lattice_names_its_line_and_fault(parser, text, message):
    with pytest.raises(ucp.InputError, match="<input>:2") as caught:
        parser.parse("\n" + text, input="lattice")
    assert message in str(caught.value)
