"""The stage, on an invented language: `n` is a noun, `v` a verb, and `s` and `o` mark subject and object."""

from itertools import islice

import pytest

from formalism.diagnostics import GrammarError
from ucp.ground.manifest import read_manifest
from ucp.ground.results import Reading, Segment, Sentence
from ucp.ground.settings import Settings
from ucp.ground.setup import Setup
from ucp.stages.casedependency.parser import CaseDependency

DICTIONARY = """relation agent AGT; relation patient OBJ; relation clause;
subject: [mark = s] agent [upos = v];
topic: [mark = t] agent [upos = v], far;
object: [mark = o] patient [upos = v];
relative: [upos = v] clause [upos = n], gap [mark = s], gap [mark = o];
statement: root [upos = v];
"""


@pytest.fixture
def load(tmp_path):
    def load(settings="", dictionary=DICTIONARY, without=()):
        (tmp_path / "toy.dep").write_text(dictionary)
        (tmp_path / "grammar.toml").write_text(f'format = 1\n[case-dependency]\ndictionary = ["toy.dep"]\n{settings}')
        return CaseDependency(Setup(read_manifest(tmp_path), Settings(without=without)))

    return load


def sentence_of(text):
    """A phrase is its tag and its mark. A slash parts its readings."""

    def reading(name):
        return Reading(name, name[0], {}, {"upos": frozenset(name[0]), "mark": frozenset(name[1:])})

    return Sentence(text, segments=[Segment(form, 0, 0, [*map(reading, form.split("/"))]) for form in text.split()])


def parse(stage, text):
    sentence = sentence_of(text)
    stage.build_trees(sentence)
    return sentence


def test_each_arc_has_its_relation_and_rule(load):
    sentence = parse(load(), "no ns v")
    assert (sentence.status, sentence.count) == ("ok", 1)
    assert [(word.head, word.deprel, word.rule, word.rule_position.line) for word in sentence.words] == [
        (3, "patient", "object", 4),
        (3, "agent", "subject", 2),
        (0, "root", "statement", 6),
    ]
    patient, agent = {"phrase": "no", "lemma": "no"}, {"phrase": "ns", "lemma": "ns"}
    assert sentence.analyses == [{"phrase": "v", "lemma": "v", "patient": patient, "agent": agent}]


def test_the_structure_chooses_among_readings(load):
    assert [word.lemma for word in parse(load(), "ns/no ns v").words] == ["no", "ns", "v"]


@pytest.mark.parametrize(("text", "heads"), [("ns v no v", [2, 4]), ("nt v no v", [4, 2])])
def test_near_governors_come_first_unless_the_rule_says_far(load, text, heads):
    assert [tree[0].head for tree in parse(load(), text).trees] == heads


@pytest.mark.parametrize(("text", "case"), [("ns v ns v", "OBJ"), ("no v no v", "AGT")])
def test_a_modified_noun_takes_a_free_relation_in_its_clause(load, text, case):
    arcs = {(arc.head, arc.dependent): arc.case for arc in parse(load(), text).network}
    assert arcs[2, 3] == case
    assert (3, 2) not in arcs


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("ns ns v", "no later phrase is free to govern ns/1"),
        ("v ns", "ns/2 cannot end a sentence"),
        ("X v", "unknown or ill-formed phrase: X"),
        ("", "there are no phrases"),
    ],
)
def test_a_rejected_sentence_says_why(load, text, reason):
    sentence = parse(load(), text)
    assert (sentence.status, sentence.count, sentence.words, sentence.warnings) == ("no-parse", 0, None, [reason])


def test_the_count_is_whole_though_few_trees_are_listed(load):
    stage, text = load("trees = 2"), "ns " + "v no " * 5 + "v"
    sentence = parse(stage, text)
    assert len(sentence.trees) == len(sentence.analyses) == 2
    assert sentence.count == len(list(stage.trees(sentence.segments))) > 2
    assert list(islice(stage.trees(sentence.segments), 2)) == sentence.trees


def test_too_many_items_give_a_status(load):
    assert parse(load("items = 1"), "ns no v").status == "edge-limit"


def test_a_rule_can_be_left_out(load):
    stage = load(without=["object"])
    assert "object" in [origin.name for origin in stage.origins]
    assert parse(stage, "no v").status == "no-parse"


def test_the_observer_sees_each_step(load):
    steps = []
    load().build_trees(sentence_of("ns v no v"), steps.append)
    assert [str(step) for step in steps[:3] + steps[-1:]] == [
        "step 2: no/3 -patient-> v/4 {patient}  by object",
        "step 2: v/2 -clause-> no/3 {clause}  by relative",
        "step 3': v/2 reaches v/4 {patient}",
        "structure 2 of 2, cost 2: ns -agent-> v, v -clause-> no, no -patient-> v",
    ]


def test_a_dictionary_without_a_root_rule_is_a_fault(load):
    with pytest.raises(GrammarError, match=r"grammar.toml:3:1: .* no 'root' rule"):
        load(dictionary="relation agent;")
