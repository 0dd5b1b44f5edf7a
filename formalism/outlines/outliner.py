"""The interface by which an editor reads any notation."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from formalism.diagnostics import Diagnostic, GrammarError
from formalism.source import Source

ARTICLE, PARAMETER, BUILT_IN = "article", "parameter", "built-in"
"""The kinds of name that have a treatment of their own."""


class Name(NamedTuple):
    """A name where it stands in a text: in its definition, or in a use."""

    text: str
    key: str
    """The same in a definition and in all its uses."""
    kind: str
    """What the user calls the thing defined. A use has a kind only if it is a fault that nothing defines it."""
    start: int
    end: int
    extent: tuple[int, int] | None = None
    """The whole definition. A use has none."""


class Outliner:
    """`built_in` has a description for each name that needs no definition, and `renamed` the new name for each old."""

    language: str
    """The id of the notation in editors and in Pygments."""
    suffixes: tuple[str, ...]
    read: Callable[[Source], object]

    def __init__(self, built_in: Mapping[str, str] | None = None, renamed: Mapping[str, str] | None = None) -> None:
        self.built_in = built_in or {}
        self.renamed = renamed or {}

    @staticmethod
    def names(text: str) -> Iterator[Name]:
        """In the order of the text."""
        raise NotImplementedError

    def wanted(self, before: str) -> Collection[str]:
        """The kinds of name that can follow a text."""
        raise NotImplementedError

    def faults(self, source: Source) -> list[Diagnostic]:
        """The syntax errors."""
        try:
            self.read(Source(source.name, self.essence(source.text)))
        except GrammarError as error:
            return list(error.diagnostics)
        return []

    def essence(self, text: str) -> str:
        """The text with empty lines for those that are plainly right. It has the same syntax errors."""
        return text

    def around(self, text: str, offset: int) -> tuple[int, int]:
        """A stretch about an offset that can be outlined by itself."""
        return 0, len(text)
