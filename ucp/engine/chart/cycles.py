"""Orders a forest bottom up. Where edges are built from themselves, it is first unfolded into one without cycles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from formalism.diagnostics import UcpError
from ucp.engine.chart.edges import Edge, Link, parts
from ucp.engine.procedures.branch import MINORSTORE

_MAX_EXTRA_NODES = 300_000


class Cyclic(Exception):
    pass


class TooManyCycles(UcpError):
    """Derivations without repetition are exponentially many in the size of a cycle, and so is counting them."""


class UnfoldedEdge:
    """An edge below certain other edges of its cycle, with only the links that avoid those."""

    __slots__ = ("edge", "links", "originals", "own_score")

    def __init__(self, edge: Edge) -> None:
        self.edge = edge
        self.own_score = edge.own_score
        self.links: list[Any] = []
        self.originals: list[Link] = []

    def original(self, link: Any) -> Link:
        return self.originals[self.links.index(link)]


def bottom_up(roots: Sequence[Any]) -> list[Any]:
    """Every edge below the roots, parts before wholes. Raises `Cyclic` if there is no such order."""
    finished: dict[Any, bool] = {None: True}
    order, pending = [], list(roots)
    while pending:
        node = pending[-1]
        if node in finished:
            pending.pop()
            if not finished[node]:
                finished[node] = True
                order.append(node)
            continue
        finished[node] = False
        for first, second, effect in node.links:
            for part in (first,) if effect.kind is MINORSTORE else (first, second):
                if part not in finished:
                    pending.append(part)
                elif not finished[part]:
                    raise Cyclic
    return order


def without_cycles(roots: Sequence[Edge]) -> list[UnfoldedEdge]:
    component = _components(roots)
    nodes: dict[tuple[Edge, frozenset[Edge]], UnfoldedEdge] = {}
    pending: list[tuple[UnfoldedEdge, frozenset[Edge]]] = []

    def node_for(edge: Edge, above: frozenset[Edge]) -> UnfoldedEdge:
        if (edge, above) not in nodes:
            if len(nodes) > len(component) + _MAX_EXTRA_NODES:
                raise TooManyCycles("the derivations have too many cycles to be counted")
            nodes[edge, above] = UnfoldedEdge(edge)
            pending.append((nodes[edge, above], above | {edge}))
        return nodes[edge, above]

    tops = [node_for(root, frozenset()) for root in roots]
    while pending:
        node, above = pending.pop()
        for link in node.edge.links:
            if above.isdisjoint(parts(link)):
                own = component[node.edge]
                below = [node_for(part, above if component[part] is own else frozenset()) for part in parts(link)]
                node.links.append((*[*below, None, None][:2], link[2]))
                node.originals.append(link)
    for node in bottom_up(tops):  # a node may have lost every link, and then takes its wholes' links with it
        kept = [index for index, link in enumerate(node.links) if all(part.links for part in parts(link))]
        node.links, node.originals = [node.links[i] for i in kept], [node.originals[i] for i in kept]
    return tops


def _components(roots: Sequence[Edge]) -> dict[Edge, Edge]:
    """Each edge's strongly connected component, named by one of its edges (Tarjan's algorithm)."""
    component: dict[Edge, Edge] = {}
    number: dict[Edge, int] = {}
    low: dict[Edge, int] = {}
    open_edges: list[Edge] = []
    walk: list[tuple[Edge, Iterator[Edge]]] = []

    def enter(edge: Edge) -> None:
        number[edge] = low[edge] = len(number)
        open_edges.append(edge)
        walk.append((edge, (part for link in edge.links for part in parts(link))))

    for root in roots:
        if root not in number:
            enter(root)
        while walk:
            edge, remaining = walk[-1]
            part = next(remaining, None)
            if part is None:
                walk.pop()
                if walk:
                    low[walk[-1][0]] = min(low[walk[-1][0]], low[edge])
                while low[edge] == number[edge] and edge not in component:
                    component[open_edges.pop()] = edge
            elif part not in number:
                enter(part)
            elif part not in component:
                low[edge] = min(low[edge], number[part])
    return component
