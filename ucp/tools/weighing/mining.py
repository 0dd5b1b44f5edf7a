"""Finds the few conjunctions of plain tests that best decide some contests, and a weight for each."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ucp.tools.weighing.contests import Numbers, minimised

Indexes = NDArray[np.intp]
Table = NDArray[np.int32]
"""A row for each option, with the numbers of the tests that it passes, and 0 in the places that are left."""
Conjunction = tuple[int, ...]
_Test = TypeVar("_Test", bound=Hashable)

_BLOCK = 1024
_SMOOTHING = 2.5
"""So much evidence against every candidate keeps single cases from becoming rules."""
_SAMPLED = 0.08
_CHILDREN = 4
_NEGLIGIBLE = 3e-3


class Numbering(Generic[_Test]):
    """Numbers the tests from 1."""

    def __init__(self) -> None:
        self.numbers: dict[_Test, int] = {}
        self._tests: list[_Test] = []

    def __call__(self, test: _Test) -> int:
        number = self.numbers.get(test)
        if number is None:
            self._tests.append(test)
            number = self.numbers[test] = len(self._tests)
        return number

    def tests(self, conjunction: Conjunction) -> list[_Test]:
        return [self._tests[number - 1] for number in conjunction]


def matches(table: Table, conjunctions: Sequence[Conjunction]) -> tuple[Indexes, Indexes]:
    """Each conjunction, by its index and in their order, with each row that passes it."""
    if not conjunctions or not len(table):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    width = max(map(len, conjunctions))
    used, parts = np.unique([each + each[:1] * (width - len(each)) for each in conjunctions], return_inverse=True)
    place = np.full(int(used[-1]) + 2, len(used) * _BLOCK)
    place[used] = np.arange(len(used)) * _BLOCK
    packed = []
    for start in range(0, len(table), _BLOCK):  # a block stays in the processor's cache
        cells = place.take(table[start : start + _BLOCK], mode="clip")
        cells += np.arange(len(cells))[:, None]
        passed = np.zeros((len(used) + 1, _BLOCK), bool)
        passed.ravel()[cells.ravel()] = True
        packed.append(np.packbits(passed, axis=1))
    bits, columns = np.concatenate(packed, axis=1), parts.reshape(-1, width).T
    found = bits[columns[0]]
    for column in columns[1:]:
        found &= bits[column]
    at = np.flatnonzero(found != 0)
    set_bits = np.flatnonzero(np.unpackbits(found.ravel()[at]).view(bool))
    which, byte = at // found.shape[1], set_bits >> 3
    return which[byte], ((at - which * found.shape[1]) * 8)[byte] + (set_bits & 7)


class Trials(NamedTuple):
    """Contests that may share options. An entry is an option's taking part in a contest."""

    table: Table
    offsets: Numbers
    """For each option, the part of its merit that is not fitted."""
    option: Indexes
    contest: Indexes
    is_right: NDArray[np.bool_]
    """These three describe the entries. Each contest has a right one."""
    stakes: Numbers

    def outcome(self, merits: Numbers) -> tuple[float, Numbers]:
        """The loss, and its slope for each option: above zero where the option has too much merit."""
        odds = np.exp(np.clip(merits + self.offsets, -60, 60))[self.option]
        right = odds * self.is_right
        of_all, of_right = np.bincount(self.contest, odds), np.bincount(self.contest, right)
        slopes = odds * (self.stakes / of_all)[self.contest] - right * (self.stakes / of_right)[self.contest]
        loss = float((self.stakes * np.log(of_all / of_right)).sum())
        return loss, np.bincount(self.option, slopes, len(self.table)).astype(float)

    def without_hopeless(self, merits: Numbers) -> Trials:
        """Most options lose by far, and only cost time."""
        odds = np.exp(np.clip(merits + self.offsets, -60, 60))[self.option]
        is_rival = ~self.is_right & (odds > _NEGLIGIBLE * np.bincount(self.contest, odds)[self.contest])
        is_open = np.bincount(self.contest, is_rival) > 0
        kept = (is_rival | self.is_right) & is_open[self.contest]
        rows, option = np.unique(self.option[kept], return_inverse=True)
        contest = (np.cumsum(is_open) - 1)[self.contest[kept]]
        return Trials(self.table[rows], self.offsets[rows], option, contest, self.is_right[kept], self.stakes[is_open])


class Model:
    """Weighted conjunctions. The first are given, and are never dropped."""

    def __init__(self, given: Sequence[Conjunction] = (), stiffness: float = 1.0, longest: int = 4) -> None:
        self.conjunctions = list(given)
        self.weights: Numbers = np.zeros(len(given))
        self.priors: Numbers = np.zeros(len(given))
        self._given, self._stiffness, self._longest = len(given), stiffness, longest

    def merits(self, table: Table) -> Numbers:
        which, rows = matches(table, self.conjunctions)
        return np.bincount(rows, self.weights[which], len(table)).astype(float)

    def mined(self) -> list[tuple[Conjunction, float]]:
        return list(zip(self.conjunctions[self._given :], map(float, self.weights[self._given :]), strict=True))

    def fit(self, trials: Trials, steps: int) -> Numbers:
        """Gives the slopes that are left."""
        which, rows = matches(trials.table, self.conjunctions)
        count, size = len(self.weights), len(trials.table)
        priors = np.concatenate([self.priors, np.zeros(count - self._given)])

        def outcome(weights: Numbers) -> tuple[float, Numbers]:
            return trials.outcome(np.bincount(rows, weights[which], size).astype(float))

        spread = 1 / np.sqrt(self._stiffness + np.bincount(which, abs(outcome(self.weights)[1])[rows], count) / 3)

        def loss(point: Numbers) -> tuple[float, Numbers]:
            value, slopes = outcome(point * spread)
            pull = point * spread - priors
            slope = np.bincount(which, slopes[rows], count) + self._stiffness * pull
            return value + self._stiffness * float((pull * pull).sum()) / 2, slope * spread

        if count:
            self.weights = minimised(loss, self.weights / spread, steps) * spread
        return outcome(self.weights)[1]

    def grow(self, trials: Trials, slopes: Numbers, seeds: Iterable[Conjunction], most: int, least_gain: float) -> None:
        """Add at most so many. Each is a seed or a conjunction of the model, alone or with one more test."""
        slopes = np.clip(slopes, -1, 1)
        share = np.minimum(abs(slopes) / _SAMPLED, 1)
        sample = np.flatnonzero(np.diff(np.floor(np.cumsum(share)), prepend=0))
        parents = [each for each in dict.fromkeys([*seeds, *self.conjunctions]) if len(each) < self._longest]
        table, slopes = trials.table[sample], slopes[sample] / share[sample]
        candidates = self._candidates(table, slopes, parents, least_gain)[: 12 * most]
        which, rows = matches(table, candidates)
        rows_of = np.split(rows, np.searchsorted(which, np.arange(1, len(candidates))))
        gains = np.array([_gain(slopes[rows_of[at]], len(each)) for at, each in enumerate(candidates)])
        added: list[float] = []
        while len(added) < most and len(gains) and gains.max() > least_gain:
            best = int(gains.argmax())
            own = slopes[rows_of[best]]
            gains[best] = _gain(own, len(candidates[best]))  # those added before may have explained it
            if gains[best] >= gains.max() and gains[best] > least_gain:
                over, under = float(own[own > 0].sum()), -float(own[own < 0].sum())
                step = float(np.log((under + _SMOOTHING / 2) / (over + _SMOOTHING / 2))) / 2
                slopes[rows_of[best]] *= np.exp(step * np.sign(own))
                self.conjunctions.append(candidates[best])
                added.append(step)
                gains[best] = 0
        self.weights = np.concatenate([self.weights, added])

    def prune(self, trials: Trials, slopes: Numbers, most: int, least_worth: float) -> None:
        """Keep at most so many of the mined ones: those that would be missed most."""
        which, rows = matches(trials.table, self.conjunctions)
        count, slopes = len(self.weights), np.clip(slopes, -1, 1)
        changed = abs(slopes[rows]) * np.expm1(-self.weights[which] * np.sign(slopes[rows]))
        worth = np.bincount(which, np.sign(changed) * np.log1p(abs(changed)), count)[self._given :]
        best = np.argsort(-worth, kind="stable")[:most]
        kept = [*range(self._given), *sorted(self._given + int(at) for at in best if worth[at] > least_worth)]
        self.conjunctions, self.weights = [self.conjunctions[at] for at in kept], self.weights[kept]

    def _candidates(self, table: Table, slopes: Numbers, parents: list[Conjunction], least: float) -> list[Conjunction]:
        which, rows = matches(table, parents)
        bounds, gains = np.searchsorted(which, np.arange(len(parents) + 1)), dict[Conjunction, float]()
        for at, parent in enumerate(parents):
            own = rows[bounds[at] : bounds[at + 1]]
            if abs(slopes[own]).sum() < least + _SMOOTHING / 2:
                continue
            tests, each = table[own].ravel(), np.repeat(slopes[own], table.shape[1])
            gain = np.bincount(tests, each) ** 2 / (np.bincount(tests, abs(each)) + _SMOOTHING)
            gain[0] = 0
            gains[parent] = float(gain[parent[0]])
            good = np.flatnonzero(gain > max(least, gain[parent[0]] * 1.01))
            for test in good[np.argsort(-gain[good], kind="stable")[:_CHILDREN]]:
                gains[tuple(sorted((*parent, int(test))))] = float(gain[test])
        known = set(self.conjunctions)
        return sorted((each for each in gains if each not in known), key=lambda each: -gains[each])


def _gain(slopes: Numbers, length: int) -> float:
    """A longer conjunction has had more chances to fit by luck, and is harder to read."""
    return float(slopes.sum() ** 2 / (abs(slopes).sum() + _SMOOTHING)) * 0.85 ** (length - 1)
