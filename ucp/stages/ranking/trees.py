"""From each word's own guess at its head to probabilities that respect that the arcs form one tree."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ucp.stages.ranking.weights import Floats

_FLOOR = 1e-9
"""No arc is quite impossible, so that there is always a tree."""


def arc_marginals(weights: Floats) -> NDArray[np.float64]:
    """The probability of each arc, when a tree with one root is as likely as the product of its arcs' weights.

    `weights[d][h]` is for word `d + 1` and head `h`, and so is the result. By the matrix-tree theorem the total weight
    of all trees is a determinant, and the marginals are the derivatives of its logarithm. Any axes before
    these two are for sentences.
    """
    floored = weights.astype(np.float64) + _FLOOR
    roots, arcs = floored[..., 0], floored[..., 1:]
    each = np.arange(roots.shape[-1])
    arcs[..., each, each] = 0
    laplacian = -arcs
    laplacian[..., each, each] = arcs.sum(axis=-1)
    laplacian[..., 0] = roots
    derivatives = np.linalg.inv(laplacian).swapaxes(-1, -2)
    roots *= derivatives[..., 0]
    derivatives[..., 0] = 0
    arcs *= derivatives[..., each, each][..., None] - derivatives
    return np.clip(floored, 0, 1)
