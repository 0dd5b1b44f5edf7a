"""Which chart rules and articles had a part in an edge."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from formalism.diagnostics import Position
from formalism.procedural import nodes
from ucp.engine.chart.derivation import Derivation
from ucp.engine.chart.edges import GIVEN_LINK, Edge
from ucp.engine.chart.forest import Forest
from ucp.engine.chart.processor import Processor
from ucp.engine.procedures.branch import ADVANCE, MAJORPROCESS, MERGE, NEXTPROCESS, PROCESS
from ucp.engine.procedures.procedure import Procedure, Search
from ucp.engine.procedures.registry import OPERATORS, Argument
from ucp.engine.procedures.tracing import Event, TaskTrace
from ucp.engine.watching.sources import ChartSources
from ucp.ground.structures import Structure

_MOST_DERIVATIONS = 50
_STARTING = (PROCESS, MAJORPROCESS, NEXTPROCESS, MERGE)


class Participation:
    """Rules are called in place and leave no mark in the chart, so the tasks of a derivation are traced again."""

    def __init__(self, sources: ChartSources) -> None:
        self._sources = sources
        self._grammar = sources.grammar
        self._tests: dict[str, Procedure] = {}

    def behind(self, edges: Iterable[Edge]) -> set[Position]:
        """The places of the rules and articles in the derivations of these edges."""
        found: set[Position] = set()
        for edge in edges:
            for derivation in islice(Forest([edge], self._grammar).derivations(), _MOST_DERIVATIONS):
                for step in derivation.walk():
                    found.update(self._in_step(step))
        return found

    def in_test(self, name: str | None, structures: Iterable[Structure]) -> set[Position]:
        """The places of the rules by which any of the structures passes the rule `name`."""
        if name is None:
            return set()
        grammar = self._grammar
        test = self._tests.setdefault(name, Procedure(grammar.rules.body(name), grammar.end))
        traces = [self._sources.tracer.trace(test, grammar.memory.empty, each) for each in structures]
        return {place for trace in traces for place in self._places(trace, trace.survivors)}

    def run(self, processor: Processor) -> set[Position]:
        """Finish a chart. Gives the places of the rules that started others, which no derivation records."""
        found: set[Position] = set()
        while step := processor.step():
            if step.active.remainder and any(effect.kind in _STARTING for effect in step.effects):
                trace = self._sources.tracer.trace(
                    step.active.remainder, step.active.structure, step.inactive.structure
                )
                for effect in step.effects:
                    if effect.kind in _STARTING:
                        found.update(self._places(trace, trace.branch_of(effect.ordinal)))
        return found

    def _in_step(self, step: Derivation) -> Iterator[Position]:
        active, inactive, effect = step.link
        yield from (article.position for article in (effect.article, *effect.consulted) if article)
        if active is None or inactive is None or effect.kind is MERGE:
            return
        before = step.parts[0].link[2]
        remainder = (before.target if before.kind is ADVANCE else active.label).remainder
        if isinstance(remainder, Procedure | Search):
            trace = self._sources.tracer.trace(remainder, active.structure, inactive.structure)
            yield from self._places(trace, trace.branch_of(effect.ordinal))

    def _places(self, trace: TaskTrace, passed: Iterable[Event]) -> Iterator[Position]:
        """The rules in whose text the events or the calls around them stand, and those that they use as tests."""
        wanted, rules = set(passed), self._grammar.rules
        around: list[Event] = []
        involved: set[Event] = set()
        for event in trace.events:
            around[event.depth :] = [event]
            if event in wanted:
                involved.update(around)
        names = {self._sources.rule_at(event.operation.position) for event in involved}
        for event in involved:
            names.update(_tests_in(event.operation))
        return (rules[name].position for name in names if name and name in rules)


def _tests_in(operation: nodes.Operation) -> Iterator[str]:
    """A rule that is negated, or that tests the edges to merge, does its part without succeeding in place."""
    for node in nodes.walk(operation) if isinstance(operation, nodes.Not) else [operation]:
        if isinstance(node, nodes.Call) and node.name in OPERATORS:
            for kind, value in OPERATORS[node.name].kinds(node.arguments):
                yield from (
                    map(str.lower, value.atoms) if kind is Argument.RULE and isinstance(value, nodes.Atoms) else ()
                )
        elif isinstance(node, nodes.Call):
            yield node.name


def stored_edges(processor: Processor) -> list[Edge]:
    return [edge for edge in processor.chart.edges if not edge.is_active and edge.links[-1] != GIVEN_LINK]
