"""What the manifest says of the search for a tree."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ucp.ground.features import shown_features
from ucp.ground.manifest import Manifest, Section
from ucp.stages.cuparse.dtc.confidence import Calibration, read_calibration

_LARGEST_SCALE = 100


class SearchSettings(NamedTuple):
    paths: int
    """How many paths PPG may offer."""
    width: float
    """In format 1: how far below the best path, in log-probability, a scorer's path may lie."""
    scale: float
    """What one unit of a scorer's log-probability is worth in the rules' weights."""
    calibration: Calibration
    shown_features: Mapping[str, str]


def read_search_settings(manifest: Manifest, table: Section | None) -> SearchSettings:
    table = table or Section("dtc", [])
    ranking, words = manifest.section("ranking"), manifest.section("words")
    scale = ranking.number("scale", 1.0) if ranking else 1.0
    if ranking and not 0 < scale <= _LARGEST_SCALE:
        raise ranking.fault("scale", f"'scale' must be a number above 0, and at most {_LARGEST_SCALE}")
    shown = shown_features(words)
    return SearchSettings(table.count("paths", 8), table.number("width", 2.0), scale, read_calibration(table), shown)
