"""Where a batch's tokens and readings stand when they are padded into rectangles."""

from __future__ import annotations

import numpy as np
import torch
from torch import Tensor

from ucp.stages.ranking.features import Indices, starts

IMPOSSIBLE = -1e9


class Layout:
    """Converts between rows laid end to end and padded tables."""

    def __init__(self, lengths: Indices, reading_counts: Indices) -> None:
        sentence, place = places(lengths)
        self.sentences, self.longest = len(lengths), int(lengths.max())
        self.sentence, self.place = torch.from_numpy(sentence), torch.from_numpy(place)
        self.first_token = torch.from_numpy(starts(lengths)[sentence])
        self.lengths = torch.from_numpy(lengths)
        self.length = self.lengths[self.sentence]
        self.rightward = self.place * self.sentences + self.sentence
        self.leftward = (self.length - 1 - self.place) * self.sentences + self.sentence
        self.token, self.rank = map(torch.from_numpy, places(reading_counts))
        self.most_readings = int(reading_counts.max())

    def padded(self, rows: Tensor, slots: Tensor) -> Tensor:
        """Time first, then sentence. Padding comes last in both directions, where it can affect nothing."""
        flat = rows.new_zeros(self.longest * self.sentences, rows.shape[1]).index_copy(0, slots, rows)
        return flat.view(self.longest, self.sentences, -1)

    def by_sentence(self, rows: Tensor) -> Tensor:
        return self.padded(rows, self.rightward).transpose(0, 1)

    def by_place(self, table: Tensor) -> Tensor:
        """The reverse of `by_sentence`."""
        return table.flatten(0, 1).index_select(0, self.sentence * self.longest + self.place)

    def by_token(self, values: Tensor, padding: float) -> Tensor:
        """A row for each token, from a value for each reading."""
        table = values.new_full((len(self.place), self.most_readings), padding)
        return table.index_put((self.token, self.rank), values)

    def by_reading(self, table: Tensor) -> Tensor:
        """The reverse of `by_token`."""
        return table.flatten().index_select(0, self.token * self.most_readings + self.rank)


def places(sizes: Indices) -> tuple[Indices, Indices]:
    """For runs laid end to end: each item's run, and its place in that run."""
    run = np.repeat(np.arange(len(sizes)), sizes)
    return run, np.arange(len(run)) - starts(sizes)[run]
