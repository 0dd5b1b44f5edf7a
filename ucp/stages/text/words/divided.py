"""Puts together a word that was divided at the end of a line."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable

from ucp.stages.text.words.chunks import Chunk, gap_of
from ucp.stages.text.words.segmentation import Analysed
from ucp.stages.text.words.settings import Division


def rejoined(first: Chunk, rest: Chunk, analyse: Callable[[str], Analysed], division: Division) -> Analysed | None:
    """The two chunks as one, with offsets that count the blanks between them. None if they are better apart.

    `first` ends in a mark. After a mere space, where a line end may once have been, the mark is never kept.
    """
    before, after = first.text[-2:-1], rest.text[0]
    if not (before.isalnum() and after.isalnum()):
        return None
    at_line_end = gap_of(first.spaces_after) == "line"
    offers: list[tuple[float, Analysed]] = []
    if (before.islower() and after.islower()) or (before.isupper() and after.isupper()):
        offers.append(_glued(first.text[:-1], 1 + len(first.spaces_after), rest.text, analyse))
    if at_line_end:
        score, with_mark = _glued(first.text, len(first.spaces_after), rest.text, analyse)
        offers.append((score - division.keeping_cost, with_mark))
    if not offers:
        return None
    score, best = max(offers, key=lambda offer: offer[0])
    left, right = analyse(first.text).analysis, analyse(rest.text).analysis
    if not division.not_before.isdisjoint(right.default[0].context):
        return best if at_line_end and score >= division.least_score else None
    if at_line_end:
        return best if score > -math.inf else None
    return best if score > left.score_at(len(left.text) - 1) + right.score_at(0) else None


def _glued(head: str, skipped: int, tail: str, analyse: Callable[[str], Analysed]) -> tuple[float, Analysed]:
    """The score of the word over the seam, and the analysis of both parts written together."""
    analysis, offsets = analyse(head + tail)
    seam = bisect_left(offsets, len(head))
    spans_seam = any(piece.start < seam < piece.end for piece in analysis.default)
    moved = [offset if offset < len(head) else offset + skipped for offset in offsets]
    return analysis.score_at(seam) if spans_seam else -math.inf, Analysed(analysis, moved)
