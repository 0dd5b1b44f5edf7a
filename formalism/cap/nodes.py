"""Syntax trees of the CAP notation."""

from __future__ import annotations

from dataclasses import dataclass

from formalism.diagnostics import Position


@dataclass(frozen=True, eq=False)
class CapNode:
    position: Position
    width: int
    """The number of characters that the node covers."""


@dataclass(frozen=True, eq=False)
class Name(CapNode):
    """An arc, an atom, a mode or a definition: its place says which."""

    text: str


@dataclass(frozen=True, eq=False)
class CapAtoms(CapNode):
    """`<NP, AP>`, or one atom in quotes."""

    atoms: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Property(CapNode):
    """`MS of X`. The name is in lower case."""

    name: str
    arc: Name


@dataclass(frozen=True, eq=False)
class CapCall(CapNode):
    function: str
    arguments: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Shape(CapNode):
    """`X` or `X (A + B)`: an arc on either side of a rule."""

    name: str
    parts: tuple[Shape, ...]


@dataclass(frozen=True, eq=False)
class CapArcTest(CapNode):
    """`(X, eq (MS of X, NP))`"""

    arc: Name
    conditions: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class CapRule(CapNode):
    keyword = "rule"

    name: Name
    lhs: tuple[Shape, ...]
    conditions: tuple[CapCall | Property, ...]
    rhs: Shape
    assignments: tuple[CapCall, ...]


@dataclass(frozen=True, eq=False)
class CapScout(CapNode):
    keyword = "scout"

    name: Name
    paths: tuple[tuple[CapArcTest, ...], ...]
    rules: tuple[Name, ...]
    modes: tuple[Name, ...]
    options: tuple[Name, ...]


@dataclass(frozen=True, eq=False)
class CapExpectations(CapNode):
    left: CapArcTest | None
    first: CapArcTest
    mid: CapArcTest | None
    mid_is_optional: bool
    last: CapArcTest | None
    right: CapArcTest | None


@dataclass(frozen=True, eq=False)
class CapMission(CapNode):
    keyword = "mission"

    name: Name
    expectations: CapExpectations | None
    modes: tuple[Name, ...]
    subproblems: tuple[Name, ...]
    parameters: tuple[Name, ...]
    goal: CapArcTest | None


Term = Name | CapAtoms | Property | CapCall
Definition = CapRule | CapScout | CapMission
