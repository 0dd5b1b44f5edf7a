"""How a chart is to be filled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ucp.ground.settings import Beam, Order

if TYPE_CHECKING:
    from ucp.engine.chart.edges import Edge


@dataclass(frozen=True)
class ChartOptions:
    order: Order = "depth"
    seed: int = 0
    """For the random order."""
    beam: Beam | None = None
    scorer: Callable[[Edge], float] | None = None
    """Gives each new inactive edge a score of its own, which is added to those that rules set."""
    shortcuts: bool = True
    """Without them every pair of edges becomes a task, run anew, and no rules share an active edge."""
