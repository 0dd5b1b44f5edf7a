"""The text of a grammar file, with offsets turned into positions."""

from __future__ import annotations

import hashlib
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

from formalism.diagnostics import Diagnostic, Position


@dataclass(frozen=True)
class Source:
    """`text` is decoded and composed (NFC), and its lines end in a plain newline."""

    name: str
    text: str

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    @cached_property
    def digest(self) -> str:
        """Stands for the text in the keys of caches."""
        return hashlib.sha256(self.text.encode(errors="surrogatepass")).hexdigest()[:32]

    def position(self, offset: int) -> Position:
        line = bisect_right(self._line_starts, offset)
        return Position(self.name, line, offset - self._line_starts[line - 1] + 1)

    def offset(self, position: Position) -> int:
        return self._line_starts[position.line - 1] + position.column - 1

    def line(self, number: int) -> str:
        if not 1 <= number <= len(self._line_starts):
            return ""
        start = self._line_starts[number - 1]
        end = self.text.find("\n", start)
        return self.text[start:] if end < 0 else self.text[start:end]

    def diagnostic(self, position: Position, message: str, hint: str = "") -> Diagnostic:
        return Diagnostic(position, message, self.line(position.line), hint)
