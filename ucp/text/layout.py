"""Tells a line that was ended on purpose from one that was wrapped."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.text.tokens import Token

_FULL_LINE = 0.7
"""A line counts as full if the next word would have taken it past this share of the lines around it."""


def gaps_before(tokens: Sequence[Token]) -> list[str]:
    """What stands before each token: `none`, `space`, `line`, or `break` after a line with room to spare."""
    gaps = ["break", *(token.gap_after for token in tokens[:-1])]
    firsts = [0, *(index for index, gap in enumerate(gaps) if gap == "line")]
    widths = [
        tokens[following - 1].segment.end - tokens[first].segment.start
        for first, following in zip(firsts, [*firsts[1:], len(tokens)], strict=True)
    ]
    for line, first in enumerate(firsts[1:]):
        needed = widths[line] + 1 + len(tokens[first].written)
        if needed < _FULL_LINE * max(widths[max(0, line - 1) : line + 2]):
            gaps[first] = "break"
    return gaps
