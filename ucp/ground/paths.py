"""The cheapest ways through a graph whose arcs all lead forward."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Generic, NamedTuple, TypeVar

_Item = TypeVar("_Item")


class Arc(NamedTuple, Generic[_Item]):
    start: int
    end: int
    cost: float
    item: _Item


def cheapest_paths(
    leaving: Mapping[int, Sequence[Arc[_Item]]], start: int, end: int
) -> Iterator[tuple[float, list[Arc[_Item]]]]:
    """Each path with what it costs more than the first, in linear time for each. Of equal arcs the earlier wins."""
    rest, best = {end: 0.0}, dict[int, Arc[_Item]]()
    for position in sorted((each for each in leaving if start <= each < end), reverse=True):
        for arc in leaving[position]:
            if arc.end in rest and (position not in rest or arc.cost + rest[arc.end] < rest[position] - 1e-9):
                rest[position], best[position] = arc.cost + rest[arc.end], arc
    if start not in rest:
        return
    # Every path is an earlier one up to some arc, then a detour, and then the best way on.
    order = count()
    detours: list[tuple[float, int, list[Arc[_Item]], int, Arc[_Item] | None]] = [(0.0, next(order), [], 0, None)]
    while detours:
        loss, _, earlier, shared, detour = heapq.heappop(detours)
        path = earlier[:shared] + ([detour] if detour else [])
        fixed, position = len(path), path[-1].end if path else start
        while position != end:
            path.append(best[position])
            position = path[-1].end
        yield loss, path
        for at in range(fixed, len(path)):
            for arc in leaving[path[at].start]:
                if arc is not path[at] and arc.end in rest:
                    more = max(arc.cost + rest[arc.end] - rest[arc.start], 0.0)
                    heapq.heappush(detours, (loss + more, next(order), path, at, arc))
