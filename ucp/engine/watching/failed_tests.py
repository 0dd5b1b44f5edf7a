"""Says in words what stopped a task: the test, the two values, and the words that they came from."""

from __future__ import annotations

from typing import Any, NamedTuple

from formalism.procedural import nodes
from ucp.engine.chart.edges import Edge
from ucp.engine.procedures.procedure import Search
from ucp.engine.procedures.tracing import Event, unshared
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.showing.attempts import Stop
from ucp.ground.showing.page import clipped, quoted
from ucp.ground.structures import Structure, unify
from ucp.ground.structures.frozen import as_text

_LONGEST_VALUE = 60
_MOST_FAILURES = 30
_END = "the end of the input"


def stop_of(chart: WatchedChart, active: Edge, inactive: Edge) -> Stop | None:
    """Why a task came to nothing, or why an article in it did. None if it succeeded."""
    trace = chart.trace(active, inactive)
    failures = trace.failures()
    if isinstance(search := active.remainder, Search):
        survived = {event.article for event in trace.survivors}
        failures = [event for event in failures if event.article not in survived]
        if not failures and not trace.events and not chart.processor.memory.outcome(active.label, inactive.structure):
            return _no_key(search, inactive.structure, chart)
    elif trace.survivors:
        return None
    return best_stop(chart, failures, active, inactive)


def best_stop(chart: WatchedChart, failures: list[Event], active: Edge | None, inactive: Edge) -> Stop | None:
    """A clash says most. Failing that, the failure that got furthest."""
    stops = (_Wording(chart, event, active, inactive).stop() for event in failures[:_MOST_FAILURES])
    return max(stops, key=lambda stop: (stop.is_clash, stop.progress), default=None)


def spelled(value: Any) -> str:
    return clipped(as_text(value, {}), _LONGEST_VALUE) if value else "nothing"


def _no_key(search: Search, symbol: Structure, chart: WatchedChart) -> Stop:
    dictionary, prefix = search
    atoms = symbol.atoms(dictionary.key_attribute)
    if not atoms:
        return Stop(f"* has no {dictionary.key_attribute} for the dictionary {dictionary.name}", is_apt=False)
    begins = f"goes on from {quoted(prefix)}" if prefix else "begins"
    is_word = bool((prefix + min(atoms)).strip())
    return Stop(f"no key in the dictionary {dictionary.name} {begins} with {quoted(min(atoms))}", is_apt=is_word)


class _Side(NamedTuple):
    """One side of a comparison. A side without a root is written in the rule."""

    value: Any
    root: str = ""
    steps: tuple[str, ...] = ()
    literal: nodes.StructureLiteral | None = None

    @classmethod
    def of(cls, node: nodes.Value, value: Any) -> _Side:
        if isinstance(node, nodes.Path):
            return cls(value, node.root, node.steps)
        return cls(value, literal=node if isinstance(node, nodes.StructureLiteral) else None)

    def below(self, name: str) -> _Side:
        if self.literal:
            return _Side.of(self.literal.values[self.literal.names.index(name)], self.value[name])
        return _Side(self.value[name], self.root, (*self.steps, name))

    @property
    def attribute(self) -> str:
        names = [step.partition("@")[0].lstrip(":") for step in self.steps if step != ":lower"]
        return " ".join(names) or "structure"


def _narrowed(left: _Side, right: _Side) -> tuple[_Side, _Side]:
    """Go down two structures to where they disagree: first of all, to where the rule asks for something else."""
    if type(left.value) is not dict or type(right.value) is not dict:
        return left, right
    names = [name for name in left.value if name in right.value]
    pairs = [
        _narrowed(left.below(name), right.below(name))
        for name in sorted(names)
        if unify(left.value[name], right.value[name], {}) is None
    ]
    return min(pairs, key=lambda pair: bool(pair[0].root and pair[1].root), default=(left, right))


class _Wording:
    def __init__(self, chart: WatchedChart, event: Event, active: Edge | None, inactive: Edge) -> None:
        self.chart, self.event, self.active, self.inactive = chart, event, active, inactive
        self.sources = chart.sources
        self.is_clash, self.is_apt = False, True

    def stop(self) -> Stop:
        operation, article = self.event.operation, self.event.article
        reason = self._reason(operation)
        inside = self.sources.rule_at(operation.position) or (f"the article {article.headword}" if article else "")
        return Stop(
            reason, operation.position, operation.width, inside, self.event.progress, self.is_clash, self.is_apt
        )

    def _reason(self, operation: nodes.Operation) -> str:
        if isinstance(operation, nodes.Unify | nodes.Identity):
            return self._comparison(*_narrowed(self._side(operation.left), self._side(operation.right)))
        if isinstance(operation, nodes.Present):
            return self._has(self._side(operation.path))
        written = self.sources.spelling(operation)
        if isinstance(operation, nodes.Call) and operation.name == "failure":
            return "the rule gives up here" if written.lower() == "failure" else f"{written} is left out"
        paths = {(node.root, node.steps): node for node in nodes.walk(operation) if isinstance(node, nodes.Path)}
        facts = "; ".join(self._has(self._side(path)) for path in paths.values())
        if isinstance(operation, nodes.Not):
            return f"{facts or self.sources.spelling(operation.operation) + ' holds'}, which the rule forbids"
        return f"{written} fails" + f": {facts}" * bool(facts)

    def _comparison(self, left: _Side, right: _Side) -> str:
        if not left.root or (left.root == nodes.INACTIVE and right.root == nodes.ACTIVE):
            left, right = right, left
        if not left.root:
            return f"{spelled(left.value)} is not {spelled(right.value)}"
        if not right.root and left.root == nodes.INACTIVE and self._owner(left) == _END:
            self.is_apt = False
            return f"the input ends, but the rule wants {left.attribute} {spelled(right.value)}"
        if not right.root:
            return f"{self._has(left)}, but the rule wants {spelled(right.value)}"
        if not left.value or not right.value:
            return f"{self._has(left)}, and {self._has(right)}"
        self.is_clash = True
        attribute = right.attribute if left.attribute[0] == "?" else left.attribute
        other = "that" if right.attribute == attribute else f"the {right.attribute}"
        return (
            f"the {attribute} of {self._owner(left)} ({spelled(left.value)}) clashes with "
            f"{other} of {self._owner(right)} ({spelled(right.value)})"
        )

    def _has(self, side: _Side) -> str:
        if not side.value:
            self.is_apt = False
            return f"{self._owner(side)} has no {side.attribute}"
        return f"{self._owner(side)} has {side.attribute} {spelled(side.value)}"

    def _side(self, node: nodes.Value) -> _Side:
        return _Side.of(node, self.sources.tracer.value(node, self.event.before))

    def _owner(self, side: _Side) -> str:
        chart, active, inactive = self.chart, self.active, self.inactive
        if side.root == nodes.INACTIVE or active is None:
            text = chart.text_of(inactive)
            return quoted(text) if text else _END if chart.is_input(inactive) else "*"
        if not side.value or _value_at(active, side.steps) != side.value:
            return "&"
        # The value came in with the last edge before which & did not have it yet.
        while (earlier := active.links[0][0]) and _value_at(earlier, side.steps) == side.value:
            active = earlier
        giver = active.links[0][1]
        is_letter = giver is None or (not chart.of_words and chart.is_input(giver))
        return quoted(chart.text_of(active if is_letter or giver is None else giver))


def _value_at(edge: Edge, steps: tuple[str, ...]) -> Any:
    value = unshared(edge.structure.attributes, edge.structure.shared)
    for step in steps:
        value = value.get(step) if type(value) is dict else None
    return value
