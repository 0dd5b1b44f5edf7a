"""What a procedure asks of `*` before it can succeed. The chart files waiting edges under that."""

from __future__ import annotations

from typing import Final, NamedTuple

from formalism.procedural import nodes
from ucp.operators import OPERATORS
from ucp.procedures.procedure import Procedure
from ucp.procedures.rulebook import RuleBook
from ucp.structures import Structure

ABSENT: Final = 0
"""The key of an edge that lacks the attribute: unification may still give it one."""
UNSURE: Final = 1
"""The key of an edge with a set or a structure there: it is tried with every waiting edge."""

Demands = dict[str, frozenset[object]]


class FirstTest(NamedTuple):
    """Only an edge whose key for `attribute` is `UNSURE` or among `keys` can pass."""

    attribute: str
    keys: frozenset[object]


def key_of(structure: Structure, attribute: str) -> object:
    value = structure.attributes.get(attribute)
    if type(value) is frozenset:
        return value if len(value) == 1 else UNSURE
    return ABSENT if value is None else UNSURE


class FirstTests:
    def __init__(self, rules: RuleBook) -> None:
        self._rules = rules
        self._procedures: dict[Procedure, FirstTest | None] = {}
        self._bodies: dict[nodes.Operation, tuple[Demands, bool]] = {}

    def of(self, procedure: Procedure) -> FirstTest | None:
        if procedure not in self._procedures:
            demands = self.demands(procedure.guard) if procedure.guard else {}
            demands = demands or self._sequence(tuple(procedure.operations()))[0]
            self._procedures[procedure] = next((FirstTest(*demand) for demand in demands.items()), None)
        return self._procedures[procedure]

    def demands(self, operation: nodes.Operation) -> Demands:
        """For each attribute of `*` that the operation is sure to test, the keys that can pass."""
        return self._scan(operation)[0]

    def _scan(self, operation: nodes.Operation) -> tuple[Demands, bool]:
        """The demands, and whether a later operation still sees the same `*`."""
        if isinstance(operation, nodes.Identity):
            return _compared(operation, frozenset()), True
        if isinstance(operation, nodes.Unify):
            return _compared(operation, frozenset((ABSENT,))), not _mentions_inactive(operation)
        if isinstance(operation, nodes.Present | nodes.Not):
            return {}, True
        if isinstance(operation, nodes.Conjunction):
            return self._sequence(operation.operations)
        if isinstance(operation, nodes.DependentDisjunction | nodes.IndependentDisjunction):
            return self._alternatives([self._scan(alternative) for alternative in operation.operations])
        if isinstance(operation, nodes.If):
            otherwise = self._scan(operation.otherwise) if operation.otherwise else ({}, True)
            return self._alternatives([self._sequence((operation.condition, operation.then)), otherwise])
        if operation.name in OPERATORS:
            return {}, OPERATORS[operation.name].keeps_inactive and not _mentions_inactive(operation)
        body = self._rules.body(operation.name, operation.arguments)
        if body not in self._bodies:
            self._bodies[body] = self._scan(body)
        return self._bodies[body]

    def _sequence(self, operations: tuple[nodes.Operation, ...]) -> tuple[Demands, bool]:
        demands: Demands = {}
        for operation in operations:
            more, unchanged = self._scan(operation)
            for attribute, keys in more.items():
                demands.setdefault(attribute, keys)
            if not unchanged:
                return demands, False
        return demands, True

    @staticmethod
    def _alternatives(scans: list[tuple[Demands, bool]]) -> tuple[Demands, bool]:
        common = [attribute for attribute in scans[0][0] if all(attribute in demands for demands, _ in scans)]
        joined = {attribute: frozenset().union(*(demands[attribute] for demands, _ in scans)) for attribute in common}
        return joined, all(unchanged for _, unchanged in scans)


def _compared(operation: nodes.Identity | nodes.Unify, also: frozenset[object]) -> Demands:
    for path, value in ((operation.left, operation.right), (operation.right, operation.left)):
        if isinstance(path, nodes.Path) and path.root == nodes.INACTIVE:
            if len(path.steps) == 1 and path.steps[0][0] != ":":
                parts = [(path.steps[0], value)]
            elif not path.steps and isinstance(value, nodes.StructureLiteral):
                parts = list(zip(value.names, value.values, strict=True))
            else:
                continue
            return {
                name: also.union(frozenset((atom,)) for atom in part.atoms)
                for name, part in parts
                if isinstance(part, nodes.Atoms)
            }
    return {}


def _mentions_inactive(operation: nodes.Operation) -> bool:
    return any(type(node) is nodes.Path and node.root == nodes.INACTIVE for node in nodes.walk(operation))
