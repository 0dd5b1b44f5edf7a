"""The structures of a parse list: counted without listing them, and listed lazily, cheapest first."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from ucp.stages.casedependency.parse_list import Arc, Joint, ParseList, PhraseReading


class Dependency(NamedTuple):
    dependent: PhraseReading
    governor: PhraseReading
    relation: str


class DependencyStructure(NamedTuple):
    """One dependency for each phrase but the last, in the order of the phrases."""

    dependencies: tuple[Dependency, ...]
    root: PhraseReading
    cost: int


@dataclass(slots=True)
class _Tally:
    """How many structures there are of some kind, and what the cheapest costs."""

    count: int
    cost: int


@dataclass(slots=True)
class _Subtrees:
    """The structures that reach from one phrase to each later head: by the head's relations, and all together."""

    by_joint: dict[Joint, _Tally] = field(default_factory=dict)
    by_node: dict[PhraseReading, _Tally] = field(default_factory=dict)


class _Goal(NamedTuple):
    """A stretch that has yet to be given a structure: from `first` to the head, which governs exactly `governed`."""

    first: int
    head: PhraseReading
    governed: frozenset[str] | None = None


class Structures:
    """All structures of a filled parse list.

    A structure from `first` to a head splits in one way only, at the head's leftmost dependent: that dependent's
    own structure, its arc, and the rest of the head's. The list's arcs say which splits exist.
    """

    def __init__(
        self,
        parse_list: ParseList[Any],
        cost: Callable[[Dependency], int] = lambda _: 0,
        root_cost: Callable[[PhraseReading], int] = lambda _: 0,
    ) -> None:
        self._root_cost = root_cost
        self._entries = parse_list.entries
        self._from = [_Subtrees() for _ in self._entries]
        self._arcs_into: dict[Joint, list[tuple[PhraseReading, Arc, int]]] = {}
        self._joints_of: dict[PhraseReading, list[Joint]] = {}
        self._roots = list(self._entries[-1]) if parse_list.accepts else []
        self.operations = 0
        """How many splits the count has looked at."""
        if self._roots:
            self._tally(cost)

    @property
    def count(self) -> int:
        return sum(self._from[0].by_node[root].count for root in self._roots if root in self._from[0].by_node)

    @property
    def least_cost(self) -> int:
        """Only if there is a structure."""
        wholes = self._from[0].by_node
        return min(wholes[root].cost + self._root_cost(root) for root in self._roots if root in wholes)

    def _tally(self, cost: Callable[[Dependency], int]) -> None:
        # For each node: the joints that its arcs lead to, with the tally of what lies between and the arc's cost.
        extensions: dict[PhraseReading, list[tuple[Joint, int, int]]] = {}
        for first in reversed(range(len(self._entries))):
            subtrees = self._from[first]
            for node, entry in self._entries[first].items():
                subtrees.by_joint[Joint(node)] = _Tally(1, 0)
                subtrees.by_node[node] = _Tally(1, 0)
                extensions[node] = []
                for arc in entry.arcs:
                    arc_cost = cost(Dependency(node, arc.joint.node, arc.relation))
                    between = self._from[first + 1].by_joint[arc.joint]
                    extensions[node].append((arc.result, between.count, between.cost + arc_cost))
                    if arc.result not in self._arcs_into:
                        self._joints_of.setdefault(arc.joint.node, []).append(arc.result)
                    self._arcs_into.setdefault(arc.result, []).append((node, arc, arc_cost))
            for entries in self._entries[first:]:
                for node in entries:
                    if own := subtrees.by_node.get(node):
                        self.operations += len(extensions[node])
                        for joint, ways, added in extensions[node]:
                            _add(subtrees.by_joint, joint, own.count * ways, own.cost + added)
                            _add(subtrees.by_node, joint.node, own.count * ways, own.cost + added)

    def __iter__(self) -> Iterator[DependencyStructure]:
        """Best-first search. Each goal's least cost is known exactly, so no work is spent on a dead end."""
        newest_first = count(0, -1)
        agenda: list[tuple[int, int, PhraseReading, tuple[Dependency, ...], tuple[_Goal, ...]]] = []
        for root in reversed(self._roots):
            if whole := self._from[0].by_node.get(root):
                heappush(agenda, (whole.cost + self._root_cost(root), next(newest_first), root, (), (_Goal(0, root),)))
        while agenda:
            cost, _, root, chosen, goals = heappop(agenda)
            goals = tuple(goal for goal in goals if goal.first < goal.head.phrase)
            if not goals:
                yield DependencyStructure(tuple(sorted(chosen)), root, cost)
                continue
            splits = list(self._splits(goals[0]))
            least = min(split_cost for split_cost, _, _ in splits)
            for split_cost, dependency, parts in reversed(splits):
                total = cost - least + split_cost
                heappush(agenda, (total, next(newest_first), root, (*chosen, dependency), parts + goals[1:]))

    def _splits(self, goal: _Goal) -> Iterator[tuple[int, Dependency, tuple[_Goal, ...]]]:
        """Each choice of the head's leftmost dependent, with its least cost and the two goals that remain."""
        for joint in self._joints_of[goal.head] if goal.governed is None else [Joint(goal.head, goal.governed)]:
            for node, arc, arc_cost in self._arcs_into[joint]:
                if own := self._from[goal.first].by_node.get(node):
                    between = self._from[node.phrase + 1].by_joint[arc.joint]
                    parts = (_Goal(goal.first, node), _Goal(node.phrase + 1, *arc.joint))
                    yield own.cost + arc_cost + between.cost, Dependency(node, goal.head, arc.relation), parts


def _add(tallies: dict[Any, _Tally], key: Joint | PhraseReading, ways: int, cost: int) -> None:
    if tally := tallies.get(key):
        tally.count += ways
        tally.cost = min(tally.cost, cost)
    else:
        tallies[key] = _Tally(ways, cost)
