"""Syntax trees of a dependency dictionary."""

from __future__ import annotations

from typing import NamedTuple

from formalism.diagnostics import Position

ROOT = "root"


class Identifier(NamedTuple):
    """The name of a relation, a rule or a `$pattern`, in lower case."""

    text: str
    position: Position


class AttributeTest(NamedTuple):
    """`a` or `a = x|y`; with `wanted` false, `not a` or `a != x|y`."""

    attribute: str
    atoms: tuple[str, ...] = ()
    wanted: bool = True


Tests = tuple[AttributeTest | Identifier, ...]
"""`[a = x, $name]`"""


class RelationStatement(NamedTuple):
    """`relation name CASE;`"""

    name: Identifier
    case: str | None = None


class PatternStatement(NamedTuple):
    """`$name = [tests];`"""

    name: Identifier
    tests: Tests = ()


class RootStatement(NamedTuple):
    """`name: root [tests];`"""

    name: Identifier
    tests: Tests = ()


class RuleStatement(NamedTuple):
    """`name: [dependent] relation [governor], cost 1, far, gap [tests];`"""

    name: Identifier
    dependent: Tests
    relation: Identifier
    governor: Tests
    cost: int = 0
    far: bool = False
    gaps: tuple[Tests, ...] = ()


Statement = RelationStatement | PatternStatement | RootStatement | RuleStatement
