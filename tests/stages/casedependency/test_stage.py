"""The stage, on an invented language: `n` is a noun, `v` a verb, and `s` and `o` mark subject and object."""

import random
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
    def load(settings="", dictionary=DICTIONARY, without=(), format=1):
        (tmp_path / "toy.dep").write_text(dictionary)
        (tmp_path / "grammar.toml").write_text(
            f'format = {format}\n[case-dependency]\ndictionary = ["toy.dep"]\n{settings}'
        )
        return CaseDependency(Setup(read_manifest(tmp_path), Settings(without=without)))

    return load


def sentence_of(text):
    """A phrase is its tag and its mark. A slash parts its readings."""

    def reading(name):
        return Reading(name, name[0], {}, {"upos": frozenset(name[0]), "mark": frozenset(name[1:])})

    return Sentence(text, segments=[Segment(form, 0, 0, [*map(reading, form.split("/"))]) for form in text.split()])


def parse(stage, text, brackets=()):
    sentence = sentence_of(text)
    sentence.brackets = brackets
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


def heads(sentence):
    return [word.head for word in sentence.words]


def test_a_relation_that_repeats_is_numbered_in_the_analysis(load):
    sentence = parse(load(dictionary=DICTIONARY.replace("AGT;", "AGT, repeats;")), "ns ns v")
    assert (sentence.count, list(sentence.analyses[0])[2:]) == (1, ["agent", "agent.2"])


def test_a_rule_with_otherwise_holds_only_where_no_other_relation_is_free(load):
    stage = load(dictionary=DICTIONARY + "relation extra; spare: [mark = s] extra [upos = v], otherwise, cost -9;")
    assert [[word.rule for word in tree] for tree in parse(stage, "ns v").trees] == [["subject", "statement"]]
    assert [[word.rule for word in tree[:2]] for tree in parse(stage, "ns ns v").trees] == [["spare", "subject"]]


@pytest.mark.parametrize(
    ("preference", "head"),
    [
        ("", 2),
        ("p: pair [mark = s] [], next, cost 3;", 4),
        ("p: pair [mark = s] [], last, cost -3;", 4),
        ("p: pair [mark = s] [], next, same upos, cost 3;", 2),
        ("p: passing [mark = s] [mark = o], cost -3;", 4),
        ("p: passing [mark = s] [mark = t], cost -3;", 2),
        ("p: bracket [upos = v] [mark = o], cost 3;", 4),
    ],
)
def test_a_preference_orders_the_structures(load, preference, head):
    sentence = parse(load(dictionary=DICTIONARY + preference), "ns v no v")
    assert (sentence.count, heads(sentence)[0]) == (2, head)


def test_an_arc_shows_its_terms_and_its_rivals(load):
    sentence = sentence_of("ns v no v")
    load(dictionary=DICTIONARY + "p: pair [mark = s] [], next, cost 1;").build_trees(sentence, keep_alternatives=True)
    word = sentence.words[0]
    assert [(term.name, term.value) for term in word.terms] == [("subject", 0), ("p", -1)]
    assert [(each.head, each.score) for each in word.alternatives] == [(4, -2)]


def test_a_width_never_loses_the_cheapest_structure(load):
    chance, whole, narrow = random.Random(1), load(), load("width = 1")
    costs = []
    for _ in range(150):
        text = " ".join([*chance.choices(["ns", "no", "nt", "v", "v", "ns/no"], k=chance.randrange(9)), "v"])
        listed = [
            [step for step in stage.steps(sentence_of(text)) if hasattr(step, "cost")] for stage in (whole, narrow)
        ]
        costs.append([[step.cost for step in steps[:1]] for steps in listed])
    assert all(first == second for first, second in costs)
    assert 30 < sum(bool(first) for first, _ in costs) < 150


@pytest.mark.parametrize(
    ("text", "settings", "rules"),
    [
        ("ns ns v", "", "fallback subject statement"),
        ("X no v", "width = 3", "fallback object statement"),
        ("v ns", "", "relative fallback"),
        ("ns no v", "items = 1", "subject object statement"),
    ],
)
def test_in_format_2_every_sentence_gets_a_tree(load, text, settings, rules):
    sentence = parse(load(settings, format=2), text)
    assert [word.rule for word in sentence.words] == rules.split()
    assert (sentence.status, len(sentence.warnings)) == ("partial" if "fallback" in rules else "ok", 1)


@pytest.mark.parametrize(
    ("text", "brackets", "expected"),
    [("ns v no v", [(2, 3)], [4, 3, 4, 0]), ("nt v no v", [(1, 2)], [2, 3, 4, 0]), ("ns no v", [(1, 2)], [2, 3, 0])],
)
def test_a_bracket_is_one_subtree(load, text, brackets, expected):
    assert heads(parse(load(format=2), text, brackets)) == expected


def test_brackets_that_cross_leave_no_tree(load):
    sentence = parse(load(format=2), "ns v no v", [(1, 2), (2, 3)])
    assert (sentence.status, sentence.words) == ("no-parse", None)
    assert sentence.warnings[0].endswith("keep to the brackets")
