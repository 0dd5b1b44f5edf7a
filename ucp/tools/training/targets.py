"""What a network is to learn of a sentence: a treebank's annotation, or a teacher's probabilities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.results import Reading, Segment
from ucp.stages.ranking.features import Indices
from ucp.stages.ranking.weights import Floats
from ucp.textio.conllu_writer import format_feats
from ucp.tools.evaluation.confusions import match

IGNORED = -100
"""The tag of a token that has none to learn."""
OPEN = "_"
"""A word with this relation has an arc that nobody vouches for: neither its head nor its label is learnt."""
ARCS = 4
LABELS = 3


class Targets(NamedTuple):
    """Arrays over readings or over tokens, the root token included. What is not to be learnt has no share."""

    allowed: NDArray[np.bool_]
    """The readings that come nearest to the annotation. Any of them will do."""
    reading_shares: Floats
    tags: Indices
    heads: NDArray[np.int32]
    """ARCS for each token."""
    head_shares: Floats
    labels: NDArray[np.int16]
    """LABELS for each of those arcs."""
    label_shares: Floats

    @classmethod
    def blank(cls, tokens: int, readings: int) -> Targets:
        return cls(
            np.ones(readings, np.bool_),
            np.zeros(readings, np.float32),
            np.full(tokens, IGNORED),
            np.zeros((tokens, ARCS), np.int32),
            np.zeros((tokens, ARCS), np.float32),
            np.zeros((tokens, ARCS, LABELS), np.int16),
            np.zeros((tokens, ARCS, LABELS), np.float32),
        )


class Annotated(NamedTuple):
    """A sentence with a segment for each word. `gold` is None in raw text."""

    gold: TreebankSentence | None
    segments: Sequence[Segment]
    source: int = 0
    """The number of its treebank. The first sets the conventions."""
    related: bool = False
    """Its treebank follows another scheme of annotation."""


def annotation(sentence: Annotated, labels: Mapping[str, int], tags: Mapping[str, int]) -> Targets:
    """What the treebank says of the sentence, as far as `labels` and `tags` can express it."""
    segments = sentence.segments
    targets = Targets.blank(len(segments) + 1, 1 + sum(len(segment.readings) or 1 for segment in segments))
    if sentence.gold is None:
        return targets
    nearness = _loose_match if sentence.related else match
    allowed = [True]
    for word, segment in zip(sentence.gold.words, segments, strict=True):
        matches = [nearness(reading, word) for reading in segment.readings]
        allowed += [candidate == max(matches) for candidate in matches] or [True]
        targets.tags[word.id] = tags.get(tag_of(word, sentence.related), IGNORED)
        if word.deprel != OPEN:
            targets.heads[word.id, 0], targets.head_shares[word.id, 0] = word.head or 0, 1
        if word.deprel in labels:
            targets.labels[word.id, 0, 0], targets.label_shares[word.id, 0, 0] = labels[word.deprel], 1
    targets.allowed[:] = allowed
    return targets


def tag_of(word: TreebankWord, related: bool) -> str:
    return word.xpos if related and word.xpos != "_" else f"{word.upos} {format_feats(word.feats)}"


def _loose_match(reading: Reading, word: TreebankWord) -> tuple[bool, int]:
    """Only what the two schemes name alike counts."""
    same = reading.upos == word.upos
    return same, same * len(reading.feats.items() & word.feats.items())
