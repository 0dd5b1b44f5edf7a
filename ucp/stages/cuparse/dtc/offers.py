"""The attachments that the rules of a ranked group offer one word, and the best of them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ucp.ground.results import Alternative
from ucp.stages.cuparse.compiler.program import RankedGroup, RulePath
from ucp.stages.cuparse.dtc.construction import Construction
from ucp.stages.cuparse.nodes import EXTRA_WINDOWS, Bindings, Node
from ucp.stages.cuparse.tries import RuleTry

if TYPE_CHECKING:
    from ucp.ground.scores import Scores

LEAST_PROBABILITY = 1e-9
"""Stands in for a smaller or missing one, so that whatever a rule offers can be made."""


class Offer:
    def __init__(self, head: int, labels: tuple[str, ...], rule: RulePath, focus: Node, bindings: Bindings) -> None:
        self.head = head
        self.labels = labels
        self.rule = rule
        self.focus = focus
        self.bindings = bindings


class Choice:
    """A word's best offer. If there is none to show, `probability` is what the best can at most have."""

    def __init__(self, probability: float, best: Offer | None, label: str, seen: int) -> None:
        self.probability = probability
        self.best = best
        self.label = label
        self.seen = seen
        """The words that had to be looked at, as bits. The choice holds until one of them changes."""


class Offers:
    def __init__(self, tree: Construction, group: RankedGroup, scores: Scores) -> None:
        self._tree = tree
        self._group = group
        self._scores = scores
        self._heads = scores.heads
        self._labels: dict[tuple[int, int], Mapping[str, float]] = {}
        self._favourites: dict[int, tuple[int, str, float]] = {}
        self.failures: list[RuleTry] = []

    def probability(self, head: int, dependent: int, label: str) -> float:
        of_label = self._label_probabilities(head, dependent).get(label, 0)
        return max(self._heads[dependent - 1][head], LEAST_PROBABILITY) * max(of_label, LEAST_PROBABILITY)

    def _label_probabilities(self, head: int, dependent: int) -> Mapping[str, float]:
        labels = self._labels.get((head, dependent))
        if labels is None:
            labels = self._labels[head, dependent] = self._scores.labels(head, dependent)
        return labels

    def favourite(self, word: Node) -> Choice | None:
        """Ask only whether a rule offers the scorer's favourite arc. Nothing, if it has no clear favourite."""
        if word.id not in self._favourites:
            self._favourites[word.id] = self._find_favourite(word.id)
        head, label, runner_up = self._favourites[word.id]
        probability = self.probability(head, word.id, label)
        if probability <= runner_up:
            return None
        best = min(self._find(word, (head, label)), key=_rule_number, default=None)
        return Choice(probability if best else runner_up, best, label, self._tree.seen)

    def _find_favourite(self, dependent: int) -> tuple[int, str, float]:
        """The likeliest head, its likeliest label, and a probability that no other arc can exceed."""
        heads = self._heads[dependent - 1]
        head, runner_up = _best_two(list(heads[1:]))
        labels = self._label_probabilities(head + 1, dependent)
        number, other_label = _best_two(list(labels.values()))
        label = list(labels)[number] if labels else ""
        return head + 1, label, max(runner_up, max(heads[head + 1], LEAST_PROBABILITY) * other_label)

    def best(self, word: Node) -> Choice:
        """Among equals, the likelier head wins, and then the earlier rule."""
        heads = self._heads[word.id - 1]
        top, top_label, best = 0.0, "", None
        for offer in sorted(self._find(word), key=lambda offer: (-heads[offer.head], offer.rule.bit)):
            if max(heads[offer.head], LEAST_PROBABILITY) <= top:
                break
            for label in offer.labels:
                probability = self.probability(offer.head, word.id, label)
                if probability > top:
                    top, top_label, best = probability, label, offer
        return Choice(top, best, top_label, self._tree.seen)

    def losers(self, word: Node, winner: tuple[int, str]) -> tuple[Alternative, ...]:
        """The other heads and labels on offer, best first."""
        found: dict[tuple[int, str], Alternative] = {}
        for offer in sorted(self._find(word), key=_rule_number):
            head, rule = offer.head, offer.rule
            for label in offer.labels:
                if (head, label) not in found and (head, label) != winner:
                    found[head, label] = Alternative(head, label, rule.origin, self.probability(head, word.id, label))
        return tuple(sorted(found.values(), key=lambda loser: -loser.score))

    def _find(self, word: Node, arc: tuple[int, str] | None = None) -> list[Offer]:
        """Every way in which the rules can attach the word. Leaves in the tree's `seen` all that this depended on.

        Given a head and a label, it looks for those alone, and only until the first rule that offers them is known.
        """
        tree, rules, by_label = self._tree, self._tree.program.rules, self._group.rules_by_label
        among = by_label.get(arc[1], 0) | by_label.get("", 0) if arc else -1
        offers: list[Offer] = []
        matches: list[Bindings] = []
        tree.matches = matches
        tree.seen = leftmost = rightmost = 0
        among &= ~tree.stopped
        for offset, group_rules in self._group.rules_by_offset.items():
            if not group_rules & among:
                continue
            leftmost, rightmost = min(leftmost, -offset - 1), max(rightmost, 1 - offset)
            focus = word.neighbour(-offset)
            if focus is None:
                continue
            tree.focus = focus
            candidates = focus.candidates & group_rules & among
            while candidates:
                bit = candidates & -candidates
                candidates ^= bit
                rule = rules[bit.bit_length() - 1]
                if rule.offsets[0] < -1 or rule.offsets[-1] > 1:
                    leftmost = min(leftmost, rule.offsets[0] - offset)
                    rightmost = max(rightmost, rule.offsets[-1] - offset)
                tree.nodes_passed = 0
                rule.matches(tree)
                if matches:
                    found = self._offers(rule, matches, arc)
                    offers += found
                    matches.clear()
                    tree.extra = [None] * len(EXTRA_WINDOWS)
                    if arc and found:
                        among &= bit - 1
                        break
                elif tree.tries_all:
                    self.failures.append(tree.failed_step(rule))
                elif candidates:
                    candidates &= ~rule.sharers[tree.nodes_passed]
        tree.matches = None
        tree.seen |= _stretch(word, leftmost, rightmost)
        return offers

    def _offers(self, rule: RulePath, matches: list[Bindings], arc: tuple[int, str] | None) -> list[Offer]:
        tree, attachment = self._tree, rule.attachment
        assert attachment is not None
        offers = []
        for bindings in matches:
            tree.extra = bindings
            head = attachment.head(tree)
            assert head is not None
            if arc is None or (head.id == arc[0] and arc[1] in attachment.labels(tree)):
                offers.append(Offer(head.id, attachment.labels(tree), rule, tree.focus, bindings))
        return offers


def _best_two(probabilities: list[float]) -> tuple[int, float]:
    """Where the first of the highest is, and what the others have at most."""
    place, best, second = 0, -1.0, LEAST_PROBABILITY
    for index, probability in enumerate(probabilities):
        if probability > best:
            place, best, second = index, probability, max(best, second)
        elif probability > second:
            second = probability
    return place, second


def _rule_number(offer: Offer) -> int:
    return offer.rule.bit


def _stretch(word: Node, leftmost: int, rightmost: int) -> int:
    """The word and its neighbours on the active path up to these offsets, as bits."""
    bits, left, right = word.bit, word.prev, word.next
    while leftmost and left is not None:
        bits, left, leftmost = bits | left.bit, left.prev, leftmost + 1
    while rightmost and right is not None:
        bits, right, rightmost = bits | right.bit, right.next, rightmost - 1
    return bits
