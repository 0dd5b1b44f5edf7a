"""The network in PyTorch, for training. `ucp.stages.ranking.network` computes the same in NumPy."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ucp.stages.ranking.features import ALWAYS_PRESENT, DISTANCES, DRAFTED, NO_HEAD, Indices, distances, starts
from ucp.stages.ranking.weights import Matrix, Sizes, Weights
from ucp.tools.training.arithmetic import fast_arithmetic, thinned
from ucp.tools.training.examples import Batch, Vocabulary
from ucp.tools.training.layout import IMPOSSIBLE, Layout

if TYPE_CHECKING:
    from ucp.tools.training.pretrained import PretrainedEncoder

# Each kind of dropout, as a share of that between the layers.
_INPUT_DROPOUT = 0.75
_RECURRENT_DROPOUT = 0.75
_HEAD_DROPOUT = 0.6


class Outputs(NamedTuple):
    """Scores before softmax, a row for each token."""

    layout: Layout
    early_readings: Tensor
    readings: Tensor
    heads: Tensor
    lower: Tensor
    """The states of the first layer."""
    as_head: Tensor
    as_dependent: Tensor
    draft_heads: Tensor


class Model(nn.Module):  # type: ignore[misc]
    """The parameters in `maps` have the names that `Sizes.shapes` gives them. Only those are exported."""

    def __init__(
        self, sizes: Sizes, vocabulary: Vocabulary, dropout: float = 0.0, encoder: PretrainedEncoder | None = None
    ) -> None:
        super().__init__()
        self.sizes, self.vocabulary, self.dropout = sizes, vocabulary, dropout
        self.maps = nn.ModuleDict()
        labels = len(vocabulary.labels) + len(vocabulary.related_labels)
        for name, outputs, inputs in sizes.shapes(len(vocabulary.features), labels):
            is_table = name in ("embeddings", "label_distances")
            self.maps[name] = nn.Linear(inputs, outputs, bias=not is_table and not name.endswith("_state"))
            if is_table:
                nn.init.normal_(self.maps[name].weight, std=0.06)
            elif name.endswith("_state"):
                nn.init.orthogonal_(self.maps[name].weight)
            elif name == "arc_query":
                nn.init.zeros_(self.maps[name].weight)
            else:
                nn.init.xavier_uniform_(self.maps[name].weight)
        self.tagger = nn.Linear(2 * sizes.state, len(vocabulary.tags))
        """Only a task to learn from: it lets words with one reading teach the first layer too."""
        self.sources = nn.Embedding(vocabulary.sources, sizes.embedding, padding_idx=0)
        """How each treebank differs from the first, so that its habits are not taken for the language's."""
        nn.init.zeros_(self.sources.weight)
        self.encoder = encoder
        self.from_encoder = nn.Linear(encoder.width, 2 * sizes.embedding) if encoder else None

    def forward(self, batch: Batch) -> Outputs:
        inputs = batch.inputs
        layout = Layout(inputs.lengths, inputs.reading_counts)
        words, readings = self._embed(batch)
        words = words + self.sources(torch.from_numpy(batch.sources))[layout.sentence]
        draft_heads = torch.from_numpy(np.where(batch.draft_mask > 0, inputs.draft_heads, NO_HEAD))
        removed = layout.by_token(torch.from_numpy(~batch.left) * IMPOSSIBLE, IMPOSSIBLE)

        def fit(wanted: Tensor) -> Tensor:
            return layout.by_token((wanted.index_select(0, layout.token) * readings).sum(1), 0) + removed

        def mixture(scores: Tensor) -> Tensor:
            shares = layout.by_reading(scores.softmax(1))
            return torch.zeros_like(words).index_add(0, layout.token, readings * shares[:, None])

        first = torch.cat([words, mixture(removed)], 1)
        if self.encoder and self.from_encoder:
            first = first + self.from_encoder(self.encoder([sentence.segments for sentence in batch.sentences]))
        lower = self._layer(0, self._drop(first, _INPUT_DROPOUT), layout)
        early_readings = fit(self._map("early_reading", lower))
        upper = torch.cat([lower, self._drop(mixture(early_readings), _INPUT_DROPOUT)], 1)
        for number in range(1, self.sizes.layers):
            upper = self._layer(number, upper, layout)
        final_readings = fit(self._map("lower_reading", lower) + self._map("upper_reading", upper))
        ends = self._map("label_head", upper), self._map("label_dependent", upper)
        heads = self._heads(upper, draft_heads, layout)
        return Outputs(layout, early_readings, final_readings, heads, lower, *ends, draft_heads)

    def labels(self, outputs: Outputs, tokens: Tensor, heads: Tensor) -> Tensor:
        """The scores of the labels, for each of the batch's `tokens` with the head that has that id."""
        layout = outputs.layout
        buckets = torch.from_numpy(distances(heads.numpy(), layout.place[tokens].numpy()))
        buckets = buckets + DISTANCES * (heads == outputs.draft_heads[tokens])
        hidden = outputs.as_dependent.index_select(0, tokens)
        hidden = hidden + outputs.as_head.index_select(0, layout.first_token[tokens] + heads)
        hidden = hidden + self.maps["label_distances"].weight.index_select(0, buckets)
        return self._map("label_output", self._drop(hidden.relu(), _HEAD_DROPOUT))

    def export(self, credit: str) -> Weights:
        known = self.vocabulary
        arrays = {
            name: [parameter.detach().numpy().copy() for parameter in linear.parameters()]
            for name, linear in self.maps.items()
        }
        if not known.drafts:  # What was never trained must not count, should a grammar make drafts all the same.
            arrays["embeddings"][0][ALWAYS_PRESENT.index(DRAFTED)] = 0
            arrays["label_distances"][0][DISTANCES:] = arrays["label_distances"][0][:DISTANCES]
            arrays["draft_trust"] = [np.zeros_like(array) for array in arrays["draft_trust"]]
        matrices = {name: Matrix.rounded(*own) for name, own in arrays.items()}
        return Weights(credit, self.sizes, known.attributes, known.lemmas, known.labels, known.features, matrices)

    def _embed(self, batch: Batch) -> tuple[Tensor, Tensor]:
        """The vectors of words and readings, in one look-up, since each makes a gradient of the whole table."""
        inputs, shown = batch.inputs, batch.draft_mask
        mark_id = np.array([ALWAYS_PRESENT.index(DRAFTED)])
        ids = [inputs.word_features, inputs.draft_features, inputs.reading_features, mark_id]
        sizes = [inputs.word_sizes, inputs.draft_sizes, inputs.reading_sizes, np.ones(1, np.int64)]
        masks = [batch.word_mask, np.repeat(shown, inputs.draft_sizes), batch.reading_mask, np.ones(1, np.float32)]
        words, drafts, readings, mark = functional.embedding_bag(
            torch.from_numpy(np.concatenate(ids)),
            self.maps["embeddings"].weight,
            torch.from_numpy(starts(np.concatenate(sizes))),
            mode="sum",
            per_sample_weights=torch.from_numpy(np.concatenate(masks)),
        ).split(list(map(len, sizes)))
        if not self.vocabulary.drafts:
            return words, readings
        drafted = torch.from_numpy(np.repeat(shown, inputs.reading_counts) * inputs.drafted.astype(np.float32))
        return words + drafts, readings + drafted[:, None] * mark

    def _layer(self, number: int, inputs: Tensor, layout: Layout) -> Tensor:
        halves = []
        for way, slots in (("rightward", layout.rightward), ("leftward", layout.leftward)):
            from_input, from_state = self.maps[f"{way}_{number}_input"], self.maps[f"{way}_{number}_state"]
            recurrent = self._drop(from_state.weight, _RECURRENT_DROPOUT)
            parameters = [from_input.weight, recurrent, from_input.bias, torch.zeros_like(from_input.bias)]
            start = [torch.zeros(1, layout.sentences, self.sizes.state)] * 2
            padded = layout.padded(inputs, slots)
            # The function behind nn.LSTM, which unlike the module takes weights that dropout has thinned.
            with fast_arithmetic(self._may_round):
                states, _, _ = torch.lstm(padded, start, parameters, True, 1, 0.0, self.training, False, False)
            halves.append(states.flatten(0, 1).index_select(0, slots))
        # All words of a sentence lose the same units, so that a neighbour cannot fill the gap.
        kept = self._drop(torch.ones(layout.sentences, 2 * self.sizes.state), 1)
        return torch.cat(halves, 1) * kept[layout.sentence]

    def _heads(self, states: Tensor, draft_heads: Tensor, layout: Layout) -> Tensor:
        maps = self.maps
        dependents = self._drop(self._map("arc_dependent", states).relu(), _HEAD_DROPOUT)
        heads = self._drop(self._map("arc_head", states).relu(), _HEAD_DROPOUT)
        by_sentence = layout.by_sentence
        ids: Indices = np.arange(layout.longest)
        buckets = torch.from_numpy(distances(ids, ids[:, None])).expand(layout.sentences, -1, -1)
        scores = by_sentence(maps["arc_query"](dependents)) @ by_sentence(heads).transpose(1, 2)
        scores = scores + by_sentence(maps["dependent_distances"](dependents)).gather(2, buckets)
        scores = scores + by_sentence(maps["head_distances"](heads)).gather(2, buckets.transpose(1, 2)).transpose(1, 2)
        candidates = torch.arange(layout.longest)
        impossible = (candidates >= layout.length[:, None]) | (candidates == layout.place[:, None])
        trust = maps["draft_trust"](dependents) * (candidates == draft_heads[:, None])
        return (layout.by_place(scores) + trust).masked_fill(impossible, IMPOSSIBLE)

    @property
    def _may_round(self) -> bool:
        return self.training or self.encoder is not None

    def _map(self, name: str, rows: Tensor) -> Tensor:
        with fast_arithmetic(self._may_round):
            return self.maps[name](rows).float()

    def _drop(self, values: Tensor, share: float) -> Tensor:
        return thinned(values, share * self.dropout) if self.training else values
