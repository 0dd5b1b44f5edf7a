"""The numbers of weights in a grammar's text: finding them, and writing new ones in their place."""

from __future__ import annotations

import re
from collections.abc import Mapping

from formalism.diagnostics import Position
from formalism.source import Source

_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_OF_NODE = re.compile(rf"(\{{\s*(?:[\w.:-]+ +){{0,3}})[-+]{_NUMBER}(?= *:)")
_OF_CALL = re.compile(rf"(?:dis)?favour(\(\s*){_NUMBER}(?=\s*,)|(?:dis)?favour(?=\()")
_OF_EXPECTATION = re.compile(rf"(expect\(\s*){_NUMBER}")
_BRACKETS = re.compile(r'"(?:[^"\\\n]|\\.)*"|#.*|[()]')
_LAST_ARGUMENT = re.compile(rf"{_NUMBER}(?=\s*$)")


def with_weights(source: Source, values: Mapping[Position, float]) -> str:
    """The text with these weights, to one decimal. `favour` and `disfavour` change places where a sign does."""
    text = source.text
    edits = [edit for position, value in values.items() for edit in _edits(source, position, round(value, 1) + 0.0)]
    for start, end, new in sorted(edits, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def is_written(source: Source, position: Position) -> bool:
    """Whether a weight stands in the text as a number, and is not implied by a mark of format 1."""
    return bool(_edits(source, position, 0.0))


def _edits(source: Source, position: Position, value: float) -> list[tuple[int, int, str]]:
    text, start = source.text, source.offset(position)
    if node := _OF_NODE.match(text, start):
        return [(start, node.end(), f"{node[1]}{value:+.1f}")]
    if expectation := _OF_EXPECTATION.match(text, start):
        return [(start, expectation.end(), f"{expectation[1]}{max(0.0, -value):.1f}")]
    call, name = _OF_CALL.match(text, start), "disfavour" if value < 0 else "favour"
    if call is None:
        return []
    if call[1]:
        return [(start, call.end(), f"{name}{call[1]}{abs(value):.1f}")]
    depth = 0
    for bracket in _BRACKETS.finditer(text, start):
        depth += (bracket[0] == "(") - (bracket[0] == ")")
        if not depth and (number := _LAST_ARGUMENT.search(text, start, bracket.start())):
            return [(start, call.end(), name), (*number.span(), f"{abs(value):.1f}")]
        if not depth:
            break
    return []
