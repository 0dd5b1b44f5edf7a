"""Settings for Python's cycle collector, which by default takes a third of the time of a parse."""

from __future__ import annotations

import atexit
import gc

_AT_FIRST, _LATER = 1_500_000, 200_000


def collect_seldom() -> None:
    """Make the collector run far less often. This affects the whole process, so only programs should call it."""
    # What is made at first is the grammar and the memory of tasks, which live on: looking through them is wasted.
    gc.set_threshold(_AT_FIRST, 10, 10)
    if _after_first not in gc.callbacks:
        gc.callbacks.append(_after_first)
        atexit.register(gc.freeze)  # nor is there any point in a last collection


def _after_first(phase: str, info: dict[str, int]) -> None:
    if gc.get_threshold()[0] == _AT_FIRST:
        gc.set_threshold(_LATER, 10, 10)
