"""XML as a stream of tags and text with their offsets. Nothing outside the input is ever read."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Iterator, Mapping
from html.entities import html5
from typing import NamedTuple
from xml.parsers import expat

from formalism.diagnostics import InputError
from ucp.textio.inputs.passage import LONGEST_UNIT, too_long

DEEPEST = 1_000
MOST_EXPANDED = 100_000
"""How many more characters and tags a document may give than it has, through entities of its own."""
_REFERENCE = re.compile(rb"&[^;]*;|\r\n")

logger = logging.getLogger("ucp")


class Tag(NamedTuple):
    name: str
    """Without its prefix."""
    opens: bool
    attributes: Mapping[str, str] = {}


class Text(NamedTuple):
    text: str
    start: int
    end: int | None
    """Only if the input spells it otherwise."""


def xml_events(pieces: Iterable[str], name: str) -> Iterator[Tag | Text]:
    reader = _Reader(name)
    waiting, has_begun = "", False
    try:
        for piece in pieces:
            if not has_begun:  # people leave blank lines before the declaration, which XML forbids
                rest = piece.lstrip()
                reader.skip(piece[: len(piece) - len(rest)])
                piece, has_begun = rest, bool(rest)
            waiting += piece
            # Expat scans an unfinished tag anew each time, so it gets more the more it holds.
            if len(waiting) >= min(reader.unread, LONGEST_UNIT - reader.unread):
                reader.read(waiting, False)
                waiting = ""
                yield from reader.taken()
        if has_begun:
            reader.read(waiting, True)
    except InputError:
        yield from reader.taken()  # what came before the fault is not lost
        raise
    yield from reader.taken()


class _Reader:
    def __init__(self, name: str) -> None:
        self._name = name
        self._events: list[Tag | Text] = []
        self._bytes = bytearray()
        """The input from `_byte` on, which is the character `_character`."""
        self._byte = self._character = self._skipped_lines = self._depth = self._surplus = 0
        self._in_cdata = False
        self._reported: set[str] = set()
        parser = self._parser = expat.ParserCreate("utf-8")
        parser.UseForeignDTD(True)  # which is not read, but makes an unknown entity no fatal fault
        parser.StartElementHandler = lambda tag, attributes: self._tag(tag, True, attributes)
        parser.EndElementHandler = lambda tag: self._tag(tag, False, {})
        parser.CharacterDataHandler = self._text
        parser.StartCdataSectionHandler = lambda: setattr(self, "_in_cdata", True)
        parser.EndCdataSectionHandler = lambda: setattr(self, "_in_cdata", False)
        parser.SkippedEntityHandler = lambda entity, is_parameter: None if is_parameter else self._unknown(entity)
        parser.ExternalEntityRefHandler = self._external
        parser.CommentHandler = lambda _: self._advance()

    @property
    def unread(self) -> int:
        return len(self._bytes)

    def skip(self, blanks: str) -> None:
        self._character += len(blanks)
        self._skipped_lines += blanks.count("\n")

    def read(self, text: str, is_last: bool) -> None:
        content = text.encode(errors="replace")
        self._bytes += content
        self._surplus -= len(text)
        try:
            self._parser.Parse(content, is_last)
        except expat.ExpatError as error:
            place = f"{self._name}:{error.lineno + self._skipped_lines}:{error.offset + 1}"
            raise InputError(
                f"{place}: not well-formed XML: {expat.ErrorString(error.code)}. --input html is more forgiving."
            ) from None
        self._advance()
        if self.unread > LONGEST_UNIT:
            raise too_long(self._name, self._line, "tag or comment")

    def taken(self) -> list[Tag | Text]:
        events, self._events = self._events, []
        return events

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def _advance(self) -> None:
        count = max(0, self._parser.CurrentByteIndex - self._byte)
        self._character += len(self._bytes[:count].decode(errors="ignore"))
        self._byte += count
        del self._bytes[:count]

    def _tag(self, tag: str, opens: bool, attributes: Mapping[str, str]) -> None:
        self._depth += 1 if opens else -1
        if self._depth > DEEPEST:
            raise InputError(f"{self._name}:{self._line}: elements nest past the limit of {DEEPEST:,} levels")
        self._add(Tag(tag.rpartition(":")[2], opens, attributes), 1)

    def _text(self, text: str) -> None:
        self._advance()
        reference = None if self._in_cdata else _REFERENCE.match(self._bytes)
        end = self._character + len(reference[0].decode()) if reference else None
        self._add(Text(text, self._character, end), len(text))

    def _add(self, event: Tag | Text, size: int) -> None:
        self._surplus += size
        if self._surplus > MOST_EXPANDED + self._character:
            raise InputError(
                f"{self._name}:{self._line}: entities expand past the limit, to over twice the file's text"
            )
        self._events.append(event)

    def _unknown(self, entity: str) -> None:
        """Those of HTML are also those of most other document types."""
        self._text(html5.get(f"{entity};", " "))
        if f"{entity};" not in html5:
            self._report(f"the entity &{entity}; is not defined in the file")

    def _external(self, context: str | None, base: str | None, system: str | None, public: str | None) -> int:
        self._text(" ")
        self._report(f"the external entity {system!r} is not read")
        return 1

    def _report(self, fault: str) -> None:
        if fault not in self._reported and len(self._reported) < 20:
            self._reported.add(fault)
            logger.warning("%s:%d: %s, and is left out", self._name, self._line, fault)
