"""Training examples: sentences with the readings that the grammar offers, as numbers and in batches."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ucp.stages.ranking.features import (
    ALWAYS_PRESENT,
    IDENTIFYING,
    Encoder,
    Indices,
    draft_features,
    draft_keys,
    reading_features,
    starts,
    word_features,
)
from ucp.stages.ranking.weights import Floats
from ucp.tools.training.targets import OPEN, Annotated, Targets, annotation, tag_of

_MIN_COUNT = 2
_MAX_FEATURES = 90_000
_RARE_WORD_DROPOUT = 0.8
"""A form seen n times is also hidden with the probability r / (r + n), so that rare words stand in for new ones."""
_SENTENCE_DRAFT_DROPOUT = 0.4
_DRAFT_DROPOUT = 0.15
"""With a draft always at hand the network would copy it, and not learn enough to correct it."""
_SETTLED_SENTENCES = 0.4
"""In this share of the sentences some words keep only their right reading, as after LD."""
_LENGTH_JITTER = 0.15
_ENCODED_TOGETHER = 5000


class Inputs(NamedTuple):
    """One sentence or several, each beginning with its root token. Arrays run over tokens, readings or features."""

    word_features: Indices
    word_sizes: Indices
    reading_features: Indices
    reading_sizes: Indices
    reading_counts: Indices
    lengths: Indices
    rarity: Floats
    draft_features: Indices
    draft_sizes: Indices
    draft_heads: Indices
    drafted: Indices


class Example(NamedTuple):
    """One sentence, ready for one vocabulary."""

    sentence: Annotated
    inputs: Inputs
    targets: Targets


class Batch(NamedTuple):
    """Examples joined into one, with 0 in a mask for each feature that dropout hides and 1 for the others."""

    sentences: list[Annotated]
    inputs: Inputs
    targets: Targets
    sources: Indices
    """For each sentence, the treebank whose conventions the network is to follow."""
    word_mask: Floats
    reading_mask: Floats
    draft_mask: Floats
    """For each token."""
    left: NDArray[np.bool_]
    """The readings that the network gets to see."""

    @classmethod
    def of(cls, examples: Sequence[Example]) -> Batch:
        """With nothing hidden, and the conventions of the first treebank."""
        sentences, own_inputs, own_targets = zip(*examples, strict=True)
        inputs = Inputs._make(map(np.concatenate, zip(*own_inputs, strict=True)))
        targets = Targets._make(map(np.concatenate, zip(*own_targets, strict=True)))
        masked = inputs.word_features, inputs.reading_features, inputs.word_sizes
        words, readings, drafts = (np.ones(len(each), np.float32) for each in masked)
        sources, left = np.zeros(len(examples), np.int64), np.ones(len(inputs.reading_sizes), np.bool_)
        return cls(list(sentences), inputs, targets, sources, words, readings, drafts, left)


class Vocabulary:
    """The features, relations and tags that a network learns, as found in the sentences that it will learn from."""

    def __init__(
        self, sentences: Sequence[Annotated], attributes: Sequence[str], lemmas: Sequence[str], drafts: bool
    ) -> None:
        self.attributes, self.lemmas, self.drafts = list(attributes), list(lemmas), drafts
        words = [(word, each.related) for each in sentences if each.gold for word in each.gold.words]
        self.labels = sorted({word.deprel for word, related in words if not related} - {OPEN})
        self.related_labels = sorted({word.deprel for word, _ in words} - {OPEN, *self.labels})
        """Numbered after the others."""
        self.tags = sorted({tag_of(word, related) for word, related in words})
        self.sources = 1 + max(sentence.source for sentence in sentences)
        self.features = self._frequent_features(sentences)
        self._identifying = np.array([feature.startswith(IDENTIFYING) for feature in self.features])
        self._form_counts = Counter(segment.form.lower() for each in sentences for segment in each.segments)

    def examples(self, sentences: Sequence[Annotated]) -> Iterator[Example]:
        encoder = Encoder(self.features, self.attributes, self.lemmas, drafts=self.drafts)
        labels = {label: number for number, label in enumerate([*self.labels, *self.related_labels])}
        tags = {tag: number for number, tag in enumerate(self.tags)}
        for first in range(0, len(sentences), _ENCODED_TOGETHER):
            some = sentences[first : first + _ENCODED_TOGETHER]
            for sentence, inputs in zip(some, self._inputs(some, encoder), strict=True):
                yield Example(sentence, inputs, annotation(sentence, labels, tags))

    def with_dropout(self, batch: Batch, share: float, random: np.random.Generator) -> Batch:
        """Hide that share of the words and of the other features, some drafts, and some wrong readings."""
        inputs = batch.inputs

        def mask(features: Indices, hidden: NDArray[np.bool_]) -> Floats:
            by_chance = (random.random(len(features)) < share) & (features >= len(ALWAYS_PRESENT))
            return (~np.where(self._identifying[features], hidden, by_chance)).astype(np.float32)

        hidden_words = random.random(len(inputs.rarity)) < share + (1 - share) * inputs.rarity
        hidden_readings = np.repeat(hidden_words, inputs.reading_counts)
        shown_drafts = np.repeat(random.random(len(inputs.lengths)) >= _SENTENCE_DRAFT_DROPOUT, inputs.lengths)
        shown_drafts &= random.random(len(shown_drafts)) >= _DRAFT_DROPOUT
        return batch._replace(
            sources=np.array([sentence.source for sentence in batch.sentences]),
            word_mask=mask(inputs.word_features, np.repeat(hidden_words, inputs.word_sizes)),
            reading_mask=mask(inputs.reading_features, np.repeat(hidden_readings, inputs.reading_sizes)),
            draft_mask=shown_drafts.astype(np.float32),
            left=_left_by_chance(batch, random),
        )

    def _frequent_features(self, sentences: Sequence[Annotated]) -> list[str]:
        counts: Counter[str] = Counter()
        words = Counter((segment.form, tuple(segment.readings)) for each in sentences for segment in each.segments)
        for (form, readings), count in words.items():
            features = set(word_features(form))
            for reading in readings:
                features.update(reading_features(form, reading, self.attributes, self.lemmas))
            for feature in features.difference(ALWAYS_PRESENT):
                counts[feature] += count
        for sentence in sentences if self.drafts else ():
            counts.update(feature for key in draft_keys(sentence.segments) if key for feature in draft_features(key))
        frequent = sorted((-count, feature) for feature, count in counts.items() if count >= _MIN_COUNT)
        return [*ALWAYS_PRESENT, *(feature for _, feature in frequent[:_MAX_FEATURES])]

    def _inputs(self, sentences: Sequence[Annotated], encoder: Encoder) -> Iterator[Inputs]:
        encoded = encoder.encode([sentence.segments for sentence in sentences])
        bags = encoded.bags
        token_bounds = np.cumsum([0, *encoded.lengths])
        reading_bounds = np.cumsum([0, *encoded.reading_counts])[token_bounds]

        def cut(values: Indices, bounds: Indices) -> list[Indices]:
            return [values[start:end] for start, end in pairwise(bounds.tolist())]

        def spelt_out(chosen: Indices, bounds: Indices) -> tuple[list[Indices], list[Indices]]:
            sizes = bags.sizes[chosen]
            places = np.repeat(starts(bags.sizes)[chosen] - starts(sizes), sizes) + np.arange(sizes.sum())
            return cut(bags.features[places], np.concatenate([[0], np.cumsum(sizes)])[bounds]), cut(sizes, bounds)

        columns = zip(
            *spelt_out(encoded.words, token_bounds),
            *spelt_out(encoded.readings, reading_bounds),
            cut(encoded.reading_counts, token_bounds),
            encoded.lengths[:, None],
            map(self._rarity, sentences),
            *spelt_out(encoded.drafts, token_bounds),
            cut(encoded.draft_heads, token_bounds),
            cut(encoded.drafted, reading_bounds),
            strict=True,
        )
        return map(Inputs._make, columns)

    def _rarity(self, sentence: Annotated) -> Floats:
        counts = [self._form_counts[segment.form.lower()] for segment in sentence.segments]
        return np.array([0, *(_RARE_WORD_DROPOUT / (_RARE_WORD_DROPOUT + count) for count in counts)], np.float32)


def grouped(lengths: Indices, tokens: int, random: np.random.Generator | None = None) -> list[Indices]:
    """The numbers of the sentences, in groups of about `tokens` tokens from sentences of like length."""
    jitter = 1 if random is None else random.uniform(1, 1 + _LENGTH_JITTER, len(lengths))
    order = np.argsort(lengths * jitter, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // tokens)) + 1)
    return groups if random is None else [groups[index] for index in random.permutation(len(groups))]


def _left_by_chance(batch: Batch, random: np.random.Generator) -> NDArray[np.bool_]:
    """A settled word keeps its allowed readings, or one drawn by the teacher's probabilities."""
    lengths, counts, targets = batch.inputs.lengths, batch.inputs.reading_counts, batch.targets
    rates = random.random(len(lengths)) * (random.random(len(lengths)) < _SETTLED_SENTENCES)
    settled = random.random(len(counts)) < np.repeat(rates, lengths)
    draws = targets.reading_shares / random.exponential(size=len(targets.allowed))
    kept = targets.allowed & (draws == np.repeat(np.maximum.reduceat(draws, starts(counts)), counts))
    left: NDArray[np.bool_] = kept | ~np.repeat(settled, counts)
    return left
