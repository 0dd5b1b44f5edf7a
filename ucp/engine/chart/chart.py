"""The chart: it packs equal edges, and puts each pair of edges that may combine on the agenda once."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ucp.engine.chart.agenda import Task
from ucp.engine.chart.edges import GIVEN_LINK, Edge, Link, Vertex, Waiting
from ucp.engine.procedures.branch import MINORSTORE
from ucp.engine.procedures.first_test import FirstTest
from ucp.engine.procedures.states import State
from ucp.ground.structures import Structure


class Chart:
    def __init__(self, push: Callable[[Task], None], common_test: FirstTest | None = None) -> None:
        """`common_test` stands in for the first tests of all active edges."""
        self.vertices: list[Vertex] = [Vertex(0)]
        """The vertices of the input, by position."""
        self.edges: list[Edge] = []
        """All edges, oldest first."""
        self.push = push
        self._common_test = common_test
        self._rewritings: dict[object, list[Vertex]] = {}

    def vertex(self, position: int) -> Vertex:
        while len(self.vertices) <= position:
            self.vertices.append(Vertex(len(self.vertices)))
        return self.vertices[position]

    def all_vertices(self) -> list[Vertex]:
        """The vertices in order, those made by rewriting included."""
        inner = [vertex for vertices in self._rewritings.values() for vertex in vertices[1:-1]]
        return sorted([*self.vertices, *inner], key=lambda vertex: vertex.position)

    def dispose(self) -> None:
        """Edges and vertices point at each other, so without this a chart lives until the cycle collector comes by."""
        for vertices in (self.vertices, *self._rewritings.values()):
            for vertex in vertices:
                vertex.arriving.clear()
                vertex.leaving.clear()
                vertex.waiting.clear()

    def inactive_edges(self) -> list[Edge]:
        return [edge for edge in self.edges if type(edge.label) is Structure]

    def rewriting(self, start: Vertex, end: Vertex, structures: Sequence[Structure]) -> list[Vertex]:
        """The vertices of a sequence of edges over a span. The same sequence always gets the same vertices."""
        key = start, end, structures
        if key not in self._rewritings:
            step = (end.position - start.position) / len(structures)
            inner = [Vertex(start.position + step * number, True) for number in range(1, len(structures))]
            self._rewritings[key] = [start, *inner, end]
        return self._rewritings[key]

    def start(self, vertex: Vertex, state: State) -> bool:
        """Add the empty active edge of a started rule, unless it is there. Says whether it was added."""
        key: object = vertex, state
        if key in vertex.arriving:
            return False
        self._file(Edge(vertex, vertex, state, GIVEN_LINK, 0.0), key, state)
        return True

    def add_active(self, start: Vertex, end: Vertex, state: State, link: Link, score: float) -> None:
        key: object = start, state
        edge = end.arriving.get(key)
        if edge is None:
            self._file(Edge(start, end, state, link, score), key, state)
        else:
            edge.links.append(link)
            if score > edge.score:
                edge.score = score

    def _file(self, edge: Edge, key: object, state: State) -> None:
        end = edge.end
        end.arriving[key] = edge
        self.edges.append(edge)
        test = state.first_test if self._common_test is None else self._common_test
        group = end.waiting.get(test)
        if group is None:
            group = end.waiting[test] = Waiting(edge)
            verdicts = test.verdicts
            for inactive in end.leaving:
                verdict = verdicts.get(inactive.label)
                if verdict or (verdict is None and test.passes(inactive.label)):
                    group.inactives.append(inactive)
        else:
            group.actives.append(edge)
        for inactive in group.inactives:
            self.push((edge, inactive))

    def record_inactive(
        self, start: Vertex, end: Vertex, structure: Structure, link: Link, score: float
    ) -> Edge | None:
        """Note an inactive edge, and give it back if it is new. It makes no tasks until it is released."""
        edge = end.arriving.get((start, structure))
        if edge is None:
            edge = end.arriving[start, structure] = Edge(start, end, structure, link, score)
            self.edges.append(edge)
            return edge
        if link[2].kind is MINORSTORE:
            _add_look_ahead_link(edge, link)
        elif link != GIVEN_LINK or link not in edge.links:
            edge.links.append(link)
        if score + edge.own_score > edge.score:
            edge.score = score + edge.own_score
        return None

    def release(self, edge: Edge) -> None:
        """Let an inactive edge meet the active edges that wait for it, now and later."""
        edge.start.leaving.append(edge)
        for test, group in edge.start.waiting.items():
            verdict = test.verdicts.get(edge.label)
            if verdict or (verdict is None and test.passes(edge.label)):
                group.inactives.append(edge)
                for active in group.actives:
                    self.push((active, edge))


def _add_look_ahead_link(edge: Edge, link: Link) -> None:
    """Looking at different edges to the same effect is one way to build the edge, with the best score."""
    identity = link[2].identity()
    for index, (active, _, effect) in enumerate(edge.links):
        if active is link[0] and effect.identity() == identity:
            if link[2].score > effect.score:
                edge.links[index] = link
            return
    edge.links.append(link)
