"""The network in PyTorch, for training. `ucp.stages.ranking.network` computes the same in NumPy."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ucp.stages.ranking.features import ALWAYS_PRESENT, DISTANCES, DRAFTED, NO_HEAD, Indices, distances, starts
from ucp.stages.ranking.weights import Floats, Matrix, Sizes, Weights
from ucp.tools.training.examples import IGNORED, Batch, Examples

_DROPOUT = 0.33
_INPUT_DROPOUT = 0.25
_RECURRENT_DROPOUT = 0.25
_HEAD_DROPOUT = 0.2
_LABEL_SMOOTHING = 0.02
_IMPOSSIBLE = -1e9
_FAST_BFLOAT16 = bool(getattr(torch.cpu, "_is_amx_tile_supported", bool)())
"""Without these instructions, bfloat16 is slower than float32."""


class Outputs(NamedTuple):
    """Scores before softmax, a row for each token."""

    early_readings: Tensor
    readings: Tensor
    tags: Tensor
    """Only a task to learn from: it lets words with one reading teach the first layer too."""
    heads: Tensor
    labels: Tensor
    """Of the gold arcs."""


class _Layout:
    """Where a batch's tokens and readings stand when they are padded into rectangles."""

    def __init__(self, lengths: Indices, reading_counts: Indices) -> None:
        sentence, place = _places(lengths)
        self.sentences, self.longest = len(lengths), int(lengths.max())
        self.sentence, self.place = torch.from_numpy(sentence), torch.from_numpy(place)
        self.first_token = torch.from_numpy(starts(lengths)[sentence])
        self.length = torch.from_numpy(lengths[sentence])
        self.rightward = self.place * self.sentences + self.sentence
        self.leftward = (self.length - 1 - self.place) * self.sentences + self.sentence
        self.token, self.rank = map(torch.from_numpy, _places(reading_counts))
        self.most_readings = int(reading_counts.max())

    def padded(self, rows: Tensor, slots: Tensor) -> Tensor:
        """Time first, then sentence. Padding comes last in both directions, where it can affect nothing."""
        flat = rows.new_zeros(self.longest * self.sentences, rows.shape[1]).index_copy(0, slots, rows)
        return flat.view(self.longest, self.sentences, -1)

    def by_token(self, values: Tensor, padding: float) -> Tensor:
        table = values.new_full((len(self.place), self.most_readings), padding)
        return table.index_put((self.token, self.rank), values)


class Model(nn.Module):  # type: ignore[misc]
    """The parameters have the names that `Sizes.shapes` gives them."""

    def __init__(self, sizes: Sizes, examples: Examples) -> None:
        super().__init__()
        self.sizes = sizes
        self.maps = nn.ModuleDict()
        for name, outputs, inputs in sizes.shapes(len(examples.vocabulary), len(examples.labels)):
            is_table = name in ("embeddings", "label_distances")
            self.maps[name] = nn.Linear(inputs, outputs, bias=not is_table and not name.endswith("_state"))
            if is_table:
                nn.init.normal_(self.maps[name].weight, std=0.08)
            elif name.endswith("_state"):
                nn.init.orthogonal_(self.maps[name].weight)
            elif name == "arc_query":
                nn.init.zeros_(self.maps[name].weight)
            else:
                nn.init.xavier_uniform_(self.maps[name].weight)
        self.tagger = nn.Linear(2 * sizes.state, len(examples.tags))

    def forward(self, batch: Batch) -> Outputs:
        example, maps = batch.example, self.maps
        layout = _Layout(example.lengths, example.reading_counts)
        words = self._embed(example.word_features, example.word_sizes, batch.word_mask)
        readings = self._embed(example.reading_features, example.reading_sizes, batch.reading_mask)
        shown = batch.draft_mask
        words = words + self._embed(example.draft_features, example.draft_sizes, np.repeat(shown, example.draft_sizes))
        drafted = torch.from_numpy(np.repeat(shown, example.reading_counts) * example.drafted.astype(np.float32))
        readings = readings + drafted[:, None] * maps["embeddings"].weight[ALWAYS_PRESENT.index(DRAFTED)]
        draft_heads = torch.from_numpy(np.where(shown > 0, example.draft_heads, NO_HEAD))

        def fit(wanted: Tensor) -> Tensor:
            return layout.by_token((wanted.index_select(0, layout.token) * readings).sum(1), _IMPOSSIBLE)

        def mixture(scores: Tensor) -> Tensor:
            shares = scores.softmax(1)[layout.token, layout.rank]
            return torch.zeros_like(words).index_add(0, layout.token, readings * shares[:, None])

        average = mixture(layout.by_token(torch.zeros(len(readings)), _IMPOSSIBLE))
        lower = self._layer(0, self._drop(torch.cat([words, average], 1), _INPUT_DROPOUT), layout)
        early_readings = fit(maps["early_reading"](lower))
        upper = torch.cat([lower, self._drop(mixture(early_readings), _INPUT_DROPOUT)], 1)
        for number in range(1, self.sizes.layers):
            upper = self._layer(number, upper, layout)
        final_readings = fit(maps["lower_reading"](lower) + maps["upper_reading"](upper))
        labels = self._labels(upper, torch.from_numpy(example.heads).clamp(min=0), draft_heads, layout)
        heads = self._heads(upper, draft_heads, layout)
        return Outputs(early_readings, final_readings, self.tagger(lower), heads, labels)

    def loss(self, batch: Batch) -> Tensor:
        """Summed over the batch's words."""
        example, outputs = batch.example, self(batch)
        layout = _Layout(example.lengths, example.reading_counts)
        worse = layout.by_token(torch.from_numpy(~example.best_readings), True)

        def reading_loss(scores: Tensor) -> Tensor:
            return (scores.logsumexp(1) - scores.masked_fill(worse, _IMPOSSIBLE).logsumexp(1)).sum()

        def choice_loss(scores: Tensor, gold: Indices, smoothing: float = 0.0) -> Tensor:
            return functional.cross_entropy(
                scores, torch.from_numpy(gold), ignore_index=IGNORED, reduction="sum", label_smoothing=smoothing
            )

        return (
            choice_loss(outputs.heads, example.heads)
            + choice_loss(outputs.labels, example.labels, _LABEL_SMOOTHING)
            + reading_loss(outputs.readings)
            + 0.5 * reading_loss(outputs.early_readings)
            + 0.2 * choice_loss(outputs.tags, example.tags)
        )

    def export(self, examples: Examples, credit: str) -> Weights:
        matrices = {
            name: Matrix.rounded(*(parameter.detach().numpy().copy() for parameter in linear.parameters()))
            for name, linear in self.maps.items()
        }
        names = examples.attributes, examples.lemmas, examples.labels, examples.vocabulary
        return Weights(credit, self.sizes, *names, matrices)

    def _embed(self, features: Indices, sizes: Indices, mask: Floats) -> Tensor:
        ids, offsets, weights = map(torch.from_numpy, (features, starts(sizes), mask))
        table = self.maps["embeddings"].weight
        return functional.embedding_bag(ids, table, offsets, mode="sum", per_sample_weights=weights)

    def _layer(self, number: int, inputs: Tensor, layout: _Layout) -> Tensor:
        halves = []
        for way, slots in (("rightward", layout.rightward), ("leftward", layout.leftward)):
            from_input, from_state = self.maps[f"{way}_{number}_input"], self.maps[f"{way}_{number}_state"]
            recurrent = self._drop(from_state.weight, _RECURRENT_DROPOUT)
            parameters = [from_input.weight, recurrent, from_input.bias, torch.zeros_like(from_input.bias)]
            start = [torch.zeros(1, layout.sentences, self.sizes.state)] * 2
            padded = layout.padded(inputs, slots)
            # The function behind nn.LSTM, which unlike the module takes weights that dropout has thinned.
            with torch.autocast("cpu", torch.bfloat16, enabled=self.training and _FAST_BFLOAT16):
                states, _, _ = torch.lstm(padded, start, parameters, True, 1, 0.0, self.training, False, False)
            halves.append(states.flatten(0, 1).index_select(0, slots))
        # All words of a sentence lose the same units, so that a neighbour cannot fill the gap.
        kept = self._drop(torch.ones(layout.sentences, 2 * self.sizes.state), _DROPOUT)
        return torch.cat(halves, 1) * kept[layout.sentence]

    def _heads(self, states: Tensor, draft_heads: Tensor, layout: _Layout) -> Tensor:
        maps = self.maps
        dependents = self._drop(maps["arc_dependent"](states).relu(), _HEAD_DROPOUT)
        heads = self._drop(maps["arc_head"](states).relu(), _HEAD_DROPOUT)

        def by_sentence(rows: Tensor) -> Tensor:
            return layout.padded(rows, layout.rightward).transpose(0, 1)

        ids = np.arange(layout.longest)
        buckets = torch.from_numpy(distances(ids, ids[:, None])).expand(layout.sentences, -1, -1)
        scores = by_sentence(maps["arc_query"](dependents)) @ by_sentence(heads).transpose(1, 2)
        scores = scores + by_sentence(maps["dependent_distances"](dependents)).gather(2, buckets)
        scores = scores + by_sentence(maps["head_distances"](heads)).gather(2, buckets.transpose(1, 2)).transpose(1, 2)
        candidates = torch.arange(layout.longest)
        impossible = (candidates >= layout.length[:, None]) | (candidates == layout.place[:, None])
        trust = maps["draft_trust"](dependents) * (candidates == draft_heads[:, None])
        return (scores[layout.sentence, layout.place] + trust).masked_fill(impossible, _IMPOSSIBLE)

    def _labels(self, states: Tensor, heads: Tensor, draft_heads: Tensor, layout: _Layout) -> Tensor:
        maps = self.maps
        buckets = torch.from_numpy(distances(heads.numpy(), layout.place.numpy())) + DISTANCES * (heads == draft_heads)
        hidden = maps["label_dependent"](states) + maps["label_head"](states).index_select(
            0, layout.first_token + heads
        )
        hidden = hidden + maps["label_distances"].weight.index_select(0, buckets)
        return maps["label_output"](self._drop(hidden.relu(), _HEAD_DROPOUT))

    def _drop(self, values: Tensor, share: float) -> Tensor:
        if not self.training:
            return values
        return values * ((torch.rand(values.shape) >= share) / (1 - share))


def _places(sizes: Indices) -> tuple[Indices, Indices]:
    """For runs laid end to end: each item's run, and its place in that run."""
    run = np.repeat(np.arange(len(sizes)), sizes)
    return run, np.arange(len(run)) - starts(sizes)[run]
