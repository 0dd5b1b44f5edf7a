import pytest

from formalism.cuparse import serial
from formalism.cuparse.reader import read
from formalism.diagnostics import GrammarError, Position
from formalism.source import Source

TEXT = """$marks = ","|"\\""|[X a.b=c];   # a comment
<CBoth(W)> [ intersect(W.MAJCAT,"V"); (wbind(+) ; ~wbind(-)); ]
<LMain leftward> [ { clause-final ranked-only: CBoth(*) & +3[N ~has(acl:relcl) n~=*.n x?] -> A1, shift(R) @
                     { -> cut(*, {F[V], G[W]}) } } ]
<Order> LMain repeat(LMain)
"""


def faults(text):
    with pytest.raises(GrammarError) as caught:
        read(Source("g.links", text))
    return caught.value.diagnostics


def test_definitions_keep_their_parts_and_positions():
    marks, rule, link, order = read(Source("g.links", TEXT))
    assert str(marks.value) == '","|"\\""|[X a.b=c]'
    assert (rule.parameters, len(rule.commands), rule.commands[1].kind) == (("W",), 2, "or")
    (node,) = link.nodes
    assert (link.options, node.name, node.options, node.inclusive) == (
        ("leftward",),
        "clause-final",
        ("ranked-only",),
        True,
    )
    assert str(node.condition) == "CBoth(*) & +3[N ~has(acl:relcl) n~=*.n x?]"
    assert node.children[0].position == Position("g.links", 4, 22)
    assert [str(step) for step in order.steps] == ["LMain", "repeat(LMain)"]


def test_stored_trees_load_as_they_were():
    definitions = read(Source("g.links", TEXT))
    assert serial.loads(serial.dumps(definitions), "g.links") == tuple(definitions)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("<L> [ { *[N] attach(*, +, x) } ]", 14, "unexpected 'attach'; expected '&', '->' or ';'"),
        ("<L> [ { *[N -> } ]", 13, "unexpected '->'"),
        ("<L> [ { -> }", 13, "the definition ends here; expected ']'"),
        ('$a = "open;', 6, "not closed"),
        ("$a = b!;", 7, "needs double quotes"),
        ("<L> [ { *.case = Gen -> } ]", 16, "inside a pattern"),
        ("stray", 1, "expected '<' or a named set"),
        ("$a = " + "[" * 5000, 46, "nested more than 40 deep"),
        ("<C> [ " + "~" * 5000, 46, "nested more than 40 deep"),
    ],
)
def test_a_syntax_error_has_its_place_and_what_was_expected(text, column, message):
    (fault,) = faults(text)
    assert (fault.position, fault.source_line) == (Position("g.links", 1, column), text)
    assert message in str(fault)


def test_every_error_is_reported_in_one_run():
    text = "$a = ;\n<L> [ { & -> { -> } }\n{ -> }\n{ *[N]] -> } ]\n<C> [ wbind(*) ]\n<O> ,"
    assert [fault.position.line for fault in faults(text)] == [1, 2, 4, 6]
