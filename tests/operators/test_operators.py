import pytest

import ucp
from ucp.operators import OPERATORS

# A rule body, and what it stores for the input "w".
ONE_TASK = [
    ("<& a> := 'x, <& b> ::= 'y", [{"a": "x", "b": "y"}]),
    ("<& a> :=: 'x, <& a> :=: 'y", []),
    ("<& a> :=: {'x 'y 'z}, <& a> :=: {'y 'z 'q}", [{"a": ["y", "z"]}]),
    ("<& a> :=: 'x, <& a b> :=: 'y", []),
    ("<& a> :=: <& b>, <& a c> :=: 'x", [{"a": {"c": "x"}, "b": {"c": "x"}}]),
    ("<& a> :=: {'x 'y}, <& b> :=: <& a>, <& b> :=: 'y", [{"a": "y", "b": "y"}]),
    ("<& a> :=: <& a b>", []),
    ("<& a> :=: <*>", [{"a": {"word": "w"}}]),
    ("<* extra> :=: 'x, <& a> :=: <* extra>", [{"a": "x"}]),
    ("<&> :=: [a: ?v, b: [c: ?v]], ?v :=: <* word>", [{"a": "w", "b": {"c": "w"}}]),
    ("<& a> = 'x", []),
    ("<& a> = <& b>", []),
    ("<& a> :=: {'x 'y}, <& a> = {'y 'z}", [{"a": ["x", "y"]}]),
    ("<& a c> :=: 'x, <& b c> :=: 'x, <& a> = <& b>", [{"a": {"c": "x"}, "b": {"c": "x"}}]),
    ("<& a c> :=: 'x, <& b d> :=: 'x, <& a> = <& b>", []),
    ("<* word>, not <* other>", [{}]),
    ("<& a> :=: <& b>, <& a>", []),
    ("not (<& a> :=: 'x, failure), not not <& b> :=: 'y", [{}]),
    ("not advance", []),
    ("(<& a> :=: 'x, failure / <& b> :=: 'y / <& c> :=: 'z)", [{"b": "y"}]),
    ("(<& a> :=: 'x / <& a> :=: 'y), <& a> = 'y", []),
    ("(<& a> :=: 'x // <& a> :=: 'y)", [{"a": "x"}, {"a": "y"}]),
    ("((<& a> :=: 'x // <& a> :=: 'y) / <& a> :=: 'z), not <& a> = 'x", [{"a": "y"}]),
    ("if <& a> :=: 'x then <& b> :=: 'y else <& c> :=: 'z", [{"a": "x", "b": "y"}]),
    ("if (<& a> :=: 'x, failure) then failure", [{}]),
    ("if continue then failure else continue", []),
    ("<& :new> :=: 'x, <& :new a> :=: 'y, <& :last b> :=: 'z", [{"1": "x", "2": {"a": "y", "b": "z"}}]),
    ("<& :last> :=: 'x", []),
    ("<& a> :=: 'x, replace(<& a>, <* word>)", [{"a": "w"}]),
    ("<&> :=: [a: 'x, b: [c: 'y, d: 'z]], forget(<& a>, <& b c>, <& e f>)", [{"b": {"d": "z"}}]),
    ("add(<& a>, 'x), add(<& a>, {'y 'z}), remove(<& a>, 'y)", [{"a": ["x", "z"]}]),
    ("<& a> :=: 'x, remove(<& a>, 'x)", [{}]),
    ("join(<& a>, 'x, <& missing>, <* word>)", [{"a": "xw"}]),
    ("join(<& a>, {'x 'y})", []),
    ("starts('abc, {'x 'ab}), ends('abc, 'bc), not ends('abc, 'ab)", [{}]),
    ("<& a> :=: 'xyz, trim(<& a>, {'z 'yz 'q}), not trim(<& a>, 'q)", [{"a": "x"}]),
    ("<& a> :=: 'ÅB, <& b> :=: <& a :lower>", [{"a": "ÅB", "b": "åb"}]),
]


@pytest.mark.parametrize(("body", "analyses"), ONE_TASK)
def test_operations_within_one_task(parsed, body, analyses):
    assert parsed(f"top: <* word>, {body}, store;", "w").analyses == analyses


def test_a_failed_branch_leaves_nothing(parsed):
    assert parsed("top: store, process(other), failure; other: store;", "w").status == "no-parse"


def test_reaching_an_advance_commits_the_disjunction(parsed):
    rules = "top: (advance, <* word> = 'b / advance, <* word> = 'c), store;"
    assert [parsed(rules, text).count for text in ("a b", "a c")] == [1, 0]


def test_a_condition_that_advances_goes_on_with_its_then(parsed):
    rules = "top: if (advance, <* word> = 'b) then <& a> :=: 'then else <& a> :=: 'else, store;"
    assert parsed(rules, "a b").analyses == [{"a": "then"}]


def test_a_rule_returns_to_its_caller_after_advancing(parsed):
    rules = """top: nested, <* word> = " ", minorstore;
        nested: <* word> = 'a, advance, (nested / continue), <* word> = 'b, advance;"""
    assert [parsed(rules, text).count for text in ("a b", "a a b b", "a a b")] == [1, 1, 0]


def test_sharing_and_variables_live_across_an_advance(parsed):
    rules = "top: <* word>, <& a> :=: <& b>, ?first :=: <* word>, advance, <& a> :=: <* word>, <& c> :=: ?first, store;"
    assert parsed(rules, "x y").analyses == [{"a": "y", "b": "y", "c": "x"}]


def test_minorstore_leaves_out_the_edge_that_it_looked_at(parsed):
    rules = """top: <* word> = 'a, process(twin), advance, process(twin), <& c> :=: 'x, minorstore;
        twin: <* word> = " ", <& t> :=: 't, store;"""
    sentence = parsed(rules, "a")
    assert (sentence.analyses, sentence.count) == ([{"c": "x"}], 1)


@pytest.mark.parametrize("rewrite", ["store", "advance, minorstore"])
def test_rewriting_lays_a_sequence_over_new_vertices(grammar_folder, rewrite):
    rules = f"""top: <* word> = 'du, {rewrite}([word: 'de], [word: 'le]) / <* word> = 'de, advance, <* word> = 'le,
        <& cat> :=: 'pp, store;"""
    processor = ucp.load(grammar_folder(rules)).spanning.processor("du")
    processor.run()
    assert [str(edge) for edge in processor.results()] == ["0-1 [cat: 'pp]"]
    assert [vertex.position for vertex in processor.chart.all_vertices()] == [0, 0.5, 1, 2]


def test_a_rewriting_that_is_reached_twice_counts_twice(parsed):
    rules = """top: <* word> = 'du, (store([by: 'one]) // store([by: 'two])) / <* by>, store([word: 'de], [word: 'le])
        / <* word> = 'de, advance, <* word> = 'le, store([cat: 'pp]); is.pp: <* cat>;"""
    assert parsed(rules, "du", toml='root = "is.pp"').count == 2


def test_process_starts_at_the_end_and_majorprocess_at_the_start(parsed):
    rules = """top: <* word> = 'a, advance, <* word> = 'b, process(second), majorprocess(whole);
        second: <* word> = 'b, <& cat> :=: 'second, store;
        whole: <* word> = 'a, advance, <& saw> :=: <* cat>, <& saw>, store;"""
    assert parsed(rules, "a b").analyses == [{"saw": "second"}]


def test_nextprocess_starts_after_the_inactive_edge(parsed):
    rules = """top: <* word> = 'a, nextprocess(second), advance, <* cat>, <& saw> :=: <* cat>, store;
        second: <* word> = 'b, store([cat: 'second]);"""
    assert parsed(rules, "a b").analyses == [{"saw": "second"}]


@pytest.mark.parametrize("order", ["depth", "breadth", "random", "best"])
def test_merge_meets_edges_that_come_before_and_after(grammar_folder, order):
    rules = """top: <* word>, (<& a> :=: 'x // <& b> :=: 'y // <&> :=: [a: 'clash, b: 'z]), store, process(join.up);
        join.up: <* a> = 'x, merge(has.b); has.b: <* b>; both: <* a> = 'x, <* b>;"""
    (sentence,) = ucp.load(grammar_folder(rules, 'root = "both"'), agenda=order).parse("w")
    assert (sentence.analyses, sentence.count) == ([{"a": "x", "b": "y"}], 1)


def test_character_types_by_list_and_by_unicode_category(parsed):
    toml = '[characters]\nvowel = "ae"\nsmall = { categories = ["Ll"], except = "e" }'
    rules = "top: <& types> :=: <* char :type>, store;"
    found = [parsed(rules, text, toml=toml, input="characters").analyses for text in "aeö"]
    assert found == [[{"types": ["small", "vowel"]}], [{"types": "vowel"}], [{"types": "small"}]]


def test_parameters_take_atoms_paths_and_names(parsed):
    rules = """$more = {'y 'z}; top: fill(<& a>, {'x $more}, b, done);
        fill(place, atoms, attribute, next): $place :=: $atoms, $place, <& $attribute> :=: 'set, $next; done: store;"""
    assert parsed(rules, "w").analyses == [{"a": ["x", "y", "z"], "b": "set"}]


def test_consult_runs_each_article_that_succeeds(parsed):
    facts = "w <& a> :=: 'x; w <& lost> :=: 'x, failure; w <& b> :=: 'y; v <& c> :=: 'z;"
    assert parsed("top: <* word>, consult(facts, <* word>), store;", "w", facts=facts).analyses == [
        {"a": "x", "b": "y"}
    ]


def test_a_filter_guards_a_started_rule(parsed):
    parts = {"rules": "top: process(any); any: store;", "filter": "any: <* word> = 'a, <& trace> :=: 'x;"}
    assert parsed(text="a", **parts).analyses == [{}]
    assert parsed(text="b", **parts).analyses == []


def test_users_can_register_an_operator(parsed):
    def reverse(task, source, target):
        return task.unify(target, task.get(source)[::-1])

    try:
        ucp.register_operator("reverse", reverse)
        assert parsed("top: <* word>, reverse(<* word>, <& back>), store;", "abc").analyses == [{"back": "cba"}]
        assert parsed("top: <* word>, reverse(<* word>, <* word>), store;", "abc").status == "no-parse"
    finally:
        del OPERATORS["reverse"]


def test_a_built_in_operator_cannot_be_replaced():
    with pytest.raises(ucp.UcpError, match="built-in"):
        ucp.register_operator("Store", lambda task: True)
