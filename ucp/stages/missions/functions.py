"""Compiles the values and conditions of rules, scouts and missions into closures."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import reduce
from operator import and_, or_, sub
from typing import Any, NamedTuple, TypeAlias

from formalism.cap import nodes
from formalism.diagnostics import Diagnostic, did_you_mean
from formalism.source import Source
from ucp.ground.structures import Atoms, StructureTooLarge
from ucp.stages.missions.arcs import NOTHING, TYPE, Arc, sons
from ucp.stages.missions.context import CONTEXT, outwards

Bindings: TypeAlias = dict[str, Any]
"""The arcs by their names, and the context."""
Value: TypeAlias = Callable[[Bindings], Atoms]
Test: TypeAlias = Callable[[Bindings], object]

_ANY = 1_000_000
_MOST_JOINED = 10_000
_SET_FUNCTIONS: dict[str, Callable[[Atoms, Atoms], Atoms]] = {
    "int": and_,
    "min": sub,
    "union": or_,
    "join": lambda first, second: _joined(first, second),
}
SEARCHES = ("son", "before", "after", "earlier", "later")
_CONDITIONS = {
    "eq": (2, 2), "equal": (2, 2), "member": (2, 2), "empty": (1, 1), "notempty": (1, 1), "not": (1, 1),
    "and": (1, _ANY), "or": (1, _ANY), "son": (2, _ANY), "ends": (2, 2), "before": (2, _ANY), "after": (2, _ANY),
    "earlier": (3, 4), "later": (3, 4), "bracketed": (2, 2),
}  # fmt: skip
_ASSIGNMENTS = {"assign": (2, 2), "copydec": (2, 2), "cond": (2, _ANY), "weigh": (1, 3), "relax": (2, 2)}
_ARITIES = {**dict.fromkeys(_SET_FUNCTIONS, (2, _ANY)), **_CONDITIONS, **_ASSIGNMENTS}
FUNCTIONS = {
    **dict.fromkeys(_SET_FUNCTIONS, "a function of sets"),
    **dict.fromkeys(_CONDITIONS, "a condition"),
    **dict.fromkeys(_ASSIGNMENTS, "an assignment"),
}


class Faults:
    """Collects what is wrong with the definitions, so that one run reports it all. It also knows the named sets."""

    def __init__(self, sets: Mapping[str, Sequence[str]]) -> None:
        self.sets = sets
        self.sources: dict[str, Source] = {}
        self.found: list[Diagnostic] = []

    def add(self, node: nodes.CapNode, message: str, hint: str = "") -> None:
        self.found.append(self.sources[node.position.file].diagnostic(node.position, message, hint))

    def unknown(self, node: nodes.CapNode, what: str, name: str, known: Collection[str]) -> None:
        spellings = {each.lower(): each for each in known}
        hint = did_you_mean(name, known) or did_you_mean(name.lower(), spellings)
        if not hint and 0 < len(known) <= 12:
            hint = f"There are: {', '.join(known)}."
        self.add(node, f"unknown {what} '{name}'", hint)

    def constant(self, term: nodes.Term) -> Atoms | None:
        """Between angle brackets, the name of a set stands for its atoms."""
        if isinstance(term, nodes.CapAtoms):
            return frozenset(atom for name in term.atoms for atom in self.sets.get(name, (name,)))
        return frozenset((term.text,)) if isinstance(term, nodes.Name) else None

    def text(self, node: nodes.CapNode) -> str:
        source = self.sources[node.position.file]
        start = source.offset(node.position)
        return " ".join(source.text[start : start + node.width].split())


class Condition(NamedTuple):
    holds: Test
    node: nodes.Term
    text: str


class ArcTest(NamedTuple):
    """The conditions on one arc of a path, an expectation or a goal."""

    name: str
    conditions: tuple[Condition, ...]
    types: Atoms | None

    def passes(self, arc: Arc, bindings: Bindings) -> bool:
        """Also binds the arc, so that the tests of later arcs can refer to it."""
        bindings[self.name] = arc
        for condition in self.conditions:  # noqa: SIM110 (quicker than a generator)
            if not condition.holds(bindings):
                return False
        return True


class ArcScope:
    """The arcs that the terms of one definition can name, each with the key that it has in the bindings."""

    def __init__(self, faults: Faults, arcs: Mapping[str, str] | None = None) -> None:
        self.faults = faults
        self.arcs = dict(arcs or {})

    def declare(self, node: nodes.CapNode, name: str) -> None:
        if name in self.arcs:
            self.faults.add(node, f"the name '{name}' is already that of another arc")
        self.arcs[name] = name

    def arc(self, term: nodes.Term) -> str:
        if not isinstance(term, nodes.Name):
            self.faults.add(term, "expected the name of an arc")
        elif term.text not in self.arcs:
            self.faults.unknown(term, "arc", term.text, list(self.arcs))
        else:
            return self.arcs[term.text]
        return ""

    def is_call_of(self, call: nodes.CapCall, functions: Collection[str], what: str) -> bool:
        """Whether it calls one of these functions properly. If not, the fault is noted."""
        if call.function not in _ARITIES:
            self.faults.unknown(call, "function", call.function, list(functions))
        elif call.function not in functions:
            self.faults.add(call, f"expected {what}, found '{call.function}'", f"Use one of: {', '.join(functions)}.")
        else:
            least, most = _ARITIES[call.function]
            if least <= len(call.arguments) <= most:
                return True
            wanted = f"{'at least ' * (most > least)}{least} argument{'s' * (least > 1)}"
            self.faults.add(call, f"'{call.function}' takes {wanted}, not {len(call.arguments)}")
        return False

    def is_assignment(self, term: nodes.Term) -> bool:
        if isinstance(term, nodes.CapCall):
            return self.is_call_of(term, _ASSIGNMENTS, "an assignment")
        self.faults.add(term, "expected an assignment")
        return False

    def value(self, term: nodes.Term) -> Value:
        if isinstance(term, nodes.Property):
            key, name = self.arc(term.arc), term.name
            return lambda bindings: bindings[key].get(name, NOTHING)
        if isinstance(term, nodes.CapCall) and self.is_call_of(term, _SET_FUNCTIONS, "a value"):
            operator, values = _SET_FUNCTIONS[term.function], [self.value(each) for each in term.arguments]
            if len(values) == 2:
                first, second = values
                if constant := self.faults.constant(term.arguments[1]):
                    return lambda bindings: operator(first(bindings), constant)
                return lambda bindings: operator(first(bindings), second(bindings))
            return lambda bindings: reduce(operator, [value(bindings) for value in values])
        atoms = self.faults.constant(term) or NOTHING
        return lambda bindings: atoms

    def conditions(self, terms: Iterable[nodes.Term]) -> tuple[Condition, ...]:
        return tuple(Condition(self.test(term), term, self.faults.text(term)) for term in terms)

    def arc_test(self, node: nodes.CapArcTest) -> ArcTest:
        self.declare(node.arc, node.arc.text)
        return ArcTest(
            node.arc.text, self.conditions(node.conditions), types_of(node.arc.text, node.conditions, self.faults)
        )

    def test(self, term: nodes.Term) -> Test:
        """A set counts as a condition, which holds if the set is not empty."""
        if isinstance(term, nodes.Name | nodes.CapAtoms):
            self.faults.add(term, "expected a condition, found a constant")
        if not isinstance(term, nodes.CapCall) or term.function in _SET_FUNCTIONS:
            return self.value(term)
        if not self.is_call_of(term, [*_CONDITIONS, *_SET_FUNCTIONS], "a condition"):
            return bool
        if term.function in SEARCHES:
            return self._search(term.function, *term.arguments)
        if term.function == "bracketed":
            one, other = map(self.arc, term.arguments)
            return lambda bindings: bindings[CONTEXT].are_bracketed(bindings[one], bindings[other])
        if term.function in ("not", "and", "or"):
            return self._connective(term.function, term.arguments)
        first, second = self.value(term.arguments[0]), self.value(term.arguments[-1])
        if plain := self._plain(term):
            return plain
        if term.function == "ends":
            return lambda bindings: any(atom.endswith(tuple(second(bindings))) for atom in first(bindings))
        if term.function == "member":
            return lambda bindings: NOTHING < first(bindings) <= second(bindings)
        if term.function == "empty":
            return lambda bindings: not first(bindings)
        if term.function == "notempty":
            return first
        return lambda bindings: first(bindings) == second(bindings)

    def _plain(self, call: nodes.CapCall) -> Test | None:
        """The commonest conditions, about one property and constants, in one step each."""
        subject, atoms = call.arguments[0], self.faults.constant(call.arguments[-1])
        if not isinstance(subject, nodes.Property) or subject.arc.text not in self.arcs:
            return None
        key, name = self.arcs[subject.arc.text], subject.name
        if call.function == "empty":
            return lambda bindings: not bindings[key].get(name)
        if atoms and call.function in ("eq", "equal"):
            return lambda bindings: bindings[key].get(name) == atoms
        if atoms and call.function == "member":
            return lambda bindings: NOTHING < bindings[key].get(name, NOTHING) <= atoms
        return None

    def _connective(self, function: str, terms: tuple[nodes.Term, ...]) -> Test:
        # A son that is sought under `not` or `or` may not have been found, so its name ends with the term.
        tests = [(self if function == "and" else ArcScope(self.faults, self.arcs)).test(term) for term in terms]
        if function == "not":
            (test,) = tests
            return lambda bindings: not test(bindings)
        return _all(tests) if function == "and" else _any(tests)

    def _search(self, function: str, start: nodes.Term, sought: nodes.Term, *terms: nodes.Term) -> Test:
        """Binds the first arc that passes: a son, a neighbour, or one further off."""
        key, name = self.arc(start), sought.text if isinstance(sought, nodes.Name) else self.arc(sought)
        self.declare(sought, name)
        leftward, is_far = function in ("before", "earlier"), function in ("earlier", "later")
        stop = ArcScope(self.faults, self.arcs).test(terms[1]) if is_far and len(terms) > 1 else _never
        tests = [self.test(term) for term in (terms[:1] if is_far else terms)]
        passes = _all(tests)

        def candidates(bindings: Bindings) -> Iterable[Arc]:
            if function == "son":
                return sons(bindings[key])
            if not is_far:
                return bindings[CONTEXT].neighbours(bindings[key], leftward)  # type: ignore[no-any-return]

            def stops(arc: Arc) -> object:
                bindings[name] = arc
                return stop(bindings)

            return outwards(bindings, bindings[key], leftward, stops)

        def finds(bindings: Bindings) -> bool:
            for arc in candidates(bindings):
                bindings[name] = arc
                if passes(bindings):
                    return True
            return False

        return finds


def looks_around(terms: Iterable[nodes.Term]) -> bool:
    """Whether the terms depend on more than the arcs that they are given."""
    return calls(terms, SEARCHES[1:])


def calls(terms: Iterable[nodes.Term], functions: Collection[str]) -> bool:
    found = (term for term in terms if isinstance(term, nodes.CapCall))
    return any(call.function in functions or calls(call.arguments, functions) for call in found)


def _all(tests: Sequence[Test]) -> Test:
    if len(tests) < 2:
        return tests[0] if tests else bool
    first, rest = _all(tests[: len(tests) // 2]), _all(tests[len(tests) // 2 :])
    return lambda bindings: first(bindings) and rest(bindings)


def _any(tests: Sequence[Test]) -> Test:
    if len(tests) < 2:
        return tests[0]
    first, rest = _any(tests[: len(tests) // 2]), _any(tests[len(tests) // 2 :])
    return lambda bindings: first(bindings) or rest(bindings)


def _never(bindings: Bindings) -> bool:
    return False


def _joined(first: Atoms, second: Atoms) -> Atoms:
    if len(first) * len(second) > _MOST_JOINED or any(len(atom) > _MOST_JOINED for atom in first | second):
        raise StructureTooLarge
    return frozenset(one + other for one in first for other in second)


def types_of(arc: str, conditions: Iterable[nodes.Term], faults: Faults) -> Atoms | None:
    """The types that the conditions allow an arc, if they say. Paths are sought only through arcs of those."""
    for term in conditions:
        match term:
            case nodes.CapCall(
                function="eq" | "equal" | "member",
                arguments=(nodes.Property(name=name, arc=nodes.Name(text=owner)), wanted),
            ) if name == TYPE and owner == arc and (atoms := faults.constant(wanted)):
                return atoms
    return None
