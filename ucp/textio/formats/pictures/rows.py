"""Where the words of a tree stand, and how high its arcs run. A long sentence is broken into rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from ucp.ground.results import Word
from ucp.textio.formats.pictures import svg

_MOST_LEVELS = 40
_NARROWEST = 320
_SPREAD = 5
"""Between the feet of two arcs at one word."""
_LONGEST_MENTION = 12


class Arc(NamedTuple):
    head: int
    dependent: int
    label: str
    rule: str
    style: str

    @property
    def span(self) -> tuple[int, int]:
        return min(self.head, self.dependent), max(self.head, self.dependent)


@dataclass(eq=False)
class Piece:
    """An arc in one row. `start` is its end towards the head: a foot at a word, or the edge of the picture."""

    arc: Arc
    row: int
    label: str
    start: float
    end: float
    has_head: bool = True
    has_dependent: bool = True
    level: int = 0


class Rows:
    """`x`, `row` and `widths` are by the word's id. With no `room`, there is one row."""

    def __init__(self, words: Sequence[Word], arcs: Sequence[Arc], room: float | None) -> None:
        self._forms = {word.id: svg.shortened(word.form, _LONGEST_MENTION) for word in words}
        self.widths = {word.id: _width(word) for word in words}
        widths = list(self.widths.values())
        steps = [(left + right) / 2 + 14 for left, right in zip(widths, widths[1:], strict=False)]
        for arc in arcs:  # the label of an arc between neighbours needs room too
            first, last = arc.span
            if first and last == first + 1:
                steps[first - 1] = max(steps[first - 1], svg.width_of(arc.label) + 30)
        self._line = dict(enumerate(accumulate(steps, initial=0.0), 1))
        self.x: dict[int, float] = {}
        self.row: dict[int, int] = {}
        self.count, self.width = 0, float(_NARROWEST)
        if room is None or self._length(1, len(words)) + 2 * svg.MARGIN <= room:
            self._place(1, len(words), svg.MARGIN)
            return
        self.width, first = max(room, _NARROWEST), 1
        gutter = self.width / 16
        while first <= len(words):
            last = self._last_in_row(first, self.width - 2 * gutter, arcs)
            self._place(first, last, gutter)
            first = last + 1

    def pieces(self, arcs: Sequence[Arc]) -> list[Piece]:
        """Of the arcs on one side of the words."""
        pieces = [piece for arc in arcs for piece in self._cut(arc)]
        for row in range(self.count):
            self._stack([piece for piece in pieces if piece.row == row])
        self._spread(pieces)
        return pieces

    def middle(self, piece: Piece) -> float:
        """Where its label stands."""
        half = svg.width_of(piece.label) / 2
        return max(half, min((piece.start + piece.end) / 2, self.width - half))

    def _length(self, first: int, last: int) -> float:
        return self._line[last] - self._line[first] + (self.widths[first] + self.widths[last]) / 2

    def _last_in_row(self, first: int, room: float, arcs: Sequence[Arc]) -> int:
        """Towards the end of the row, the gap that the fewest arcs cross."""
        fitting = [last for last in range(first, len(self._line) + 1) if self._length(first, last) <= room] or [first]
        late = [last for last in fitting if self._length(first, last) > 0.7 * room] or fitting[-1:]
        return min(reversed(late), key=lambda last: sum(0 < arc.span[0] <= last < arc.span[1] for arc in arcs))

    def _place(self, first: int, last: int, margin: float) -> None:
        for word in range(first, last + 1):
            self.x[word] = margin + self.widths[first] / 2 + self._line[word] - self._line[first]
            self.row[word] = self.count
        self.count += 1
        self.width = max(self.width, self._length(first, last) + 2 * margin)

    def _cut(self, arc: Arc) -> Iterator[Piece]:
        """An arc between two rows runs out to the edge of each, and there names the word at its other end."""
        head, dependent, x, row = arc.head or arc.dependent, arc.dependent, self.x, self.row
        if row[head] == row[dependent]:
            yield Piece(arc, row[head], arc.label, x[head], x[dependent], has_head=bool(arc.head))
            return
        out, back = (self.width, 0.0) if head < dependent else (0.0, self.width)
        yield Piece(arc, row[head], f"{arc.label}: {self._forms[dependent]}", x[head], out, has_dependent=False)
        yield Piece(arc, row[dependent], f"{arc.label} of {self._forms[head]}", back, x[dependent], has_head=False)

    def _stack(self, pieces: list[Piece]) -> None:
        """A piece runs above every shorter one that it overlaps, and the root's arrow above all that it meets."""
        placed: list[tuple[float, float, int]] = []
        for piece in sorted(pieces, key=_height):
            left, right = sorted((piece.start, piece.end))
            if not (piece.has_head and piece.has_dependent):
                middle, half = self.middle(piece), svg.width_of(piece.label) / 2
                left, right = min(left, middle - half), max(right, middle + half)
            below = (level for start, end, level in placed if start < right and left < end)
            piece.level = min(1 + max(below, default=0), _MOST_LEVELS)
            placed.append((left, right, piece.level))

    def _spread(self, pieces: list[Piece]) -> None:
        """The feet at a word stand apart, the low ones outermost, so that they do not cross."""
        feet: dict[int, list[tuple[int, int, int, bool]]] = {}
        for index, piece in enumerate(pieces):
            side = (piece.end > piece.start) - (piece.end < piece.start)
            if piece.has_head:
                feet.setdefault(piece.arc.head, []).append((side, -side * piece.level, index, True))
            if piece.has_dependent:
                feet.setdefault(piece.arc.dependent, []).append((-side, side * piece.level, index, False))
        for at_word in feet.values():
            for place, (_, _, index, is_head) in enumerate(sorted(at_word)):
                piece, shift = pieces[index], min(_SPREAD, 36 / len(at_word)) * (place - (len(at_word) - 1) / 2)
                piece.start += shift * (is_head or not piece.arc.head)
                piece.end += shift * (not is_head)


def _height(piece: Piece) -> tuple[bool, bool, float]:
    return not piece.arc.head, not (piece.has_head and piece.has_dependent), abs(piece.end - piece.start)


def _width(word: Word) -> float:
    small = (svg.width_of(svg.shortened(text)) for text in (word.lemma, word.upos))
    return max(svg.width_of(svg.shortened(word.form), 15), *small)
