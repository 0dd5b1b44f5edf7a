"""Lines out of a stream of text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_LINE_END = re.compile(r"\r\n?|\n")


class Line(NamedTuple):
    number: int
    start: int
    """The offset of `text` in the input."""
    text: str

    def stripped(self) -> Line:
        text = self.text.lstrip()
        return Line(self.number, self.start + len(self.text) - len(text), text.rstrip())


def lines_of(pieces: Iterable[str]) -> Iterator[Line]:
    """Each line without its end, as soon as it is whole."""
    number, start, offset, after_return = 1, 0, 0, False
    held: list[str] = []
    for piece in filter(None, pieces):
        position = int(after_return and piece[0] == "\n")
        start += position
        for end in _LINE_END.finditer(piece, position):
            yield Line(number, start, "".join([*held, piece[position : end.start()]]))
            number, start, position, held = number + 1, offset + end.end(), end.end(), []
        held.append(piece[position:])
        offset, after_return = offset + len(piece), piece[-1] == "\r"
    if any(held):
        yield Line(number, start, "".join(held))
