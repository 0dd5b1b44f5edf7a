"""PPG: possible path generation."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence


def possible_paths(scores: Sequence[Sequence[float]]) -> Iterator[tuple[float, list[int]]]:
    """Every choice of one reading a word, best first, with how far its summed score falls short of the best.

    `scores[i][k]` belongs to word i's k-th reading. Each path costs time in proportion to the sentence's length,
    however many paths there are.
    """
    best = [max(range(len(row)), key=row.__getitem__) if len(row) > 1 else 0 for row in scores]
    yield 0.0, best[:]
    ranking = [sorted(range(len(row)), key=row.__getitem__, reverse=True) for row in scores]
    ambiguous = [word for word, row in enumerate(scores) if len(row) > 1]

    # A path is the sorted list of the words at which it leaves the best one, a word once for each rank that it
    # steps down. Adding only words from the last one on reaches each path exactly once.
    queue: list[tuple[float, int, tuple[int, ...]]] = []
    loss, departures = 0.0, tuple[int, ...]()
    while True:
        for word in ambiguous:
            rank = departures.count(word)
            if (not departures or word >= departures[-1]) and rank + 1 < len(ranking[word]):
                step = scores[word][ranking[word][rank]] - scores[word][ranking[word][rank + 1]]
                heapq.heappush(queue, (loss + step, len(departures), (*departures, word)))
        if not queue:
            return
        loss, _, departures = heapq.heappop(queue)
        path = best[:]
        for word in departures:
            path[word] = ranking[word][departures.count(word)]
        yield loss, path
