"""The packed derivations of some edges: counted without listing them, and listed lazily, best first."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from ucp.engine.chart.cycles import Cyclic, UnfoldedEdge, bottom_up, without_cycles
from ucp.engine.chart.derivation import Derivation
from ucp.engine.chart.edges import Edge, Link, parts
from ucp.engine.procedures.branch import MINORSTORE
from ucp.engine.procedures.compiler import CompiledGrammar

_Way = tuple[float, Link, tuple[Any, ...]]
"""A link and its parts, after how much worse it is than the best link of its edge."""


class Forest:
    """A derivation in which an edge is part of itself is neither counted nor listed."""

    def __init__(self, edges: Sequence[Edge], grammar: CompiledGrammar) -> None:
        self.edges = list(edges)
        self.grammar = grammar
        self._ways: dict[Edge | UnfoldedEdge, list[_Way]] = {}

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """It refers to the compiled grammar, so a result that goes to another process has none."""
        return type(None), ()

    @cached_property
    def count(self) -> int:
        roots, order = self._graph
        counts: dict[Any, int] = {None: 1}
        for node in order:
            total = 0
            for first, second, effect in node.links:
                total += counts[first] if effect.kind is MINORSTORE else counts[first] * counts[second]
            counts[node] = total
        return sum(counts[root] for root in roots)

    def score(self, edge: Edge) -> float:
        """The score of the best derivation of one of the forest's edges."""
        return self._scores[self._graph[0][self.edges.index(edge)]]

    def best(self, n: int = 1) -> list[Derivation]:
        return list(itertools.islice(self.derivations(), n))

    def derivations(self) -> Iterator[Derivation]:
        """Every derivation, best first. Each takes time in proportion to its own size.

        A derivation is the best one with some choices of a worse link. Each choice is queued at what it costs, and
        the derivation is then completed with best links only.
        """
        scores, numbers = self._scores, itertools.count()
        queue: list[tuple[float, int, Any, int, Any]] = [
            (-scores[root], next(numbers), (root, None), 0, None) for root in self._graph[0] if root.links
        ]
        heapq.heapify(queue)
        while queue:
            cost, _, pending, choice, chosen = heapq.heappop(queue)
            while pending:
                node, later = pending
                ways = self._sorted_ways(node)
                if choice + 1 < len(ways):
                    extra = ways[choice + 1][0] - ways[choice][0]
                    heapq.heappush(queue, (cost + extra, next(numbers), pending, choice + 1, chosen))
                _, link, link_parts = ways[choice]
                chosen, pending, choice = (node, link, len(link_parts), chosen), later, 0
                for part in reversed(link_parts):
                    pending = (part, pending)
            yield self._assembled(chosen)

    @cached_property
    def _graph(self) -> tuple[Sequence[Edge | UnfoldedEdge], Sequence[Edge | UnfoldedEdge]]:
        """The roots, and all that they are built from with parts before wholes."""
        try:
            return self.edges, bottom_up(self.edges)
        except Cyclic:
            roots = without_cycles(self.edges)
            return roots, bottom_up(roots)

    @cached_property
    def _scores(self) -> dict[Any, float]:
        scores: dict[Any, float] = {}
        for node in self._graph[1]:
            scores[node] = node.own_score + max((_score(link, scores) for link in node.links), default=float("-inf"))
        return scores

    def _sorted_ways(self, node: Edge | UnfoldedEdge) -> list[_Way]:
        if node not in self._ways:
            links = node.links
            if len(links) > 1:
                links = sorted(links, key=lambda link: (-_score(link, self._scores), _tie_break(link)))
            best = _score(links[0], self._scores)
            self._ways[node] = [(best - _score(link, self._scores), link, parts(link)) for link in links]
        return self._ways[node]

    def _assembled(self, chosen: Any) -> Derivation:
        """The choices come last first, so the parts of each are ready before it."""
        done: list[Derivation] = []
        has_bundles = False
        while chosen:
            node, link, size, chosen = chosen
            if isinstance(node, UnfoldedEdge):
                link, node = node.original(link), node.edge
            done.append(Derivation(node, link, tuple([done.pop() for _ in range(size)]), self.grammar))
            has_bundles = has_bundles or bool(link[2].members)
        if has_bundles:
            done[0].unbundle()
        return done[0]


def best_scores(edges: Iterable[Edge], known: dict[Edge, float]) -> dict[Edge, float]:
    """Add to `known` the best scores of the edges as the chart now stands. A link into a cycle is passed over."""
    entered: set[Edge] = set()
    pending = list(edges)
    while pending:
        edge = pending[-1]
        if edge in known:
            pending.pop()
        elif edge not in entered:
            entered.add(edge)
            pending += [part for link in edge.links for part in parts(link) if part not in entered]
        else:
            usable = [link for link in edge.links if all(part in known for part in parts(link))]
            known[edge] = max((_score(link, known) + edge.own_score for link in usable), default=edge.score)
    return known


def _score(link: Link, scores: dict[Any, float]) -> float:
    score = link[2].score
    for part in parts(link):
        score += scores[part]
    return score


def _tie_break(link: Link) -> tuple[object, ...]:
    """Equally good links are ordered by what they are, not by when the agenda made them."""
    edges = [part.edge if isinstance(part, UnfoldedEdge) else part for part in parts(link)]
    places = [(edge.end.position, str(edge.structure), _place(edge)) for edge in edges]
    return places, link[2].member, link[2].ordinal


def _place(edge: Edge) -> tuple[object, ...]:
    operation = getattr(edge.remainder, "operation", None)
    return tuple(operation.position) if operation else (getattr(edge.remainder, "prefix", ""),)
