"""How likely an arc is to be right, and a sentence to be sound."""

from __future__ import annotations

from collections.abc import Sequence
from math import exp, isfinite, log
from operator import mul
from typing import NamedTuple

from ucp.ground.manifest import Section
from ucp.ground.results import FALLBACK, Flaw, Word
from ucp.stages.cuparse.dtc.opinion import Opinion

_LEAST = 1e-4
_UNATTACHED = 0.02
_MOST_WEIGHT = 6.0
"""A greater weight is there to hold against a scorer, and does not make its rule right more often."""
_FLAW_SHARE = 0.25
"""How much of a flaw's cost counts against the log-probability of a word."""


class Calibration(NamedTuple):
    """An arc's log-odds are a constant, plus a share of its weights, plus a share of the scorer's log-odds."""

    rules: tuple[float, ...] = (0.0, 1.0)
    scorer: tuple[float, ...] = (0.0, 0.0, 1.0)


def read_calibration(dtc: Section) -> Calibration:
    table = dtc.section("confidence", Calibration._fields)
    found = Calibration()._asdict()
    for key in table.names() if table else ():
        assert table is not None
        numbers = table.value(key)
        is_list = isinstance(numbers, list) and len(numbers) == len(found[key])
        if not is_list or not all(type(number) in (int, float) and isfinite(number) for number in numbers):
            raise table.fault(key, f"'{key}' must be a list of {len(found[key])} numbers")
        found[key] = tuple(map(float, numbers))
    return Calibration(**found)


def evidence_for(word: Word, weight: float, opinion: Opinion | None) -> tuple[float, ...]:
    """What the numbers of a calibration are multiplied by."""
    weight = min(weight, _MOST_WEIGHT)
    if opinion is None:
        return 1.0, weight
    head = word.head or 0
    probability = opinion.probability(head, word.id, word.deprel or "") if head else opinion.heads[word.id - 1][0]
    probability = min(max(probability, _LEAST), 1 - _LEAST)
    return 1.0, weight, log(probability / (1 - probability))


def word_confidence(word: Word, weight: float, opinion: Opinion | None, calibration: Calibration) -> float:
    if word.required_by is not None and word.rule != FALLBACK:
        return 1.0
    if word.rule == FALLBACK and (word.head or opinion is None):
        return _UNATTACHED
    shares = calibration.scorer if opinion else calibration.rules
    odds: float = sum(map(mul, shares, evidence_for(word, weight, opinion)))
    return 1 / (1 + exp(-max(odds, -30.0)))


def sentence_confidence(words: Sequence[Word], flaws: Sequence[Flaw]) -> float:
    """The geometric mean over the words, so that length does not count."""
    total = sum([log(max(word.confidence or 0.0, _LEAST)) for word in words])
    return min(exp((total - _FLAW_SHARE * sum([flaw.cost for flaw in flaws])) / len(words)), 1.0)
