"""Figures of merit for the dependency stages: the scorer interface, and a small network that implements it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ucp.ranking.scorer import Scorer, Scores

if TYPE_CHECKING:
    from ucp.manifest import Manifest

__all__ = ["Scorer", "Scores", "load_scorer"]


def load_scorer(manifest: Manifest) -> Scorer | None:
    """The scorer that the grammar's `[ranking]` table names, or None if it names no weights."""
    return None
