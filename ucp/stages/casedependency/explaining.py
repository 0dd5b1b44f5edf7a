"""What stopped the rules of a dependency dictionary."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations, product

from ucp.ground.results import Origin, Reading, Segment
from ucp.ground.showing.account import Record, TreeAccount
from ucp.ground.showing.attempts import Attempt, Stop, furthest
from ucp.ground.showing.page import quoted
from ucp.stages.casedependency.dictionary import AttributeRequirement, DependencyDictionary, ReadingPattern

_SHOWN = 3
_STAGE = "case-dependency"
_Side = tuple[ReadingPattern, Segment]


class DependencyAccount(TreeAccount):
    """Each rule on each phrase and a later one, and each root rule on the last. Phrases count from 1."""

    def __init__(self, record: Record, dictionary: DependencyDictionary) -> None:
        super().__init__(record)
        self._dictionary = dictionary

    def failures(self, words: Collection[int]) -> list[Attempt]:
        if self.sentence.status not in ("no-parse", "partial") or self.record.unknown:
            return []
        return self.touching(furthest(self._stranded(), _SHOWN), words)

    def attempts(self, rule: str | None, words: Collection[int]) -> list[Attempt]:
        """Unless a rule is named, only those that are meant for such a dependent."""
        if self.sentence.status not in ("ok", "partial", "no-parse"):
            return []
        places = [*combinations(range(1, len(self.segments) + 1), 2), (len(self.segments),)]
        attempts = (each for place in places if set(words) <= set(place) for each in self._failures(place, rule))
        return [each for each in attempts if rule or each.stop.is_apt]

    def _stranded(self) -> list[Attempt]:
        """The attempts of the last phrase that no rule lets depend on any later one, or end the sentence."""
        last = len(self.segments)
        for word in range(last, 0, -1):
            places: list[tuple[int, ...]] = [(word, later) for later in range(word + 1, last + 1)] or [(word,)]
            if all(stop for place in places for _, stop in self._outcomes(place, None)):
                return [each for place in places for each in self._failures(place, None) if each.stop.is_apt]
        return []

    def _failures(self, place: tuple[int, ...], rule: str | None) -> Iterator[Attempt]:
        text = " ".join(self.segments[word - 1].form for word in place)
        span = place[0] - 1, place[0]  # the dependent only: a far governor is no further progress
        for origin, stop in self._outcomes(place, rule):
            if stop:
                yield Attempt(_STAGE, origin.name, text, stop, span, frozenset([origin.name]))

    def _outcomes(self, place: tuple[int, ...], rule: str | None) -> Iterator[tuple[Origin, Stop | None]]:
        rules: list[tuple[Origin, tuple[ReadingPattern, ...]]]
        if len(place) == 1:
            rules = [(each.origin, (each.pattern,)) for each in self._dictionary.roots]
        else:
            rules = [(each.origin, (each.dependent, each.governor)) for each in self._dictionary.rules]
        segments = [self.segments[word - 1] for word in place]
        for origin, patterns in rules:
            if rule in (None, origin.name):
                yield origin, _stop(origin, list(zip(patterns, segments, strict=True)))


def _stop(origin: Origin, sides: list[_Side]) -> Stop | None:
    """The failure of the readings that got furthest. None if some readings meet the rule."""
    stops = []
    for readings in product(*(segment.readings for _, segment in sides)):
        tests = [
            (requirement, segment, reading)
            for (pattern, segment), reading in zip(sides, readings, strict=True)
            for requirement in pattern.requirements
        ]
        passed = next((at for at, (test, _, reading) in enumerate(tests) if not test.holds(reading.features)), None)
        if passed is None:
            return None
        is_apt = tests[passed][1] is sides[-1][1]
        reason = _reason(*tests[passed])
        stops.append(Stop(reason, origin.position, len(origin.name), origin.name, passed, is_apt=is_apt))
    return max(stops, key=lambda stop: stop.progress)


def _reason(requirement: AttributeRequirement, segment: Segment, reading: Reading) -> str:
    name, wanted = requirement.attribute, "|".join(sorted(requirement.atoms))
    value = "|".join(sorted(reading.features.get(name, ())))
    fact = f"{quoted(segment.form)} has " + (f"{name} {value}" if value else f"no {name}")
    if not requirement.wanted:
        return f"{fact}, which the rule forbids"
    return fact + f", but the rule wants {wanted}" * bool(wanted)
