"""Where blanks are rare they part phrases, so the later stages are told of them."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ucp.ground.results import Reading, Sentence

BLANK = "blank"
_REMEMBERED = 20_000
_FEWEST_SPACED = 4
"""So many words with blanks between them all have been cut by somebody, and their blanks tell nothing."""


class Blanks:
    def __init__(self) -> None:
        self._marked = lru_cache(_REMEMBERED)(_marked)

    def mark(self, sentence: Sentence) -> Sentence:
        """A word with a blank before it inside the sentence gets `blank=before`, and so for `after`."""
        segments = sentence.segments or []
        gaps = [bool(segment.spaces_after) for segment in segments[:-1]]
        if any(gaps) and not (all(gaps) and len(segments) >= _FEWEST_SPACED):
            for segment, (before, after) in zip(segments, pairwise([False, *gaps, False]), strict=True):
                if before or after:
                    segment.readings = [self._marked(reading, before, after) for reading in segment.readings]
        return sentence


def _marked(reading: Reading, before: bool, after: bool) -> Reading:
    return replace(reading, features={**reading.features, BLANK: frozenset(["before"] * before + ["after"] * after)})
