"""What a condition can see of the S-graph around the arcs that it was given."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, Final, Protocol

from ucp.stages.missions.arcs import Arc

CONTEXT: Final = "#context"
"""The key of the context in the bindings, which no arc can have as its name."""


class Context(Protocol):
    def neighbours(self, arc: Arc, leftward: bool) -> list[Arc]:
        """The arcs next to one. A son has none."""

    def are_bracketed(self, first: Arc, last: Arc) -> bool:
        """Whether a bracket of the input begins with the one, and also holds the other."""


def outwards(bindings: dict[str, Any], arc: Arc, leftward: bool, stops: Callable[[Arc], object]) -> Iterator[Arc]:
    """The arcs on one side, nearest first, up to and with the first neighbours among which one stops the search."""
    context: Context = bindings[CONTEXT]
    while beside := context.neighbours(arc, leftward):
        yield from beside
        if any(map(stops, beside)):
            return
        arc = beside[0]
