"""The bundled scorer: a small bidirectional LSTM, run in NumPy. `ucp.tools.training.model` is its twin for training."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count, groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from ucp.ground.results import Segment
from ucp.ground.scores import LEAST_CLAIM, LIKELY, Outline, Scores
from ucp.stages.ranking.features import ALWAYS_PRESENT, DISTANCES, DRAFTED, Bags, Encoder, Indices, distances, starts
from ucp.stages.ranking.layers import (
    Linear,
    Lstm,
    Rounded,
    Steps,
    embed,
    log_softmax_of_runs,
    softmax,
    sum_of_runs,
)
from ucp.stages.ranking.trees import arc_marginals
from ucp.stages.ranking.weights import Floats, Weights

_NEAR = 24
_GROUP_TOKENS = 900
"""About so many tokens pass through the layers together, which bounds the memory used."""


class NetworkScorer:
    """Scores readings, arcs and labels with trained weights."""

    def __init__(self, weights: Weights) -> None:
        self._matrices = matrices = weights.matrices
        self._encoder = Encoder(weights.vocabulary, weights.attributes, weights.lemmas, removed=weights.format == 1)
        self._lstms = [
            Lstm(*((matrices[f"{way}_{n}_input"], matrices[f"{way}_{n}_state"]) for way in ("rightward", "leftward")))
            for n in range(weights.sizes.layers)
        ]
        self._maps: dict[str, Linear] = {}
        self._labeller = _Labeller(weights)
        self._drafted = embed(matrices["embeddings"], Bags.of([[ALWAYS_PRESENT.index(DRAFTED)]]))

    def score(self, sentences: Sequence[Sequence[Segment]]) -> list[Scores]:
        order = sorted(range(len(sentences)), key=lambda index: -len(sentences[index]))
        encoded = self._encoder.encode([sentences[index] for index in order])
        vectors = embed(self._matrices["embeddings"], encoded.bags)
        token_bounds = np.cumsum([0, *encoded.lengths])
        reading_bounds = np.concatenate([[0], np.cumsum(encoded.reading_counts)])
        results: dict[int, Scores] = {}
        for first, last in _groups(encoded.lengths):
            start, end = token_bounds[first], token_bounds[last]
            words = vectors[encoded.words[start:end]] + vectors[encoded.drafts[start:end]]
            counts, among = encoded.reading_counts[start:end], slice(reading_bounds[start], reading_bounds[end])
            readings = vectors[encoded.readings[among]]
            readings[encoded.drafted[among] > 0] += self._drafted
            lengths = encoded.lengths[first:last]
            group = [sentences[index] for index in order[first:last]]
            left = np.array([count for sentence in group for count in (1, *(len(s.readings) for s in sentence))])
            removed = np.arange(len(readings)) >= np.repeat(starts(counts) + np.maximum(left, 1), counts)
            states, reading_scores = self._read(words, readings, counts, lengths, removed)
            bonuses = _draft_bonuses(group)
            reading_scores += np.repeat(bonuses, counts) * encoded.drafted[among]
            shares = _shares_by_sentence(log_softmax_of_runs(reading_scores, counts), counts, left, group)
            scores = self._attach(states, lengths, encoded.draft_heads[start:end], bonuses, shares)
            results.update(zip(order[first:last], scores, strict=True))
        return [results[index] for index in range(len(sentences))]

    def _read(
        self, words: Floats, readings: Floats, counts: Indices, lengths: Indices, removed: NDArray[np.bool_]
    ) -> tuple[Rounded, Floats]:
        """Each token's state in the top layer, and each reading's score. One that LD removed cannot be believed in."""
        steps = Steps(lengths)

        def fit(wanted: Floats) -> Floats:
            scores: Floats = (np.repeat(wanted, counts, axis=0) * readings).sum(axis=1)
            scores[removed] = -np.inf
            return scores

        average = sum_of_runs(readings, counts) / counts[:, None].astype(np.float32)
        lower = self._lstms[0](Rounded.of(np.hstack([words, average])), steps)
        # The upper layers are told which reading the first one believes in.
        belief = np.exp(log_softmax_of_runs(fit(self._map("early_reading", lower)), counts))
        believed = sum_of_runs(readings * belief[:, None], counts)
        upper = Rounded.of(np.hstack([lower.levels * lower.steps, believed]))
        for layer in self._lstms[1:]:
            upper = layer(upper, steps)
        return upper, fit(self._map("lower_reading", lower) + self._map("upper_reading", upper))

    def _attach(
        self,
        states: Rounded,
        lengths: Indices,
        draft_heads: Indices,
        bonuses: Floats,
        readings: list[list[list[float]]],
    ) -> Iterator[Scores]:
        marginals = list(self._marginals(states, lengths, draft_heads, bonuses))
        labels = _GroupLabels(
            self._labeller, self._map("label_head", states), self._map("label_dependent", states), draft_heads
        )
        firsts = starts(lengths).tolist()
        outlines = list(labels.outlines(firsts, marginals))
        return (_SentenceScores(*own, labels) for own in zip(readings, marginals, outlines, firsts, strict=True))

    def _marginals(
        self, states: Rounded, lengths: Indices, draft_heads: Indices, bonuses: Floats
    ) -> Iterator[NDArray[np.float64]]:
        dependents = Rounded.of(np.maximum(self._map("arc_dependent", states), 0))
        heads = np.maximum(self._map("arc_head", states), 0)
        queries, trust = self._map("arc_query", dependents), self._map("draft_trust", dependents) + bonuses[:, None]
        dependent_reach = self._map("dependent_distances", dependents)
        head_reach = self._map("head_distances", Rounded.of(heads))
        start = 0
        for length, alike in groupby(lengths.tolist()):  # sentences of one length go together
            size = len(list(alike))
            tokens, start = slice(start, start + size * length), start + size * length
            own = (
                rows[tokens].reshape(size, length, -1) for rows in (queries, heads, trust, dependent_reach, head_reach)
            )
            query, head, trusted, from_dependent, from_head = own
            ids, buckets = np.arange(length), _distance_table(length)
            scores = query[:, 1:] @ head.transpose(0, 2, 1)
            scores += from_dependent[:, ids[1:, None], buckets] + from_head[:, ids, buckets]
            scores += trusted[:, 1:] * (ids == draft_heads[tokens].reshape(size, length, 1)[:, 1:])
            scores[:, ids[:-1], ids[1:]] = -np.inf
            yield from arc_marginals(softmax(scores)) if length > 1 else np.zeros((size, 0, 1))

    def _map(self, name: str, rows: Rounded) -> Floats:
        if name not in self._maps:
            self._maps[name] = Linear(self._matrices[name])
        return self._maps[name](rows)


class _Labeller:
    def __init__(self, weights: Weights) -> None:
        self.labels = weights.labels
        table = weights.matrices["label_distances"]
        self._distances = table.levels * table.scales[:, None]
        self._output = Linear(weights.matrices["label_output"])

    def __call__(self, heads: Floats, dependents: Floats, buckets: Indices) -> Floats:
        """For each arc, the probability of each label."""
        hidden = np.maximum(heads + dependents + self._distances[buckets], 0)
        return softmax(self._output(Rounded.of(hidden)))


class _GroupLabels:
    """The labels of arcs in sentences that are laid end to end. `first` is where a sentence's root token lies."""

    def __init__(self, labeller: _Labeller, as_head: Floats, as_dependent: Floats, draft_heads: Indices) -> None:
        self._labeller = labeller
        self._as_head, self._as_dependent, self._draft_heads = as_head, as_dependent, draft_heads
        self._likely: dict[tuple[int, int], int] = {}
        self._rows: Floats = np.zeros((0, 0), np.float32)
        self._last_token, self._last_heads, self._last_rows = -1, range(0), self._rows

    def outlines(self, firsts: list[int], marginals: list[NDArray[np.float64]]) -> Iterator[Outline]:
        """The labels of likely arcs are computed here, all at once. The rest wait until they are asked for."""
        found = [np.nonzero(table > LEAST_CLAIM) for table in marginals]
        rows, heads = map(np.concatenate, zip(*found, strict=True))
        shares = np.concatenate([table[places] for table, places in zip(marginals, found, strict=True)])
        counts = [len(own) for own, _ in found]
        claims = list(zip((rows + 1).tolist(), heads.tolist(), shares.tolist(), strict=True))
        likely = np.flatnonzero((shares >= LIKELY) & (heads > 0))
        first, words, heads = np.repeat(firsts, counts)[likely], rows[likely] + 1, heads[likely]
        self._likely = dict(zip(zip((first + words).tolist(), heads.tolist(), strict=True), count(), strict=False))
        self._rows = self._label(first, heads, words)
        joint = self._rows * shares[likely, None]
        arc, label = np.nonzero(joint >= LIKELY)
        names = map(self._labeller.labels.__getitem__, label.tolist())
        arcs = list(zip(words[arc].tolist(), heads[arc].tolist(), names, joint[arc, label].tolist(), strict=True))
        bounds = np.cumsum([0, *counts])
        for (start, end), (begin, stop) in zip(
            pairwise(bounds.tolist()), pairwise(np.searchsorted(likely[arc], bounds).tolist()), strict=True
        ):
            yield Outline(claims[start:end], arcs[begin:stop])

    def of(self, first: int, length: int, head_id: int, dependent_id: int) -> Mapping[str, float]:
        """A word that is asked about one unlikely head is soon asked about those near it."""
        token = first + dependent_id
        number = self._likely.get((token, head_id))
        if number is None and (token != self._last_token or head_id not in self._last_heads):
            self._last_token, self._last_heads = token, range(max(head_id - _NEAR, 0), min(head_id + _NEAR, length))
            same = np.zeros(len(self._last_heads), np.int64)
            self._last_rows = self._label(same + first, np.array(self._last_heads), same + dependent_id)
        row = self._last_rows[head_id - self._last_heads.start] if number is None else self._rows[number]
        return dict(zip(self._labeller.labels, row.tolist(), strict=True))

    def _label(self, first: Indices, heads: Indices, dependents: Indices) -> Floats:
        buckets = distances(heads, dependents) + DISTANCES * (heads == self._draft_heads[first + dependents])
        return self._labeller(self._as_head[first + heads], self._as_dependent[first + dependents], buckets)


class _SentenceScores:
    def __init__(
        self, readings: list[list[float]], marginals: NDArray[np.float64], outline: Outline, first: int,
        labels: _GroupLabels,
    ) -> None:  # fmt: skip
        self.readings = readings
        self.outline = outline
        self._marginals, self._first, self._labels = marginals, first, labels

    @cached_property
    def heads(self) -> list[list[float]]:
        rows: list[list[float]] = self._marginals.tolist()
        return rows

    def labels(self, head_id: int, dependent_id: int) -> Mapping[str, float]:
        return self._labels.of(self._first, len(self._marginals) + 1, head_id, dependent_id)


def _distance_table(length: int) -> Indices:
    ids = np.arange(length)
    return distances(ids, ids[1:, None])


def _draft_bonuses(sentences: Sequence[Sequence[Segment]]) -> Floats:
    """For each token, root tokens included, what the grammar adds to the scores of its draft."""
    drafts = (draft for sentence in sentences for draft in (None, *(segment.draft for segment in sentence)))
    return np.array([math.log(draft.trust) if draft else 0.0 for draft in drafts], np.float32)


def _groups(lengths: Indices) -> Iterator[tuple[int, int]]:
    first = tokens = 0
    for last, length in enumerate(lengths.tolist(), 1):
        tokens += length
        if tokens >= _GROUP_TOKENS or last == len(lengths):
            yield first, last
            first, tokens = last, 0


def _shares_by_sentence(
    shares: Floats, counts: Indices, left: Indices, sentences: Sequence[Sequence[Segment]]
) -> list[list[list[float]]]:
    """The log-probabilities of the readings that lexical disambiguation has left."""
    first, logs = starts(counts), shares.tolist()
    tokens = (logs[start : start + count] for start, count in zip(first.tolist(), left.tolist(), strict=True))
    return [[next(tokens) for _ in range(len(sentence) + 1)][1:] for sentence in sentences]
