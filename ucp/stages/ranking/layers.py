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
_ROWS_IN_CACHE = 256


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

    def __call__(self, rows: Rounded, into: Floats | None = None) -> Floats:
        outputs: Floats = np.matmul(rows.levels, self._levels, out=into)
        for first in range(0, len(outputs), _ROWS_IN_CACHE):
            part = outputs[first : first + _ROWS_IN_CACHE]
            part *= rows.steps[first : first + _ROWS_IN_CACHE]
            part *= self._scales
            part += self._bias
        return outputs


def embed(table: Matrix, bags: Bags) -> Floats:
    """The sum of each bag's rows of the table."""
    order = np.argsort(-bags.sizes, kind="stable")  # so that the bags that reach a place lie together
    first = starts(bags.sizes)[order]
    sums = np.zeros((len(first), table.levels.shape[1]), np.float32)
    for place, reaching in enumerate((len(first) - np.cumsum(np.bincount(bags.sizes)))[:-1].tolist()):
        features = bags.features[first[:reaching] + place]
        rows = table.levels.take(features, axis=0).astype(np.float32)
        rows *= table.scales[features, None]
        sums[:reaching] += rows
    return sums[np.argsort(order)]


class Steps:
    """The order in which a recurrent layer visits the tokens of sentences that are sorted longest first."""

    def __init__(self, lengths: Indices) -> None:
        time, sentence = np.nonzero(np.arange(lengths[0])[:, None] < lengths)
        self.widths: list[int] = np.bincount(time).tolist()
        """How many sentences are still going at each step."""
        self.rightward: Indices = starts(lengths)[sentence] + time
        self.leftward: Indices = np.cumsum(lengths)[sentence] - 1 - time


class Lstm:
    """A long short-term memory layer. Its two directions take their steps together.

    Each direction has a matrix from the input and one from the state. The gates' order is input, forget, cell, output.
    """

    def __init__(self, rightward: tuple[Matrix, Matrix], leftward: tuple[Matrix, Matrix]) -> None:
        self._size = size = rightward[1].levels.shape[1]
        # sigmoid(x) = (1 + tanh(x / 2)) / 2, so one call of tanh serves all four gates.
        halves = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), size)
        inputs, states = zip(rightward, leftward, strict=True)
        self._from_input = [Linear(Matrix(each.levels, each.scales * halves, each.bias * halves)) for each in inputs]
        self._state_levels = np.ascontiguousarray([each.levels.T for each in states], np.float32)
        self._state_scales = np.array([[each.scales * halves / np.float32(_INPUT_LEVELS)] for each in states])

    def __call__(self, inputs: Rounded, steps: Steps) -> Rounded:
        """Each token's states in the two directions, side by side."""
        size, orders = self._size, (steps.rightward, steps.leftward)
        from_input = np.empty((2, len(inputs.levels), 4 * size), np.float32)
        for linear, order, gates in zip(self._from_input, orders, from_input, strict=True):
            linear(Rounded(inputs.levels.take(order, axis=0), inputs.steps[order]), gates)
        visited = np.empty((2, len(inputs.levels), size), np.float32)
        state, cell = np.zeros((2, 2, steps.widths[0], size), np.float32)
        done = 0
        for width in steps.widths:
            gates = state[:, :width] @ self._state_levels
            gates *= self._state_scales
            gates += from_input[:, done : done + width]
            np.tanh(gates, out=gates)
            # NumPy is several times faster on whole blocks than on columns, and again if it works in place.
            blocks = gates.reshape(2, width, 4, size).transpose(2, 0, 1, 3).copy()
            enter, keep, candidate, show = blocks
            blocks[:2] += 1
            cell = cell[:, :width] * keep
            enter *= candidate
            cell += enter
            cell *= 0.5
            show += 1
            show *= np.tanh(cell)
            show *= _INPUT_LEVELS / 2
            state = np.rint(show, out=visited[:, done : done + width])
            done += width
        states = np.empty((len(inputs.levels), 2 * size), np.float32)
        states[steps.rightward, :size], states[steps.leftward, size:] = visited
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
    powers = np.exp(rows - rows.max(axis=-1, keepdims=True))
    shares: Floats = powers / powers.sum(axis=-1, keepdims=True)
    return shares
