"""Syntax trees of a dependency dictionary."""

from __future__ import annotations

from typing import NamedTuple

from formalism.diagnostics import Position

ROOT = "root"
PAIR, PASSING, BRACKET = PREFERENCE_KINDS = ("pair", "passing", "bracket")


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
    """`relation name CASE, as nsubj, repeats;`"""

    name: Identifier
    case: str | None = None
    universal: Identifier | None = None
    repeats: bool = False


class PatternStatement(NamedTuple):
    """`$name = [tests];`"""

    name: Identifier
    tests: Tests = ()


class RootStatement(NamedTuple):
    """`name: root [tests], cost 1;`"""

    name: Identifier
    tests: Tests = ()
    cost: int = 0


class RuleStatement(NamedTuple):
    """`name: [dependent] relation [governor], cost 1, far, otherwise, gap [tests];`"""

    name: Identifier
    dependent: Tests
    relation: Identifier
    governor: Tests
    cost: int = 0
    far: bool = False
    gaps: tuple[Tests, ...] = ()
    otherwise: bool = False


class PreferenceStatement(NamedTuple):
    """`name: pair [dependent] [governor], cost 1, next, last, same attribute;`, or of another kind."""

    name: Identifier
    kind: str
    first: Tests
    second: Tests
    cost: int = 0
    is_next: bool = False
    is_last: bool = False
    same: tuple[str, ...] = ()


Statement = RelationStatement | PatternStatement | RootStatement | RuleStatement | PreferenceStatement
