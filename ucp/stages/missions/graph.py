"""The S-graph, which is a chart of inactive edges, and the sections of it that missions work on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ucp.engine.chart.edges import Edge, Vertex
from ucp.engine.chart.processor import Processor
from ucp.ground.results import Origin, Segment
from ucp.ground.structures import Atoms
from ucp.stages.missions import arcs
from ucp.stages.missions.arcs import Arc, ArcTable
from ucp.stages.missions.functions import ArcTest, Bindings
from ucp.stages.missions.program import Expectations

BOUNDARY: Arc = {arcs.TYPE: frozenset({"BOUNDARY"})}
"""What a context sees beyond either end of the sentence."""
_ATTEMPTS_PER_EDGE = 100


class LimitReached(Exception):
    """Says which."""


class SGraph:
    """One edge for each reading of each word, and all that rules build on them. An edge's score is its weight.

    The chart forgets nothing: which edges a scout can see is a matter of its `GraphSection`.
    """

    def __init__(self, processor: Processor, segments: Sequence[Segment], rivals: int | None) -> None:
        self.processor = processor
        self.segments = segments
        self.table = ArcTable(processor.grammar.limits.structure)
        self.builders: dict[Edge, Origin] = {}
        """The rule that first built each edge that is not a word."""
        self.attempts = 0
        self._most_rivals = rivals
        self._rivals: dict[object, list[Edge]] = {}
        self.whole = GraphSection(processor.chart.vertex(0), processor.chart.vertex(len(segments)))

    def lay_words(self) -> None:
        for number, segment in enumerate(self.segments, 1):
            for index, reading in enumerate(segment.readings):
                own = {arcs.WORD: frozenset({str(number)}), arcs.READING: frozenset({str(index)})}
                label = self.table.label(self.table.make({**reading.features, **own}))
                self.whole.add(self.processor.lay_edge(number - 1, number, label, reading.score))

    def store(self, path: Sequence[Edge], arc: Arc, weight: float, rule: Origin) -> Edge | None:
        """The edge for an arc over a path. None if enough others differ from it only inside, and weigh no less."""
        start, end, label = path[0].start, path[-1].end, self.table.label(arc)
        weight += sum(edge.score for edge in path)
        if (edge := end.arriving.get((start, label))) is not None:
            if edge not in path:
                edge.score = max(edge.score, weight)
            return edge
        rivals: list[Edge] = []
        if self._most_rivals and len(path) > 1:
            rivals = self._rivals.setdefault((start, end, frozenset(arcs.decoration(arc).items())), [])
            if sum(rival.score >= weight for rival in rivals) >= self._most_rivals:
                return None
        edge = self.processor.lay_edge(int(start.position), int(end.position), label, weight)
        rivals.append(edge)
        self.builders[edge] = rule
        if len(self.processor.chart.edges) > self.processor.max_edges:
            raise LimitReached(f"the S-graph grew past {self.processor.max_edges} arcs")
        return edge

    def count_attempt(self) -> None:
        self.attempts += 1
        if self.attempts > self.processor.max_edges * _ATTEMPTS_PER_EDGE:
            raise LimitReached(f"rules were tried on more than {self.attempts - 1} paths")

    def text(self, start: Vertex, end: Vertex) -> str:
        segments = self.segments[int(start.position) : int(end.position)]
        return "".join(segment.form + " " * bool(segment.spaces_after) for segment in segments).rstrip()


class GraphSection:
    """The arcs that are alive between two vertices. `outer` is the section that it was taken from."""

    def __init__(
        self, start: Vertex, end: Vertex, edges: Iterable[Edge] = (), outer: GraphSection | None = None
    ) -> None:
        self.start, self.end, self.outer = start, end, outer
        self.edges: dict[Edge, None] = {}
        self._index: dict[tuple[Vertex | None, str | None], dict[Edge, None]] = {}
        """The edges by their start and their type. None stands for any."""
        for edge in edges:
            self.add(edge)

    def add(self, edge: Edge) -> None:
        self.edges[edge] = None
        for key in _keys(edge):
            self._index.setdefault(key, {})[edge] = None

    def remove(self, edge: Edge) -> None:
        if edge in self.edges:
            del self.edges[edge]
            for key in _keys(edge):
                del self._index[key][edge]

    def part(self, start: Vertex, end: Vertex) -> GraphSection:
        """A working copy of what lies between two vertices, with all its ambiguities."""
        low, high = start.position, end.position
        inside = (edge for edge in self.edges if low <= edge.start.position and edge.end.position <= high)
        return GraphSection(start, end, inside, self)

    def spanning(self) -> list[Edge]:
        return [edge for edge in self.leaving(self.start) if edge.end is self.end]

    def leaving(self, vertex: Vertex | None, types: Atoms | None = None) -> list[Edge]:
        """The edges of some types that start at a vertex, or with None anywhere."""
        if types is None:
            return list(self._index.get((vertex, None), ()) if vertex else self.edges)
        return [edge for name in sorted(types) for edge in self._index.get((vertex, name), ())]

    def paths(self, types: Sequence[Atoms | None]) -> Iterator[tuple[Edge, ...]]:
        """The sequences of adjacent edges that have these types."""
        if len(types) == 1:
            return ((edge,) for edge in self.leaving(None, types[0]))
        return ((*path, edge) for path in self.paths(types[:-1]) for edge in self.leaving(path[-1].end, types[-1]))

    def expected(self, wanted: Expectations) -> list[tuple[Vertex, Vertex]]:
        """The stretches that fulfil a mission's expectations, shortest first and then from left to right."""
        found: set[tuple[Vertex, Vertex]] = set()
        for first in self.leaving(None, wanted.first.types):
            bindings: Bindings = {}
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

    def _before(self, vertex: Vertex) -> Iterator[Arc]:
        if vertex is not self.start:
            yield from (edge.label.attributes for edge in self.edges if edge.end is vertex)
        else:
            yield from self.outer._before(vertex) if self.outer else [BOUNDARY]

    def _after(self, vertex: Vertex) -> Iterator[Arc]:
        if vertex is not self.end:
            yield from (edge.label.attributes for edge in self.leaving(vertex))
        else:
            yield from self.outer._after(vertex) if self.outer else [BOUNDARY]


def _keys(edge: Edge) -> list[tuple[Vertex | None, str | None]]:
    """An arc of several types is filed under one: a test that it can pass allows them all."""
    name = min(edge.label.attributes.get(arcs.TYPE, ()), default="")
    return [(edge.start, None), (edge.start, name), (None, name)]


def _any_passes(test: ArcTest | None, neighbours: Iterable[Arc], bindings: Bindings) -> bool:
    return test is None or any(test.passes(arc, bindings) for arc in neighbours)
