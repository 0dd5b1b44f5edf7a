"""Ranked DTC: the rules offer attachments, and the one with the best figure of merit is made first."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ucp.cuparse.compiler.program import Program, RankedGroup, Rule
from ucp.cuparse.construction import Construction
from ucp.cuparse.control import Trace
from ucp.cuparse.nodes import EXTRA_WINDOWS, Bindings, Node
from ucp.cuparse.steps import Step
from ucp.results import Alternative, Reading, Segment

if TYPE_CHECKING:
    from ucp.ranking.scorer import Scores

LEAST_PROBABILITY = 1e-9
_NEGLIGIBLE = 1e-3
"""A word that depends on another with less probability than this does not keep it waiting."""
_MOST_CERTAIN = 1 - 1e-6
_NO_OFFER = -1.0


class Offer(NamedTuple):
    head: int
    labels: tuple[str, ...]
    rule: Rule
    focus: Node
    bindings: Bindings


class Choice(NamedTuple):
    """A word's offers, the best of them, and the words that had to be looked at to find them."""

    probability: float
    label: str
    best: Offer | None
    offers: list[Offer]
    seen: int


class RankedConstruction(Construction):
    """A word's priority is the probability of its best offer, times its `readiness`: that it has all its dependents.

    Until a word's offers are known, the probability of its likeliest head stands in, since no offer can beat it.
    They are found only when the word comes out on top, and are kept until a word that they depend on changes.
    With `lazy` off, every word's offers are found anew for every step; the result is the same.
    """

    def __init__(
        self,
        program: Program,
        segments: Sequence[Segment],
        readings: Sequence[Reading],
        trace: Trace,
        scores: Scores,
        keep_alternatives: bool = False,
        lazy: bool = True,
    ) -> None:
        super().__init__(program, segments, readings, trace)
        self.scores = scores
        self.keep_alternatives = keep_alternatives
        self.lazy = lazy and trace is not Trace.FAILURES
        self._heads = scores.heads
        self._labels: dict[tuple[int, int], Mapping[str, float]] = {}
        self._failures: list[Step] = []

    def rank(self, group: RankedGroup) -> Iterator[Step]:
        words = self.words
        ceilings = [max(max(row[1:]), LEAST_PROBABILITY) for row in self._heads]
        waits = [
            [(head, 1 - min(p, _MOST_CERTAIN)) for head, p in enumerate(row[1:]) if p > _NEGLIGIBLE]
            for row in self._heads
        ]
        readiness = [1.0] * len(words)
        waiting = [word.id - 1 for word in words if word.active]
        for index in waiting:
            for head, factor in waits[index]:
                readiness[head] *= factor
        known: dict[int, Choice] = {}
        priorities = [ceilings[i] * readiness[i] if word.active else _NO_OFFER for i, word in enumerate(words)]

        def evaluate(index: int) -> None:
            known[index] = choice = self._choose(words[index], group)
            priorities[index] = choice.probability * readiness[index] if choice.best else _NO_OFFER

        while len(waiting) > 1:
            if not self.lazy:
                for index in waiting:
                    evaluate(index)
                yield from self._failures
                self._failures.clear()
            priority = max(priorities)
            if priority == _NO_OFFER:
                return
            index = priorities.index(priority)
            if index not in known:
                evaluate(index)
                continue
            step = self._make(words[index], known[index], priority)
            if step:
                yield step
            stale = [other for other, choice in known.items() if choice.seen & self.touched]
            for other in stale:
                del known[other]
            for gone in [other for other in waiting if not words[other].active]:
                waiting.remove(gone)
                priorities[gone] = _NO_OFFER
                for head, factor in waits[gone]:
                    readiness[head] /= factor
                    stale.append(head)
            for other in stale:
                choice = known.get(other)
                if words[other].active and (choice is None or choice.best):
                    priorities[other] = (choice.probability if choice else ceilings[other]) * readiness[other]

    def _make(self, word: Node, choice: Choice, priority: float) -> Step | None:
        best = choice.best
        assert best is not None
        self.touched, self.chosen_label, self.focus = word.bit, choice.label, best.focus
        path = self.complete(best.rule, best.bindings) or [(best.rule, best.bindings)]
        step = self.fire(best.focus, path, priority)
        self.chosen_label = ""
        if word.active:
            self.stop(best.rule, "was stopped: its earlier actions undid the attachment that it had offered")
            self.touched = -1
            return step
        self.choices[word] = choice.probability, self._losers(word, choice) if self.keep_alternatives else ()
        return step

    def _losers(self, word: Node, choice: Choice) -> tuple[Alternative, ...]:
        losers: dict[tuple[int, str], Alternative] = {}
        for head, labels, rule, _, _ in choice.offers:
            for label in labels:
                probability = self.probability(head, word.id, label)
                losers.setdefault((head, label), Alternative(head, label, rule.origin, probability))
        assert choice.best is not None
        del losers[choice.best.head, choice.label]
        return tuple(sorted(losers.values(), key=lambda loser: -loser.score))

    def probability(self, head: int, dependent: int, label: str) -> float:
        labels = self._labels.get((head, dependent))
        if labels is None:
            labels = self._labels[head, dependent] = self.scores.labels(head, dependent)
        return max(self._heads[dependent - 1][head], LEAST_PROBABILITY) * max(labels.get(label, 0), LEAST_PROBABILITY)

    def _choose(self, word: Node, group: RankedGroup) -> Choice:
        offers = self._offers(word, group)
        heads = self._heads[word.id - 1]
        if len(offers) > 1:
            offers.sort(key=lambda offer: (-heads[offer.head], offer.rule.bit))
        top, top_label, best = 0.0, "", None
        for offer in offers:
            if max(heads[offer.head], LEAST_PROBABILITY) <= top:
                break
            for label in offer.labels:
                probability = self.probability(offer.head, word.id, label)
                if probability > top:
                    top, top_label, best = probability, label, offer
        return Choice(top, top_label, best, offers, self.seen)

    def _offers(self, word: Node, group: RankedGroup) -> list[Offer]:
        """Every way in which a rule of the group can attach the word. Leaves in `seen` all that this depended on."""
        offers: list[Offer] = []
        rules = self.program.rules
        self.seen = leftmost = rightmost = 0
        matches: list[Bindings] = []
        self.matches = matches
        for offset, group_rules in group.rules_by_offset.items():
            leftmost, rightmost = min(leftmost, -offset - 1), max(rightmost, 1 - offset)
            focus = word.neighbour(-offset)
            if focus is None:
                continue
            self.focus = focus
            candidates = focus.candidates & group_rules & ~self.stopped
            while candidates:
                bit = candidates & -candidates
                candidates ^= bit
                rule = rules[bit.bit_length() - 1]
                leftmost, rightmost = min(leftmost, rule.offsets[0] - offset), max(rightmost, rule.offsets[-1] - offset)
                rule.matches(self)
                if matches:
                    offers += self._as_offers(rule, matches)
                    matches.clear()
                elif self.trace is Trace.FAILURES:
                    self._failures.append(self.failed_step(rule))
        self.matches = None
        self._see_around(word, leftmost, rightmost)
        return offers

    def _as_offers(self, rule: Rule, matches: list[Bindings]) -> list[Offer]:
        assert rule.attachment is not None
        offers = []
        for bindings in matches:
            self.extra = bindings
            head = rule.attachment.head(self)
            assert head is not None
            offers.append(Offer(head.id, rule.attachment.labels(self), rule, self.focus, bindings))
        self.extra = [None] * len(EXTRA_WINDOWS)
        return offers

    def _see_around(self, word: Node, leftmost: int, rightmost: int) -> None:
        seen, left, right = word.bit, word.prev, word.next
        while leftmost and left is not None:
            seen, left, leftmost = seen | left.bit, left.prev, leftmost + 1
        while rightmost and right is not None:
            seen, right, rightmost = seen | right.bit, right.next, rightmost - 1
        self.seen |= seen
