"""Positions in source files, and the errors that point at them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

_SHOWN_COLUMNS = 120


class Position(NamedTuple):
    """A place in a file. Lines and columns count from 1."""

    file: str
    line: int
    column: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Diagnostic:
    """One fault: where it is, what is wrong, and perhaps how to mend it."""

    position: Position
    message: str
    source_line: str = ""
    hint: str = ""

    def __str__(self) -> str:
        lines = [f"{self.position}: {self.message}"]
        if self.source_line:
            skipped = max(0, self.position.column - _SHOWN_COLUMNS + 20)
            shown = self.source_line[skipped : skipped + _SHOWN_COLUMNS]
            lines.append("    " + "".join(c if c.isprintable() else " " for c in shown))
            lines.append("    " + " " * (self.position.column - 1 - skipped) + "^")
        if self.hint:
            lines.append(f"    {self.hint}")
        return "\n".join(lines)


class UcpError(Exception):
    """The base of every error that a bad call, grammar or file can cause."""


class InputError(UcpError):
    """Text, a treebank or a lattice cannot be read."""


class GrammarError(UcpError):
    """A grammar has faults. `diagnostics` lists all that were found."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A hint that names the known name nearest to `name`, or nothing if none is near."""
    from difflib import get_close_matches

    nearest = get_close_matches(name[:200], sorted(known), n=1, cutoff=0.5)
    return f"Did you mean '{nearest[0]}'?" if nearest else ""
