"""The one loop: take a task from the agenda, run it, and enter its effects in the chart."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from ucp.engine.chart.agenda import Task, new_agenda
from ucp.engine.chart.beam import WaitingRoom
from ucp.engine.chart.chart import Chart
from ucp.engine.chart.edges import GIVEN_LINK, Edge, Link, Vertex
from ucp.engine.chart.forest import best_scores
from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.regions import Regions
from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.procedures.branch import (
    ADVANCE,
    FOUND,
    GIVEN,
    MAJORPROCESS,
    MERGE,
    MINORSTORE,
    NEXTPROCESS,
    PROCESS,
    STORE,
    Effect,
    TooManyBranches,
)
from ucp.engine.procedures.memory import Memory
from ucp.engine.procedures.procedure import Search
from ucp.engine.procedures.states import State
from ucp.ground.structures import Structure, StructureTooLarge

CLOSING = " "
_TASKS_PER_EDGE = 10


class FinishedTask(NamedTuple):
    """A task that has run. `added` holds the new edges; an effect may also have packed into an old one."""

    active: Edge
    inactive: Edge
    effects: tuple[Effect, ...]
    added: list[Edge]


class Processor:
    """Lay input edges, `start` a rule, and then `run` or `step`."""

    def __init__(self, memory: Memory, options: ChartOptions, postponed: Collection[str] = ()) -> None:
        self.memory = memory
        self.grammar = memory.grammar
        self.options = options
        self.agenda = new_agenda(options.order, options.seed)
        self.chart = Chart(self.agenda.push, None if options.shortcuts else memory.any_edge)
        self.regions: Regions | None = None
        self.sieve: Callable[[Edge, Edge], tuple[Effect, ...]] | None = None
        """If set, it gives the effects of each task, and may leave some out."""
        self.max_edges = self.grammar.limits.edges
        self.longest = 0
        """If not 0, a task over more input symbols than this has no effect."""
        self.tasks_run = 0
        self.limit_reached: str | None = None
        """Why the work was cut short, if it was."""
        self.postponed: dict[tuple[str, Vertex], None] = {}
        """The rules that were started but are to run in another chart, each with its vertex."""
        self._outcome = memory.outcome if options.shortcuts else memory.separate_outcome
        self._postponed_names = postponed
        self._waiting_room = WaitingRoom(options.beam) if options.beam else None
        self._final_scores: dict[Edge, float] = {}
        self._unresolved: dict[tuple[Vertex, Dictionary], int] = {}
        """The searches whose `:otherwise` may still act, with the number of the entry that is next."""
        self._found: set[tuple[Vertex, Dictionary]] = set()
        self._merges: dict[tuple[Vertex, Vertex], dict[tuple[Edge, object], Effect]] = {}
        self._merged: set[object] = set()

    def lay(self, symbols: Iterable[str]) -> None:
        """Lay an edge for each character or token, and the closing edge."""
        attribute, chart, symbol = self.symbol_attribute, self.chart, self.memory.symbol
        start = chart.vertices[-1]
        for atom in (*symbols, CLOSING):
            end = Vertex(start.position + 1, start.is_inner)
            chart.vertices.append(end)
            structure = symbol(attribute, atom)
            edge = end.arriving[start, structure] = Edge(start, end, structure, GIVEN_LINK, 0.0)
            chart.edges.append(edge)
            chart.release(edge)
            start = end

    def lay_edge(self, start: int, end: int, structure: Structure, score: float = 0.0) -> Edge:
        """Lay one input edge. The structure comes from `memory.table`."""
        last = self.chart.vertex(end)
        return self._lay(self.chart.vertices[start], last, structure, score)

    def lay_sequence(self, start: Vertex, end: Vertex, structures: tuple[Structure, ...], score: float) -> None:
        """Lay input edges one after the other over a span, unless it crosses a bracket."""
        if not (self.regions and self.regions.crosses(start, end)):
            vertices = self.chart.rewriting(start, end, structures)
            for index, structure in enumerate(structures):
                self._lay(vertices[index], vertices[index + 1], structure, 0.0 if index else score)

    @property
    def symbol_attribute(self) -> str:
        return "word" if self.grammar.reads_tokens else "char"

    def start(self, name: str | None = None, vertex: Vertex | None = None) -> None:
        """Start a rule or a dictionary search: by default the grammar's `start`, at the first vertex."""
        name, vertex = name or self.grammar.start, vertex or self.chart.vertices[0]
        if name in self._postponed_names:
            self.postponed[name, vertex] = None
            return
        state = self.memory.started(name)
        if self.chart.start(vertex, state) and type(state.remainder) is Search and state.remainder.dictionary.otherwise:
            self._unresolved[vertex, state.remainder.dictionary] = 0

    def run(self) -> None:
        """Run until there is nothing more to do, or a limit is reached."""
        self._work(None, -1)

    def step(self, task: Task | None = None) -> FinishedTask | None:
        """Run the next task, or a chosen one from the agenda. None if there is nothing more to do."""
        if task is not None:
            self.agenda.remove(task)
        elif not self.has_work():
            return None
        known = len(self.chart.edges)
        active, inactive = task = task or self.agenda.pop()
        self._work(task, 1)
        effects = () if self.limit_reached else self._outcome(active.label, inactive.label)
        return FinishedTask(active, inactive, effects, self.chart.edges[known:])

    def has_work(self) -> bool:
        """Whether a task is waiting, once the beam and `:otherwise` have had their turn."""
        self._work(None, 0)
        return not self.limit_reached and len(self.agenda) > 0

    def reorder(self, order: str) -> None:
        self.agenda = new_agenda(order, self.options.seed, self.agenda.upcoming())
        self.chart.push = self.agenda.push

    def results(self) -> list[Edge]:
        """The stored edges from the first vertex to either end of the closing edge that pass the root condition."""
        first, root = self.chart.vertices[0], self.grammar.root
        ends = self.chart.vertices[-2:]
        edges = [
            edge
            for edge in first.leaving
            if edge.end in ends
            and any(link[0] is not None for link in edge.links)
            and (root is None or self.memory.passes(root, edge.label))
            and (self.regions is None or self.regions.satisfies(edge))
        ]
        return sorted(edges, key=lambda edge: (str(edge.label), edge.end.position)) if len(edges) > 1 else edges

    def _lay(self, start: Vertex, end: Vertex, structure: Structure, score: float) -> Edge:
        link = (None, None, Effect(GIVEN, None, score)) if score else GIVEN_LINK
        if edge := self.chart.record_inactive(start, end, structure, link, score):
            self.chart.release(edge)
        return edge or end.arriving[start, structure]

    def _work(self, task: Task | None, budget: int) -> None:
        if self.limit_reached:
            return
        edges, tasks = len(self.chart.edges), self.tasks_run
        try:
            self._loop(task, budget)
        except (StructureTooLarge, RecursionError):
            self.limit_reached = "a rule grew a structure past the limit on its size"
        except TooManyBranches:
            self.limit_reached = "one task split into too many branches"
        self.grammar.edges_made += len(self.chart.edges) - edges
        self.grammar.tasks_run += self.tasks_run - tasks

    def _loop(self, task: Task | None, budget: int) -> None:
        """Run `budget` tasks, beginning with `task` if one is given. A negative budget has no end."""
        pop, chart, edges = self.agenda.pop, self.chart, self.chart.edges
        max_edges, max_tasks, remembers = self.max_edges, self.max_edges * _TASKS_PER_EDGE, self.options.shortcuts
        while budget == 0 and not self.agenda and self._resume():
            pass
        while budget:
            if task is None:
                try:
                    task = pop()
                except IndexError:
                    if self._resume():
                        continue
                    return
            active, inactive = task
            state: State = active.label
            task, budget = None, budget - 1
            self.tasks_run += 1
            effects = state.outcomes.get(inactive.label) if remembers else None
            if self.sieve is not None:
                effects = self.sieve(active, inactive)
            if effects is None:
                effects = self._outcome(state, inactive.label)
            if self.longest and inactive.end.position - active.start.position > self.longest:
                continue
            if self.regions:
                effects = self.regions.allowed(active, inactive, effects)
            for effect in effects:
                if effect.kind is ADVANCE:
                    score = active.score + inactive.score + effect.score
                    chart.add_active(active.start, inactive.end, effect.target, (active, inactive, effect), score)
                else:
                    self._enter(effect, active, inactive)
            if len(edges) > max_edges or self.tasks_run > max_tasks:
                self.limit_reached = f"the chart grew past {max_edges} edges or {max_tasks} tasks"
                return

    def _enter(self, effect: Effect, active: Edge, inactive: Edge) -> None:
        kind, target = effect.kind, effect.target
        if kind is STORE or kind is MINORSTORE:
            end = inactive.end if kind is STORE else active.end
            score = active.score + effect.score + (inactive.score if kind is STORE else 0.0)
            if type(target) is Structure:
                self._store(active.start, end, target, (active, inactive, effect), score)
            else:
                self._rewrite(active.start, end, (active, inactive, effect), score)
        elif kind is PROCESS:
            self.start(target, active.end)
        elif kind is NEXTPROCESS:
            self.start(target, inactive.end)
        elif kind is MAJORPROCESS:
            self.start(target, active.start)
        elif kind is FOUND:
            self._found.add((active.start, target))
        elif kind is MERGE:
            self._merges.setdefault((inactive.start, inactive.end), {})[inactive, target] = effect
            for other in [edge for edge in inactive.start.leaving if edge.end is inactive.end]:
                self._merge(inactive, other, effect)

    def _store(self, start: Vertex, end: Vertex, structure: Structure, link: Link, score: float) -> None:
        if self.regions and self.regions.crosses(start, end):
            return
        edge = self.chart.record_inactive(start, end, structure, link, score)
        if edge is None:
            return
        if self.options.scorer:
            edge.own_score = self.options.scorer(edge)
            edge.score += edge.own_score
        if self._waiting_room:
            self._waiting_room.add(edge)
        else:
            self._release(edge)

    def _release(self, edge: Edge) -> None:
        self.chart.release(edge)
        if self._merges:
            for (merging, _), effect in list(self._merges.get((edge.start, edge.end), {}).items()):
                self._merge(merging, edge, effect)

    def _rewrite(self, start: Vertex, end: Vertex, link: Link, score: float) -> None:
        """The first edge of the sequence carries the link, so that the rewriting counts as one derivation."""
        structures = link[2].target
        vertices = self.chart.rewriting(start, end, structures)
        for index, structure in enumerate(structures):
            self._store(vertices[index], vertices[index + 1], structure, link, score)
            link, score = GIVEN_LINK, 0.0

    def _merge(self, edge: Edge, other: Edge, effect: Effect) -> None:
        structure, test = effect.target
        if other is edge or not self.memory.passes(test, other.label):
            return
        merged = self.memory.unified(structure, other.label)
        pair = frozenset((edge, other)), merged
        if merged is not None and pair not in self._merged:
            self._merged.add(pair)
            score = edge.score + other.score + effect.score
            self._store(edge.start, edge.end, self.memory.reduced(merged), (edge, other, effect), score)

    def _resume(self) -> bool:
        """The agenda is empty: let in edges that the beam held, start `:otherwise`, or widen the beam."""
        room = self._waiting_room
        if room and (admitted := room.admit(lambda edge: best_scores([edge], self._final_scores)[edge])):
            for edge in admitted:
                self._release(edge)
            return True
        if self._unresolved:
            while self._unresolved and not self.agenda:
                self._start_otherwise()
            return True
        if room and not self.results() and room.widen():
            self._final_scores = {}
            return True
        return False

    def _start_otherwise(self) -> None:
        """All searches at the earliest entry act together, so that the order of the agenda plays no part."""
        tier = min(self._unresolved.values())
        for search in [search for search, next_tier in self._unresolved.items() if next_tier == tier]:
            vertex, dictionary = search
            test = dictionary.otherwise[tier].test
            if test is None:
                found = search in self._found
            else:
                found = any(self.memory.passes(test, edge.label) for edge in reversed(vertex.leaving))
            if not found:
                self.chart.start(vertex, self.memory.state(self.grammar.otherwise(dictionary, tier), self.memory.empty))
            if tier + 1 < len(dictionary.otherwise):
                self._unresolved[search] = tier + 1
            else:
                del self._unresolved[search]
