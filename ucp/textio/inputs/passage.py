"""The text within markup and records: stretches that are parsed apart, so that no sentence crosses their ends."""

from __future__ import annotations

import logging
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from importlib import import_module
from operator import itemgetter
from typing import NamedTuple

from formalism.diagnostics import InputError
from ucp.ground.lines import Line, lines_of
from ucp.ground.results import Rival, Sentence
from ucp.ground.settings import Settings
from ucp.ground.stage import FirstStage

LONGEST_UNIT = 10_000_000
"""Characters in what has to be held whole: a record, a tag, a line of Markdown."""
LONGEST_BLOCK = 1_000_000
"""A longer block of markup is divided at a blank."""
PIECE = 1 << 16
_WORDS_OR_BLANKS = re.compile(r"([ \t\r\n\f]+)|[^ \t\r\n\f]+(?: [^ \t\r\n\f]+){0,999}")

logger = logging.getLogger("ucp")


class Passage(NamedTuple):
    """A plain value, which can travel to a worker as JSON."""

    text: str
    anchors: Sequence[Sequence[int]] = ()
    """For each stretch of the text: where it starts there, and its start and end in the input."""
    record: str | None = None

    def place(self, offset: int, is_end: bool = False) -> int:
        """An offset in the text as one in the input. A stretch that was spelled otherwise there is taken whole."""
        if not self.anchors:
            return offset
        index = max(0, bisect_right(self.anchors, offset - is_end, key=itemgetter(0)) - 1)
        here, start, end = self.anchors[index]
        following = self.anchors[index + 1][0] if index + 1 < len(self.anchors) else len(self.text)
        if following - here == end - start:
            return start + offset - here
        return end if is_end else start


class Gatherer:
    """Makes passages of the bits of text between tags. Blanks collapse, as in a browser."""

    def __init__(self) -> None:
        self._done: list[Passage] = []
        self._parts: list[str] = []
        self._anchors: list[tuple[int, int, int]] = []
        self._length = 0
        self._gap = ""

    def add(self, text: str, start: int, end: int | None = None, keeps_lines: bool = False) -> None:
        """`end` is for a text that the input spells otherwise, as an entity does."""
        for match in _WORDS_OR_BLANKS.finditer(text):
            if match[1]:
                self.gap("\n" * match[1].count("\n") if keeps_lines else "")
            elif end is None:
                self._append(match[0], start + match.start(), start + match.end())
            else:
                self._append(match[0], start, end)

    def gap(self, line_ends: str = "") -> None:
        self._gap = (self._gap.strip(" ") + line_ends)[:2] or " "

    def join(self) -> None:
        """What comes next continues the last word."""
        self._gap = ""

    def end_block(self) -> None:
        if (text := "".join(self._parts)).strip():
            self._done.append(Passage(text, self._anchors))
        self._parts, self._anchors, self._length, self._gap = [], [], 0, ""

    def taken(self) -> list[Passage]:
        """The blocks that have ended since the last call."""
        done, self._done = self._done, []
        return done

    def _append(self, text: str, start: int, end: int) -> None:
        if self._length > LONGEST_BLOCK * (1 if self._gap else 2):
            self.end_block()
        if self._gap and self._parts:
            self._anchors.append((self._length, self._anchors[-1][2], start))
            self._parts.append(self._gap)
            self._length += len(self._gap)
        self._anchors.append((self._length, start, end))
        self._parts.append(text)
        self._length, self._gap = self._length + len(text), ""


def passages_in(kind: str, pieces: Iterable[str], name: str, settings: Settings) -> Iterator[Passage]:
    small = (piece[at : at + PIECE] for piece in pieces for at in range(0, len(piece), PIECE))
    empty, first = 0, None
    for passage in import_module(f"ucp.textio.inputs.{kind}").passages(small, name, settings):
        if passage.text.strip():
            yield passage
        else:
            empty, first = empty + 1, first or passage.record
    if empty:
        logger.warning("%s: records with no text, and so no output: %d, the first of them %r", name, empty, first)


def sentences_in(stage: FirstStage, passages: Iterable[Passage]) -> Iterator[Sentence]:
    for passage in passages:
        sentences = (sentence for sentence in stage.from_text([passage.text], 0) if sentence.text)
        for number, sentence in enumerate(sentences):
            sentence.record, sentence.starts_record = passage.record, not number and passage.record is not None
            sentence.starts_paragraph |= not number
            sentence.start = passage.place(sentence.start)
            _place_words(sentence, passage)
            sentence.rivals = sentence.rivals and partial(_placed_rivals, sentence.rivals, passage)
            yield sentence


def _place_words(sentence: Sentence, passage: Passage) -> None:
    for segment in sentence.segments or ():
        segment.start, segment.end = passage.place(segment.start), passage.place(segment.end, True)


def _placed_rivals(rivals: Callable[[], Iterator[Rival]], passage: Passage) -> Iterator[Rival]:
    for rival in rivals():
        _place_words(rival.sentence, passage)
        yield rival


def too_long(name: str, line: int, what: str) -> InputError:
    return InputError(f"{name}:{line}: this {what} is past the limit of {LONGEST_UNIT:,} characters")


def bounded_lines(pieces: Iterable[str], name: str) -> Iterator[Line]:
    """A line past the limit is refused before it has all been read."""
    read = number = held_from = 0

    def counted() -> Iterator[str]:
        nonlocal read
        for piece in pieces:
            if read - held_from > LONGEST_UNIT + 2:
                raise too_long(name, number + 1, "line")
            read += len(piece)
            yield piece

    for line in lines_of(counted()):
        number, held_from = line.number, line.start + len(line.text)
        yield line
