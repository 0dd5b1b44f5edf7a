"""Tests a reading against all the patterns of a dependency dictionary at once. A set of patterns is an integer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from formalism.casedependency.nodes import BRACKET, PAIR, PASSING
from ucp.ground.results import Features, Reading
from ucp.stages.casedependency.dictionary import (
    AttributeRequirement,
    DependencyDictionary,
    DependencyRule,
    Preference,
    ReadingPattern,
    cheapest,
)

_REMEMBERED = 20_000
_NOTHING: frozenset[str] = frozenset()


class Matches(NamedTuple):
    """The rules and preferences whose first pattern a reading matches, and those whose second it does."""

    first: int
    second: int


class Relations(NamedTuple):
    """What the rules allow between two readings."""

    rules: dict[str, DependencyRule]
    plain: tuple[str, ...]
    reserves: tuple[str, ...]
    """The relations that only a rule with `otherwise` gives, cheapest first."""


class _Patterns:
    def __init__(self, patterns: Sequence[ReadingPattern]) -> None:
        self._all = (1 << len(patterns)) - 1
        self._tests: dict[str, list[tuple[AttributeRequirement, int]]] = {}
        for number, pattern in enumerate(patterns):
            for requirement in pattern.requirements:
                self._tests.setdefault(requirement.attribute, []).append((requirement, 1 << number))
        self._failed = lru_cache(_REMEMBERED)(self._failed_anew)

    def matched_by(self, features: Features) -> int:
        failed = 0
        for attribute in self._tests:
            failed |= self._failed(attribute, features.get(attribute, _NOTHING))
        return self._all & ~failed

    def _failed_anew(self, attribute: str, value: frozenset[str]) -> int:
        features = {attribute: value}
        return sum({bit for requirement, bit in self._tests[attribute] if not requirement.holds(features)})


class Matcher:
    """The rules have the low bits, and the preferences those above them."""

    def __init__(self, dictionary: DependencyDictionary) -> None:
        self.dictionary = dictionary
        rules, preferences = dictionary.rules, dictionary.preferences
        self._firsts = _Patterns([each.dependent for each in rules] + [each.first for each in preferences])
        self._seconds = _Patterns([each.governor for each in rules] + [each.second for each in preferences])
        bits = {each: 1 << number for number, each in enumerate(preferences, len(rules))}
        self.rule_bits = (1 << len(rules)) - 1
        self._pairs = {
            (is_next, is_last): sum(
                bit
                for each, bit in bits.items()
                if each.kind == PAIR and is_next >= each.is_next and is_last >= each.is_last
            )
            for is_next in (False, True)
            for is_last in (False, True)
        }
        self._passings = sum(bit for each, bit in bits.items() if each.kind == PASSING)
        self.brackets = [(each, bit) for each, bit in bits.items() if each.kind == BRACKET]
        names = {name for each in preferences for name in each.same}
        self._same = {name: sum(bit for each, bit in bits.items() if name in each.same) for name in names}
        self.matches = lru_cache(_REMEMBERED)(self._matches)
        self.relations = lru_cache(_REMEMBERED)(self._relations)
        self.cost = lru_cache(_REMEMBERED)(self._cost)

    def pairs(self, dependent: Reading, governor: Reading, is_next: bool, is_last: bool) -> int:
        return self._between(dependent, governor, self._pairs[is_next, is_last])

    def passings(self, dependent: Reading, passed: Reading) -> int:
        return self._between(dependent, passed, self._passings)

    def preferences(self, bits: int) -> list[Preference]:
        return [self.dictionary.preferences[number] for number in _numbers(bits >> len(self.dictionary.rules))]

    def _between(self, one: Reading, other: Reading, bits: int) -> int:
        bits &= self.matches(one).first & self.matches(other).second
        for name, asking in self._same.items():
            if bits & asking and one.features.get(name, _NOTHING).isdisjoint(other.features.get(name, _NOTHING)):
                bits &= ~asking
        return bits

    def _matches(self, reading: Reading) -> Matches:
        return Matches(self._firsts.matched_by(reading.features), self._seconds.matched_by(reading.features))

    def _relations(self, bits: int) -> Relations:
        rules = cheapest(self.dictionary.rules[number] for number in _numbers(bits))
        plain = tuple(relation for relation, rule in rules.items() if not rule.otherwise)
        return Relations(rules, plain, tuple(relation for relation in rules if relation not in plain))

    def _cost(self, bits: int) -> int:
        return sum(each.cost for each in self.preferences(bits))


def _numbers(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
