"""The grammar's own preferences as a prior: what the rules alone would choose counts for more with a scorer."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ucp.cuparse.compiler.program import Program
from ucp.cuparse.construction import Construction
from ucp.cuparse.control import Trace
from ucp.cuparse.disambiguation import Disambiguation
from ucp.cuparse.nodes import release
from ucp.results import Reading, Segment

if TYPE_CHECKING:
    from ucp.ranking.scorer import Scores


def has_close_readings(scores: Scores, factor: float) -> bool:
    """Whether some word's second reading is near enough to its best for the prior to change their order."""
    margin = math.log(factor)
    return any(len(row) > 1 and sum(score > max(row) - margin for score in row) > 1 for row in scores.readings)


def favour_readings(program: Program, segments: Sequence[Segment], scores: Scores, factor: float) -> list[list[float]]:
    """The readings' scores, raised for the one that each word would be left with if LD's preferences ran too."""
    copies = [Segment(segment.form, segment.start, segment.end, segment.readings) for segment in segments]
    for _ in Disambiguation(program, copies, Trace.NOTHING).run():
        pass
    bonus = math.log(factor)
    return [
        [score + bonus * (reading is copy.readings[0]) for reading, score in zip(segment.readings, row, strict=True)]
        for segment, copy, row in zip(segments, copies, scores.readings, strict=True)
    ]


class FavouredArcs:
    """Scores in which each arc of the rules' own tree is `factor` times as likely against the word's other arcs."""

    def __init__(
        self, program: Program, segments: Sequence[Segment], readings: Sequence[Reading], scores: Scores, factor: float
    ) -> None:
        tree = Construction(program, segments, readings, Trace.NOTHING)
        for _ in tree.follow(program.orders[0]):
            pass
        self.readings = scores.readings
        self.heads = list(scores.heads)
        self._scores = scores
        self._factor = factor
        self._favoured: dict[tuple[int, int], tuple[str, Mapping[str, float]]] = {}
        for word in tree.words:
            if word.origin is not None and word not in tree.deferred:
                self._favour(word.head.id if word.head else 0, word.id, word.label)
        release(tree.words)

    def labels(self, head_id: int, dependent_id: int) -> Mapping[str, float]:
        favoured = self._favoured.get((head_id, dependent_id))
        if favoured is None:
            return self._scores.labels(head_id, dependent_id)
        label, labels = favoured
        total = self._gain(labels.get(label, 0))
        return {name: p * (self._factor if name == label else 1) / total for name, p in labels.items()}

    def _favour(self, head: int, dependent: int, label: str) -> None:
        labels = self._scores.labels(head, dependent)
        gain = self._gain(labels.get(label, 0) if head else 1)
        row = self.heads[dependent - 1]
        total = 1 + (gain - 1) * row[head]
        self.heads[dependent - 1] = favoured = [p / total for p in row]
        favoured[head] *= gain
        self._favoured[head, dependent] = label, labels

    def _gain(self, label_probability: float) -> float:
        """How much likelier a head becomes when one of its labels is favoured."""
        return 1 + (self._factor - 1) * label_probability
