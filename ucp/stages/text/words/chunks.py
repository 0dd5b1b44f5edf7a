"""Cuts a stream of text at its blanks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Literal, NamedTuple

Gap = Literal["none", "space", "line", "paragraph"]

_RUN = re.compile(r"\s+|\S+")
LINE_END = re.compile("\r\n|[\n\r\v\x85\u2028]")
_PARAGRAPH_END = re.compile("[\f\u2029]")


class Chunk(NamedTuple):
    """A run of characters between blanks, its offset in the input, and the blanks after it."""

    text: str
    start: int
    spaces_after: str


def cut(pieces: Iterable[str], start: int = 0, ignored: str = "") -> Iterator[Chunk]:
    """The chunks of a text, however it was divided into pieces. `ignored` characters alone count as blank."""
    runs = (match.group() for piece in pieces for match in _RUN.finditer(piece))
    text, offset = "", start
    blanks: list[str] = []
    for is_blank, parts in groupby(runs, str.isspace):
        run = "".join(parts)
        if is_blank or not run.strip(ignored):
            blanks.append(run)
        else:
            if text:
                yield Chunk(text, start, "".join(blanks))
            text, start, blanks = run, offset, []
        offset += len(run)
    if text:  # a text reads the same with and without its final newline
        yield Chunk(text, start, "".join(blanks) or "\n")


def gap_of(spaces: str) -> Gap:
    if spaces == " ":
        return "space"
    if not spaces:
        return "none"
    line_ends = len(LINE_END.findall(spaces))
    if line_ends > 1 or _PARAGRAPH_END.search(spaces):
        return "paragraph"
    return "line" if line_ends else "space"
