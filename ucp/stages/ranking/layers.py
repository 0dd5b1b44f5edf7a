"""The network's layers in NumPy, in arithmetic that does not depend on how sentences are batched.

BLAS adds up a product's terms in an order that depends on the matrices' shapes, so ordinary floats would give a
sentence slightly different scores in different company. Here both factors are rounded to small whole numbers first.
No sum can pass 128 * 255 * MAX_WIDTH < 2**24, so float32 holds every one exactly, in whatever order it is added.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ucp.stages.ranking.features import Bags, Indices, starts
from ucp.stages.ranking.weights import Floats, Matrix

_INPUT_LEVELS = 255


class Rounded(NamedTuple):
    """Rows of whole numbers, each with the step that one unit stands for."""

    levels: Floats
    steps: Floats

    @classmethod
    def of(cls, rows: Floats) -> Rounded:
        steps = np.maximum(np.abs(rows).max(axis=1, keepdims=True), np.float32(1e-8)) / np.float32(_INPUT_LEVELS)
        return cls(np.rint(rows / steps), steps)


class Linear:
    """An affine map of each row."""

    def __init__(self, matrix: Matrix) -> None:
        self._levels = matrix.levels.astype(np.float32).T
        self._scales, self._bias = matrix.scales, matrix.bias

    def __call__(self, rows: Rounded) -> Floats:
        outputs: Floats = rows.levels @ self._levels
        outputs *= rows.steps
        outputs *= self._scales
        outputs += self._bias
        return outputs


def embed(table: Matrix, bags: Bags) -> Floats:
    """The sum of each bag's rows of the table."""
    first = starts(bags.sizes)
    sums = np.zeros((len(first), table.levels.shape[1]), np.float32)
    for place in range(bags.sizes.max()):
        reaching = np.flatnonzero(bags.sizes > place)
        features = bags.features[first[reaching] + place]
        sums[reaching] += table.levels[features] * table.scales[features, None]
    return sums


class Steps:
    """The order in which a recurrent layer visits the tokens of sentences that are sorted longest first."""

    def __init__(self, lengths: Indices) -> None:
        time, sentence = np.nonzero(np.arange(lengths[0])[:, None] < lengths)
        self.widths: list[int] = np.bincount(time).tolist()
        """How many sentences are still going at each step."""
        self.rightward: Indices = starts(lengths)[sentence] + time
        self.leftward: Indices = np.cumsum(lengths)[sentence] - 1 - time


class Lstm:
    """One direction of a long short-term memory layer. The gates' order is input, forget, cell, output."""

    def __init__(self, from_input: Matrix, from_state: Matrix) -> None:
        self._size = size = from_state.levels.shape[1]
        # sigmoid(x) = (1 + tanh(x / 2)) / 2, so one call of tanh serves all four gates.
        halves = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), size)
        self._from_input = Linear(Matrix(from_input.levels, from_input.scales * halves, from_input.bias * halves))
        self._state_levels = np.ascontiguousarray(from_state.levels.T).astype(np.float32)
        self._state_scales = from_state.scales * halves / np.float32(_INPUT_LEVELS)

    def run(self, inputs: Rounded, order: Indices, widths: list[int], outputs: Floats) -> None:
        """Write each token's state into `outputs`, in whole numbers."""
        size = self._size
        all_gates = self._from_input(Rounded(inputs.levels[order], inputs.steps[order]))
        state, cell = np.zeros((2, widths[0], size), np.float32)
        done = 0
        for width in widths:
            gates = state[:width] @ self._state_levels
            gates *= self._state_scales
            gates += all_gates[done : done + width]
            np.tanh(gates, out=gates)
            # NumPy is several times faster on whole blocks than on columns, and again if it works in place.
            enter, keep, candidate, show = gates.reshape(width, 4, size).swapaxes(0, 1).copy()
            cell = cell[:width]
            keep += 1
            cell *= keep
            enter += 1
            enter *= candidate
            cell += enter
            cell *= 0.5
            show += 1
            show *= np.tanh(cell)
            show *= _INPUT_LEVELS / 2
            state = np.rint(show, out=show)
            outputs[order[done : done + width]] = state
            done += width


def both_ways(rightward: Lstm, leftward: Lstm, size: int, inputs: Rounded, steps: Steps) -> Rounded:
    """Each token's states in the two directions, side by side."""
    states = np.empty((len(inputs.levels), 2 * size), np.float32)
    rightward.run(inputs, steps.rightward, steps.widths, states[:, :size])
    leftward.run(inputs, steps.leftward, steps.widths, states[:, size:])
    return Rounded(states, np.full((len(states), 1), 1 / _INPUT_LEVELS, np.float32))


def log_softmax_of_runs(values: Floats, sizes: Indices) -> Floats:
    first = starts(sizes)
    shifted = values - np.repeat(np.maximum.reduceat(values, first), sizes)
    logs: Floats = shifted - np.repeat(np.log(np.add.reduceat(np.exp(shifted), first)), sizes)
    return logs


def sum_of_runs(rows: Floats, sizes: Indices) -> Floats:
    # Most runs are one or two rows long, and for those this is several times faster than `reduceat`.
    first = starts(sizes)
    sums = rows[first]
    for place in range(1, sizes.max()):
        reaching = np.flatnonzero(sizes > place)
        sums[reaching] += rows[first[reaching] + place]
    return sums


def softmax(rows: Floats) -> Floats:
    powers = np.exp(rows - rows.max(axis=1, keepdims=True))
    shares: Floats = powers / powers.sum(axis=1, keepdims=True)
    return shares
