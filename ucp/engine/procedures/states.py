"""The states of active edges, and bundles of them.

Rules that have come equally far share one active edge, as if the grammar had been written as a trie.
A grammar with thousands of rules that begin alike would otherwise fill the chart with edges that differ only in
what they wait for. The inactive edges and their derivations are the same with and without bundles.
"""

from __future__ import annotations

from ucp.engine.procedures.branch import Effect
from ucp.engine.procedures.conditions import Condition, either
from ucp.engine.procedures.first_test import FirstTest
from ucp.engine.procedures.procedure import Remainder
from ucp.ground.structures import Structure


class State:
    """All that an active edge is, apart from its span."""

    __slots__ = ("first_test", "outcomes", "remainder", "structure")

    def __init__(self, remainder: Remainder | Bundle, structure: Structure, first_test: FirstTest) -> None:
        self.remainder = remainder
        self.structure = structure
        self.first_test = first_test
        self.outcomes: dict[Structure, tuple[Effect, ...]] = {}


class Bundle:
    """The remainder of a shared edge: the states of its members, which all have the same structure."""

    __slots__ = ("by_test", "members")

    def __init__(self, members: tuple[State, ...]) -> None:
        self.members = members
        self.by_test: dict[FirstTest, list[int]] = {}
        for number, member in enumerate(members):
            self.by_test.setdefault(member.first_test, []).append(number)

    def condition(self) -> Condition:
        return either(test.condition for test in self.by_test)
