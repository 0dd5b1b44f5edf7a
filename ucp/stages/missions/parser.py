"""From words with their readings to S-graph structures, dependency trees and deep functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from formalism.diagnostics import UcpError, did_you_mean
from ucp.engine.chart.edges import Edge
from ucp.engine.loading import Engine
from ucp.ground.features import shown_features
from ucp.ground.results import Flaw, Origin, Sentence
from ucp.ground.setup import Setup
from ucp.ground.structures import StructureTooLarge
from ucp.stages.missions import arcs
from ucp.stages.missions.analysis import Analyst
from ucp.stages.missions.context import CONTEXT
from ucp.stages.missions.control import Control
from ucp.stages.missions.graph import LimitReached, SGraph
from ucp.stages.missions.pieces import join_pieces, longest_pieces
from ucp.stages.missions.program import Mission, MissionProgram
from ucp.stages.missions.steps import Finished, MissionStep, describe_edge

if TYPE_CHECKING:
    from ucp.engine.grammar import Grammar
    from ucp.ground.manifest import Section

_KEYS = (
    "rules",
    "top",
    "trees",
    "rivals",
    "distinct",
    "hide",
    "relations",
    "sets",
    "omit",
    "width",
    "patience",
    "fallback",
)
_DEFAULT_TREES = 20
_DEFAULT_WIDTH = 4
_DEFAULT_PATIENCE = 10_000
_MOST_PIECES = 8


class Missions:
    """The `[missions]` table of a grammar, ready to parse."""

    def __init__(self, setup: Setup) -> None:
        section, without = setup.manifest.section("missions", _KEYS), setup.settings.without
        if section is None:
            raise UcpError("this grammar has no [missions] table")
        self._setup = setup
        self.program = MissionProgram(section.layered_sources("rules"), without, _lists(section, "sets"))
        self.origins = [Origin(each.name.text, each.position) for each in self.program.definitions]
        self.top = _top(section, self.program, without)
        self._most_trees = section.count("trees", _DEFAULT_TREES)
        self._most_rivals = section.count("rivals", 0) or None
        self._width = section.count("width", _DEFAULT_WIDTH)
        self._patience = section.count("patience", _DEFAULT_PATIENCE)
        self._falls_back = section.flag("fallback")
        self._distinct = [name.lower() for name in section.texts("distinct")]
        relations, words = section.section("relations"), setup.manifest.section("words")
        self._analyst = Analyst(
            {rule.origin.name: rule.origin for rule in self.program.rules.values()},
            {name: relations.text(name, "") for name in relations.names()} if relations else {},
            shown_features(words),
            [name.lower() for name in section.texts("hide")],
            setup.manifest.format_of("missions") > 1,
            _lists(section, "omit"),
        )

    @property
    def _grammar(self) -> Grammar:
        return self._setup.shared(Engine).grammar

    def build_trees(self, sentence: Sentence, observer: Callable[[MissionStep], object] | None = None) -> None:
        """Fill the sentence's status, count, analyses, words, trees and network from its segments."""
        for step in self.steps(sentence):
            if observer:
                observer(step)

    def graph(self, sentence: Sentence) -> SGraph:
        """An empty S-graph for a sentence, for those who want to watch `steps` fill it."""
        return SGraph(self._grammar.processor(), sentence, self._most_rivals, self._width)

    def steps(self, sentence: Sentence, graph: SGraph | None = None, refusals: bool = False) -> Iterator[MissionStep]:
        """`build_trees`, one step at a time. With `refusals`, the attempts that fail are steps too."""
        graph = graph or self.graph(sentence)
        sentence.count, sentence.analyses, sentence.trees = 0, [], []
        try:
            graph.lay_words()
            succeeded = yield from Control(graph, self._patience, refusals).solve(self.top, graph.whole)
        except (LimitReached, StructureTooLarge, RecursionError) as limit:
            sentence.status = "edge-limit"
            outcome = str(limit) if isinstance(limit, LimitReached) else "a rule grew an arc past the limit on its size"
        else:
            outcome = self._enter(sentence, graph, self._results(graph) if succeeded else [])
        if sentence.status != "ok":
            sentence.warnings.append(outcome)
            if self._falls_back and len(graph.words) == len(graph.segments) and all(graph.words):
                self._enter_pieces(sentence, graph)
        self._grammar.edges_made += len(graph.processor.chart.edges)
        self._grammar.tasks_run += graph.attempts
        yield Finished(graph, (self.top,), outcome)

    def _results(self, graph: SGraph) -> list[Edge]:
        """The arcs over the whole sentence that meet the top mission's goal, heaviest first."""
        goal = self.top.goal
        edges = [
            edge
            for edge in graph.whole.spanning()
            if (goal is None or goal.passes(edge.label.attributes, {CONTEXT: graph.whole}))
            and (graph.regions is None or graph.regions.agree(edge))
        ]
        if len(edges) == 1:
            return edges
        distinct: dict[object, Edge] = {}
        for edge in sorted(edges, key=lambda edge: -round(edge.score, 6)):
            distinct.setdefault(arcs.outline(edge.label.attributes, self._distinct) if self._distinct else edge, edge)
        return list(distinct.values())

    def _enter(self, sentence: Sentence, graph: SGraph, results: list[Edge]) -> str:
        if not results:
            sentence.status = "no-parse"
            return _why_rejected(graph, self._falls_back)
        if any(segment.required_arc for segment in graph.segments):
            results = sorted(results, key=lambda edge: self._unmet(edge, graph))
        graph.results = results
        best = [edge.label.attributes for edge in results[: self._most_trees]]
        sentence.status, sentence.count = "ok", len(results)
        sentence.analyses = [self._analyst.to_json(arc) for arc in best]
        trees = [self._analyst.words([arc], graph.segments) for arc in best]
        distinct: dict[object, int] = {}
        for index, tree in enumerate(trees):
            distinct.setdefault(tuple((word.lemma, word.upos, word.head, word.deprel) for word in tree), index)
        sentence.trees = [trees[index] for index in distinct.values()]
        sentence.words, sentence.network = trees[0], self._analyst.network(best[:1])
        sentence.relaxed = self._analyst.flaws(best[:1])
        if graph.missed and not sentence.relaxed:
            root = next(word.id for word in sentence.words if word.head == 0)
            sentence.relaxed = [Flaw(root, name, 0.0, position) for name, position in dict.fromkeys(graph.missed)]
        return f"{len(results)} {'structures span' if len(results) > 1 else 'structure spans'} the sentence"

    def _unmet(self, edge: Edge, graph: SGraph) -> int:
        """How many of the required arcs a result lacks."""
        words = self._analyst.words([edge.label.attributes], graph.segments)
        wanted = [segment.required_arc or (None, None) for segment in graph.segments]
        return sum(
            head not in (None, word.head) or label not in (None, word.deprel)
            for word, (head, label) in zip(words, wanted, strict=True)
        )

    def _enter_pieces(self, sentence: Sentence, graph: SGraph) -> None:
        pieces = graph.results = longest_pieces(graph)
        tops = [edge.label.attributes for edge in pieces]
        words = self._analyst.words(tops, graph.segments)
        join_pieces(words, pieces, graph.regions.brackets if graph.regions else ())
        sentence.status = "partial" if sentence.status == "no-parse" else sentence.status
        sentence.words, sentence.trees = words, [words]
        sentence.network, sentence.relaxed = self._analyst.network(tops), self._analyst.flaws(tops)


def _lists(section: Section, key: str) -> dict[str, list[str]]:
    table = section.section(key)
    return {name: table.texts(name) for name in table.names()} if table else {}


def _top(section: Section, program: MissionProgram, without: Iterable[str]) -> Mission:
    name = section.text("top")
    if name is None:
        raise section.fault("top", "the key 'top' is missing", "It names the mission that parses a sentence.")
    top = program.problems.get(name.lower())
    if not isinstance(top, Mission):
        known = [each.origin.name for each in program.problems.values() if isinstance(each, Mission)]
        raise section.fault("top", f"unknown mission '{name}'", did_you_mean(name, known))
    if name.lower() in map(str.lower, without):
        raise UcpError(f"{top.origin.name} is the top mission, and cannot be left out")
    return top


def _why_rejected(graph: SGraph, falls_back: bool) -> str:
    unknown = [each.form for each in graph.segments if not any(arcs.TYPE in one.features for one in each.readings)]
    if not falls_back and (unknown := list(dict.fromkeys(unknown))):
        return f"unknown word{'s' * (len(unknown) > 1)}: {', '.join(unknown)}"
    pieces, vertex = [], graph.whole.start
    if falls_back and all(graph.words):
        pieces = [describe_edge(graph, edge) for edge in longest_pieces(graph)]
    while vertex.leaving and not falls_back:
        longest = max(reversed(vertex.leaving), key=lambda edge: edge.end.position)
        pieces.append(describe_edge(graph, longest))
        vertex = longest.end
    shown = " + ".join(pieces[:_MOST_PIECES] + ["…"] * (len(pieces) > _MOST_PIECES))
    return f"no arc over the whole sentence meets the goal; the longest pieces are {shown or 'none'}"
