"""The least that a structure with a given arc can cost, found by leaving out the condition on relations.

Without that condition a joint needs no set of relations, and two passes over the arcs give all the bounds.
"""

from __future__ import annotations

import math

from ucp.stages.casedependency.offers import Offers, Pair
from ucp.stages.casedependency.parse_list import PhraseReading

_Row = list[float]


class Bounds:
    def __init__(self, offers: Offers) -> None:
        self._nodes = nodes = [node for phrase in offers.nodes for node in phrase]
        number = {node: index for index, node in enumerate(nodes)}
        self._phrases = [[number[node] for node in phrase] for phrase in offers.nodes]
        self._arcs: list[list[tuple[int, float]]] = [[] for _ in nodes]
        """For each node, its governors. Once `_inside` has come so far, a cost includes that of what lies between."""
        for pair in offers.arcs:
            self._arcs[number[pair[0]]].append((number[pair[1]], offers.least_cost(pair)))
        self._roots = {number[node]: offers.root_cost(node) for node in offers.roots}
        self._inside = self._subtrees()
        self.least = min((self._inside[0][root] + cost for root, cost in self._roots.items()), default=math.inf)
        """No structure is cheaper. It is infinite if there can be none."""
        self.through: dict[Pair, float] = self._wholes() if self.least < math.inf else {}

    def within(self, width: float) -> set[Pair]:
        return {pair for pair, cost in self.through.items() if cost <= self.least + width}

    def cheapest_arcs(self) -> set[Pair]:
        """Those of one structure that costs `least`."""
        root = min(self._roots, key=lambda root: self._inside[0][root] + self._roots[root])
        into: dict[int, list[tuple[int, float]]] = {}
        for dependent, arcs in enumerate(self._arcs):
            for governor, cost in arcs:
                into.setdefault(governor, []).append((dependent, cost))
        chosen, goals = set(), [(0, root)]
        while goals:
            first, head = goals.pop()
            if first < self._nodes[head].phrase:
                _, leftmost = min((self._inside[first][dependent] + cost, dependent) for dependent, cost in into[head])
                chosen.add((self._nodes[leftmost], self._nodes[head]))
                goals += [(first, leftmost), (self._nodes[leftmost].phrase + 1, head)]
        return chosen

    def _subtrees(self) -> list[_Row]:
        """For each phrase and each later node, the cheapest structure from the one to the other."""
        inside = [[math.inf] * len(self._nodes) for _ in self._phrases]
        for first in reversed(range(len(inside))):
            row, beginners = inside[first], self._phrases[first]
            for node in beginners:
                row[node] = 0
                extended = ((head, cost + inside[first + 1][head]) for head, cost in self._arcs[node])
                self._arcs[node] = [arc for arc in extended if arc[1] < math.inf]
            for node in range(beginners[0] if beginners else len(row), len(row)):
                if (own := row[node]) < math.inf:
                    for head, cost in self._arcs[node]:
                        if own + cost < row[head]:
                            row[head] = own + cost
        return inside

    def _wholes(self) -> dict[tuple[PhraseReading, PhraseReading], float]:
        nodes, inside = self._nodes, self._inside
        outside = [[math.inf] * len(nodes) for _ in inside]
        for root, root_cost in self._roots.items():
            outside[0][root] = root_cost
        wholes = [[math.inf] * len(arcs) for arcs in self._arcs]
        for first, around in enumerate(outside):
            for node in reversed(range(self._phrases[first][0], len(nodes) - len(self._phrases[-1]))):
                if (own := inside[first][node]) == math.inf:
                    continue
                after, best = nodes[node].phrase + 1, wholes[node]
                for index, (head, cost) in enumerate(self._arcs[node]):
                    rest = around[head] + cost
                    if rest < around[node]:
                        around[node] = rest
                    if rest + own < best[index]:
                        best[index] = rest + own
                        outside[after][head] = min(outside[after][head], rest + own - inside[after][head])
        return {
            (nodes[node], nodes[head]): whole
            for node, arcs in enumerate(self._arcs)
            for (head, _), whole in zip(arcs, wholes[node], strict=True)
            if whole < math.inf
        }
