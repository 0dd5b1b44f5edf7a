import pytest

import ucp
from formalism.procedural import nodes
from ucp.engine.procedures.tracing import Tracer


@pytest.fixture
def traced(grammar_folder):
    """The trace of `top` on the token "a", and a way to spell its operations."""

    def trace(rules, **parts):
        grammar = ucp.load(grammar_folder(rules, **parts)).grammar
        memory, tracer = grammar.memory, Tracer(grammar)

        def spell(event):
            source = grammar.rules.sources[event.operation.position.file]
            start = source.offset(event.operation.position)
            return source.text[start : start + event.operation.width]

        return tracer.trace(grammar.started("top"), memory.empty, memory.symbol("word", "a")), spell, tracer

    return trace


def test_events_come_in_order_with_the_depth_of_their_calls(traced):
    trace, spell, _ = traced("top: <* word>, fill, advance, failure; fill: <& x> :=: 'y;")
    assert [(spell(event), event.depth, event.succeeded) for event in trace.events] == [
        ("<* word>", 0, True), ("fill", 0, True), ("<& x> :=: 'y", 1, True), ("advance", 0, True),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("body", "blamed"),
    [
        ("<* word>, <* x>", ["<* x>"]),
        ("<* x> / <* word>, <* y>", ["<* y>", "<* x>"]),
        ("(<* word>, <* word>, <* x> / continue), <* y>", ["<* y>"]),
        ("if (<* word>, <* x>) then store else <* y>", ["<* y>"]),
        ("if (<* x>, advance) then store else <* y>", ["<* y>"]),
        ("not (<* x> / <* word>)", ["not (<* x> / <* word>)"]),
        ("not <* x>, <* y>", ["<* y>"]),
        ("<* x> // <* word>, <* y>", ["<* y>", "<* x>"]),
        ("consult(extra, <* word>), <* y>", ["<* y>"]),
        ("<* x> / store", []),
    ],
)
def test_only_failures_that_end_a_branch_are_blamed_and_the_furthest_first(traced, body, blamed):
    trace, spell, _ = traced(f"top: {body};", extra="a <* z>;")
    assert [spell(event) for event in trace.failures()] == blamed


def test_a_failing_guard_is_blamed(traced):
    trace, spell, _ = traced("top: store;", filter="top: <* word> = 'b;")
    assert [spell(event) for event in trace.failures()] == ["<* word> = 'b"]


def test_survivors_leave_out_what_was_taken_back(traced):
    trace, spell, _ = traced("top: (store, <* x> / minorstore) // process(top), failure;")
    assert [spell(event) for event in trace.survivors] == ["minorstore"]


def test_values_are_those_of_the_moment(traced):
    trace, _, tracer = traced("top: <& x> :=: {'p 'q}, <& y> :=: <& x>, <& x> :=: 'p, <& y> :=: 'q;")
    path = trace.failures()[0].operation.left
    assert isinstance(path, nodes.Path)
    assert [tracer.value(path, event.before) for event in trace.events] == [None, None, {"p", "q"}, {"p"}]
