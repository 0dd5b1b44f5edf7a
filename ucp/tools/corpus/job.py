"""What is to be done with a corpus."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ucp.ground.manifest import Manifest
from ucp.ground.results import Sentence
from ucp.ground.settings import Settings
from ucp.ground.showing.terminal import harmless

Note = tuple[int, str]
"""A logging level and a message about a sentence."""


class Input(NamedTuple):
    """A text, which is read only when its turn comes. `name` is for error messages."""

    name: str
    pieces: Iterable[str]


class Document(Input):
    """An input whose start is marked in the output, as that of a file is."""


Output = Document | tuple[list[str], list[Note]]
"""The start of a document, or a sentence's output, divided where its number is to stand, and the notes on it."""


@dataclass(frozen=True)
class Job:
    """`format`, `input` and `stop_after` are as on the command line."""

    manifest: Manifest
    settings: Settings = field(default_factory=Settings)
    format: str = "conllu"
    input: str = "text"
    stop_after: str | None = None
    colour: bool = False
    width: int = 80
    confidence: bool = False


def notes_on(sentence: Sentence, format: str) -> list[Note]:
    """What the user should be told beside the output."""
    notes = []
    if format != "tree" or sentence.status == "ok":
        notes += [(logging.WARNING, harmless(warning)) for warning in sentence.warnings]
    if format == "tree" and sentence.parses and len(sentence.parses) < (sentence.count or 0):
        notes.append((logging.INFO, f"{len(sentence.parses)} of {sentence.count} trees; --best N shows more"))
    return notes
