"""Tells a line that was ended on purpose from one that was wrapped."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterable, Iterator

from ucp.stages.text.words.chunks import LINE_END
from ucp.stages.text.words.tokens import Token

WIDEST_LINE = 500
"""No text is wrapped at this width. So a gap depends only on the text near it, wherever the reading began."""
_NARROWEST_LINE = 30.0
"""Nor at less than this: short lines do not become full by standing together, as in a list."""
_FULL_LINE = 0.7
"""A line counts as full if the next word would have taken it past this share of the lines around it."""


def laid_out(tokens: Iterable[Token]) -> Iterator[Token]:
    """The tokens with their `gap_before`: `none`, `space`, `line`, or `break` after a line with room to spare."""
    gap = "paragraph"
    earlier = last = 0.0
    for line, width in _lines(tokens):
        if gap == "paragraph":
            gap, last = "break", 0.0
        elif gap == "line":
            needed = last + 1 + _width(line[0].written)
            full = _FULL_LINE * max(earlier, last, width, _NARROWEST_LINE)
            gap = "line" if full <= needed < math.inf else "break"
        for token in line:
            token.gap_before, gap = gap, token.gap_after
            yield token
        earlier, last = last, width


def _lines(tokens: Iterable[Token]) -> Iterator[tuple[list[Token], float]]:
    """Each line with its width. One that is too wide is infinitely so, and comes in parts."""
    line: list[Token] = []
    width = 0.0
    for token in tokens:
        line.append(token)
        written = token.written
        if written != token.segment.form and len(parts := LINE_END.split(written)) > 1:  # the line ends inside it
            if earlier := line[:-1]:
                yield earlier, width + _width(parts[0])
            line, width, written = [token], 0.0, parts[-1]
        width += _width(written)
        width = math.inf if width >= WIDEST_LINE else width
        if token.gap_after in ("line", "paragraph"):
            yield line, width
            line, width = [], 0.0
        elif width == math.inf:
            yield line, width
            line = []
        else:
            width += len(token.segment.spaces_after)
    if line:
        yield line, width


def _width(text: str) -> int:
    return len(text if text.isascii() else unicodedata.normalize("NFC", text))
