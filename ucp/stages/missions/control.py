"""Runs missions and scouts. Each method is a generator of steps, and returns whether the work succeeded."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence

from ucp.engine.chart.edges import Edge
from ucp.ground.structures import StructureTooLarge
from ucp.stages.missions import arcs
from ucp.stages.missions.arcs import Arc
from ucp.stages.missions.context import CONTEXT
from ucp.stages.missions.graph import LimitReached, SGraph
from ucp.stages.missions.program import PARALLEL, PREFERENTIAL, SEQUENTIAL, Mission, Scout, Use
from ucp.stages.missions.rules import Built, Refusal
from ucp.stages.missions.scanning import Path, Work, scan, weed
from ucp.stages.missions.section import GraphSection
from ucp.stages.missions.steps import Abandoned, Applied, Judged, MissionStep, Refused, Selected, Trail

_ATTEMPTS_PER_ARC = 20
"""Of a tentative mission."""
_MAX_REWRITINGS = 1_000
"""Of one arc, by one rule of a recursive scout."""


class Control:
    """With `refusals`, each attempt that a condition stops is a step too."""

    def __init__(self, graph: SGraph, patience: int, refusals: bool = False) -> None:
        self._patience = patience
        self._graph = graph
        self._refusals = refusals
        self._outcomes: dict[tuple[Use, Path], list[Edge]] = {}
        """A rule runs once on a path, however often iteration comes back to it."""

    def solve(self, problem: Mission | Scout, section: GraphSection, above: Trail = ()) -> Work:
        trail = (*above, problem)
        if isinstance(problem, Scout):
            return (yield from _rounds(problem, section, lambda: self._scout(problem, section, trail)))
        stretches = section.expected(problem.expectations) if problem.expectations else [(section.start, section.end)]
        succeeded = False
        for start, end in stretches:
            yield Selected(self._graph, trail, start, end)
            is_all = start is section.start and end is section.end and not problem.goal
            part = section if is_all else section.part(start, end)
            if not above:
                self._graph.working = part
            run = self._tentatively if problem.is_tentative else self._mission
            succeeded |= yield from run(problem, section, part, trail)
        return succeeded

    def _tentatively(self, mission: Mission, section: GraphSection, part: GraphSection, trail: Trail) -> Work:
        """A limit ends only this mission."""
        graph = self._graph
        limits = graph.most_edges, graph.most_attempts, graph.is_tentative
        graph.is_tentative = True
        graph.most_edges = min(limits[0], len(graph.processor.chart.edges) + self._patience)
        graph.most_attempts = min(limits[1], graph.attempts + self._patience * _ATTEMPTS_PER_ARC)
        try:
            succeeded = yield from self._mission(mission, section, part, trail)
        except (LimitReached, StructureTooLarge) as limit:
            yield Abandoned(graph, trail, str(limit) if isinstance(limit, LimitReached) else "an arc grew too large")
            succeeded = False
        graph.most_edges, graph.most_attempts, graph.is_tentative = limits
        graph.missed += [mission.origin] * (not succeeded)
        return succeeded

    def _mission(self, mission: Mission, section: GraphSection, part: GraphSection, trail: Trail) -> Work:
        given = list(part.edges)
        succeeded = yield from _rounds(mission, part, lambda: self._subproblems(mission, part, trail))
        if mission.goal is None:
            _hand_back(section, given, [part])
            return succeeded
        reached = [edge for edge in part.spanning() if mission.goal.passes(edge.label.attributes, {CONTEXT: part})]
        yield Judged(self._graph, trail, reached)
        for edge in given if reached and mission.deletes else ():
            section.remove(edge)
        for edge in reached:
            section.add(edge)
        return bool(reached)

    def _subproblems(self, mission: Mission, section: GraphSection, trail: Trail) -> Work:
        succeeded, copies = False, []
        for problem in mission.subproblems:
            copies.append(section.part(section.start, section.end) if mission.mode == PARALLEL else section)
            succeeded |= yield from self.solve(problem, copies[-1], trail)
            if succeeded and mission.mode == PREFERENTIAL:
                break
        if mission.mode == PARALLEL:
            _hand_back(section, list(section.edges), copies)
        return succeeded

    def _scout(self, scout: Scout, section: GraphSection, trail: Trail) -> Work:
        if scout.weeding:
            return weed(self._graph, scout, section, trail)
        if scout.direction:
            return scan(self._graph, scout, section, trail, self._refusals)
        return self._everywhere(scout, section, trail)

    def _everywhere(self, scout: Scout, section: GraphSection, trail: Trail) -> Work:
        """The rules of a batch all see the section as it was before the batch."""
        succeeded = False
        for batch in [[use] for use in scout.uses] if scout.mode == SEQUENTIAL else [scout.uses]:
            applied: dict[Path, None] = {}
            built: dict[Edge, tuple[Use, Path]] = {}
            for use in batch:
                for path in section.paths([None] if scout.is_recursive else use.types):
                    if scout.mode == PREFERENTIAL and path in applied:
                        continue
                    if (results := self._outcomes.get((use, path))) is None or use.looks_around:
                        results = yield from self._attempt(scout, use, path, section, trail)
                    else:
                        self._graph.count_revisit()
                    for edge in results:
                        applied[path] = None
                        built.setdefault(edge, (use, path))
            for edge, (use, path) in built.items():
                if edge not in section.edges:
                    section.add(edge)
                    yield Applied(self._graph, trail, use.rule, path, edge)
            for edge in (edge for path in applied for edge in path if scout.deletes and edge not in built):
                section.remove(edge)
            succeeded |= bool(applied)
        return succeeded

    def _attempt(
        self, scout: Scout, use: Use, path: Path, section: GraphSection, trail: Trail
    ) -> Generator[MissionStep, None, list[Edge]]:
        graph, labels = self._graph, [edge.label.attributes for edge in path]
        if graph.regions and not graph.regions.allow(path):
            return []
        if scout.is_recursive:
            whole = self._rewrite_inside(use, labels[0], section)
            outcomes: list[Built | Refusal] = [whole] if whole.arc is not labels[0] else []
        else:
            outcomes = list(self._apply(use, labels, section))
        stored = (graph.store(path, *each, use.rule.origin) for each in outcomes if isinstance(each, Built))
        results = self._outcomes[use, path] = [edge for edge in stored if edge]
        refusals = [each for each in outcomes if isinstance(each, Refusal)] if self._refusals else []
        if refusals and len(refusals) == len(outcomes):
            yield Refused(graph, trail, use.rule, path, max(refusals, key=lambda each: each.passed))
        return results

    def _apply(self, use: Use, path: Sequence[Arc], section: GraphSection) -> Iterable[Built | Refusal]:
        self._graph.count_attempt()
        if not use.selects(path, section):
            return
        for outcome in use.rule.apply(path, self._graph.table, section):
            yield outcome
            self._graph.count_attempt()

    def _rewrite_inside(self, use: Use, arc: Arc, section: GraphSection) -> Built:
        """Apply a rule to an arc for as long as that changes it, and then likewise to each of its sons."""
        if use.rewrites_sons and arcs.SONS not in arc:
            return Built(arc, 0.0)
        weight, types = 0.0, use.types[0]
        for _ in range(_MAX_REWRITINGS):
            outcomes = (
                self._apply(use, [arc], section) if types is None or types & arc.get(arcs.TYPE, arcs.NOTHING) else ()
            )
            change = next((each for each in outcomes if isinstance(each, Built) and each.arc is not arc), None)
            if change is None:
                break
            arc, weight = change.arc, weight + change.weight
        else:
            raise LimitReached(f"the rule {use.rule.origin.name} never stops rewriting an arc")
        sons = arcs.sons(arc)
        rewritten = [self._rewrite_inside(use, son, section) for son in sons]
        if any(new.arc is not old for new, old in zip(rewritten, sons, strict=True)):
            arc = self._graph.table.make(arcs.flat(arc), [new.arc for new in rewritten], arcs.blended(arc))
        return Built(arc, weight + sum(new.weight for new in rewritten))


def _rounds(problem: Mission | Scout, section: GraphSection, one_round: Callable[[], Work]) -> Work:
    """One round, or if the problem iterates, as many as change the section."""
    if not problem.iterates:
        return (yield from one_round())
    succeeded, before, earlier = False, frozenset(section.edges), set()
    while True:
        succeeded |= yield from one_round()
        after = frozenset(section.edges)
        if after == before:
            return succeeded
        if after in earlier:
            raise LimitReached(f"the iteration of {problem.origin.name} never ends: it undoes its own work")
        if not before < after:  # a section can only come back to where it was by losing arcs
            earlier.add(before)
        before = after


def _hand_back(section: GraphSection, given: Sequence[Edge], parts: Sequence[GraphSection]) -> None:
    """Enter what was built and deleted in working copies, which all began with the edges `given`."""
    for part in parts:
        for edge in part.edges if part is not section else ():
            section.add(edge)
    for edge in given:
        if any(edge not in part.edges for part in parts):
            section.remove(edge)
