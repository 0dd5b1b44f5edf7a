"""The S-graph, which is a chart of inactive edges."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.engine.chart.edges import Edge, Vertex
from ucp.engine.chart.processor import Processor
from ucp.ground.results import Origin, Sentence
from ucp.stages.missions import arcs
from ucp.stages.missions.arcs import Arc, ArcTable
from ucp.stages.missions.regions import Regions
from ucp.stages.missions.section import GraphSection

ATTEMPTS_PER_EDGE = 100
_REVISITS_PER_ATTEMPT = 10


class LimitReached(Exception):
    """Says which."""


class SGraph:
    """One edge for each reading of each word, and all that rules build on them. An edge's score is its weight.

    The chart forgets nothing: which edges a scout can see is a matter of its `GraphSection`.
    """

    def __init__(self, processor: Processor, sentence: Sentence, rivals: int | None, width: int) -> None:
        self.processor = processor
        self.segments = sentence.segments or []
        self.regions = Regions(sentence) if sentence.brackets or sentence.constraints else None
        self.table = ArcTable(processor.grammar.limits.structure)
        self.builders: dict[Edge, Origin] = {}
        """The rule that first built each edge that is not a word."""
        self.edge_of: dict[int, Edge] = {}
        """By the identity of its arc."""
        self.words: list[list[Edge]] = []
        self.results: list[Edge] = []
        self.missed: list[Origin] = []
        """The tentative missions that were tried, and did not reach their goals."""
        self.attempts = self._revisits = 0
        self.is_tentative = False
        self.most_edges, self.most_attempts = processor.max_edges, processor.max_edges * ATTEMPTS_PER_EDGE
        self.width = width
        self._most_rivals = rivals
        self._rivals: dict[object, list[Edge]] = {}
        self.whole = GraphSection(self, processor.chart.vertex(0), processor.chart.vertex(len(self.segments)))
        self.working = self.whole
        """What the top mission works on, which is left as it was if that fails."""

    def lay_words(self) -> None:
        for number, segment in enumerate(self.segments, 1):
            self.words.append([])
            for index, reading in enumerate(segment.readings):
                own = {arcs.WORD: frozenset({str(number)}), arcs.READING: frozenset({str(index)})}
                arc = self._narrowed(self.table.make({**reading.features, **own}), number - 1, number)
                edge = self.edge_of[id(arc)] = self.processor.lay_edge(
                    number - 1, number, self.table.label(arc), reading.score
                )
                self.words[-1].append(edge)
                self.whole.add(edge)

    def store(
        self, path: Sequence[Edge], arc: Arc, weight: float, rule: Origin, has_rivals: bool = True
    ) -> Edge | None:
        """The edge for an arc over a path. None if enough others differ from it only inside, and weigh no less."""
        start, end = path[0].start, path[-1].end
        arc = self._narrowed(arc, start.position, end.position)
        label = self.table.label(arc)
        weight += sum(edge.score for edge in path)
        if (edge := end.arriving.get((start, label))) is not None:
            if edge not in path:
                edge.score = max(edge.score, weight)
            return edge
        rivals: list[Edge] = []
        if has_rivals and self._most_rivals and len(path) > 1:
            rivals = self._rivals.setdefault((start, end, frozenset(arcs.decoration(arc).items())), [])
            if sum(rival.score >= weight for rival in rivals) >= self._most_rivals:
                return None
        edge = self.edge_of[id(arc)] = self.processor.lay_edge(int(start.position), int(end.position), label, weight)
        rivals.append(edge)
        self.builders[edge] = rule
        if len(self.processor.chart.edges) > self.most_edges:
            raise LimitReached(f"the S-graph grew past {self.most_edges} arcs")
        return edge

    def _narrowed(self, arc: Arc, left: float, right: float) -> Arc:
        if self.regions and (narrowed := self.regions.narrowing(arc, left, right)):
            return self.table.make({**arcs.flat(arc), **narrowed}, arcs.sons(arc), arcs.blended(arc))
        return arc

    def count_attempt(self) -> None:
        self.attempts += 1
        if self.attempts > self.most_attempts:
            raise LimitReached(f"rules were tried on more than {self.attempts - 1} paths")

    def count_revisit(self) -> None:
        """Coming back to a path is cheap, but an iteration over a large graph does so without end."""
        self._revisits += 1
        if not self._revisits % _REVISITS_PER_ATTEMPT and self.is_tentative:
            self.count_attempt()

    def text(self, start: Vertex, end: Vertex) -> str:
        segments = self.segments[int(start.position) : int(end.position)]
        return "".join(segment.form + " " * bool(segment.spaces_after) for segment in segments).rstrip()
