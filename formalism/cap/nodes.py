"""Syntax trees of the CAP notation, and their form as JSON text for the cache."""

from __future__ import annotations

import json
from dataclasses import dataclass, fields
from typing import Any

from formalism.diagnostics import Position


@dataclass(frozen=True, eq=False)
class Node:
    position: Position
    width: int
    """The number of characters that the node covers."""


@dataclass(frozen=True, eq=False)
class Name(Node):
    """An arc, an atom, a mode or a definition: its place says which."""

    text: str


@dataclass(frozen=True, eq=False)
class Atoms(Node):
    """`<NP, AP>`, or one atom in quotes."""

    atoms: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Property(Node):
    """`MS of X`. The name is in lower case."""

    name: str
    arc: Name


@dataclass(frozen=True, eq=False)
class Call(Node):
    function: str
    arguments: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Shape(Node):
    """`X` or `X (A + B)`: an arc on either side of a rule."""

    name: str
    parts: tuple[Shape, ...]


@dataclass(frozen=True, eq=False)
class ArcTest(Node):
    """`(X, eq (MS of X, NP))`"""

    arc: Name
    conditions: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Rule(Node):
    name: Name
    lhs: tuple[Shape, ...]
    conditions: tuple[Call, ...]
    rhs: Shape
    assignments: tuple[Call, ...]


@dataclass(frozen=True, eq=False)
class Scout(Node):
    name: Name
    paths: tuple[tuple[ArcTest, ...], ...]
    rules: tuple[Name, ...]
    modes: tuple[Name, ...]
    options: tuple[Name, ...]


@dataclass(frozen=True, eq=False)
class Expectations(Node):
    left: ArcTest | None
    first: ArcTest
    mid: ArcTest | None
    mid_is_optional: bool
    last: ArcTest | None
    right: ArcTest | None


@dataclass(frozen=True, eq=False)
class Mission(Node):
    name: Name
    expectations: Expectations | None
    modes: tuple[Name, ...]
    subproblems: tuple[Name, ...]
    parameters: tuple[Name, ...]
    goal: ArcTest | None


Term = Name | Atoms | Property | Call
Definition = Rule | Scout | Mission

_KINDS = {kind.__name__: kind for kind in Node.__subclasses__()}


def dumps(definitions: list[Definition]) -> str:
    """The file's name is left out, so that a file can move and keep its cache."""

    def plain(node: Node) -> dict[str, list[Any]]:
        return {type(node).__name__: [*node.position[1:], *(getattr(node, each.name) for each in fields(node)[1:])]}

    return json.dumps(definitions, default=plain, separators=(",", ":"))


def loads(text: str, file: str) -> list[Definition]:
    def restored(plain: dict[str, list[Any]]) -> Node:
        [(kind, (line, column, *values))] = plain.items()
        return _KINDS[kind](Position(file, line, column), *map(_frozen, values))

    definitions: list[Definition] = json.loads(text, object_hook=restored)
    return definitions


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if type(value) is list else value
