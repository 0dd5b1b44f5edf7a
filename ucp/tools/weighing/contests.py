"""The decisions that weights took part in, and the weights that would have decided them best."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
_HISTORY = 10


class Contests:
    """An option is a list of weights, by number. A contest is won if its option with the largest sum is a right one."""

    def __init__(self) -> None:
        self.weights, self.option_of = array("i"), array("i")
        self.offsets, self.is_right, self.contest_of = array("f"), array("b"), array("i")
        self.stakes = array("f")

    def add(self, options: Iterable[tuple[Iterable[int], float, bool]], stake: float = 1.0) -> None:
        """Each option has its weights, a sum that is not fitted, and whether it is right. One must be."""
        for weights, offset, is_right in options:
            self.weights.extend(weights)
            self.option_of.extend([len(self.offsets)] * (len(self.weights) - len(self.option_of)))
            self.offsets.append(offset)
            self.is_right.append(is_right)
            self.contest_of.append(len(self.stakes))
        self.stakes.append(stake)

    def fitted(self, start: Numbers, prior: Numbers, stiffness: float, steps: int = 100) -> Numbers:
        """The weights that make winning likeliest. Each is drawn towards its prior."""
        weights, option_of, contest_of = (np.asarray(each) for each in (self.weights, self.option_of, self.contest_of))
        offsets, is_right, stakes = (np.asarray(each, float) for each in (self.offsets, self.is_right, self.stakes))
        spread = 1 / np.sqrt(1 + np.bincount(weights, minlength=len(start)) / 50)

        def loss(point: Numbers) -> tuple[float, Numbers]:
            values = point * spread  # the common and the rare weights then converge together
            odds = np.exp(np.clip(offsets + np.bincount(option_of, values[weights], len(offsets)), -50, 50))
            of_all, of_right = np.bincount(contest_of, odds), np.bincount(contest_of, odds * is_right)
            slopes = odds * ((stakes / of_all)[contest_of] - is_right * (stakes / of_right)[contest_of])
            pull = values - prior
            total = float(stakes @ np.log(of_all / of_right) + stiffness * (pull @ pull) / 2)
            return total, (np.bincount(weights, slopes[option_of], len(start)) + stiffness * pull) * spread

        return minimised(loss, start / spread, steps) * spread


def minimised(function: Callable[[Numbers], tuple[float, Numbers]], point: Numbers, steps: int) -> Numbers:
    """By L-BFGS. The function gives its value and gradient."""
    value, slope = function(point)
    history: list[tuple[Numbers, Numbers]] = []
    for _ in range(steps):
        direction, shares = -slope, []
        for moved, turned in reversed(history):
            shares.append(moved @ direction / (moved @ turned))
            direction = direction - shares[-1] * turned
        moved, turned = history[-1] if history else (slope, slope * (1 + np.linalg.norm(slope)))
        direction = direction * (moved @ turned) / max(float(turned @ turned), 1e-30)
        for (moved, turned), share in zip(history, reversed(shares), strict=True):
            direction = direction + moved * (share - turned @ direction / (moved @ turned))
        for _ in range(20):
            new_value, new_slope = function(point + direction)
            if new_value < value + 1e-4 * (slope @ direction):
                break
            direction = direction / 2
        else:
            break
        if direction @ (new_slope - slope) > 0:
            history = [*history[1 - _HISTORY :], (direction, new_slope - slope)]
        point, value, slope = point + direction, new_value, new_slope
    return point
