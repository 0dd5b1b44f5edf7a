"""Reading a dependency dictionary, and looking relations up in it."""

import pytest

from formalism.diagnostics import GrammarError
from formalism.source import Source
from ucp.stages.casedependency.notation import read_dictionary

DICTIONARY = """
relation agent AGT;  # who acts
relation topic;
$verb = [upos = VERB];
any-actor: [particle = ga] agent [$verb], cost 2;
living-actor: [particle = ga|"w a", sem = person] agent [$verb, voice != passive];
bare-topic: [not particle, sem] topic [], far, gap [particle = ga];
statement: root [$verb];
"""


def read(text):
    return read_dictionary([Source("test.dep", text)])


def features(**values):
    return {name: frozenset(atoms.split("|")) for name, atoms in values.items()}


@pytest.mark.parametrize(
    ("dependent", "governor", "rules"),
    [
        (features(particle="ga"), features(upos="VERB"), {"agent": "any-actor"}),
        (features(particle="ga", sem="person|place"), features(upos="VERB"), {"agent": "living-actor"}),
        (features(particle="w a", sem="person"), features(upos="VERB"), {"agent": "living-actor"}),
        (features(particle="w a", sem="person"), features(upos="VERB", voice="passive"), {}),
        (features(particle="ga"), features(upos="NOUN"), {}),
        (features(sem="time"), features(), {"topic": "bare-topic"}),
        (features(), features(), {}),
    ],
)
def test_each_possible_relation_comes_with_its_cheapest_rule(dependent, governor, rules):
    found = read(DICTIONARY).relations(dependent, governor)
    assert {relation: rule.origin.name for relation, rule in found.items()} == rules


def test_declarations_and_options_are_kept():
    dictionary = read(DICTIONARY)
    assert dictionary.cases == {"agent": "AGT", "topic": None}
    assert [(rule.cost, rule.far, len(rule.gaps)) for rule in dictionary.rules] == [(2, 0, 0), (0, 0, 0), (0, 1, 1)]
    assert str(dictionary.root(features(upos="VERB")).origin.position) == "test.dep:8:1"
    assert dictionary.without(["Statement"]).root(features(upos="VERB")) is None


@pytest.mark.parametrize(
    ("text", "column", "message", "hint"),
    [
        ("a: [] agnet [];", 7, "unknown relation 'agnet'", "Did you mean 'agent'?"),
        ("a: [] zzz [];", 7, "unknown relation 'zzz'", "Declare it first: relation zzz;"),
        ("a: [$vrb] agent [];", 5, "unknown pattern '$vrb'", "Did you mean '$verb'?"),
        ("a: [x = ] agent [];", 9, "expected an atom, found ']'", ""),
        ("a: [x y] agent [];", 7, "expected ',' or ']', found 'y'", ""),
        ('a: [x = "y] agent [];', 9, "expected an atom, found '\"'", ""),
        ("a [] agent [];", 3, "expected ':', found '['", ""),
        ("a: [] agent []", 15, "expected ';', found the end of the file", ""),
        ("a: [] agent [], cots 1;", 17, "unknown option 'cots'", "Did you mean 'cost'?"),
        ("a: [] agent [], cost 1.5;", 22, "a cost is a whole number of at most six digits, not '1.5'", ""),
        ("a: [] agent [], next;", 17, "unknown option 'next'", "Here the options are: cost, far, gap, otherwise."),
        ("a: pair [] [], cost;", 16, "'cost' takes a word, but nothing follows it", ""),
        (
            "a: par [] [];",
            4,
            "expected a pattern, 'root', 'pair', 'passing' or 'bracket', found 'par'",
            "Did you mean 'pair'?",
        ),
        ("relation b, as x1;", 16, "'x1' is no label of Universal Dependencies", ""),
        ("relation Agent;", 10, "relation 'agent' is defined twice", "It is also at test.dep:1:10."),
        ("relation root;", 10, "'root' is kept for the last phrase of a sentence", ""),
    ],
)
def test_a_fault_has_its_place_and_cause(text, column, message, hint):
    with pytest.raises(GrammarError) as raised:
        read(f"relation agent; $verb = [upos = VERB];\n{text}")
    (fault,) = raised.value.diagnostics
    assert (fault.position[1:], fault.message, fault.hint, fault.source_line) == ((2, column), message, hint, text)


def test_reading_goes_on_after_a_fault():
    with pytest.raises(GrammarError) as raised:
        read("$verb = [=];\nfine: root [$verb];\nbroken: [] nothing [];")
    assert [fault.position.line for fault in raised.value.diagnostics] == [1, 3]


def test_a_keyword_is_a_word_where_it_cannot_be_the_keyword():
    (rule,) = read("relation not far; root: [relation = not|gap, not not] not [cost], far;").rules
    assert (rule.origin.name, rule.relation, rule.far) == ("root", "not", True)
    assert rule.dependent.requirements == (("relation", {"not", "gap"}, True), ("not", set(), False))


def test_a_later_layer_replaces_what_has_the_same_name():
    later = Source("my.dep", "relation agent EXP, repeats; any-actor: [] agent [], cost 7;")
    dictionary = read_dictionary([Source("test.dep", DICTIONARY)], [later])
    assert (dictionary.cases["agent"], dictionary.repeating) == ("EXP", {"agent"})
    assert [rule.cost for rule in dictionary.rules] == [7, 0, 0]
