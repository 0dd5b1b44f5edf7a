"""What a caller may choose about training."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from ucp.stages.ranking.weights import Sizes

Progress = Callable[[str, int, int, str], None]
"""Told the name of the work in hand, how much of how much is done, and a remark."""


@dataclass(frozen=True)
class Settings:
    """`credit` is stored in the weights: it should name the treebanks and their licence."""

    epochs: int = 40
    seed: int = 1
    threads: int = 1
    credit: str = ""
    sizes: Sizes = field(default_factory=Sizes)
