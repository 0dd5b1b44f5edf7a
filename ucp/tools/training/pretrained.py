"""The pretrained encoder in PyTorch: a vector for each word in its sentence, for the teacher to read."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ucp.ground.results import Segment
from ucp.tools.training.arithmetic import fast_arithmetic, thinned
from ucp.tools.training.encoder_file import EncoderFile
from ucp.tools.training.layout import places

_DEPTH = 9
"""Syntax is in the middle layers, so the last ones are not worth their time."""
_FROZEN = 2
_DROPOUT = 0.1
_PIECE_DROPOUT = 0.04
_MOST_PIECES = 8
"""Of a longer word, the encoder reads the beginning and the end."""


class PretrainedEncoder(nn.Module):  # type: ignore[misc]
    """The vectors of the pieces and the lowest layers stay as they are. The other layers are fine-tuned."""

    def __init__(self, file: EncoderFile) -> None:
        super().__init__()
        self._file, self.width = file, file.width
        self._positions = torch.from_numpy(
            file.floats("emb.pos").reshape(-1, file.width) + file.floats("emb.type")[: file.width]
        )
        self.norm = _norm(file, "emb.ln").requires_grad_(False)
        self.layers = nn.ModuleList(_Layer(file, f"l{number}") for number in range(min(_DEPTH, file.depth)))
        self.layers[:_FROZEN].requires_grad_(False)
        self.mix = nn.Parameter(torch.linspace(-0.5, 0, len(self.layers)))

    def forward(self, sentences: Sequence[Sequence[Segment]]) -> Tensor:
        """A row for each root token and word: the mean over its pieces, in a learnt mix of the layers."""
        spelt = [self._spelt(sentence) for sentence in sentences]
        pieces = np.array([piece for sentence in spelt for word in sentence for piece in word])
        lengths = np.array([sum(map(len, sentence)) for sentence in spelt])
        sentence, place = map(torch.from_numpy, places(lengths))
        present = torch.arange(lengths.max()) < torch.from_numpy(lengths)[:, None]
        slots = sentence * present.shape[1] + place
        vectors = torch.from_numpy(self._file.rows("emb.word", self.width, pieces))
        if self.training:
            vectors *= torch.rand(len(vectors), 1) >= _PIECE_DROPOUT
        states = self.norm(vectors + self._positions[place % len(self._positions)])
        mixed = torch.zeros_like(states)
        for layer, share in zip(self.layers, (4 * self.mix).softmax(0), strict=True):
            states = layer(states, slots, present)
            mixed = mixed + share * states
        sizes = np.array([len(word) for sentence in spelt for word in sentence])
        sums = mixed.new_zeros(len(sizes), self.width).index_add(0, torch.from_numpy(places(sizes)[0]), mixed)
        is_closing = np.zeros(len(sizes), np.bool_)
        is_closing[np.cumsum(list(map(len, spelt))) - 1] = True
        return functional.layer_norm(sums[torch.from_numpy(~is_closing)], [self.width])

    def _spelt(self, sentence: Sequence[Segment]) -> list[list[int]]:
        words, after_space = [[self._file.opening]], True
        for segment in sentence:
            pieces = self._file.pieces(segment.form, after_space)
            words.append(pieces if len(pieces) <= _MOST_PIECES else [*pieces[: _MOST_PIECES - 2], *pieces[-2:]])
            after_space = bool(segment.spaces_after)
        return [*words, [self._file.closing]]


class _Layer(nn.Module):  # type: ignore[misc]
    """One layer of BERT. Only attention sees padding, so no time goes to it elsewhere."""

    def __init__(self, file: EncoderFile, name: str) -> None:
        super().__init__()
        self.heads = file.heads
        self.asking = _linear(file, file.width, f"{name}.q", f"{name}.k", f"{name}.v")
        self.answer = _linear(file, file.width, f"{name}.ao")
        self.widen = _linear(file, file.width, f"{name}.fi")
        self.narrow = _linear(file, file.inner, f"{name}.fo")
        self.first_norm, self.second_norm = _norm(file, f"{name}.aln"), _norm(file, f"{name}.oln")

    def forward(self, states: Tensor, slots: Tensor, present: Tensor) -> Tensor:
        with fast_arithmetic():
            asked = self.asking(states)
        padded = asked.new_zeros(present.numel(), asked.shape[1]).index_copy(0, slots, asked).float()
        queries, keys, values = padded.view(*present.shape, 3, self.heads, -1).permute(2, 0, 3, 1, 4).unbind()
        heard = functional.scaled_dot_product_attention(queries, keys, values, present[:, None, None])
        heard = heard.transpose(1, 2).reshape(present.numel(), -1).index_select(0, slots)
        with fast_arithmetic():
            states = self.first_norm(states + self._drop(self.answer(heard)))
            return self.second_norm(states + self._drop(self.narrow(functional.gelu(self.widen(states)))))

    def _drop(self, values: Tensor) -> Tensor:
        return thinned(values, _DROPOUT) if self.training and values.requires_grad else values


def _linear(file: EncoderFile, inputs: int, *names: str) -> nn.Linear:
    """One map that does the work of all those named."""
    weight = np.concatenate([file.rows(f"{name}.w", inputs) for name in names])
    bias = np.concatenate([file.floats(f"{name}.b") for name in names])
    linear = nn.Linear(inputs, len(weight))
    linear.load_state_dict({"weight": torch.from_numpy(weight), "bias": torch.from_numpy(bias)})
    return linear


def _norm(file: EncoderFile, name: str) -> nn.LayerNorm:
    norm = nn.LayerNorm(file.width, file.epsilon)
    parts = {"weight": f"{name}.w", "bias": f"{name}.b"}
    norm.load_state_dict({key: torch.from_numpy(file.floats(part)) for key, part in parts.items()})
    return norm
