"""Runs tasks, and remembers what came of them.

What a task does depends only on the remaining procedure and the two structures, never on where in the chart it
stands. So its effects are worked out once, and the grammar turns into an automaton as it is used.
"""

from __future__ import annotations

from typing import Any

from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.procedures.branch import ADVANCE, NO_VARIABLES, Branch, BranchMemory, Effect, Test
from ucp.engine.procedures.compiler import Compiler
from ucp.engine.procedures.conditions import Agreement, Condition, Demand
from ucp.engine.procedures.first_test import FirstTest
from ucp.engine.procedures.procedure import Procedure, Remainder
from ucp.engine.procedures.repertoire import Repertoire
from ucp.engine.procedures.search import Searcher
from ucp.engine.procedures.states import Bundle, State
from ucp.ground.structures import Structure, StructureTable, unify

_CAPACITY = 250_000
"""Roughly in values; about 20 MB."""
_CAPACITY_FOR_TOKENS = 700_000
"""Charts of whole sentences share more of their tasks, and have no words' analyses to share the room with."""
SMALLEST = 8
"""Fewer effects than this start no bundle."""


class Memory(BranchMemory):
    """Interned structures and states. A chart keeps to one memory; the grammar takes a new one when it is full."""

    def __init__(
        self, grammar: Repertoire, compiler: Compiler, table: StructureTable | None = None, omits: bool = True
    ) -> None:
        omit = grammar.omit if omits else frozenset()
        super().__init__(table or StructureTable(grammar.limits.structure), omit, grammar.has_variables)
        self.grammar = grammar
        self.compiler = compiler
        self.empty = self.table.intern({})
        self._searcher = Searcher(compiler)
        self._states: dict[tuple[Remainder, Structure], State] = {}
        self._bundles: dict[tuple[State, ...], State] = {}
        self._started: dict[str, State] = {}
        self._as_tests: dict[str, tuple[Test, dict[Structure, bool]]] = {}
        self._symbols: dict[tuple[str, str], Structure] = {}
        self._first_tests: dict[Condition, FirstTest] = {}
        self._owners: dict[Procedure | Dictionary, tuple[FirstTest, Agreement | None]] = {}
        self._uses = self._verdict_count = 0
        self._outcome_count = 0
        self.any_edge = self._test(())

    @property
    def is_full(self) -> bool:
        self._uses += 1
        if self._uses * 16 > len(self._first_tests):  # counting verdicts is too slow to do for every chart
            self._uses, self._verdict_count = 0, sum(len(test.verdicts) for test in self._first_tests.values())
        size = self.table.size + self._outcome_count + self._verdict_count // 2 + 6 * len(self._states)
        return size > (_CAPACITY_FOR_TOKENS if self.grammar.reads_tokens else _CAPACITY)

    def forget_outcomes(self) -> None:
        """States refer to each other through outcomes. Without those they are freed as soon as no chart has them."""
        for state in (*self._states.values(), *self._bundles.values()):
            state.outcomes.clear()
        self.forget_matches()

    def forget_matches(self) -> None:
        self._searcher.forget_matches()

    def symbol(self, attribute: str, atom: str) -> Structure:
        """The structure of an input edge."""
        structure = self._symbols.get((attribute, atom))
        if structure is None:
            structure = self._symbols[attribute, atom] = self.table.intern({attribute: frozenset((atom,))})
        return structure

    def state(self, remainder: Remainder, structure: Structure) -> State:
        state = self._states.get((remainder, structure))
        if state is None:
            owner = remainder if isinstance(remainder, Procedure) else remainder.dictionary
            first_test, agreement = self._owners.get(owner) or self._first_test(owner)
            if agreement and (atoms := structure.atoms(*agreement.own_steps)):
                first_test = self._test((Demand(agreement.steps, atoms, False), *first_test.condition))
            state = self._states[remainder, structure] = State(remainder, structure, first_test)
        return state

    def started(self, name: str) -> State:
        """The state of a rule or dictionary search that has just been started."""
        state = self._started.get(name)
        if state is None:
            state = self._started[name] = self.state(self.grammar.started(name), self.empty)
        return state

    def bundle(self, members: tuple[State, ...]) -> State:
        state = self._bundles.get(members)
        if state is None:
            bundle = Bundle(members)
            state = self._bundles[members] = State(bundle, self.empty, self._test(bundle.condition()))
        return state

    def outcome(self, state: State, inactive: Structure) -> tuple[Effect, ...]:
        """The effects of a task, remembered and bundled."""
        outcome = state.outcomes.get(inactive)
        if outcome is None:
            if type(state.remainder) is Bundle:
                outcome = self._bundled(self._members_effects(state.remainder, inactive))
            else:
                outcome = self.separate_outcome(state, inactive)
                if len(outcome) >= SMALLEST:
                    outcome = self._bundled(list(outcome))
            state.outcomes[inactive] = outcome
            self._outcome_count += 1 + 2 * len(outcome)
        return outcome

    def separate_outcome(self, state: State, inactive: Structure) -> tuple[Effect, ...]:
        """The distinct effects of a task whose active edge is no bundle, worked out anew."""
        effects = self.effects(state.remainder, state.structure, inactive)  # type: ignore[arg-type]
        return _distinct(effects) if len(effects) > 1 else tuple(effects)

    def passes(self, rule: str, structure: Structure) -> bool:
        """Run a rule as a test, with the structure as `*`."""
        if rule not in self._as_tests:
            self._as_tests[rule] = self.compiler.condition(self.grammar.rules.body(rule)), {}
        test, verdicts = self._as_tests[rule]
        verdict = verdicts.get(structure)
        if verdict is None:
            self.forks = 0
            self._outcome_count += 1
            verdict = verdicts[structure] = test(Branch(self, *_side_by_side(self.empty, structure)))
        return verdict

    def effects(self, remainder: Remainder, active: Structure, inactive: Structure) -> list[Effect]:
        """Run a task without the help of memory: the effects of every branch that succeeds, in order."""
        self.forks = 0
        branch = Branch(self, *_side_by_side(active, inactive))
        if type(remainder) is Procedure:
            branches = self.compiler.procedure(remainder)(branch)
        else:
            branches = self._searcher.follow(remainder, branch, (active, inactive))  # type: ignore[arg-type]
        effects: list[Effect] = []
        for branch in branches:
            if branch.resume is None or self._advance(branch, branch.resume, active):
                effects += branch.effects
        return effects

    def unified(self, first: Structure, second: Structure) -> Structure | None:
        one, other, shared = _side_by_side(first, second)
        shared = dict(shared)
        return self.table.freeze(unify(one, other, shared), shared)

    def _members_effects(self, bundle: Bundle, inactive: Structure) -> list[Effect]:
        """The effects of all the members' tasks, each marked with its member."""
        return [
            effect.of_member(number)
            for test, numbers in bundle.by_test.items()
            if test.passes(inactive)
            for number in numbers
            for effect in self.separate_outcome(bundle.members[number], inactive)
        ]

    def _bundled(self, effects: list[Effect]) -> tuple[Effect, ...]:
        """The effects with one advance for all those that have remembered nothing and scored the same."""
        others: list[Effect] = []
        groups: dict[float, list[Effect]] = {}
        for effect in effects:
            state = effect.target
            if effect.kind is ADVANCE and state.structure is self.empty and type(state.remainder) is Procedure:
                groups.setdefault(effect.score, []).append(effect)
            else:
                others.append(effect)
        for score, group in groups.items():
            if len(group) == 1:
                others += group
            else:
                shared = Effect(ADVANCE, self.bundle(tuple(effect.target for effect in group)), score)
                shared.members = tuple(group)
                others.append(shared)
        return tuple(others)

    def _first_test(self, owner: Procedure | Dictionary) -> tuple[FirstTest, Agreement | None]:
        conditions = self.grammar.conditions
        if isinstance(owner, Procedure):
            self._owners[owner] = self._test(conditions.of(owner)), conditions.agreement(owner.operations())
        else:
            on_match = conditions.of(self.grammar.end.after((owner.on_match,))) if owner.on_match else ()
            self._owners[owner] = self._test((Demand((owner.key_attribute,), None, False), *on_match)), None
        return self._owners[owner]

    def _test(self, condition: Condition) -> FirstTest:
        if condition not in self._first_tests:
            self._first_tests[condition] = FirstTest(condition, self.grammar.characters)
        return self._first_tests[condition]

    def _advance(self, branch: Branch, rest: Remainder, before: Structure) -> bool:
        if branch.active is before.attributes and not before.shared and not self.has_variables:
            full: Structure | None = before
        else:
            kept = rest.variables if type(rest) is Procedure and self.has_variables else NO_VARIABLES
            full = self.freeze(branch, branch.active, kept)
        if full is None:
            return False
        reduced = self.reduced(full)
        branch.ask(ADVANCE, self.state(rest, reduced), None if reduced is full else (rest, full))
        return True


def _side_by_side(active: Structure, inactive: Structure) -> tuple[Any, Any, dict[int, Any]]:
    if not inactive.shared:
        return active.attributes, inactive.attributes, active.shared
    attributes, shared = inactive.apart()
    return active.attributes, attributes, active.shared | shared


def _distinct(effects: list[Effect]) -> tuple[Effect, ...]:
    """Branches that do the same from the same edges are one derivation, with the better score."""
    best: dict[object, Effect] = {}
    for ordinal, effect in enumerate(effects):
        identity = effect.identity()
        if identity not in best or effect.score > best[identity].score:
            effect.ordinal = ordinal
            best[identity] = effect
    return tuple(best.values())
