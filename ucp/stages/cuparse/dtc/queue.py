"""Which of the words that are left is to be attached next."""

from __future__ import annotations

from collections.abc import Sequence
from math import exp, inf, log

from ucp.stages.cuparse.dtc.offers import Choice
from ucp.stages.cuparse.dtc.opinion import LEAST_PROBABILITY, Opinion
from ucp.stages.cuparse.nodes import Node


class Queue:
    """The words on the active path, by their index from 0, and which of them is to be attached next.

    A word's priority is the sureness of its best offer, plus what a scorer says of its readiness: that no word on the
    active path depends on it. Until that offer is known, a sureness that it cannot exceed stands in. While
    more words wait than a search can see, an outdated offer stands in instead. Or else each step would renew them all.
    """

    def __init__(self, words: Sequence[Node], opinion: Opinion | None, horizon: int) -> None:
        self._words = words
        self._horizon = horizon
        self._outdated: dict[int, float] = {}
        self.waiting = [index for index, word in enumerate(words) if word.active]
        self.known: dict[int, Choice] = {}
        # These hold logarithms, since a word with very many dependents is far from ready.
        self._ceilings = [-inf] * len(words)
        self._readiness = [0.0] * len(words)
        self._holds_back: dict[int, list[tuple[int, float]]] = {index: [] for index in self.waiting}
        for index in self.waiting:
            self._ceilings[index] = 0.0
            if opinion is not None:
                self._ceilings[index] = opinion.scale * log(max([*opinion.heads[index][1:], LEAST_PROBABILITY]))
                for other, _, claim in opinion.claims[index + 1]:
                    if words[other - 1].active:
                        term = opinion.against(claim)
                        self._holds_back[other - 1].append((index, term))
                        self._readiness[index] += term
        self._priorities = [ceiling + ready for ceiling, ready in zip(self._ceilings, self._readiness, strict=True)]

    def top(self) -> tuple[int, float] | None:
        """The first word with the highest priority, and that priority; nothing if no word has an offer."""
        priority = max(self._priorities)
        return None if priority == -inf else (self._priorities.index(priority), exp(priority))

    def learn(self, index: int, choice: Choice) -> None:
        self.known[index] = choice
        self._outdated.pop(index, None)
        self._renew(index)

    def update(self, touched: int) -> None:
        """Forget what depended on the words that an action touched, and drop the words that it attached."""
        changed = [index for index, choice in self.known.items() if choice.seen & touched]
        for index in changed:
            choice = self.known.pop(index)
            if choice.best is not None:
                self._outdated[index] = choice.sureness
        if len(self.waiting) <= self._horizon:
            changed += self._outdated
            self._outdated.clear()
        for gone in [index for index in self.waiting if not self._words[index].active]:
            self.waiting.remove(gone)
            self.known.pop(gone, None)
            self._outdated.pop(gone, None)
            self._ceilings[gone] = self._priorities[gone] = -inf
            for head, weight in self._holds_back[gone]:
                self._readiness[head] -= weight
                changed.append(head)
        for index in changed:
            self._renew(index)

    def _renew(self, index: int) -> None:
        choice = self.known.get(index)
        best = self._outdated.get(index, self._ceilings[index]) if choice is None else choice.sureness
        self._priorities[index] = best + self._readiness[index]
