"""Syntax trees of the CAP notation."""

from __future__ import annotations

from dataclasses import dataclass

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
