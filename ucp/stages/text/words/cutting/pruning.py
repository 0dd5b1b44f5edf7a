"""Drops the words of a chart that are on no good cut, before readings are made of them."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ucp.engine.chart.edges import Edge
from ucp.engine.chart.forest import best_scores
from ucp.stages.text.words.cutting.settings import CutSettings

_MOST_STARTS = 3
_Way = tuple[int, int, float, Edge | None]
"""A word or an unknown stretch: its start, its end and its cost."""


class Pruner:
    """For one run of text, whose charts must come in their order."""

    def __init__(self, settings: CutSettings, length: int) -> None:
        self._settings, self._length = settings, length
        self._cheapest = {0: 0.0}
        """The cost of the best way to each offset."""

    def kept(self, words: Sequence[Edge], first: int, stop: int, reached: set[int]) -> list[Edge]:
        """Of a chart that begins at `first`, and whose words that start before `stop` count.

        The best words over the whole text stay too, since it may be a given token.
        """
        ways, cheapest = self._ways(words, first, stop, reached), self._cheapest
        for start, end, cost, _ in ways:
            cheapest[end] = min(cheapest.get(end, math.inf), cheapest[start] + cost)
        loss_from = {end: 0.0 for _, end, _, _ in ways if end >= stop}
        whole = min((cost for start, end, cost, edge in ways if edge and end - start == self._length), default=0.0)
        kept: dict[int, dict[int, list[tuple[float, Edge]]]] = {}
        for start, end, cost, edge in reversed(ways):
            loss = loss_from[end] + cheapest[start] + cost - cheapest[end]
            loss_from[start] = min(loss_from.get(start, math.inf), loss)
            loss = cost - whole if end - start == self._length else loss
            if edge and loss <= self._settings.width + 1e-9:
                kept.setdefault(end, {}).setdefault(start, []).append((loss, edge))
        return _few_to_each_end(kept)

    def _ways(self, words: Sequence[Edge], first: int, stop: int, reached: set[int]) -> list[_Way]:
        settings, scores = self._settings, best_scores(words, {})
        ways: list[_Way] = []
        for edge in words:
            start, end = first + int(edge.start.position), min(first + int(edge.end.position), self._length)
            if start < min(stop, end) and start in reached and end in reached:
                ways.append((start, end, settings.word_cost - scores[edge], edge))
        places = sorted(offset for offset in reached if offset >= first)
        for start, end in zip(places, places[1:], strict=False):
            if start < stop:
                ways.append((start, end, settings.unknown_cost + settings.character_cost * (end - start), None))
        return sorted(ways, key=lambda way: way[0])


def _few_to_each_end(spans: dict[int, dict[int, list[tuple[float, Edge]]]]) -> list[Edge]:
    """A run that repeats itself has no end of cuts that are equally good. The spans are by their ends and starts."""
    kept: list[Edge] = []
    for starts in spans.values():
        ranked = sorted(starts, key=lambda start: (round(min(loss for loss, _ in starts[start]), 6), start))
        kept += [edge for start in ranked[:_MOST_STARTS] for _, edge in starts[start]]
    return kept
