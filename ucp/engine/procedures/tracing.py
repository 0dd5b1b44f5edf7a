"""Runs a task again, and records each operation in it.

A task depends only on its procedure and its two structures, so the second run does what the first did, and the
processor pays nothing for being traceable.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Final, NamedTuple, TypeVar

from formalism.procedural import nodes
from ucp.engine.dictionary.dictionary import Article
from ucp.engine.procedures.branch import ADVANCE, Branch, Code, Effect, Test, TooManyBranches
from ucp.engine.procedures.compiler import Compiler
from ucp.engine.procedures.memory import Memory
from ucp.engine.procedures.procedure import Procedure, Remainder
from ucp.engine.procedures.registry import OPERATORS
from ucp.engine.procedures.repertoire import Repertoire
from ucp.ground.structures import Shared, Structure, StructureTooLarge

_PASSED: Final = "passed"
"""The kind of a note among a branch's effects. Forks and backtracking then keep the notes right for free."""
_REMEMBERED = 4_096
_Result = TypeVar("_Result")


class Snapshot(NamedTuple):
    """`&` and `*` at one moment."""

    active: Any
    inactive: Any
    shared: Shared

    @classmethod
    def of(cls, branch: Branch) -> Snapshot:
        return cls(branch.active, branch.inactive, branch.shared)


@dataclass(slots=True, eq=False)
class Event:
    """One operator, comparison or call of a rule."""

    operation: nodes.Operation
    depth: int
    """How many calls it is inside."""
    article: Article | None
    progress: int
    """How many operations had succeeded on its branch."""
    before: Snapshot
    after: Snapshot
    succeeded: bool = False
    is_decisive: bool = True
    """False in a condition, and in an alternative that another made up for: failing there stops nothing."""

    @property
    def is_call(self) -> bool:
        return isinstance(self.operation, nodes.Call) and self.operation.name not in OPERATORS


class TaskTrace(NamedTuple):
    events: tuple[Event, ...]
    survivors: frozenset[Event]
    """The events on the branches that reached an advance or the end."""
    effects: tuple[Effect, ...] = ()
    """The task's effects, among the notes of what passed."""

    def branch_of(self, ordinal: int) -> list[Event]:
        """The events that succeeded on the branch that had the task's effect with this ordinal."""
        branches: list[list[Event]] = [[]]
        owners: list[list[Event]] = []
        waiting = 0  # an operator's effect precedes its note, but an advance follows all the notes of its branch
        for effect in self.effects:
            if effect.kind is _PASSED:
                if not effect.target.progress:
                    branches.append([])
                branches[-1].append(effect.target)
            elif effect.kind is not ADVANCE:
                waiting += 1
                continue
            owners += [branches[-1]] * (waiting + (effect.kind is ADVANCE))
            waiting = 0
        return owners[ordinal] if ordinal < len(owners) else branches[-1]

    def failures(self) -> list[Event]:
        """The operations that ended a branch, those that got furthest first."""
        ends = [event for event in self.events if event.is_decisive and not (event.succeeded or event.is_call)]
        return sorted(ends, key=lambda event: -event.progress)


class Tracer:
    def __init__(self, grammar: Repertoire) -> None:
        self._compiler = _RecordingCompiler(grammar)
        self._memory = Memory(grammar, self._compiler)
        self.trace: Callable[[Remainder, Structure, Structure], TaskTrace] = lru_cache(_REMEMBERED)(self._trace)
        """The trace of the task with this remainder, `&` and `*`."""

    def value(self, node: nodes.Value, snapshot: Snapshot) -> Any:
        """What a path or literal stood for, with no references left in it. None if it had no value."""
        return unshared(self._compiler.term(node).get(Branch(self._memory, *snapshot)), snapshot.shared)

    def _trace(self, remainder: Remainder, active: Structure, inactive: Structure) -> TaskTrace:
        if self._memory.is_full:
            self._memory = Memory(self._compiler.grammar, self._compiler)
        self._compiler.events, self._compiler.depth = [], 0
        try:
            effects = self._memory.effects(remainder, active, inactive)
        except (StructureTooLarge, TooManyBranches, RecursionError):
            effects = []  # the processor has reported the limit; the events show the way to it
        survivors = frozenset(effect.target for effect in effects if effect.kind is _PASSED)
        return TaskTrace(tuple(self._compiler.events), survivors, tuple(effects))


def unshared(value: Any, shared: Shared, inside: tuple[int, ...] = ()) -> Any:
    """A value with its references looked up. Where it contains itself, it is cut off."""
    if type(value) is int:
        return {} if value in inside else unshared(shared[value], shared, (*inside, value))
    if type(value) is dict:
        return {name: unshared(part, shared, inside) for name, part in value.items()}
    return value


class _RecordingCompiler(Compiler):
    """Wraps what the plain compiler makes, and decides nothing itself."""

    takes_shortcuts = False

    def __init__(self, grammar: Repertoire) -> None:
        super().__init__(grammar)
        self.events: list[Event] = []
        self.depth = 0
        self._conditions: set[nodes.Operation] = set()

    def test(self, operation: nodes.Operation) -> Test:
        return self._watched(operation, super().test)

    def code(self, operation: nodes.Operation, rest: Procedure) -> Code:
        compile_plainly = super().code
        if self.is_simple(operation):
            return compile_plainly(operation, rest)  # which calls `test`
        return self._watched(operation, lambda each: compile_plainly(each, rest))

    def _watched(
        self, operation: nodes.Operation, compile_plainly: Callable[[nodes.Operation], Callable[[Branch], _Result]]
    ) -> Callable[[Branch], _Result]:
        if isinstance(operation, nodes.If):
            self._conditions.add(operation.condition)
        run = compile_plainly(operation)
        if isinstance(operation, nodes.Call | nodes.Unify | nodes.Identity | nodes.Present | nodes.Not):
            run = self._recorded(operation, run)
        if operation in self._conditions:
            return self._excusing(run, always=True)
        return self._excusing(run, always=False) if isinstance(operation, nodes.DependentDisjunction) else run

    def _recorded(self, operation: nodes.Operation, run: Callable[[Branch], _Result]) -> Callable[[Branch], _Result]:
        def recorded(branch: Branch) -> _Result:
            before, progress = Snapshot.of(branch), sum(effect.kind is _PASSED for effect in branch.effects)
            event = Event(operation, self.depth, branch.article, progress, before, before)
            self.events.append(event)
            first_inner = len(self.events)
            self.depth += 1
            result = run(branch)
            self.depth -= 1
            event.succeeded = bool(result)
            if not event.is_call:
                self._excuse(first_inner)  # what happens inside `not` or `consult` is the operator's own affair
                if result:
                    event.after = Snapshot.of(branch)
                    branch.effects += (Effect(_PASSED, event),)
            return result

        return recorded

    def _excusing(self, run: Callable[[Branch], _Result], always: bool) -> Callable[[Branch], _Result]:
        def excusing(branch: Branch) -> _Result:
            first = len(self.events)
            result = run(branch)
            if always or result:
                self._excuse(first)
            return result

        return excusing

    def _excuse(self, first: int) -> None:
        for event in self.events[first:]:
            event.is_decisive = False
