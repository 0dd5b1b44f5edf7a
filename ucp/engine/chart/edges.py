"""Vertices, edges and links."""

from __future__ import annotations

from typing import Any, TypeAlias

from ucp.engine.procedures.branch import GIVEN, MINORSTORE, Effect
from ucp.engine.procedures.first_test import FirstTest
from ucp.engine.procedures.procedure import Remainder
from ucp.engine.procedures.states import Bundle, State
from ucp.ground.structures import Structure

Link: TypeAlias = "tuple[Edge | None, Edge | None, Effect]"
"""One way to build an edge: the two edges of a task and what it did. The effect holds the link's score."""

GIVEN_LINK: Link = (None, None, Effect(GIVEN, None))


class Vertex:
    """Input vertices have whole positions. A vertex made by rewriting lies between those of the rewritten edge."""

    __slots__ = ("arriving", "is_inner", "leaving", "position", "waiting")

    def __init__(self, position: float, is_inner: bool = False) -> None:
        self.position = position
        self.is_inner = is_inner
        """Whether rewriting made it. Its position may happen to be whole."""
        self.arriving: dict[object, Edge] = {}
        """Every edge that ends here, by its start and label: what packing looks up."""
        self.leaving: list[Edge] = []
        """The inactive edges that start here and take part in tasks."""
        self.waiting: dict[FirstTest, Waiting] = {}

    def __repr__(self) -> str:
        return f"{self.position:g}"


class Waiting:
    """The active edges that end at a vertex with one first test, and the leaving edges that pass it."""

    __slots__ = ("actives", "inactives")

    def __init__(self, first: Edge) -> None:
        self.actives = [first]
        self.inactives: list[Edge] = []


class Edge:
    """`label` is the `Structure` of an inactive edge, or the `State` of an active one."""

    __slots__ = ("end", "label", "links", "own_score", "score", "start")

    def __init__(self, start: Vertex, end: Vertex, label: Any, link: Link, score: float) -> None:
        self.start = start
        self.end = end
        self.label = label
        self.links = [link]
        self.score = score
        """The best score known when a link arrived. `Forest.score` gives the final one."""
        self.own_score = 0.0
        """What a scorer gave the edge, whichever way it is built."""

    @property
    def is_active(self) -> bool:
        return type(self.label) is State

    @property
    def structure(self) -> Structure:
        structure: Structure = self.label.structure if type(self.label) is State else self.label
        return structure

    @property
    def remainder(self) -> Remainder | None:
        """What an active edge has left to do; for a bundle, what its first member has."""
        if type(self.label) is not State:
            return None
        remainder = self.label.remainder
        return remainder.members[0].remainder if isinstance(remainder, Bundle) else remainder  # type: ignore[return-value]

    def __repr__(self) -> str:
        return f"{self.start}-{self.end} {'active ' * self.is_active}{self.structure}"


def parts(link: tuple[Any, Any, Effect]) -> tuple[Any, ...]:
    """The edges that a link was built from. The edge that `minorstore` only looked at is not among them."""
    active, inactive, effect = link
    if active is None:
        return ()
    return (active,) if inactive is None or effect.kind is MINORSTORE else (active, inactive)
