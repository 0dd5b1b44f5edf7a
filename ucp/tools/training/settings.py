"""What a caller may choose about training."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ucp.stages.ranking.weights import Sizes

EPOCHS = 40
DISTILLED_EPOCHS = 12
DISTILLED_SIZES = Sizes(layers=3)

Progress = Callable[[str, int, int, str], None]
"""Told the name of the work in hand, how much of how much is done, and a remark."""


@dataclass(frozen=True)
class Settings:
    """`credit` is stored in the weights: it should name the treebanks and their licence."""

    epochs: int | None = None
    """By default EPOCHS, or DISTILLED_EPOCHS with a teacher."""
    seed: int = 1
    threads: int = 1
    credit: str = ""
    sizes: Sizes | None = None
    """By default the smallest that serve a treebank, or DISTILLED_SIZES with a teacher."""
    teacher_epochs: int = 9
    encoder: bool = True
    """Whether the teacher has a pretrained encoder."""
