"""A ranked group: the rules offer attachments, each word takes its best, and the surest word goes first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import exp, inf, log

from ucp.ground.results import Reading, Segment
from ucp.stages.cuparse.compiler.parts import RankedGroup, Scan, WindowProgram
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.construction import Construction, Decision
from ucp.stages.cuparse.dtc.offers import Choice, Offers, Option, log_odds_to_log
from ucp.stages.cuparse.dtc.opinion import LEAST_PROBABILITY, Opinion
from ucp.stages.cuparse.dtc.verdicts import Verdicts
from ucp.stages.cuparse.nodes import Node
from ucp.stages.cuparse.tries import RuleTry

_NEGLIGIBLE = 1e-3
"""A word that depends on another with less probability than this does not keep it waiting."""
_MOST_CERTAIN = 1 - 1e-6


class Queue:
    """The words on the active path, by their index from 0, and which of them is to be attached next.

    A word's priority is the sureness of its best offer, plus what a scorer says of its readiness: that no word on the
    active path depends on it. Until that offer is known, a sureness that it cannot exceed stands in.
    """

    def __init__(self, words: Sequence[Node], opinion: Opinion | None) -> None:
        self._words = words
        self.waiting = [index for index, word in enumerate(words) if word.active]
        self.known: dict[int, Choice] = {}
        # These hold logarithms, since a word with very many dependents is far from ready.
        self._ceilings = [-inf] * len(words)
        self._readiness = [0.0] * len(words)
        self._holds_back: dict[int, list[tuple[int, float]]] = {}
        for index in self.waiting:
            row, scale = (opinion.heads[index][1:], opinion.scale) if opinion else ([], 0.0)
            self._ceilings[index] = scale * log(max([*row, LEAST_PROBABILITY]))
            likely = [(head, scale * log(1 - min(p, _MOST_CERTAIN))) for head, p in enumerate(row) if p > _NEGLIGIBLE]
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
        best = self._ceilings[index] if choice is None else choice.sureness
        self._priorities[index] = best + self._readiness[index]


Guide = Callable[[Construction, list[tuple[Node, Choice]]], tuple[Node, Option] | None]
"""Is shown every word's options before each attachment, and may pick one. It is for fitting the weights."""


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
        verdicts: Verdicts,
        opinion: Opinion | None,
        keep_alternatives: bool,
    ) -> None:
        super().__init__(program, segments, readings, trace, verdicts)
        self.opinion = opinion.given(verdicts) if opinion else None
        self.keep_alternatives = keep_alternatives
        self.guide: Guide | None = None
        self._reserved: dict[Node, int] = {}
        """The bits that a head will have once its required dependents are attached."""

    def rank(self, group: RankedGroup) -> Iterator[RuleTry]:
        bookkeeping = Scan(group.bookkeeping, False, True, False, False)
        self._reserve()
        yield from self.follow([bookkeeping] if group.bookkeeping else [])
        offers, queue = Offers(self, group, self.opinion), Queue(self.words, self.opinion)
        while len(queue.waiting) > 1:
            if self.tries_all:
                offers.failures.clear()
                for index in queue.waiting:
                    queue.learn(index, self._choice(offers, self.words[index], False))
                yield from offers.failures
            top = queue.top()
            if top is None:
                break
            index, priority = top
            word, choice = self.words[index], queue.known.get(index)
            if choice is None or not (choice.best or choice.is_required):
                queue.learn(index, self._choice(offers, word, choice is None))
                continue
            option = choice.best
            if self.guide is not None:
                word, option = self.guide(self, [(self.words[at], each) for at, each in queue.known.items()]) or (
                    word,
                    option,
                )
            step = self._make(offers, word, option, priority) if option else self._make_required(word, queue)
            if step:
                yield step
            if group.bookkeeping and self.has_candidates(bookkeeping):
                yield from self.scan(bookkeeping)
            queue.update(self.touched)
        self._reserved.clear()

    def renew_mask(self, node: Node) -> None:
        super().renew_mask(node)
        if self._reserved:
            node.mask |= self._reserved.get(node, 0)

    def _reserve(self) -> None:
        """The other words are ranked as if the required arcs were there, so that none takes a subject's place."""
        for word in [] if self.is_free else self.words:
            head, required = self.required_head(word), self.verdicts.required.get(word.id)
            if head is not None and required is not None and len(required.labels) == 1 and word.head is None:
                bits = self.bits.dependent_mask(required.labels[0], word.id < head.id)
                self._reserved[head] = self._reserved.get(head, 0) | bits
                self.renew_mask(head)
                self.changed(head)

    def _choice(self, offers: Offers, word: Node, tries_favourite: bool) -> Choice:
        head = None if self.is_free else self.required_head(word)
        if head is None:
            return (offers.favourite(word) if tries_favourite else None) or offers.best(word)
        super().renew_mask(head)
        choice = offers.best(word)
        self.renew_mask(head)
        if choice.best is None and self.allows(head, word):
            choice.sureness, choice.is_required = log_odds_to_log(0.0), True
        choice.seen = -1
        return choice

    def _make(self, offers: Offers, word: Node, option: Option, priority: float) -> RuleTry | None:
        offer, decision = option.offer, offers.decision(word, option, self.keep_alternatives)
        self.touched, self.chosen_label, self.focus = 0, option.label, offer.focus
        path = self.complete(offer.rule, offer.bindings) or [(offer.rule, offer.bindings)]
        step = self.fire(offer.focus, path, option.merit if self.program.compiler.weighted else priority)
        self.chosen_label = ""
        if word.active:
            self.stop(offer.rule, "was stopped: its earlier actions undid the attachment that it had offered")
            self.touched = -1
        else:
            for attached in [word, *[self.words[each[1] - 1] for each in offer.further]]:
                self.choices[attached] = decision if attached is word else Decision(decision.score, decision.weight)
        return step

    def _make_required(self, word: Node, queue: Queue) -> RuleTry | None:
        self.touched = 0
        if not self.make_required(word):
            queue.learn(word.id - 1, Choice(-inf, None, 0, []))
            return None
        return self.noted(self.verdicts.required[word.id].rule, word)
