"""A ranked group: the rules offer attachments, and their merits decide which are made.

Where weights choose, each link first has its turn, in which it makes the offers whose merit is above zero. Then all the
rules offer at once: each word that is left takes its best offer, and the surest word goes first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import Final

from ucp.ground.results import Reading, Segment
from ucp.ground.scores import LIKELY
from ucp.stages.cuparse.compiler.parts import RankedGroup, RulePath, WindowProgram
from ucp.stages.cuparse.compiler.prospects import LEEWAY, Prospects
from ucp.stages.cuparse.compiler.strengths import UNWEIGHED
from ucp.stages.cuparse.control import Path, Trace
from ucp.stages.cuparse.dtc.construction import Construction, Decision
from ucp.stages.cuparse.dtc.offers import Choice, Offer, Offers, Option, log_odds_to_log
from ucp.stages.cuparse.dtc.opinion import Opinion
from ucp.stages.cuparse.dtc.queue import Queue
from ucp.stages.cuparse.dtc.verdicts import Verdicts
from ucp.stages.cuparse.index import Fit
from ucp.stages.cuparse.nodes import WINDOW_COUNT, Bindings, Node
from ucp.stages.cuparse.tries import RuleTry

_HOLDS_BACK: Final = 0.05
"""Weaker claims are left out of a word's limits, which so are renewed less often."""

_NO_WORDS: Final[list[Node]] = []

Watcher = Callable[[Node, list[Option], Option | None], object]
"""Is shown a word's options whenever they are judged, and the one that is taken. It is for fitting the weights."""


class RankedConstruction(Construction):
    """Offers are found only for the word on top of the queue: first for its favourite arc, and then, if need be, all.

    When failures are traced, every word's offers are also tried at every step. The tree is the same.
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
        self._reserved: dict[Node, int] = {}
        """The bits that a head will have once its required dependents are attached."""
        super().__init__(program, segments, readings, trace, verdicts)
        self.opinion = opinion.given(verdicts) if opinion else None
        self.keep_alternatives = keep_alternatives
        self._is_weighted = program.compiler.weighted
        self.watcher: Watcher | None = None
        self.finder: Watcher | None = None
        """Is shown a word's options whenever they have been found anew for the queue."""
        self._in_turns: Offers | None = None
        self._taken: Option | None = None
        self._decision: Decision | None = None
        self._prospects: Prospects | None = None
        """During the turns. A word's fit then leaves out the rules that have nothing of merit to offer it."""
        self._limits: dict[Node, Fit] = {}
        self._held_back: dict[int, list[Node]] = {}
        """The words that each may well depend on."""
        self._readier: list[Node] = []

    def rank(self, group: RankedGroup) -> Iterator[RuleTry]:
        self._reserve()
        scale = self.opinion.scale if self.opinion else 1.0
        if scale not in group.prospects:
            weights = [rule.best_weight for rule in self.rules]
            group.prospects[scale] = Prospects(group.rules_by_offset, group.rules_by_label, weights, scale)
        offers = self._in_turns = Offers(self, group, self.opinion, group.prospects[scale].least)
        if group.turns:
            self._limit(None if self.tries_all else group.prospects[scale])
            yield from self.follow(group.turns)
            self._limit(None)
        self._in_turns = None
        if self.start is not self.end:
            yield from self._attach_the_rest(offers)
        self._reserved.clear()
        self.ignores_index = self.tries_all

    def _limit(self, prospects: Prospects | None) -> None:
        self._prospects = prospects
        self._limits.clear()
        self._held_back.clear()
        self.forget_scans()
        active = [word for word in self.words if word.active]
        for word in active:
            word.fit = self.fit_of(word)
            if prospects is not None and self.opinion is not None:
                for other, _, claim in self.opinion.claims[word.id]:
                    if claim > _HOLDS_BACK:
                        self._held_back.setdefault(other, []).append(word)
        self.possible = 0
        for word in active:
            self.renew_candidates(word)

    def fit_of(self, word: Node) -> Fit:
        fit, prospects = self.rule_index.fit(word.mask), self._prospects
        if prospects is None or (not self.is_free and word.id in self.verdicts.required):
            return fit
        if self.opinion is None:
            return fit.within(prospects.without_scorer)
        limits = self._limits.get(word)
        if limits is None:
            readiness = 1.0
            for other, _, claim in self.opinion.claims[word.id]:
                if claim > _HOLDS_BACK and self.words[other - 1].active:
                    readiness *= 1 - claim + 1e-6
            limits = self._limits[word] = prospects.given(self.opinion.likely[word.id], LIKELY, readiness)
        return fit.within(limits)

    def left_path(self, word: Node) -> None:
        for head in self._held_back.get(word.id) or _NO_WORDS:
            self._limits.pop(head, None)
            self._readier.append(head)

    def find_path(self, focus: Node, candidates: int, failures: list[RuleTry]) -> Path | None:
        """In a ranked group, a path that attaches succeeds only if it has an offer of some merit."""
        offers = self._in_turns
        if offers is None:
            return super().find_path(focus, candidates, failures)
        if self.stopped:
            candidates &= ~self.stopped
        while candidates:
            bit = candidates & -candidates
            candidates ^= bit
            rule = self.rules[bit.bit_length() - 1]
            if rule.attachment is None or rule.attachment.offset is None:
                if path := super().find_path(focus, bit, failures):
                    return path
                continue
            word = focus.neighbour(rule.attachment.offset) if rule.attachment.offset else focus
            if word is None:
                continue
            matches = self._matches(rule, focus, word)
            if matches and (path := self._take(offers, rule, word, matches)):
                self.focus = focus
                return path
            if not matches and self.tries_all:
                failures.append(self.failed_step(rule))
            elif not matches and candidates and not self._reserved:
                candidates &= ~rule.sharers[self.nodes_passed]
        return None

    def _unreadiness(self, word: Node) -> float:
        """The scorer's term for the word's having all its dependents."""
        term = 0.0
        if self.opinion is not None:
            for other, _, claim in self.opinion.claims[word.id]:
                if self.words[other - 1].active:
                    term += self.opinion.against(claim)
        return term

    def _matches(self, rule: RulePath, focus: Node, word: Node) -> list[Bindings]:
        head = self.required_head(word) if self._reserved else None
        if head is not None:
            super().renew_mask(head)
        matches: list[Bindings] = []
        self.focus, self.matches, self.nodes_passed = focus, matches, 0
        rule.matches(self)
        self.matches = None
        if head is not None:
            self.renew_mask(head)
        return matches

    def _take(self, offers: Offers, rule: RulePath, word: Node, matches: list[Bindings]) -> Path | None:
        """A word that may yet get dependents is less likely to be attached now."""
        is_required = not self.is_free and self.required_head(word) is not None
        options: list[Option] = []
        best, opinion, path = offers.in_turn(rule, word, matches, is_required, options), self.opinion, None
        if best is not None:
            merit = max(best.weight, UNWEIGHED) if is_required else min(best.weight, rule.best_weight + LEEWAY)
            merit += 0.0 if opinion is None else opinion.worth(best.scored + self._unreadiness(word))
            best = best if merit > 0 and not offers.is_outbid(word, best) else None
        if self.watcher is not None and (is_required or rule.best_weight + LEEWAY > 0):
            self.watcher(word, options, best)
        if best is not None:
            self._taken, self._decision = best, offers.decision(word, best, self.keep_alternatives)
            self.focus, bindings = best.offer.focus, best.offer.bindings
            path = (self.complete(rule, bindings) if rule.branches else None) or [(rule, bindings)]
        self.extra = [None] * WINDOW_COUNT
        return path

    def fire(self, focus: Node, path: Path, score: float | None = None) -> RuleTry | None:
        option, decision, self._taken = self._taken, self._decision, None
        if option is None or decision is None:
            step = super().fire(focus, path, score)
        else:
            self.chosen_label = option.label
            step = super().fire(focus, path, option.merit if self._is_weighted else score)
            self.chosen_label = ""
            self._note(option.offer, decision)
        while self._readier:
            word = self._readier.pop()
            if word.active and word not in self._limits:
                self.refit(word, self.fit_of(word))
        return step

    def _note(self, offer: Offer, decision: Decision) -> None:
        if offer.word.active:
            self.stop(offer.rule, "was stopped: its earlier actions undid the attachment that it had offered")
            self.touched = -1
        else:
            for _, other, _ in offer.further:
                self.choices[self.words[other - 1]] = Decision(decision.score, decision.weight)
            self.choices[offer.word] = decision

    def _attach_the_rest(self, offers: Offers) -> Iterator[RuleTry]:
        queue = Queue(self.words, self.opinion, self.program.compiler.horizon)
        is_new_step = True
        while len(queue.waiting) > 1:
            if self.tries_all and is_new_step:
                offers.failures.clear()
                for index in queue.waiting:
                    self._choice(offers, self.words[index], False)
                is_new_step = False
                yield from offers.failures
            top = queue.top()
            if top is None:
                break
            index, priority = top
            word, choice = self.words[index], queue.known.get(index)
            if choice is None or not (choice.best or choice.is_required):
                found = self._choice(offers, word, choice is None)
                queue.learn(index, found)
                if self.finder is not None:
                    self.finder(word, found.options, None)
                continue
            if self.watcher is not None:
                self.watcher(word, choice.options, choice.best)
            step = self._make(offers, word, choice.best, priority) if choice.best else self._make_required(word, queue)
            queue.update(self.touched)
            is_new_step = True
            if step:
                yield step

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
                self.ignores_index = True  # it would go by bits that do not hold for the required words themselves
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
        offer = option.offer
        self._taken, self._decision = option, offers.decision(word, option, self.keep_alternatives)
        self.touched, self.focus = 0, offer.focus
        return self.fire(
            offer.focus, self.complete(offer.rule, offer.bindings) or [(offer.rule, offer.bindings)], priority
        )

    def _make_required(self, word: Node, queue: Queue) -> RuleTry | None:
        self.touched = 0
        if not self.make_required(word):
            queue.learn(word.id - 1, Choice(-inf, None, 0, []))
            return None
        return self.noted(self.verdicts.required[word.id].rule, word)
