"""A ranked group: the rules offer attachments, and their merits decide which are made.

Where weights choose, each link first has its turn, in which it makes the offers whose merit is above zero. Then all the
rules offer at once: each word that is left takes its best offer, and the surest word goes first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import inf

from ucp.ground.results import Reading, Segment
from ucp.stages.cuparse.compiler.parts import RankedGroup, RulePath, WindowProgram
from ucp.stages.cuparse.compiler.strengths import UNWEIGHED
from ucp.stages.cuparse.control import Path, Trace
from ucp.stages.cuparse.dtc.construction import Construction, Decision
from ucp.stages.cuparse.dtc.offers import Choice, Offers, Option, log_odds_to_log
from ucp.stages.cuparse.dtc.opinion import Opinion
from ucp.stages.cuparse.dtc.queue import Queue
from ucp.stages.cuparse.dtc.verdicts import Verdicts
from ucp.stages.cuparse.nodes import EXTRA_WINDOWS, Bindings, Node
from ucp.stages.cuparse.tries import RuleTry

_LEEWAY = 2.0
"""In a rule's turn, the weights of an arc add at most so much to the best that the rule itself can give."""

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
        self.watcher: Watcher | None = None
        self._in_turns: Offers | None = None
        self._taken: tuple[Node, Option, Decision] | None = None

    def rank(self, group: RankedGroup) -> Iterator[RuleTry]:
        self._reserve()
        offers = self._in_turns = Offers(self, group, self.opinion)
        yield from self.follow(group.turns)
        self._in_turns = None
        if self.start is not self.end:
            yield from self._attach_the_rest(offers)
        self._reserved.clear()

    def find_path(self, focus: Node, candidates: int, failures: list[RuleTry]) -> Path | None:
        """In a ranked group, a path that attaches succeeds only if it has an offer of some merit."""
        offers = self._in_turns
        if offers is None:
            return super().find_path(focus, candidates, failures)
        candidates &= ~self.stopped
        while candidates:
            bit = candidates & -candidates
            candidates ^= bit
            rule = self.rules[bit.bit_length() - 1]
            if rule.attachment is None or rule.attachment.offset is None:
                if path := super().find_path(focus, bit, failures):
                    return path
                continue
            word = focus.neighbour(rule.attachment.offset)
            if word is None:
                continue
            if self._is_hopeless(rule, word):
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

    def _is_hopeless(self, rule: RulePath, word: Node) -> bool:
        """Whether no offer of the rule's could have any merit. That spares most rules from being tried."""
        opinion, most = self.opinion, rule.best_weight + _LEEWAY
        if self.tries_all or (not self.is_free and word.id in self.verdicts.required):
            return False
        if opinion is None:
            return most <= 0
        head, label, runner_up = opinion.favourite(word.id)
        labels = rule.attachment.fixed_labels if rule.attachment else None
        term = opinion.head_term(head, word.id) if labels is None or label in labels else runner_up
        return most + opinion.worth(term) <= 0 or most + opinion.worth(term + self._unreadiness(word)) <= 0

    def _unreadiness(self, word: Node) -> float:
        """The scorer's term for the word's having all its dependents."""
        term = 0.0
        if self.opinion is not None:
            for other, each in self.opinion.claims_on(word.id):
                if self.words[other - 1].active:
                    term += each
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
        is_required, most = not self.is_free and self.required_head(word) is not None, rule.best_weight + _LEEWAY
        options = offers.in_turn(rule, word, matches, -inf if is_required else -most)
        best: Option | None = None
        for option in options:
            if best is None or option.merit > best.merit:
                best = option
        if best is not None:
            merit = max(best.weight, UNWEIGHED) if is_required else min(best.weight, most)
            merit += self.opinion.worth(best.scored + self._unreadiness(word)) if self.opinion else 0.0
            best = best if merit > 0 and not offers.is_outbid(word, best) else None
        if self.watcher is not None:
            self.watcher(word, options, best)
        path = None
        if best is not None:
            self._taken = word, best, offers.decision(word, best, self.keep_alternatives)
            self.focus = best.offer.focus
            path = self.complete(rule, best.offer.bindings) or [(rule, best.offer.bindings)]
        self.extra = [None] * len(EXTRA_WINDOWS)
        return path

    def fire(self, focus: Node, path: Path, score: float | None = None) -> RuleTry | None:
        taken, self._taken = self._taken, None
        if taken is None:
            return super().fire(focus, path, score)
        word, option, decision = taken
        self.chosen_label = option.label
        step = super().fire(focus, path, option.merit if self.program.compiler.weighted else score)
        self.chosen_label = ""
        if word.active:
            self.stop(option.offer.rule, "was stopped: its earlier actions undid the attachment that it had offered")
            self.touched = -1
        else:
            for _, other, _ in option.offer.further:
                self.choices[self.words[other - 1]] = Decision(decision.score, decision.weight)
            self.choices[word] = decision
        return step

    def renew_candidates(self, node: Node) -> None:
        if self._reserved:  # the index would go by bits that do not hold for the required words themselves
            node.candidates = self.possible = -1
        else:
            super().renew_candidates(node)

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
                queue.learn(index, self._choice(offers, word, choice is None))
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
        self._taken = word, option, offers.decision(word, option, self.keep_alternatives)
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
