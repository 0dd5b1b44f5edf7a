import pytest
from hypothesis import given
from hypothesis import strategies as st

from formalism.decoding import as_source
from formalism.diagnostics import GrammarError, Position
from formalism.procedural import nodes, serial
from formalism.procedural.reader import read_dictionary, read_rules
from formalism.procedural.spelling import spell_atom, spell_key
from formalism.source import Source

MALFORMED = [
    ("a: <& b> :=: c;", "1:14", "expected a value, found 'c'", "An atom begins with a quote"),
    ("a: store\nb: store;", "2:1", "';'", "missing at the end of the line before"),
    ("a: store", "1:9", "found the end of the file", ""),
    ("a: (store;", "1:10", "')'", ""),
    ("a: <q b>;", "1:5", "expected '&' or '*'", ""),
    ('a: <& b> = "open;', "1:12", "found '\"'", "not closed"),
    ("a: <& b> = “c”;", "1:12", "found '“'", "plain double quotes"),
    ("a: <& :nwe>;", "1:7", "expected one of :new", ""),
    ("a: <& :type b>;", "1:4", "can only end a path", ""),
    ("a: , store;", "1:4", "expected an operation", ""),
    ("a: <&> :=: [b: 'c, b: 'd];", "1:20", "stands twice", ""),
    ("a: if store store;", "1:13", "'then'", ""),
    ("a: " + "not " * 150 + "store;", "1:1", "more than 100 levels", ""),
]


def body(text):
    return read_rules(Source("f", f"r: {text};"))[0].body


def shape(node):
    inner = [shape(child) for child in nodes.children(node)]
    return node.name if isinstance(node, nodes.Call) else [type(node).__name__, *inner]


@pytest.mark.parametrize(("text", "place", "message", "hint"), MALFORMED)
def test_a_fault_has_its_place_and_what_was_expected(text, place, message, hint):
    with pytest.raises(GrammarError) as caught:
        read_rules(Source("f", text))
    fault = caught.value.diagnostics[0]
    assert str(fault.position) == f"f:{place}"
    assert message in fault.message
    assert hint in fault.hint


def test_the_caret_stands_under_the_fault():
    with pytest.raises(GrammarError) as caught:
        read_rules(Source("f", "a: store, );"))
    assert str(caught.value).splitlines()[1:] == ["    a: store, );", "              ^"]


def test_reading_goes_on_after_a_fault():
    faults = []
    rules = read_rules(Source("f", "a: ,;\nb: store;\nc: <;"), faults)
    assert [fault.position.line for fault in faults] == [1, 3]
    assert [rule.name for rule in rules] == ["b"]


def test_comma_binds_tightest_then_slash_then_double_slash():
    assert shape(body("a, b / c // d")) == [
        "IndependentDisjunction", ["DependentDisjunction", ["Conjunction", "a", "b"], "c"], "d",
    ]  # fmt: skip


def test_not_and_if_take_one_operation_and_else_goes_with_the_nearest_if():
    assert shape(body("not a, if b then if c then d else e, f")) == [
        "Conjunction", ["Not", "a"], ["If", "b", ["If", "c", "d", "e"]], "f",
    ]  # fmt: skip


def test_names_ignore_case_but_atoms_do_not():
    operation = body("<X Lex> ::= 'Med")
    assert (operation.left.root, operation.left.steps, operation.right.atoms) == ("*", ("lex",), ("Med",))


def test_every_node_keeps_its_place():
    source = Source("f", "# comment\nr: a,\n   <& b> = 'c;")
    test = read_rules(source)[0].body.operations[1]
    assert (test.position, test.width) == (Position("f", 3, 4), 10)
    assert test.right.position == Position("f", 3, 12)


def test_keywords_and_quoted_text_can_be_keys():
    articles = read_dictionary(Source("f", 'if a; "a;b" b; flick|a c;'))
    assert [(each.key, each.headword) for each in articles] == [("if", "if"), ("a;b", "a;b"), ("flick", "flicka")]


def test_a_plain_article_is_read_as_the_parser_would():
    quick, parsed = read_dictionary(Source("f", "ab|c  Rule.x ;")), read_dictionary(Source("f", "ab|c (Rule.x);"))
    assert repr(quick) == repr(parsed)


@pytest.mark.parametrize("body", ["a('b)", "A(b, 'c-d), score(-1.5), e", "a, b"])
def test_so_is_one_of_calls_with_plain_arguments(body):
    quick, parsed = read_dictionary(Source("f", f"k  {body} ;")), read_dictionary(Source("f", f"k ({body});"))
    assert repr(quick) == repr(parsed)


def test_trees_come_back_from_the_cache_unchanged():
    text = "r(p): if <* a :type> = {'x $p} then store([a: ?v, b: []]), not q // <&> :=: <*> / advance; $s = 'a;"
    for definition in read_rules(Source("f", text)):
        assert repr(serial.loads(serial.dumps(definition), "f")) == repr(definition)


@given(st.text(st.characters(min_codepoint=2, exclude_categories=["Cs", "M"]), min_size=1, max_size=6))
def test_any_text_can_be_spelled_as_a_key_and_an_atom(text):
    text = as_source("f", text.replace("\r", "")).text or "a"
    (article,) = read_dictionary(Source("f", f"{spell_key(text)} <& a> = {spell_atom(text)};"))
    assert (article.key, article.body.right.atoms) == (text, (text,))
