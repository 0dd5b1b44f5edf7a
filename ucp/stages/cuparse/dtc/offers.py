"""The attachments that the rules of a ranked group offer one word, and the merit of each."""

from __future__ import annotations

from math import exp, inf, log1p
from typing import Final

from ucp.ground.results import Alternative, MeritTerm
from ucp.stages.cuparse.compiler.arc_weights import LARGE_FAVOUR
from ucp.stages.cuparse.compiler.parts import RankedGroup, RulePath
from ucp.stages.cuparse.compiler.strengths import Weight
from ucp.stages.cuparse.dtc.construction import Construction, Decision
from ucp.stages.cuparse.dtc.opinion import LEAST_PROBABILITY, Opinion
from ucp.stages.cuparse.nodes import WINDOW_COUNT, Bindings, Node
from ucp.stages.cuparse.tries import RuleTry

_ROUNDING: Final = 1e-3


class Offer:
    """One way in which a rule can attach a word. `nth_head` tells which of the rule's heads for it this is."""

    __slots__ = ("bindings", "focus", "further", "head", "labels", "nth_head", "rule", "word")

    def __init__(
        self, head: Node, word: Node, labels: tuple[str, ...], rule: RulePath, focus: Node, bindings: Bindings,
        nth_head: int,
    ) -> None:  # fmt: skip
        self.head = head
        self.word = word
        self.labels = labels
        self.rule = rule
        self.focus = focus
        self.bindings = bindings
        self.nth_head = nth_head
        self.further: list[tuple[int, int, str]] = []


class Option:
    """An offer with one of its labels. Its merit is the rules' weights plus the worth of the scorer's term."""

    __slots__ = ("label", "merit", "offer", "own", "scored", "weight", "weights")

    def __init__(self, offer: Offer, label: str, weights: tuple[Weight, ...], own: int) -> None:
        self.offer = offer
        self.label = label
        self.weights = weights
        self.own = own
        """How many of the weights are those of the rule itself, and not of the arc."""
        self.weight = self.merit = _total(weights)
        self.scored = 0.0


class Choice:
    """A word's best option. If there is none to show, `sureness` is what the best can at most have."""

    def __init__(self, sureness: float, best: Option | None, seen: int, options: list[Option]) -> None:
        self.sureness = sureness
        """A log-probability, by which the words take their turns."""
        self.best = best
        self.seen = seen
        """The words that had to be looked at, as bits. The choice holds until one of them changes."""
        self.options = options
        self.is_required = False
        """Whether no rule offers the word's required arc, so that the requirement would make it."""


class Offers:
    def __init__(self, tree: Construction, group: RankedGroup, opinion: Opinion | None, least: list[float]) -> None:
        """`least` has for each rule the probability that a head must exceed in its turn."""
        self._tree = tree
        self._least = least
        self._group = group
        self._opinion = opinion
        self._arc_weights = tree.program.standing.arc_weights
        self._ceiling = tree.program.standing.ceiling if opinion else inf
        self._is_weighted = tree.program.compiler.weighted
        self._is_even = not tree.program.compiler.weights
        self.failures: list[RuleTry] = []

    def favourite(self, word: Node) -> Choice | None:
        """Ask only whether a rule offers the scorer's favourite arc. Nothing, if that does not settle the matter."""
        opinion = self._opinion
        if opinion is None or word.id in self._tree.verdicts.required:
            return None
        head, label, runner_up = opinion.favourite(word.id)
        if opinion.term(head, word.id, label) <= runner_up:
            return None
        choice = self._choose(word, self._find(word, (head, label)), label, False)
        if choice.best is None:
            return Choice(runner_up, None, choice.seen, [])
        return choice if choice.best.merit > opinion.worth(runner_up) + self._ceiling else None

    def best(self, word: Node, in_full: bool = False) -> Choice:
        """Among equals, the likelier head wins, and then the earlier rule."""
        return self._choose(word, self._find(word), None, in_full)

    def in_turn(
        self, rule: RulePath, word: Node, matches: list[Bindings], is_required: bool, options: list[Option]
    ) -> Option | None:
        """The best of one rule's options, but for those to heads of which a scorer thinks too little."""
        least = -1.0 if is_required or self._opinion is None else self._least[rule.bit.bit_length() - 1]
        offers = self._offers(rule, word, matches, None, least)
        return self._weigh(word, offers, None, options, self._opinion is None) if offers else None

    def is_outbid(self, word: Node, option: Option) -> bool:
        """Whether an arc that has a large favour is on offer with more merit."""
        weights = self._arc_weights
        if not (weights.may_favour_largely(self._tree.bits_met) and weights.large & weights.around(word)):
            return False
        rivals = [each for each in self.best(word, True).options if each.merit > option.merit]
        return any(weight.value >= LARGE_FAVOUR for rival in rivals for weight in rival.weights[rival.own :])

    def decision(self, word: Node, winner: Option, in_full: bool) -> Decision:
        """With `in_full`, also its terms, and the other heads and labels on offer, best first."""
        if not in_full:
            return Decision(self._score(winner, word), winner.weight)
        losers: dict[tuple[int, str], Alternative] = {}
        for option in sorted(self.best(word, True).options, key=lambda each: (-each.merit, each.offer.rule.bit)):
            head, label = option.offer.head.id, option.label
            if (head, label) not in losers and (head, label) != (winner.offer.head.id, winner.label):
                score, terms = self._score(option, word), self._terms(option, word)
                losers[head, label] = Alternative(head, label, option.offer.rule.origin, score, terms)
        return Decision(self._score(winner, word), winner.weight, self._terms(winner, word), tuple(losers.values()))

    def _score(self, option: Option, word: Node) -> float:
        """In format 1 it is shown as a probability."""
        if self._is_weighted or self._opinion is None:
            return option.merit
        return self._opinion.probability(option.offer.head.id, word.id, option.label) * exp(min(option.weight, 50.0))

    def _terms(self, option: Option, word: Node) -> tuple[MeritTerm, ...]:
        terms = [weight.term for weight in option.weights if weight.value]
        if option.weight > self._ceiling:
            terms.append(MeritTerm(self._ceiling - option.weight, "ceiling", None, "the most that weights count for"))
        if self._opinion is not None and (terms or self._is_weighted):
            probability = exp(option.scored / self._opinion.scale)
            terms.append(
                MeritTerm(
                    self._opinion.worth(option.scored), "scorer", None, f"the scorer: probability {probability:.2g}"
                )
            )
        return tuple(terms)

    def _choose(self, word: Node, offers: list[Offer], only: str | None, in_full: bool) -> Choice:
        options: list[Option] = []
        tree, best = self._tree, self._weigh(word, offers, only, options, in_full or self._opinion is None)
        if best is None:
            return Choice(-inf, None, tree.seen, options)
        weight = max(best.weight, 0.0) if word.id in tree.verdicts.required else best.weight
        return Choice(best.scored + (log_odds_to_log(weight) if self._is_weighted else 0.0), best, tree.seen, options)

    def _weigh(
        self, word: Node, offers: list[Offer], only: str | None, options: list[Option], in_full: bool
    ) -> Option | None:
        """The best option. `options` gets the others too; unless `in_full`, not those that the scorer need not see."""
        tree, opinion, arc_weights = self._tree, self._opinion, self._arc_weights
        if len(offers) > 1:
            heads = opinion.heads[word.id - 1] if opinion else None
            offers.sort(key=lambda offer: (-heads[offer.head.id] if heads else 0.0, offer.rule.bit))
        among = arc_weights.around(word) if offers and arc_weights.weighers else 0
        best: Option | None = None
        for offer in offers:
            head, rule, most = offer.head, offer.rule, inf
            if opinion is not None and best is not None and not in_full:
                most = opinion.worth(opinion.head_term(head.id, word.id))
                if most + self._ceiling <= best.merit:
                    break
            own = None if rule.weighings else rule.weights
            for nth, label in enumerate(offer.labels):
                if (only is None or label == only) and (tree.is_free or tree.verdicts.permits(head.id, word.id, label)):
                    of_arc: tuple[Weight, ...] = ()
                    if among:
                        name = rule.origin.name
                        of_arc = arc_weights.of_offer(tree, among, head, word, label, name, offer.nth_head, nth)
                    if best is not None and rule.best_weight + _total(of_arc) + most < best.merit - _ROUNDING:
                        continue
                    own = self._weights_of(offer) if own is None else own
                    option = Option(offer, label, own + of_arc, len(own))
                    if opinion is not None:
                        if best is not None and option.weight + most < best.merit - _ROUNDING:
                            continue
                        option.scored = opinion.term(head.id, word.id, label)
                        for above, other, its_label in offer.further:
                            option.scored += opinion.term(above, other, its_label)
                        option.merit = min(option.weight, self._ceiling) + opinion.worth(option.scored)
                    options.append(option)
                    if best is None or option.merit > best.merit:
                        best = option
        tree.extra = [None] * WINDOW_COUNT
        return best

    def _weights_of(self, offer: Offer) -> tuple[Weight, ...]:
        tree, weights = self._tree, offer.rule.weights
        for weighing in offer.rule.weighings:
            tree.focus, tree.extra = offer.focus, offer.bindings[:]
            if weighing.holds(tree):
                weights += (weighing.weight,)
        return weights

    def _find(self, word: Node, arc: tuple[int, str] | None = None) -> list[Offer]:
        """Every way in which the rules can attach the word. Leaves in the tree's `seen` all that this depended on.

        Given a head and a label, it looks for those alone. Where no rule weighs more than another, the first will do.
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
            candidates = tree.indexed_rules(focus) & group_rules & among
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
                    found = self._offers(rule, word, matches, arc, -1.0)
                    offers += found
                    matches.clear()
                    tree.extra = [None] * WINDOW_COUNT
                    if arc and found and self._is_even:
                        among &= bit - 1
                        break
                elif tree.tries_all:
                    self.failures.append(tree.failed_step(rule))
                elif candidates:
                    candidates &= ~rule.sharers[tree.nodes_passed]
        tree.matches = None
        tree.seen |= _stretch(word, leftmost, rightmost)
        return offers

    def _offers(
        self, rule: RulePath, word: Node, matches: list[Bindings], arc: tuple[int, str] | None, least: float
    ) -> list[Offer]:
        tree, attachment, opinion = self._tree, rule.attachment, self._opinion
        assert attachment is not None
        offers = []
        heads: dict[Node, int] = {}
        for bindings in matches:
            tree.extra = bindings
            head = attachment.head(tree)
            assert head is not None
            nth_head = heads.setdefault(head, len(heads))
            if opinion is not None and least >= LEAST_PROBABILITY and opinion.heads[word.id - 1][head.id] <= least:
                continue
            if arc is None or (head.id == arc[0] and arc[1] in attachment.labels(tree)):
                offer = Offer(head, word, attachment.labels(tree), rule, tree.focus, bindings, nth_head)
                if not rule.further or self._add_further(offer):
                    offers.append(offer)
        return offers

    def _add_further(self, offer: Offer) -> bool:
        """An offer stands or falls with the other words that it attaches."""
        tree = self._tree
        for attachment in offer.rule.further:
            head, word = attachment.head(tree), attachment.dependent(tree)
            if head is not None and word is not None and word.active:
                if not (tree.is_free or tree.may_attach(head, word, attachment.labels)):
                    return False
                offer.further.append((head.id, word.id, attachment.labels(tree)[0]))
        return True


def _total(weights: tuple[Weight, ...]) -> float:
    total = 0.0
    for weight in weights:
        total += weight.value
    return total


def log_odds_to_log(weight: float) -> float:
    """The log-probability that has these log-odds."""
    return -log1p(exp(-weight)) if weight > 0 else weight - log1p(exp(weight))


def _stretch(word: Node, leftmost: int, rightmost: int) -> int:
    """The word and its neighbours on the active path up to these offsets, as bits."""
    bits, left, right = word.bit, word.prev, word.next
    while leftmost and left is not None:
        bits, left, leftmost = bits | left.bit, left.prev, leftmost + 1
    while rightmost and right is not None:
        bits, right, rightmost = bits | right.bit, right.next, rightmost - 1
    return bits
