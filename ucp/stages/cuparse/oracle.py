"""How far the DTC rules can reach: the tree that they give under a scorer that knows the answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from ucp.ground.results import FALLBACK, Reading, Segment, Sentence, Word
from ucp.stages.cuparse.stages import Stages

_WRONG_LABEL = 1e-2


class GoldWord(Protocol):
    @property
    def upos(self) -> str: ...
    @property
    def feats(self) -> Mapping[str, str]: ...
    @property
    def head(self) -> int | None: ...
    @property
    def deprel(self) -> str | None: ...


class Reach(NamedTuple):
    """What the rules could do for one word."""

    word: Word
    """The word as the oracle's tree has it."""
    reached: bool
    """Whether it has its gold head and label, apart from subtypes."""
    offers: int
    """How many different attachments it was offered at the time it got one."""


class GoldScores:
    """Scores that are certain of the gold tree, and of the readings nearest to the gold tags."""

    def __init__(self, segments: Sequence[Segment], gold: Sequence[GoldWord], labels: Sequence[str] = ()) -> None:
        """Of `labels`, a subtype of the gold label is half right, and the others are better than a wrong head."""
        self._labels = labels
        self._gold = gold
        self.readings = [
            [_likeness(reading, word) for reading in segment.readings]
            for segment, word in zip(segments, gold, strict=True)
        ]
        self.heads = [[float(head == word.head) for head in range(len(gold) + 1)] for word in gold]

    def labels(self, head_id: int, dependent_id: int) -> Mapping[str, float]:
        right = self._gold[dependent_id - 1].deprel or ""
        near = {label: 0.5 if _relation(label) == _relation(right) else _WRONG_LABEL for label in self._labels}
        return {**near, right: 1.0}


def _relation(label: str | None) -> str:
    return (label or "").partition(":")[0]


def _likeness(reading: Reading, gold: GoldWord) -> float:
    differences = len(reading.feats.items() ^ gold.feats.items())
    return -10.0 * differences - (0 if reading.upos == gold.upos else 1000)


def reach(stages: Stages, sentence: Sentence, gold: Sequence[GoldWord]) -> list[Reach]:
    """`sentence` has been through LD, and has one segment for each gold word. It is left as it is."""
    trial = replace(sentence, trees=None, words=None, warnings=[])
    offered = [rule.attachment.fixed_labels or () for rule in stages.program("dtc", True).rules if rule.attachment]
    labels = sorted({label for labels in offered for label in labels})
    stages.build_trees(trial, GoldScores(sentence.segments or [], gold, labels), keep_alternatives=True)
    return [
        Reach(
            word,
            word.rule != FALLBACK and (word.head, _relation(word.deprel)) == (right.head, _relation(right.deprel)),
            0 if word.rule == FALLBACK else 1 + len(word.alternatives),
        )
        for word, right in zip(trial.words or [], gold, strict=False)
    ]
