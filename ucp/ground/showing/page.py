"""Text for the reader, put together line by line. It does no input or output."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TypeAlias

from ucp.ground.showing.terminal import columns, harmless, styled

Cell: TypeAlias = str | tuple[str, str]
"""Text, or text and the name of its style."""

PASSED: Cell = ("✓", "green")
FAILED: Cell = ("✗", "red")
_WIDEST_COLUMN = 44


class Page:
    """Every cell is made harmless, so a user's text cannot act on the terminal."""

    def __init__(self, colour: bool = False, width: int = 80) -> None:
        self.colour = colour
        self.width = width
        self.lines: list[str] = []

    def __str__(self) -> str:
        return "\n".join(self.lines)

    def line(self, *cells: Cell) -> None:
        self.lines.append("".join(map(self._shown, cells)).rstrip())

    def clipped_line(self, *cells: Cell) -> None:
        """A line whose last cell is cut short to fit."""
        text, style = _split(cells[-1])
        room = self.width - sum(columns(_split(cell)[0]) for cell in cells[:-1])
        self.line(*cells[:-1], (clipped(text, max(room, 8)), style))

    def wrap(self, *cells: Cell) -> None:
        """A line whose last cell goes on below itself."""
        text, style = _split(cells[-1])
        lead: Sequence[Cell] = cells[:-1]
        indent = sum(columns(_split(cell)[0]) for cell in lead)
        for piece in _filled(text, max(self.width - indent, 30)):
            self.line(*lead, (piece, style))
            lead = [" " * indent]

    def gap(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append("")

    def heading(self, text: str) -> None:
        self.gap()
        self.line((text, "bold"))

    def table(self, rows: Iterable[Sequence[Cell]], indent: str = "", clips: bool = False) -> None:
        """With `clips`, the last column is cut short to fit."""
        cells = [[_split(cell) for cell in row] for row in rows]
        sizes = [[columns(text) for text, _ in row[:-1]] for row in cells]
        widths = [min(max(column), _WIDEST_COLUMN) for column in zip_longest(*sizes, fillvalue=0)]
        for row in cells:
            spaced: list[Cell] = [indent]
            for (text, style), width in zip(row[:-1], widths, strict=False):
                spaced += [(text, style), " " * (max(width - columns(text), 0) + 2 * bool(width))]
            (self.clipped_line if clips else self.line)(*spaced, row[-1])

    def places(self, rows: Sequence[Sequence[Cell]]) -> None:
        """A table whose last column is a file and line. Where that does not fit, the folders are left out."""
        trial = Page()
        trial.table(rows, "  ")
        if max(map(columns, trial.lines)) > self.width:
            rows = [[*row[:-1], (_split(row[-1])[0].rpartition("/")[2], "dim")] for row in rows]
        self.table(rows, "  ")

    def section(self, heading: str, rows: Sequence[Sequence[Cell]]) -> None:
        """A table of places under a heading, or nothing if it is empty."""
        if rows:
            self.heading(heading)
            self.places(rows)

    def excerpt(self, line: str, column: int, width: int, indent: str = "    ") -> None:
        """A source line with `width` characters marked. Of a long line, only the part around the mark is shown."""
        line = "".join(character if character.isprintable() else " " for character in line)
        before, marked, after = line[: column - 1].lstrip(), line[column - 1 :][:width], line[column - 1 :][width:]
        room = max(self.width - len(indent), 40)
        marked = clipped(marked, room - 4)
        spare = room - columns(marked)
        kept = max(spare - columns(after), spare // 2)
        if len(before) > kept:
            before = "…" + before[len(before) - kept + 1 :]
        self.line(indent, before, (marked, "yellow"), clipped(after, spare - columns(before)))
        self.line(indent, " " * columns(before), ("^" * max(columns(marked), 1), "yellow"))

    def _shown(self, cell: Cell) -> str:
        text, style = _split(cell)
        return styled(text, style, self.colour) if style else text


def clipped(text: str, width: int) -> str:
    if columns(text) <= width:
        return text
    text = text[: max(width - 1, 0)]
    while text and columns(text) >= width:
        text = text[:-1]
    return text + "…"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def quoted(text: str) -> str:
    return f"“{text}”"


def _split(cell: Cell) -> tuple[str, str]:
    text, style = (cell, "") if isinstance(cell, str) else cell
    return harmless(text), style


def _filled(text: str, width: int) -> list[str]:
    """Lines that break only at spaces, since names hold hyphens."""
    lines: list[str] = []
    for word in text.split(" "):
        if lines and columns(lines[-1]) + columns(word) < width:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return lines
