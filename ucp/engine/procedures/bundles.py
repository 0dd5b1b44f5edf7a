"""Rules that have come equally far share one active edge, as if the grammar had been written as a trie.

A grammar with thousands of rules that begin alike would otherwise fill the chart with edges that differ only in
what they wait for. The inactive edges and their derivations are the same with and without bundles.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ucp.engine.procedures.branch import ADVANCE, Effect
from ucp.engine.procedures.conditions import Condition, either
from ucp.engine.procedures.first_test import FirstTest
from ucp.engine.procedures.procedure import Procedure
from ucp.ground.structures import Structure

if TYPE_CHECKING:
    from ucp.engine.procedures.memory import Memory, State

SMALLEST = 8
"""Fewer effects than this start no bundle."""


class Bundle:
    """The remainder of a shared edge: the states of its members, which all have the same structure."""

    __slots__ = ("_by_test", "members")

    def __init__(self, members: tuple[State, ...]) -> None:
        self.members = members
        self._by_test: dict[FirstTest, list[int]] = {}
        for number, member in enumerate(members):
            self._by_test.setdefault(member.first_test, []).append(number)

    def condition(self) -> Condition:
        return either(test.condition for test in self._by_test)

    def effects(self, inactive: Structure, memory: Memory) -> list[Effect]:
        """The effects of all the members' tasks, each marked with its member."""
        return [
            effect.of_member(number)
            for test, numbers in self._by_test.items()
            if test.passes(inactive)
            for number in numbers
            for effect in memory.separate_outcome(self.members[number], inactive)
        ]


def bundled(effects: list[Effect], memory: Memory) -> tuple[Effect, ...]:
    """The effects with one advance for all those that have remembered nothing and scored the same."""
    others: list[Effect] = []
    groups: dict[float, list[Effect]] = {}
    for effect in effects:
        state = effect.target
        if effect.kind is ADVANCE and state.structure is memory.empty and type(state.remainder) is Procedure:
            groups.setdefault(effect.score, []).append(effect)
        else:
            others.append(effect)
    for score, group in groups.items():
        if len(group) == 1:
            others += group
        else:
            shared = Effect(ADVANCE, memory.bundle(tuple(effect.target for effect in group)), score)
            shared.members = tuple(group)
            others.append(shared)
    return tuple(others)
