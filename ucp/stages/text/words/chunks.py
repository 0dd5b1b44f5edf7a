"""Cuts a stream of text at its blanks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Literal

Gap = Literal["none", "space", "line", "paragraph"]

_RUN = re.compile(r"\s+|\S+")
_AT_ONCE = 4096
LINE_END = re.compile("\r\n|[\n\r\v\x85\u2028]")
_PARAGRAPH_END = re.compile("[\f\u2029]")


class Chunk:
    """A run of characters between blanks, its offset in the input, and the blanks after it."""

    __slots__ = ("spaces_after", "start", "text")

    def __init__(self, text: str, start: int, spaces_after: str) -> None:
        self.text = text
        self.start = start
        self.spaces_after = spaces_after


def cut(pieces: Iterable[str], start: int = 0, ignored: str = "") -> Iterator[Chunk]:
    """The chunks of a text, however it was divided into pieces. `ignored` characters alone count as blank."""
    text, offset = "", start
    blanks: list[str] = []
    for run in _runs(pieces):
        if run.isspace() or (run[0] in ignored and not run.strip(ignored)):
            blanks.append(run)
        else:
            if text:
                yield Chunk(text, start, "".join(blanks))
            text, start, blanks = run, offset, []
        offset += len(run)
    if text:  # a text reads the same with and without its final newline
        yield Chunk(text, start, "".join(blanks) or "\n")


def _runs(pieces: Iterable[str]) -> Iterator[str]:
    """Blanks and other characters by turns. The last run of a piece may go on in the next."""
    begun: list[str] = []
    for piece in pieces:
        for at in range(0, len(piece), _AT_ONCE):
            runs: list[str] = _RUN.findall(piece, at, at + _AT_ONCE)
            if begun and begun[0].isspace() == runs[0].isspace():
                begun.append(runs.pop(0))
            if runs:
                if begun:
                    yield "".join(begun)
                begun = [runs.pop()]
                yield from runs
    if begun:
        yield "".join(begun)


def gap_of(spaces: str) -> Gap:
    if spaces == " ":
        return "space"
    if not spaces:
        return "none"
    line_ends = len(LINE_END.findall(spaces))
    if line_ends > 1 or _PARAGRAPH_END.search(spaces):
        return "paragraph"
    return "line" if line_ends else "space"
