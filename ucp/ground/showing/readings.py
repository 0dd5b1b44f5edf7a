"""A reading in one line, and what tells it from the others of its word."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.ground.results import Reading, Segment, Word
from ucp.ground.showing.terminal import harmless


def describe(reading: Reading | Word) -> str:
    feats = "|".join(f"{name}={value}" for name, value in sorted(reading.feats.items()))
    return harmless(f"{reading.lemma} {reading.upos} {feats}".rstrip())


def telling_feats(reading: Reading, readings: Sequence[Reading]) -> dict[str, str]:
    """Those of its features in which the readings with its lemma and tag differ."""
    twins = [each for each in readings if (each.lemma, each.upos) == (reading.lemma, reading.upos)]
    feats = sorted(reading.feats.items())
    return {name: value for name, value in feats if any(twin.feats.get(name) != value for twin in twins)}


def hidden_difference(reading: Reading, readings: Sequence[Reading]) -> str:
    """What tells it from the readings that `describe` gives alike: morphs, attributes, or else its number."""
    twins = [each for each in readings if describe(each) == describe(reading)]
    if len(twins) < 2:
        return ""
    splits = ["+".join(morph.text for morph in each.morphs) for each in twins]
    if len(set(splits)) == len(twins):
        return splits[twins.index(reading)]
    for name in sorted({name for each in twins for name in each.features}):
        values = ["|".join(sorted(each.features.get(name, ()))) for each in twins]
        if len(set(values)) == len(twins):
            return f"{name}={value}" if (value := values[twins.index(reading)]) else f"no {name}"
    return f"analysis {twins.index(reading) + 1}"


def chosen_reading(segment: Segment, word: Word) -> Reading | None:
    """The reading in the tree. A rule may have edited it, but the copy keeps the very same origins."""
    if word.reading in segment.readings:
        return word.reading
    return next((each for each in segment.readings if each.origins is word.reading.origins), None)
