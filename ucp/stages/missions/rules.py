"""A compiled rule: its conditions, its assignments, and what applying it gives."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from formalism.cap import nodes
from ucp.ground.results import Origin
from ucp.stages.missions import arcs
from ucp.stages.missions.arcs import Arc, ArcTable
from ucp.stages.missions.context import CONTEXT, Context
from ucp.stages.missions.functions import ArcScope, Bindings, Condition, Faults, calls, looks_around, types_of
from ucp.stages.missions.geometry import Geometry

_MAX_ARCS = 20


class Built(NamedTuple):
    arc: Arc
    weight: float


class Refusal(NamedTuple):
    """The condition that stopped a rule, after `passed` others had held."""

    condition: Condition
    passed: int
    bindings: Bindings


@dataclass
class _Work:
    """One application. A draft's properties are bound under its name and a prime."""

    bindings: Bindings
    weight: float = 0.0


Assignment: TypeAlias = Callable[[_Work], None]


class GraphRule:
    def __init__(self, node: nodes.CapRule, faults: Faults) -> None:
        self.origin = Origin(node.name.text, node.position)
        self._name = frozenset((node.name.text,))
        scope = ArcScope(faults)
        self.geometry = geometry = Geometry(node, scope)
        if len(geometry.old) > _MAX_ARCS:
            faults.add(node.name, f"a left-hand side may name at most {_MAX_ARCS} arcs")
        self.types = [types_of(name, node.conditions, faults) for name in geometry.path]
        self.weighs = calls(node.assignments, ("weigh", "relax"))
        self.looks_around = looks_around((*node.conditions, *node.assignments))
        self._conditions = scope.conditions(node.conditions)
        for name in geometry.new:
            scope.declare(node.rhs, name)
        self._targets = {
            spelling: f"{geometry.heir(name)}'"
            for name in (*geometry.old, *geometry.new)
            for spelling in (name, f"{name}'")
        }
        scope.arcs |= {name: key for name, key in self._targets.items() if name not in geometry.old}
        self._assignments = self._compile(node.assignments, scope)

    def apply(self, path: Sequence[Arc], table: ArcTable, context: Context) -> Iterator[Built | Refusal]:
        """The outcome for each way in which the left-hand side matches."""
        for bindings, places in self.geometry.matches(path):
            bindings[CONTEXT] = context
            for passed, condition in enumerate(self._conditions):
                if not condition.holds(bindings):
                    yield Refusal(condition, passed, bindings)
                    break
            else:
                drafts = self.geometry.drafts(bindings, places, self._name)
                work = _Work(bindings | {f"{name}'": draft.properties for name, draft in drafts.items()})
                for assignment in self._assignments:
                    assignment(work)
                yield Built(drafts[self.geometry.top.name].finish(table), work.weight)

    def _compile(self, terms: Sequence[nodes.Term], scope: ArcScope) -> list[Assignment]:
        compilers = {
            "assign": self._assign, "copydec": self._copydec, "cond": self._cond, "weigh": self._weigh,
            "relax": self._relax,
        }  # fmt: skip
        return [
            compilers[term.function](scope, term.arguments)
            for term in terms
            if scope.is_assignment(term) and isinstance(term, nodes.CapCall)
        ]

    def _target(self, scope: ArcScope, term: nodes.Term) -> str:
        if isinstance(term, nodes.Name) and term.text in self._targets:
            return self._targets[term.text]
        if scope.arc(term):
            scope.faults.add(term, "an arc that 'son' found can only be read", "Name it on the left-hand side.")
        return ""

    def _assign(self, scope: ArcScope, arguments: Sequence[nodes.Term]) -> Assignment:
        """Assigning the empty set deletes the property."""
        place, value = arguments[0], scope.value(arguments[1])
        if not isinstance(place, nodes.Property):
            scope.faults.add(place, "expected a property to assign to", "Such as: SF of Y")
            return _nothing
        key, name, rule = self._target(scope, place.arc), place.name, self._name
        note = arcs.RULE_OF.get(name)

        def assign(work: _Work) -> None:
            properties = work.bindings[key]
            if atoms := value(work.bindings):
                properties[name] = atoms
                if note:
                    properties[note] = rule
            else:
                properties.pop(name, None)
                properties.pop(note or name, None)

        return assign

    def _copydec(self, scope: ArcScope, arguments: Sequence[nodes.Term]) -> Assignment:
        key, source = self._target(scope, arguments[0]), scope.arc(arguments[1])
        geometry = self.geometry
        is_blend = key[:-1] == geometry.top.name and source in geometry.blended
        has_no_word = is_blend or key[:-1] in geometry.childless

        def copydec(work: _Work) -> None:
            properties, arc = work.bindings[key], work.bindings[source]
            properties.update(arcs.decoration(arc))
            if has_no_word and (word := arcs.word_of(arc)):
                properties[arcs.STANDS_FOR] = frozenset((str(word),))

        return copydec

    def _cond(self, scope: ArcScope, arguments: Sequence[nodes.Term]) -> Assignment:
        inner = ArcScope(scope.faults, scope.arcs)
        test, assignments = inner.test(arguments[0]), self._compile(arguments[1:], inner)

        def cond(work: _Work) -> None:
            if test(work.bindings):
                for assignment in assignments:
                    assignment(work)

        return cond

    def _weigh(self, scope: ArcScope, arguments: Sequence[nodes.Term]) -> Assignment:
        """With two arcs, the weight counts for each step from the word of one to that of the other."""
        weight, ends = _number(scope, arguments[0]), [scope.arc(each) for each in arguments[1:]]
        if len(ends) == 1:
            scope.faults.add(arguments[1], "expected two arcs, or none", "Such as: weigh (-0.1, N, C)")

        def weigh(work: _Work) -> None:
            work.weight += weight

        def weigh_distance(work: _Work) -> None:
            one, other = (arcs.word_of(work.bindings[key]) or 0 for key in ends)
            work.weight += weight * abs(one - other)

        return weigh_distance if ends else weigh

    def _relax(self, scope: ArcScope, arguments: Sequence[nodes.Term]) -> Assignment:
        key, cost = self._target(scope, arguments[0]), _number(scope, arguments[1])
        note = frozenset((f"{self.origin.name} {cost}",))

        def relax(work: _Work) -> None:
            properties = work.bindings[key]
            properties[arcs.FLAW] = properties.get(arcs.FLAW, arcs.NOTHING) | note
            work.weight -= cost

        return relax


def _number(scope: ArcScope, term: nodes.Term) -> float:
    if isinstance(term, nodes.Name) and re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]+)?", term.text):
        return float(term.text)
    scope.faults.add(term, "expected a number, such as -1.5")
    return 0.0


def _nothing(work: _Work) -> None:
    """Stands in for a faulty assignment while the rest of the grammar is checked."""
