"""The open files, and the two ways to count in them.

The editor counts UTF-16 units, or what was negotiated, in the text as it was typed. A grammar's reader counts
characters in the composed text. Their lines are the same.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from lsprotocol import types

from formalism.diagnostics import Position
from formalism.source import Source

_LINE_END = re.compile(r"\r\n?|\n")  # `str.splitlines` knows more of them than the protocol does
_SURROGATE = re.compile("[\ud800-\udfff]")
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Units:
    def __init__(self, encoding: str = "utf-16") -> None:
        self._codec, self._size = _CODECS[encoding]

    def count(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._size

    def index(self, line: str, units: int) -> int:
        """How many characters that many units cover."""
        return len(line.encode(self._codec, "replace")[: units * self._size].decode(self._codec, "ignore"))


class Document:
    """`text` is as a grammar's reader would have it."""

    def __init__(self, uri: str, path: Path, typed: str, units: Units, version: int | None = None) -> None:
        self.uri, self.path, self.version = uri, path, version
        self._units = units
        self._take(_LINE_END.split(typed))

    def change(self, changes: Iterable[types.TextDocumentContentChangeEvent], version: int) -> None:
        lines = list(self._lines)
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                (first, start), (last, end) = (self._place(lines, at) for at in (change.range.start, change.range.end))
                lines[first : last + 1] = _LINE_END.split(lines[first][:start] + change.text + lines[last][end:])
            else:
                lines = _LINE_END.split(change.text)
        self.version = version
        self._take(lines)

    def offset(self, position: types.Position) -> int:
        line, index = self._place(self._lines, position)
        return self.source.offset(Position("", line + 1, len(_composed(self._lines[line][:index])) + 1))

    def span(self, start: int, end: int) -> types.Range:
        return types.Range(*(self.position(self.source.position(offset)) for offset in (start, end)))

    def position(self, position: Position) -> types.Position:
        number = min(position.line, len(self._lines)) - 1
        line, index = self._lines[number], position.column - 1
        if _composed(line) != line:
            index = max(at for at in range(len(line) + 1) if len(_composed(line[:at])) <= index)
        return types.Position(number, self._units.count(line[:index]))

    def _take(self, lines: list[str]) -> None:
        self._lines = lines
        self.source = Source(str(self.path), _composed("\n".join(lines)))

    def _place(self, lines: list[str], position: types.Position) -> tuple[int, int]:
        if position.line >= len(lines):
            return len(lines) - 1, len(lines[-1])
        return position.line, self._units.index(lines[position.line], position.character)


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", _SURROGATE.sub("\ufffd", text.removeprefix("\ufeff")))
