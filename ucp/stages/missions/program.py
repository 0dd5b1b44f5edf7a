"""The rules, scouts and missions of a grammar: read, checked and linked."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from formalism.cap import nodes, serial
from formalism.diagnostics import GrammarError
from formalism.source import Source
from ucp.ground.cache import cached
from ucp.ground.results import Origin
from ucp.ground.structures import Atoms
from ucp.stages.missions.arcs import Arc
from ucp.stages.missions.context import CONTEXT, Context
from ucp.stages.missions.functions import ArcScope, ArcTest, Bindings, Faults, looks_around
from ucp.stages.missions.rules import GraphRule

PARALLEL, SEQUENTIAL, PREFERENTIAL, ITERATIVE = "parallel", "sequential", "preferential", "iterative"
_MODES = (PARALLEL, SEQUENTIAL, PREFERENTIAL)
LEFTWARD, RIGHTWARD = _DIRECTIONS = "leftward", "rightward"
DISCARD, KEEP = _WEEDINGS = "discard", "keep"
_MAX_NESTING = 50


@dataclass(eq=False)
class Use:
    """A rule under a scout, with those paths of the scout that are as long as the rule."""

    rule: GraphRule
    paths: list[tuple[ArcTest, ...]]
    types: list[Atoms | None]
    """For each arc, the types that can pass both the rule and the scout, if they say."""

    def __post_init__(self) -> None:
        tested = [condition.node for path in self.paths for test in path for condition in test.conditions]
        self.looks_around = self.rule.looks_around or looks_around(tested)
        self.rewrites_sons = len(self.types) == 1 and bool(self.rule.geometry.mothers)
        self.is_once = len(self.types) == 1 and not self.rewrites_sons

    def selects(self, path: Sequence[Arc], context: Context) -> bool:
        """Whether the scout lets the rule run on these arcs."""
        for tests in self.paths:
            bindings: Bindings = {CONTEXT: context}
            if all(test.passes(arc, bindings) for test, arc in zip(tests, path, strict=True)):
                return True
        return not self.paths


@dataclass(eq=False)
class Scout:
    origin: Origin
    uses: list[Use]
    mode: str
    iterates: bool
    deletes: bool
    is_recursive: bool
    direction: str | None = None
    """In which it scans, if it commits to what it builds."""
    weeding: str | None = None
    tests: Sequence[ArcTest] = ()
    """Of the arcs that it discards or keeps."""

    def __post_init__(self) -> None:
        firsts = [use.types[0] for use in self.uses] + [test.types for test in self.tests]
        self.openers = None if None in firsts else frozenset(atom for types in firsts for atom in types or ())
        """The types that it can begin with, if they are known."""


class Expectations(NamedTuple):
    left: ArcTest | None
    first: ArcTest
    mid: ArcTest | None
    mid_is_optional: bool
    last: ArcTest | None
    right: ArcTest | None


@dataclass(eq=False)
class Mission:
    origin: Origin
    expectations: Expectations | None
    mode: str
    iterates: bool
    deletes: bool
    goal: ArcTest | None
    is_tentative: bool = False
    subproblems: list[Mission | Scout] = field(default_factory=list)


class MissionProgram:
    """Raises one `GrammarError` with every fault. The keys of `rules` and `problems` are in lower case."""

    def __init__(
        self, layers: Sequence[Sequence[Source]], without: Iterable[str], sets: Mapping[str, Sequence[str]]
    ) -> None:
        self._faults = faults = Faults(sets)
        self._without = {name.lower() for name in without}
        self.definitions = _definitions(layers, faults)
        self.sources = faults.sources
        self.rules = {
            _key(each): GraphRule(each, faults) for each in self.definitions if isinstance(each, nodes.CapRule)
        }
        self.problems: dict[str, Mission | Scout] = {}
        for each in self.definitions:
            if not isinstance(each, nodes.CapRule):
                self.problems[_key(each)] = (
                    self._scout(each) if isinstance(each, nodes.CapScout) else self._mission(each)
                )
        self._link({_key(each): each for each in self.definitions if isinstance(each, nodes.CapMission)})
        if faults.found:
            raise GrammarError(*sorted(faults.found, key=lambda fault: fault.position))

    def _scout(self, node: nodes.CapScout) -> Scout:
        options = self._words(node.options, ("delete", "recursive", *_WEEDINGS), "option")
        paths = [tuple(map(ArcScope(self._faults).arc_test, path)) for path in node.paths]
        uses = []
        for name in node.rules:
            rule = self.rules.get(name.text.lower())
            if rule is None:
                self._faults.unknown(name, "rule", name.text, [each.origin.name for each in self.rules.values()])
                continue
            fitting = [path for path in paths if len(path) == len(rule.types)]
            if paths and not fitting:
                self._faults.add(name, f"this rule takes {len(rule.types)} arcs, and the scout has no path that long")
            if "recursive" in options and len(rule.types) > 1:
                self._faults.add(name, "a recursive scout can only use rules that take one arc")
            if name.text.lower() not in self._without:
                types = [_allowed(own, [path[at] for path in fitting]) for at, own in enumerate(rule.types)]
                uses.append(Use(rule, fitting, types))
        mode, iterates = self._mode(node.modes, PARALLEL, _DIRECTIONS)
        direction, weeding = self._one_of(node.modes, _DIRECTIONS), self._one_of(node.options, _WEEDINGS)
        if weeding and (node.rules or not paths or any(len(path) > 1 for path in paths)):
            self._faults.add(node.options[0], f"a scout with '{weeding}' has no rules, and conditions of one arc each")
        elif not weeding and not node.rules:
            self._faults.add(node.name, "this scout uses no rule", "Add 'use rule NAME', or 'options discard'.")
        if direction and "recursive" in options:
            self._faults.add(node.options[0], f"a {direction} scout cannot be recursive")
        tests = [path[0] for path in paths if weeding]
        deletes, is_recursive = "delete" in options, "recursive" in options
        return Scout(_origin(node), uses, mode, iterates, deletes, is_recursive, direction, weeding, tests)

    def _mission(self, node: nodes.CapMission) -> Mission:
        parameters = self._words(node.parameters, ("delete", "tentative"), "parameter")
        deletes, is_tentative = "delete" in parameters, "tentative" in parameters
        if (deletes or is_tentative) and not node.goal:
            what = "delete" if deletes else "be tentative"
            self._faults.add(node.parameters[0], f"a mission can only {what} if it has a goal")
        expectations = self._expectations(node.expectations) if node.expectations else None
        goal = ArcScope(self._faults).arc_test(node.goal) if node.goal else None
        return Mission(_origin(node), expectations, *self._mode(node.modes, SEQUENTIAL), deletes, goal, is_tentative)

    def _expectations(self, node: nodes.CapExpectations) -> Expectations:
        """Every test may refer to the first arc, and the contexts also to the last."""
        scope = ArcScope(self._faults)

        def beside(test: nodes.CapArcTest | None) -> ArcTest | None:
            return ArcScope(self._faults, scope.arcs).arc_test(test) if test else None

        first, mid = scope.arc_test(node.first), beside(node.mid)
        last = scope.arc_test(node.last) if node.last else None
        return Expectations(beside(node.left), first, mid, node.mid_is_optional, last, beside(node.right))

    def _link(self, missions: dict[str, nodes.CapMission]) -> None:
        below: dict[str, set[str]] = {key: set() for key in missions}
        for key, node in missions.items():
            mission = self.problems[key]
            for name in node.subproblems:
                wanted = name.text.lower()
                if wanted not in self.problems:
                    known = [each.origin.name for each in self.problems.values()]
                    self._faults.unknown(name, "scout or mission", name.text, known)
                    continue
                below[key].update({wanted} & missions.keys())
                if wanted not in self._without and isinstance(mission, Mission):
                    mission.subproblems.append(self.problems[wanted])
        for _ in range(_MAX_NESTING):  # peel off the missions that have none left below them
            below = {key: left for key, inner in below.items() if (left := inner & below.keys())}
        for key in list(below)[:1]:
            for _ in below:  # going down for long enough ends inside the cycle, if there is one
                key = min(below[key] & below.keys(), default=key)
            message = f"this mission is a part of itself, or missions nest more than {_MAX_NESTING} levels deep"
            self._faults.add(missions[key].name, message, "To repeat the work, write 'subproblems iterative'.")

    def _mode(self, names: Sequence[nodes.Name], default: str, others: Sequence[str] = ()) -> tuple[str, bool]:
        words = self._words(names, (*_MODES, ITERATIVE, *others), "mode")
        return self._one_of(names, _MODES) or default, ITERATIVE in words

    def _one_of(self, names: Sequence[nodes.Name], choices: Sequence[str]) -> str | None:
        chosen = [choice for choice in choices if any(name.text.lower() == choice for name in names)]
        if len(chosen) > 1:
            self._faults.add(names[-1], f"the modes {' and '.join(chosen)} exclude each other")
        return chosen[0] if chosen else None

    def _words(self, names: Sequence[nodes.Name], known: Collection[str], what: str) -> set[str]:
        for name in names:
            if name.text.lower() not in known:
                self._faults.unknown(name, what, name.text, known)
        return {name.text.lower() for name in names}


def _definitions(layers: Sequence[Sequence[Source]], faults: Faults) -> list[nodes.Definition]:
    """A later layer replaces the definitions of an earlier one. A rule may have the name of a scout or a mission."""
    definitions: dict[tuple[bool, str], nodes.Definition] = {}
    is_readable = True
    for layer in layers:
        own: dict[tuple[bool, str], nodes.Definition] = {}
        for source in layer:
            faults.sources[source.name] = source
            try:
                read = _read(source)
            except GrammarError as error:
                faults.found += error.diagnostics
                read, is_readable = [], False
            for node in read:
                first = own.setdefault((isinstance(node, nodes.CapRule), _key(node)), node)
                if first is not node:
                    faults.add(node.name, f"'{node.name.text}' is defined twice", f"The first is at {first.position}.")
        definitions |= own
    if not is_readable:  # what the unread definitions name would be reported as unknown
        raise GrammarError(*faults.found)
    return list(definitions.values())


def _read(source: Source) -> list[nodes.Definition]:
    def build() -> str:
        from formalism.cap.reader import read_definitions

        return serial.dumps(read_definitions(source))

    return list(serial.loads(cached("cap", [source.digest], build, notation="cap"), source.name))


def _allowed(own: Atoms | None, tests: Sequence[ArcTest]) -> Atoms | None:
    if not tests or any(test.types is None for test in tests):
        return own
    scouted = frozenset(atom for test in tests for atom in test.types or ())
    return scouted if own is None else own & scouted


def _key(node: nodes.Definition) -> str:
    return node.name.text.lower()


def _origin(node: nodes.Definition) -> Origin:
    return Origin(node.name.text, node.position)
