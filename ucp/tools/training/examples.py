"""Training examples: treebank sentences with the readings that the grammar offers, as numbers and in batches."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.results import Segment
from ucp.stages.ranking.features import (
    ALWAYS_PRESENT,
    IDENTIFYING,
    Bags,
    Encoder,
    Indices,
    draft_features,
    draft_keys,
    reading_features,
    word_features,
)
from ucp.stages.ranking.weights import Floats
from ucp.textio.conllu_writer import format_feats
from ucp.tools.evaluation.confusions import match

IGNORED = -100
"""The target of a root token."""
_MIN_COUNT = 2
_MAX_FEATURES = 100_000
_FEATURE_DROPOUT = 0.12
_WORD_DROPOUT = 0.12
_RARE_WORD_DROPOUT = 0.8
"""A form seen n times is also hidden with the probability r / (r + n), so that rare words stand in for new ones."""
_SENTENCE_DRAFT_DROPOUT = 0.3
_DRAFT_DROPOUT = 0.15
"""With a draft always at hand the network would copy it, and not learn enough to correct it."""
_LENGTH_JITTER = 0.15


class Annotated(NamedTuple):
    """A gold sentence, and a segment for each of its words."""

    gold: TreebankSentence
    segments: Sequence[Segment]


class Example(NamedTuple):
    """One sentence or several, each beginning with its root token. Arrays run over tokens, readings or features."""

    word_features: Indices
    word_sizes: Indices
    reading_features: Indices
    reading_sizes: Indices
    reading_counts: Indices
    lengths: Indices
    word_dropout: Floats
    best_readings: NDArray[np.bool_]
    """The readings that come nearest to the gold analysis."""
    tags: Indices
    heads: Indices
    labels: Indices
    draft_features: Indices
    draft_sizes: Indices
    draft_heads: Indices
    drafted: Indices


class Batch(NamedTuple):
    """Examples joined into one, with 0 for each feature that dropout hides and 1 for the others."""

    example: Example
    word_mask: Floats
    reading_mask: Floats
    draft_mask: Floats
    """For each token."""


class Examples:
    """A treebank made ready for training."""

    def __init__(self, sentences: Sequence[Annotated], attributes: Sequence[str], lemmas: Sequence[str]) -> None:
        words = [word for sentence in sentences for word in sentence.gold.words]
        self.attributes, self.lemmas = list(attributes), list(lemmas)
        self.labels = sorted({word.deprel for word in words})
        self.tags = sorted({_tag(word) for word in words})
        self.vocabulary = self._frequent_features(sentences)
        self._identifying = np.array([feature.startswith(IDENTIFYING) for feature in self.vocabulary])
        self._encoder = Encoder(self.vocabulary, attributes, lemmas)
        self._form_counts = Counter(word.form.lower() for word in words)
        self._tag_numbers = {tag: number for number, tag in enumerate(self.tags)}
        self.examples = [self._example(sentence) for sentence in sentences]

    def batches(self, tokens: int, random: np.random.Generator) -> Iterator[Batch]:
        """One pass in random order, in batches of about `tokens` tokens from sentences of like length."""
        lengths = np.array([example.lengths[0] for example in self.examples])
        order = np.argsort(lengths * random.uniform(1, 1 + _LENGTH_JITTER, len(lengths)))
        groups = np.split(order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // tokens)) + 1)
        for index in random.permutation(len(groups)):
            members = [self.examples[member] for member in groups[index]]
            yield self._with_dropout(Example._make(map(np.concatenate, zip(*members, strict=True))), random)

    def _with_dropout(self, example: Example, random: np.random.Generator) -> Batch:
        def mask(features: Indices, hidden: NDArray[np.bool_]) -> Floats:
            by_chance = (random.random(len(features)) < _FEATURE_DROPOUT) & (features >= len(ALWAYS_PRESENT))
            return (~np.where(self._identifying[features], hidden, by_chance)).astype(np.float32)

        hidden_words = random.random(len(example.word_dropout)) < example.word_dropout
        hidden_readings = np.repeat(hidden_words, example.reading_counts)
        shown_drafts = np.repeat(random.random(len(example.lengths)) >= _SENTENCE_DRAFT_DROPOUT, example.lengths)
        shown_drafts &= random.random(len(shown_drafts)) >= _DRAFT_DROPOUT
        return Batch(
            example,
            mask(example.word_features, np.repeat(hidden_words, example.word_sizes)),
            mask(example.reading_features, np.repeat(hidden_readings, example.reading_sizes)),
            shown_drafts.astype(np.float32),
        )

    def _frequent_features(self, sentences: Sequence[Annotated]) -> list[str]:
        counts: Counter[str] = Counter()
        for segment in (segment for sentence in sentences for segment in sentence.segments):
            readings = segment.all_readings
            features = set(word_features(segment.form, {reading.upos for reading in readings}))
            for reading in readings:
                features.update(reading_features(segment.form, reading, self.attributes, self.lemmas))
            counts.update(features.difference(ALWAYS_PRESENT))
        for sentence in sentences:
            counts.update(feature for key in draft_keys(sentence.segments) if key for feature in draft_features(key))
        frequent = sorted((-count, feature) for feature, count in counts.items() if count >= _MIN_COUNT)
        return [*ALWAYS_PRESENT, *(feature for _, feature in frequent[:_MAX_FEATURES])]

    def _example(self, sentence: Annotated) -> Example:
        encoded = self._encoder.encode([sentence.segments])
        gold = sentence.gold.words
        best = [True]
        for word, segment in zip(gold, sentence.segments, strict=True):
            matches = [match(reading, word) for reading in segment.all_readings]
            best += [candidate == max(matches) for candidate in matches] or [True]
        counts = np.array([self._form_counts[word.form.lower()] for word in gold])
        rarity = _RARE_WORD_DROPOUT / (_RARE_WORD_DROPOUT + counts)
        drafts = Bags.of([encoded.bags[bag] for bag in encoded.drafts])
        return Example(
            *Bags.of([encoded.bags[bag] for bag in encoded.words]),
            *Bags.of([encoded.bags[bag] for bag in encoded.readings]),
            reading_counts=encoded.reading_counts,
            lengths=encoded.lengths,
            word_dropout=np.array([0, *(_WORD_DROPOUT + (1 - _WORD_DROPOUT) * rarity)], np.float32),
            best_readings=np.array(best),
            tags=np.array([IGNORED, *(self._tag_numbers[_tag(word)] for word in gold)]),
            heads=np.array([IGNORED, *(word.head for word in gold)]),
            labels=np.array([IGNORED, *(self.labels.index(word.deprel) for word in gold)]),
            draft_features=drafts.features,
            draft_sizes=drafts.sizes,
            draft_heads=encoded.draft_heads,
            drafted=encoded.drafted,
        )


def _tag(word: TreebankWord) -> str:
    return f"{word.upos} {format_feats(word.feats)}"
