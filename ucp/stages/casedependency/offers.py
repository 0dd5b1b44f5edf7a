"""The arcs that the dictionary offers in one sentence, and what each costs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formalism.diagnostics import Position
from ucp.ground.results import FALLBACK, MeritTerm, Origin, Reading, Segment
from ucp.stages.casedependency.dictionary import DependencyRule, Preference, ReadingPattern, RootRule
from ucp.stages.casedependency.matching import Matcher, Relations
from ucp.stages.casedependency.parse_list import PhraseReading
from ucp.stages.casedependency.structures import Dependency

UNSPECIFIED = "dep"
"""The relation of an arc that no rule built."""
_FALLBACK_COST = 10**8
_NOWHERE = Origin(FALLBACK, Position("", 0))
FALLBACK_ARC = DependencyRule(_NOWHERE, ReadingPattern(), UNSPECIFIED, ReadingPattern(), _FALLBACK_COST, otherwise=True)
FALLBACK_ROOT = RootRule(_NOWHERE, ReadingPattern(), _FALLBACK_COST)

Pair = tuple[PhraseReading, PhraseReading]
Stretch = tuple[int, int]
"""A first and a last phrase, which count from 0."""


class Offer(NamedTuple):
    """What may hold between a dependent and a governor."""

    relations: Relations
    cost: int
    """Of the dependent's reading and of the preferences: what all the relations share."""


class Offers:
    def __init__(
        self, matcher: Matcher, segments: Sequence[Segment], score_cost: float, brackets: Sequence[Stretch] = ()
    ) -> None:
        """`score_cost` is what a reading costs for each point that it scores below the best of its phrase."""
        self.matcher, self.segments, self._brackets = matcher, segments, brackets
        self.last = len(segments) - 1
        self.nodes = [[PhraseReading(at, n) for n in range(len(each.readings))] for at, each in enumerate(segments)]
        self._reading_costs = {
            node: round(score_cost * (max(each.score for each in segment.readings) - self.reading(node).score))
            for segment, nodes in zip(segments, self.nodes, strict=True)
            for node in nodes
        }
        self._stretches = list(self._bracketed_by_the_text())
        self.arcs: dict[Pair, Offer] = {}
        for nodes in self.nodes:
            for node in nodes:
                self._add_governors(node)
        for phrase, segment in enumerate(segments):
            if segment.required_arc and segment.required_arc[0]:
                self._keep_only(phrase, segment.required_arc[0] - 1, segment.required_arc[1])
        ends = ((node, matcher.dictionary.root(self.reading(node).features)) for at in self.nodes[-1:] for node in at)
        self.roots = {node: rule for node, rule in ends if rule}

    def reading(self, node: PhraseReading) -> Reading:
        return self.segments[node.phrase].readings[node.reading]

    def reading_cost(self, node: PhraseReading) -> int:
        return self._reading_costs[node]

    def rule(self, dependency: Dependency) -> DependencyRule:
        return self.arcs[dependency[:2]].relations.rules[dependency.relation]

    def cost(self, dependency: Dependency) -> int:
        offer = self.arcs[dependency[:2]]
        rule = offer.relations.rules[dependency.relation]
        return offer.cost + rule.cost + self._distance(rule, dependency[:2])

    def cheapest(self, pair: Pair) -> Dependency:
        """As if the governor had every relation free."""
        relations = self.arcs[pair].relations
        choices = [Dependency(*pair, relation) for relation in relations.plain or relations.reserves[:1]]
        return min(choices, key=self.cost) if len(choices) > 1 else choices[0]

    def least_cost(self, pair: Pair) -> int:
        relations, cost = self.arcs[pair]
        return cost + min([rule.cost + self._distance(rule, pair) for rule in relations.rules.values()])

    def root_cost(self, node: PhraseReading) -> int:
        return self._reading_costs[node] + self.roots[node].cost

    def add_fallbacks(self) -> None:
        """At a cost above all others, let any arc go without a rule, and any phrase depend on the nearest it may."""
        none = Relations({}, (), ())
        for phrase in range(self.last):
            later = (at for at in range(phrase + 1, self.last + 1) if self._keeps_brackets(phrase, at))
            for governor in self.nodes[next(later, phrase)]:
                for node in self.nodes[phrase] if governor.phrase > phrase else ():
                    self.arcs.setdefault((node, governor), Offer(none, self._reading_costs[node]))
        for pair, ((rules, plain, reserves), cost) in self.arcs.items():
            if UNSPECIFIED not in rules:
                self.arcs[pair] = Offer(
                    Relations(rules | {UNSPECIFIED: FALLBACK_ARC}, plain, (*reserves, UNSPECIFIED)), cost
                )
        self.roots = dict.fromkeys(self.nodes[-1], FALLBACK_ROOT) | self.roots

    def preferences(self, dependent: PhraseReading, governor: PhraseReading) -> Iterator[tuple[Preference, str]]:
        """Each preference as often as it counts for an arc, with the phrase that it is about."""
        matcher, reading, (start, end) = self.matcher, self.reading(dependent), (dependent.phrase, governor.phrase)
        for each in matcher.preferences(
            matcher.pairs(reading, self.reading(governor), end == start + 1, end == self.last)
        ):
            yield each, ""
        for passed in self.segments[start + 1 : end]:
            for each in matcher.preferences(matcher.passings(reading, passed.readings[0])):
                yield each, f"past {passed.form}"
        for each, stretch in self._stretches:
            if _breaks(stretch, start, end):
                yield each, f"from {self.segments[stretch[0]].form}"

    def terms(self, dependency: Dependency) -> tuple[MeritTerm, ...]:
        """The parts of an arc's cost, as merits."""
        rule, pair = self.rule(dependency), dependency[:2]
        if rule is FALLBACK_ARC:
            return ()
        terms = [
            MeritTerm(-rule.cost, *rule.origin, "the rule"),
            MeritTerm(-self._distance(rule, dependency[:2]), "distance", about="distance"),
            MeritTerm(-self._reading_costs[dependency.dependent], "reading", about="its reading"),
            *(MeritTerm(-each.cost, *each.origin, about) for each, about in self.preferences(*pair)),
        ]
        return tuple(term for term in terms if term.value or term is terms[0])

    def _distance(self, rule: DependencyRule, pair: Pair) -> int:
        """The phrases between the governor and where the dependent would like it."""
        dependent, governor = pair
        return self.last - governor.phrase if rule.far else governor.phrase - dependent.phrase - 1

    def _add_governors(self, node: PhraseReading) -> None:
        matcher, reading, start = self.matcher, self.reading(node), node.phrase
        rules, so_far = matcher.matches(reading).first & matcher.rule_bits, self._reading_costs[node]
        for end in range(start + 1, self.last + 1) if rules else ():
            readings = self.segments[end].readings
            if not self._brackets or self._keeps_brackets(start, end):
                shared = so_far + sum(each.cost for each, stretch in self._stretches if _breaks(stretch, start, end))
                for governor, other in zip(self.nodes[end], readings, strict=True):
                    if bits := rules & matcher.matches(other).second:
                        cost = matcher.cost(matcher.pairs(reading, other, end == start + 1, end == self.last))
                        self.arcs[node, governor] = Offer(matcher.relations(bits), shared + cost)
            if readings:
                so_far += matcher.cost(matcher.passings(reading, readings[0]))

    def _keep_only(self, phrase: int, governor: int, relation: str | None) -> None:
        """A required arc that some rule offers is the phrase's only one."""
        own = {pair: offer for pair, offer in self.arcs.items() if pair[0].phrase == phrase}
        kept = {pair: offer for pair, offer in own.items() if pair[1].phrase == governor}
        named = {
            pair: Offer(Relations({relation: offer.relations.rules[relation]}, (relation,), ()), offer.cost)
            for pair, offer in kept.items()
            if relation and relation in offer.relations.rules
        }
        if kept:
            self.arcs = {pair: offer for pair, offer in self.arcs.items() if pair not in own} | (named or kept)

    def _keeps_brackets(self, start: int, end: int) -> bool:
        return not any(_breaks(stretch, start, end) for stretch in self._brackets)

    def _bracketed_by_the_text(self) -> Iterator[tuple[Preference, Stretch]]:
        """A phrase that closes does so for the latest that opened."""
        for preference, bit in self.matcher.brackets:
            opened = []
            for phrase, segment in enumerate(self.segments):
                for matches in map(self.matcher.matches, segment.readings[:1]):
                    if matches.first & bit:
                        opened.append(phrase)
                    if matches.second & bit and opened:
                        yield preference, (opened.pop(), phrase)


def _breaks(stretch: Stretch, dependent: int, governor: int) -> bool:
    """A stretch is one subtree, and nothing more, if only its last phrase has arcs with phrases outside it."""
    first, last = stretch
    return dependent < first <= governor < last or first <= dependent < last < governor
