"""Figures of merit for the dependency stages: the scorer interface, and a small network that implements it."""

from __future__ import annotations

from pathlib import Path

from ucp.ground.manifest import Manifest, Section
from ucp.ground.scores import Scorer, Scores

__all__ = ["Scorer", "Scores", "load_scorer", "read_scorer"]


def ranking_table(manifest: Manifest) -> Section | None:
    return manifest.section("ranking", ("weights", "attributes", "lemmas", "drafts", "trust", "scale"))


def load_scorer(manifest: Manifest) -> Scorer | None:
    """The scorer that the grammar's `[ranking]` table names, or None if it names no weights."""
    path = weights_path(manifest)
    return read_scorer(path) if path else None


def weights_path(manifest: Manifest) -> Path | None:
    table = ranking_table(manifest)
    if table is None or not table.text("weights"):
        return None
    # Weights do not add up as rule files do: those of an extending grammar take the place of its base's.
    last = [layer for layer in table.layers if "weights" in layer.table][-1]
    paths = Section(table.name, [last]).paths("weights")
    return paths[-1] if paths else None


def read_scorer(path: Path | str) -> Scorer:
    """The scorer in a file that `ucp train` wrote."""
    from ucp.stages.ranking.network import NetworkScorer
    from ucp.stages.ranking.weights import read_weights

    return NetworkScorer(read_weights(path))
