"""What a procedure asks of `*` before it can succeed.

A condition is necessary, not sufficient: an edge that fails it would fail the task, so the task is never made.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from formalism.procedural import nodes
from ucp.engine.procedures.procedure import Procedure
from ucp.engine.procedures.registry import OPERATORS
from ucp.engine.rulebook import RuleBook
from ucp.ground.structures import Atoms


class Demand(NamedTuple):
    """Atoms at this path must overlap `atoms` (None allows any); `or_absent` lets the path be empty."""

    steps: tuple[str, ...]
    atoms: Atoms | None
    or_absent: bool


class Either(NamedTuple):
    alternatives: tuple[Condition, ...]


class Agreement(NamedTuple):
    """A demand whose atoms come from the active edge's own structure."""

    steps: tuple[str, ...]
    own_steps: tuple[str, ...]


Condition: TypeAlias = "tuple[Demand | Either, ...]"
"""All of its parts must hold."""


def either(alternatives: Iterable[Condition]) -> Condition:
    """The condition that one of several holds. Alternatives that ask for atoms at one path become one demand."""
    single: dict[tuple[str, ...], Demand] = {}
    others: list[Condition] = []
    for condition in dict.fromkeys(alternatives):
        if not condition:
            return ()
        demand = condition[0]
        if len(condition) == 1 and isinstance(demand, Demand) and demand.atoms is not None:
            known = single.get(demand.steps, demand)
            atoms = demand.atoms.union(known.atoms or ())
            single[demand.steps] = Demand(demand.steps, atoms, demand.or_absent or known.or_absent)
        else:
            others.append(condition)
    joined = (*((demand,) for demand in single.values()), *others)
    return joined[0] if len(joined) == 1 else (Either(joined),)


class Conditions:
    """Finds the conditions of procedures."""

    def __init__(self, rules: RuleBook) -> None:
        self._rules = rules
        self._bodies: dict[nodes.Operation, tuple[Condition, bool]] = {}

    def of(self, procedure: Procedure) -> Condition:
        guard = self._scan(procedure.guard)[0] if procedure.guard else ()
        return guard + self._sequence(procedure.operations())[0]

    def agreement(self, operations: Iterable[nodes.Operation]) -> Agreement | None:
        """The paths of a test `<* a> = <& b>` that comes before anything has been changed."""
        for operation in operations:
            if isinstance(operation, nodes.Identity):
                for theirs, own in ((operation.left, operation.right), (operation.right, operation.left)):
                    if isinstance(theirs, nodes.Path) and _is_fixed(theirs) and isinstance(own, nodes.Path):
                        is_plain = own.root == nodes.ACTIVE and all(step[0] != ":" for step in own.steps)
                        return Agreement(theirs.steps, own.steps) if is_plain else None
            elif isinstance(operation, nodes.Conjunction):
                return self.agreement(operation.operations)
            elif isinstance(operation, nodes.Call) and operation.name not in OPERATORS:
                return self.agreement([self._rules.body(operation.name, operation.arguments)])
            elif not isinstance(operation, nodes.Present | nodes.Not):
                break
        return None

    def _scan(self, operation: nodes.Operation) -> tuple[Condition, bool]:
        """The condition, and whether a later operation still sees the same `*`."""
        if isinstance(operation, nodes.Identity):
            return _compared(operation, or_absent=False), True
        if isinstance(operation, nodes.Call):
            if operation.name in OPERATORS:
                unchanged = OPERATORS[operation.name].keeps_inactive
                return (), unchanged and not any(map(_is_in_inactive, operation.arguments))
            body = self._rules.body(operation.name, operation.arguments)
            if body not in self._bodies:
                self._bodies[body] = self._scan(body)
            return self._bodies[body]
        if isinstance(operation, nodes.Unify):
            unchanged = not (_is_in_inactive(operation.left) or _is_in_inactive(operation.right))
            return _compared(operation, or_absent=True), unchanged
        if isinstance(operation, nodes.Present):
            return ((Demand(operation.path.steps, None, False),) if _is_fixed(operation.path) else ()), True
        if isinstance(operation, nodes.Not):
            inner = operation.operation
            is_absence = isinstance(inner, nodes.Present) and _is_fixed(inner.path)
            return ((Demand(inner.path.steps, frozenset(), True),) if is_absence else ()), True  # type: ignore[union-attr]
        if isinstance(operation, nodes.Conjunction):
            return self._sequence(operation.operations)
        if isinstance(operation, nodes.If):
            otherwise = self._scan(operation.otherwise) if operation.otherwise else ((), True)
            scans = [self._sequence((operation.condition, operation.then)), otherwise]
        else:
            scans = [self._scan(alternative) for alternative in operation.operations]
        return either(condition for condition, _ in scans), all(unchanged for _, unchanged in scans)

    def _sequence(self, operations: Iterable[nodes.Operation]) -> tuple[Condition, bool]:
        condition: Condition = ()
        for operation in operations:
            more, unchanged = self._scan(operation)
            condition += more
            if not unchanged:
                return condition, False
        return condition, True


def _compared(operation: nodes.Identity | nodes.Unify, or_absent: bool) -> Condition:
    for path, value in ((operation.left, operation.right), (operation.right, operation.left)):
        if isinstance(path, nodes.Path) and _is_fixed(path):
            return tuple(_demands(path.steps, value, or_absent))
    return ()


def _demands(steps: tuple[str, ...], value: nodes.Value, or_absent: bool) -> Iterator[Demand]:
    if isinstance(value, nodes.Atoms):
        yield Demand(steps, frozenset(value.atoms), or_absent)
    elif isinstance(value, nodes.StructureLiteral):
        for name, part in zip(value.names, value.values, strict=True):
            yield from _demands((*steps, name), part, or_absent)
    elif not or_absent:
        yield Demand(steps, None, False)


def _is_fixed(path: nodes.Path) -> bool:
    return path.root == nodes.INACTIVE and ":new" not in path.steps and ":last" not in path.steps


def _is_in_inactive(value: nodes.Value) -> bool:
    if isinstance(value, nodes.StructureLiteral):
        return any(map(_is_in_inactive, value.values))
    return isinstance(value, nodes.Path) and value.root == nodes.INACTIVE
