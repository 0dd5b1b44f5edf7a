"""Ranked DTC: the rules offer attachments, and the one with the best figure of merit is made first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import exp, inf, log
from typing import TYPE_CHECKING

from ucp.ground.results import Reading, Segment
from ucp.stages.cuparse.compiler.program import RankedGroup, WindowProgram
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.construction import Construction
from ucp.stages.cuparse.dtc.offers import LEAST_PROBABILITY, Choice, Offer, Offers
from ucp.stages.cuparse.nodes import Node
from ucp.stages.cuparse.tries import RuleTry

if TYPE_CHECKING:
    from ucp.ground.scores import Scores

_NEGLIGIBLE = 1e-3
"""A word that depends on another with less probability than this does not keep it waiting."""
_MOST_CERTAIN = 1 - 1e-6


class Queue:
    """The words on the active path, by their index from 0, and which of them is to be attached next.

    A word's priority is the probability of its best offer, times its readiness: the probability that no word on the
    active path depends on it. Until that offer is known, a probability that it cannot exceed stands in.
    """

    def __init__(self, words: Sequence[Node], heads: Sequence[Sequence[float]]) -> None:
        self._words = words
        self.waiting = [index for index, word in enumerate(words) if word.active]
        self.known: dict[int, Choice] = {}
        # These hold logarithms, since a word with very many dependents is far from ready.
        self._ceilings = [-inf] * len(words)
        self._readiness = [0.0] * len(words)
        self._holds_back: dict[int, list[tuple[int, float]]] = {}
        for index in self.waiting:
            row = heads[index][1:]
            self._ceilings[index] = log(max(max(row), LEAST_PROBABILITY))
            likely = [(head, log(1 - min(p, _MOST_CERTAIN))) for head, p in enumerate(row) if p > _NEGLIGIBLE]
            self._holds_back[index] = likely
            for head, weight in likely:
                self._readiness[head] += weight
        self._priorities = [ceiling + ready for ceiling, ready in zip(self._ceilings, self._readiness, strict=True)]

    def top(self) -> tuple[int, float] | None:
        """The first word with the highest priority, and that priority; nothing if no word has an offer."""
        priority = max(self._priorities)
        return None if priority == -inf else (self._priorities.index(priority), exp(priority))

    def learn(self, index: int, choice: Choice) -> None:
        self.known[index] = choice
        self._renew(index)

    def update(self, touched: int) -> None:
        """Forget what depended on the words that an action touched, and drop the words that it attached."""
        changed = [index for index, choice in self.known.items() if choice.seen & touched]
        for index in changed:
            del self.known[index]
        for gone in [index for index in self.waiting if not self._words[index].active]:
            self.waiting.remove(gone)
            self.known.pop(gone, None)
            self._ceilings[gone] = self._priorities[gone] = -inf
            for head, weight in self._holds_back[gone]:
                self._readiness[head] -= weight
                changed.append(head)
        for index in changed:
            self._renew(index)

    def _renew(self, index: int) -> None:
        choice = self.known.get(index)
        best = self._ceilings[index] if choice is None else log(choice.probability) if choice.probability else -inf
        self._priorities[index] = best + self._readiness[index]


class RankedConstruction(Construction):
    """Offers are found only for the word on top of the queue: first for its favourite arc, and then, if need be, all.

    When failures are traced, every word's offers are found anew for every step. The tree is the same.
    """

    def __init__(
        self,
        program: WindowProgram,
        segments: Sequence[Segment],
        readings: Sequence[Reading],
        trace: Trace,
        scores: Scores,
        keep_alternatives: bool,
    ) -> None:
        super().__init__(program, segments, readings, trace)
        self.scores = scores
        self.keep_alternatives = keep_alternatives

    def rank(self, group: RankedGroup) -> Iterator[RuleTry]:
        offers, queue = Offers(self, group, self.scores), Queue(self.words, self.scores.heads)
        while len(queue.waiting) > 1:
            if self.tries_all:
                offers.failures.clear()
                for index in queue.waiting:
                    queue.learn(index, offers.best(self.words[index]))
                yield from offers.failures
            top = queue.top()
            if top is None:
                return
            index, priority = top
            word, choice = self.words[index], queue.known.get(index)
            if choice is None:
                queue.learn(index, offers.favourite(word) or offers.best(word))
            elif choice.best is None:
                queue.learn(index, offers.best(word))
            else:
                losers = offers.losers(word, (choice.best.head, choice.label)) if self.keep_alternatives else ()
                step = self._make(word, choice.best, choice.label, priority)
                if not word.active:
                    self.choices[word] = choice.probability, losers
                queue.update(self.touched)
                if step:
                    yield step

    def _make(self, word: Node, offer: Offer, label: str, priority: float) -> RuleTry | None:
        self.touched, self.chosen_label, self.focus = 0, label, offer.focus
        path = self.complete(offer.rule, offer.bindings) or [(offer.rule, offer.bindings)]
        step = self.fire(offer.focus, path, priority)
        self.chosen_label = ""
        if word.active:
            self.stop(offer.rule, "was stopped: its earlier actions undid the attachment that it had offered")
            self.touched = -1
        return step
