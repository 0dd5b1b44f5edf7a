"""The sections of an S-graph that missions work on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter, itemgetter
from typing import Protocol

from ucp.engine.chart.edges import Edge, Vertex
from ucp.ground.structures import Atoms
from ucp.stages.missions import arcs
from ucp.stages.missions.arcs import Arc
from ucp.stages.missions.context import CONTEXT
from ucp.stages.missions.functions import ArcTest, Bindings
from ucp.stages.missions.program import Expectations
from ucp.stages.missions.regions import Regions

BOUNDARY: Arc = {arcs.TYPE: frozenset({"BOUNDARY"})}
"""What a context sees beyond either end of the sentence."""
_POSITION = attrgetter("position")


class Graph(Protocol):
    regions: Regions | None
    edge_of: dict[int, Edge]


class GraphSection:
    """The arcs that are alive between two vertices. `outer` is the section that it was taken from."""

    def __init__(
        self, graph: Graph, start: Vertex, end: Vertex, edges: Iterable[Edge] = (), outer: GraphSection | None = None
    ) -> None:
        self.start, self.end, self.outer = start, end, outer
        self._graph = graph
        self.edges: dict[Edge, str] = {}
        """With their types. An arc of several types is filed under one: a test that it can pass allows them all."""
        self._by_type: dict[str, dict[Edge, None]] = {}
        self._leaving: dict[Vertex, list[tuple[str, Edge]]] = {}
        self._arriving: dict[Vertex, list[Edge]] = {}
        for edge in edges:
            self.add(edge)

    def add(self, edge: Edge) -> None:
        if edge not in self.edges:
            name = self.edges[edge] = min(edge.label.attributes.get(arcs.TYPE) or ("",))
            self._by_type.setdefault(name, {})[edge] = None
            self._leaving.setdefault(edge.start, []).append((name, edge))
            self._arriving.setdefault(edge.end, []).append(edge)

    def remove(self, edge: Edge) -> None:
        if edge in self.edges:
            name = self.edges.pop(edge)
            del self._by_type[name][edge]
            self._leaving[edge.start].remove((name, edge))
            self._arriving[edge.end].remove(edge)

    def clear(self, start: Vertex, end: Vertex) -> None:
        """Removes all that begins between two vertices, or ends between them."""
        pending, seen = [start], {start}
        while pending:
            vertex = pending.pop()
            ending = self._arriving.get(vertex, []) if vertex is not start else []
            for edge in [*ending, *(edge for _, edge in self.typed(vertex))]:
                self.remove(edge)
                if edge.end.position < end.position and edge.end not in seen:
                    seen.add(edge.end)
                    pending.append(edge.end)

    def typed(self, vertex: Vertex) -> list[tuple[str, Edge]]:
        """The edges that start at a vertex, each after its type."""
        return self._leaving.get(vertex, [])

    def places(self, types: Atoms | None, leftward: bool) -> list[Vertex]:
        """Where edges of these types start."""
        by_type = self._by_type
        edges = self.edges if types is None else [edge for name in types & by_type.keys() for edge in by_type[name]]
        return sorted({edge.start for edge in edges}, key=_POSITION, reverse=leftward)

    def neighbours(self, arc: Arc, leftward: bool) -> list[Arc]:
        edge = self._graph.edge_of.get(id(arc))
        if edge is None:
            return []
        return self._before(edge.start) if leftward else self._after(edge.end)

    def are_bracketed(self, first: Arc, last: Arc) -> bool:
        if self._graph.regions is None:
            return False
        one, other = (self._graph.edge_of.get(id(arc)) for arc in (first, last))
        brackets = self._graph.regions.brackets
        return bool(
            one and other and any(low == one.start.position and other.end.position <= high for low, high in brackets)
        )

    def part(self, start: Vertex, end: Vertex) -> GraphSection:
        """A working copy of what lies between two vertices, with all its ambiguities."""
        low, high = start.position, end.position
        inside = (edge for edge in self.edges if low <= edge.start.position and edge.end.position <= high)
        return GraphSection(self._graph, start, end, inside, self)

    def spanning(self) -> list[Edge]:
        return [edge for edge in self.leaving(self.start) if edge.end is self.end]

    def leaving(self, vertex: Vertex | None, types: Atoms | None = None) -> list[Edge]:
        """The edges of some types that start at a vertex, or with None anywhere."""
        if types is None:
            return [edge for _, edge in self.typed(vertex)] if vertex else list(self.edges)
        if vertex is None:
            return [edge for name in sorted(types & self._by_type.keys()) for edge in self._by_type[name]]
        found = [pair for pair in self.typed(vertex) if pair[0] in types]
        return [edge for _, edge in (sorted(found, key=itemgetter(0)) if len(types) > 1 else found)]

    def paths(self, types: Sequence[Atoms | None]) -> Iterator[tuple[Edge, ...]]:
        """The sequences of adjacent edges that have these types."""
        if len(types) == 1:
            return ((edge,) for edge in self.leaving(None, types[0]))
        return ((*path, edge) for path in self.paths(types[:-1]) for edge in self.leaving(path[-1].end, types[-1]))

    def expected(self, wanted: Expectations) -> list[tuple[Vertex, Vertex]]:
        """The stretches that fulfil a mission's expectations, shortest first and then from left to right."""
        found: set[tuple[Vertex, Vertex]] = set()
        for first in self.leaving(None, wanted.first.types):
            bindings: Bindings = {CONTEXT: self}
            if not wanted.first.passes(first.label.attributes, bindings):
                continue
            for end in self._ends(first, wanted, bindings):
                if (first.start, end) not in found and (
                    _any_passes(wanted.left, self._before(first.start), bindings)
                    and _any_passes(wanted.right, self._after(end), bindings)
                ):
                    found.add((first.start, end))
        return sorted(found, key=lambda span: (span[1].position - span[0].position, span[0].position))

    def _ends(self, first: Edge, wanted: Expectations, bindings: Bindings) -> Iterator[Vertex]:
        """Where the scope can end. While an end is looked at, its last arc is in the bindings."""
        reached, pending = {first.end: None} if wanted.mid_is_optional else {}, [first.end]
        while wanted.mid and pending:
            for edge in self.leaving(pending.pop(), wanted.mid.types):
                if edge.end not in reached and wanted.mid.passes(edge.label.attributes, bindings):
                    reached[edge.end] = None
                    pending.append(edge.end)
        for vertex in reached:
            if wanted.last is None:
                yield vertex
                continue
            for edge in self.leaving(vertex, wanted.last.types):
                if wanted.last.passes(edge.label.attributes, bindings):
                    yield edge.end

    def _before(self, vertex: Vertex) -> list[Arc]:
        if vertex is not self.start:
            return [edge.label.attributes for edge in self._arriving.get(vertex, ())]
        return self.outer._before(vertex) if self.outer else [BOUNDARY]

    def _after(self, vertex: Vertex) -> list[Arc]:
        if vertex is not self.end:
            return [edge.label.attributes for _, edge in self._leaving.get(vertex, ())]
        return self.outer._after(vertex) if self.outer else [BOUNDARY]


def _any_passes(test: ArcTest | None, neighbours: Iterable[Arc], bindings: Bindings) -> bool:
    return test is None or any(test.passes(arc, bindings) for arc in neighbours)
