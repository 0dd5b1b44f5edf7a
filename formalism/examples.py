"""The `#+` and `#-` comments in a grammar's files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from formalism.diagnostics import Position
from formalism.source import Source

_EXAMPLE = re.compile(r"^[ \t]*#([+-])[ \t]+(\S.*)", re.MULTILINE)
_TO_DEFINITION = re.compile(r"(?:\s|#.*)*+")


class Example(NamedTuple):
    position: Position
    is_accepted: bool
    text: str
    facts: tuple[str, ...]
    """What follows `=>`: each is the text of a fact."""
    subject: Position
    """Where the definition below it begins."""


def examples_in(source: Source) -> Iterator[Example]:
    for found in _EXAMPLE.finditer(source.text):
        text, _, facts = found[2].partition(" => ")
        below = _TO_DEFINITION.match(source.text, found.end())
        assert below is not None
        yield Example(
            source.position(found.start(1) - 1),
            found[1] == "+",
            text.strip(),
            tuple(fact.strip() for fact in re.split(r";\s+", facts.strip()) if fact),
            source.position(below.end()),
        )
