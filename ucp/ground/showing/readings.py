"""A reading in one line."""

from __future__ import annotations

from ucp.ground.results import Reading, Word
from ucp.ground.showing.terminal import harmless


def describe(reading: Reading | Word) -> str:
    feats = "|".join(f"{name}={value}" for name, value in sorted(reading.feats.items()))
    return harmless(f"{reading.lemma} {reading.upos} {feats}".rstrip())
