"""The interface between the dependency stages and a scorer. Any object with these members can rank a parse."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from ucp.ground.results import Segment


class Scores(Protocol):
    """Figures of merit for one sentence. They order what the grammar offers, and offer nothing themselves."""

    @property
    def readings(self) -> Sequence[Sequence[float]]:
        """`readings[i][k]` is the log-probability of `segments[i].readings[k]`."""

    @property
    def heads(self) -> Sequence[Sequence[float]]:
        """`heads[d][h]` is the probability that the word with id `d + 1` has the head `h`, where 0 is the root."""

    def labels(self, head_id: int, dependent_id: int) -> Mapping[str, float]:
        """The probability of each relation, given that this arc exists. A relation may be missing."""


class Scorer(Protocol):
    """A source of figures of merit."""

    def score(self, sentences: Sequence[Sequence[Segment]]) -> list[Scores]:
        """Score each sentence. The scores of one must not depend on which others come with it."""


LEAST_CLAIM = 1e-3
"""A word that depends on another with less probability than this does not keep it waiting."""
LIKELY = 0.01


class Outline(NamedTuple):
    """The little of a sentence's scores that most decisions need. `Scores` that have it ready give it as `outline`."""

    claims: Sequence[tuple[int, int, float]]
    """Word, head and probability of the arcs above `LEAST_CLAIM`, by word and then by head."""
    arcs: Sequence[tuple[int, int, str, float]]
    """Word, head, label and probability of the labelled arcs that are at least `LIKELY`."""
