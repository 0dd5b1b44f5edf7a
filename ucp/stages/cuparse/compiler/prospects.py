"""Which rules of a ranked group could make an offer of some merit in their turn, given how likely its arc is."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from math import exp
from typing import Final

from ucp.stages.cuparse.index import Fit, positions

LEEWAY: Final = 2.0
"""In a rule's turn, the weights of an arc add at most so much to the best that the rule itself can give."""
_MARGIN: Final = 0.999


def least_probability(best_weight: float, scale: float) -> float:
    """An arc that is no likelier than this has no merit in the rule's turn."""
    return 1 / (1 + exp(min((best_weight + LEEWAY) / scale, 700.0))) if scale > 0 else 0.0


class Prospects:
    """Sets of rules are bits. `best_weights` has a number for every rule of the stage."""

    def __init__(
        self, by_offset: Mapping[int, int], by_label: Mapping[str, int], best_weights: Sequence[float], scale: float
    ) -> None:
        every = (1 << len(best_weights)) - 1
        self._free = Fit(every & ~by_offset.get(-1, 0), every & ~by_offset.get(0, 0), every & ~by_offset.get(1, 0))
        self._by_label = {label: rules | by_label.get("", 0) for label, rules in by_label.items()}
        self._any_label = by_label.get("", 0)
        self.least = [least_probability(weight, scale) for weight in best_weights]
        offering = [number for rules in by_offset.values() for number in positions(rules)]
        offering.sort(key=best_weights.__getitem__, reverse=True)
        self._steps = [self.least[number] * _MARGIN for number in offering]
        self._below = [0]
        for number in offering:
            self._below.append(self._below[-1] | 1 << number)
        self.without_scorer = self.limits(sum([1 << each for each in offering if best_weights[each] + LEEWAY > 0]))

    def given(self, arcs: list[tuple[int, int, str, float]], others: float, readiness: float) -> Fit:
        """The limits of a word with these likely arcs, whose others are at most so likely."""
        steps, below = self._steps, self._below
        rules = below[bisect_left(steps, others * readiness)]
        for _, _, label, probability in arcs:
            rules |= below[bisect_left(steps, probability * readiness)] & self._by_label.get(label, self._any_label)
        return self.limits(rules) if rules else self._free

    def limits(self, rules: int) -> Fit:
        """What a word allows in each window, if of the rules that would attach it only these are worth trying."""
        free = self._free
        return Fit(free.on_left | rules, free.as_focus | rules, free.on_right | rules)
