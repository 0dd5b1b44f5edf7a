"""What a caller may choose about a parse."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ucp.ground.scores import Scorer

Order = Literal["depth", "breadth", "random", "best"]
ORDERS: tuple[Order, ...] = ("depth", "breadth", "random", "best")
PHASES = ("words", "phrases", "ld", "dtc", "cca")
"""What `--stop-after` can name. Each stage belongs to one."""


@dataclass(frozen=True)
class Beam:
    """Of the inactive edges over one span, only the `count` best within `width` of the best are used."""

    count: int = 1_000_000
    width: float = float("inf")
    widenings: int = 4
    """How many times to double both and go on, while there is no result."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The keyword arguments of `ucp.load`; docs/python.md describes them."""

    dictionaries: Collection[str | Path] = ()
    without: Collection[str] = ()
    rules_only: bool = False
    agenda: Order = "depth"
    seed: int = 0
    best: int = 0
    beam: Beam | None = None
    scorer: Scorer | None = None
    edge_scorer: Callable[[Any], float] | None = None
    statistics: bool = False
    keep_alternatives: bool = False
    networks: bool = True
    readings: bool = False
    column: str | None = None
    id_column: str | None = None
    keep: Collection[str] = ()
