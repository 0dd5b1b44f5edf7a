"""Where a grammar's definitions stand, and what a stage must tell for its own to be shown and edited."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from formalism.diagnostics import Position, UcpError
from formalism.source import Source

TYPED = "<definition>"
"""The file name of what the user has typed."""
_COMMENT_LINES = re.compile(r"[ \t]*#.*\n")


class Place(NamedTuple):
    """A list of files in `grammar.toml`. The top level is the table ""."""

    table: str
    key: str

    @property
    def name(self) -> str:
        """What the user calls it."""
        return self.key if self.table in ("", "dictionaries") else self.table

    @property
    def noun(self) -> str:
        return "article" if self.table == "dictionaries" else "rule"


@dataclass(frozen=True)
class Definition:
    """The characters from `start` to `end` of a source.

    An article's name is its headword. In CAP a rule and a scout may share a name, so there it has their keyword too.
    """

    name: str
    place: Place
    source: Source
    start: int
    end: int

    @property
    def path(self) -> Path:
        return Path(self.source.name)

    @property
    def position(self) -> Position:
        return self.source.position(self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def comment_start(self) -> int:
        """Where the comment lines just above it begin."""
        text, start = self.source.text, self.start
        begin = text.rfind("\n", 0, start) + 1
        if text[begin:start].strip():
            return start
        while begin and _COMMENT_LINES.match(text, above := text.rfind("\n", 0, begin - 1) + 1):
            start, begin = text.index("#", above), above
        return start

    @property
    def with_comment(self) -> str:
        return self.source.text[self.comment_start : self.end]


class NotHere(UcpError):
    """What was typed is a part of something that this stage does not have."""


class Notation:
    """A stage's definitions as text. `code` is what the user typed, less its comments and quoted atoms."""

    place: Place
    new_file: str
    """The file that new definitions go to, if the user has none."""
    has_parts = False
    """Whether definitions have named parts, which can be typed alone."""

    def find(self, name: str) -> list[Definition]:
        """The definitions that have this name, or a part of this name."""
        raise NotImplementedError

    def claims(self, code: str) -> bool:
        """Whether it is written in this notation."""
        raise NotImplementedError

    def is_complete(self, code: str) -> bool:
        raise NotImplementedError

    def read(self, typed: Source, within: str | None) -> list[Definition]:
        """`within` names the definition that a part is to go into."""
        raise NotImplementedError

    def parts_named(self, whole: Definition, name: str) -> list[Definition]:
        return [whole]

    def title(self, name: str) -> str:
        return f"the rule {name}"

    def remark_on(self, new: Definition) -> str:
        """What else it takes for a new definition to have an effect."""
        return ""

    def verify(self) -> None:
        """Raise the faults that the stage would otherwise find only when it is first used."""
