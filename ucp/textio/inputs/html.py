"""HTML: the text that a browser would show, a block at a time."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Iterator
from html import unescape
from html.parser import HTMLParser

from formalism.diagnostics import InputError
from ucp.ground.settings import Settings
from ucp.textio.inputs.passage import LONGEST_UNIT, Gatherer, Passage, too_long

_BLOCKS = re.compile(
    "address|article|aside|blockquote|body|button|caption|center|d[dlt]|details|dialog|div|fieldset|figcaption|figure|"
    "footer|form|h[1-6r]|head|header|hgroup|legend|li|main|menu|nav|[ou]l|optgroup|option|p|pre|section|select|summary|"
    "table|t[dhr]|textarea|title"
)
_UNSEEN = ("script", "style", "template", "svg", "math", "iframe")
_READINGS = ("rt", "rp")
_AMPERSAND = "\udc26"
"""Stands for `&` while the parser works, which then leaves entities, and so offsets, alone. No text has it."""
_ENTITY = re.compile(r"&(?:#\d{1,8}|#[xX][0-9a-fA-F]{1,8}|[a-zA-Z]\w{1,31});?")
_UNFINISHED = re.compile(r"(?:&[#\w]*|\r)\Z")

logger = logging.getLogger("ucp")


def passages(pieces: Iterable[str], name: str, settings: Settings) -> Iterator[Passage]:
    reader, waiting = HtmlReader(Gatherer()), ""
    for piece in pieces:
        waiting += piece
        if len(waiting) + len(reader.rawdata) > LONGEST_UNIT or len(waiting) >= len(reader.rawdata):
            # The parser scans an unfinished tag anew each time, so it gets more the more it holds.
            unfinished = _UNFINISHED.search(waiting, max(0, len(waiting) - 40))
            end = unfinished.start() if unfinished else len(waiting)
            reader.read(waiting[:end])
            waiting = waiting[end:]
            yield from reader.gatherer.taken()
            if len(reader.rawdata) > LONGEST_UNIT:
                raise too_long(name, reader.line, "tag, comment or script")
    reader.read(waiting)
    is_unfinished = re.match("<[a-zA-Z/!?]", reader.rawdata) and not reader.unseen
    if not is_unfinished:
        reader.close()
    reader.gatherer.end_block()
    yield from reader.gatherer.taken()
    if is_unfinished:
        raise InputError(f"{name}:{reader.line}: a tag or comment begins here and never ends")
    if reader.unseen:
        logger.warning("%s: a <%s> is never closed, so nothing after it was parsed", name, reader.unseen)


class HtmlReader(HTMLParser):
    """`start` is the offset in the input of what it reads."""

    def __init__(self, gatherer: Gatherer, start: int = 0) -> None:
        super().__init__()
        self.gatherer = gatherer
        self.unseen = ""
        """The open element whose content is no text."""
        self._start, self._lines, self._depth = start, 1, 0
        self._is_preformatted = self._is_reading = False

    @property
    def line(self) -> int:
        """Of what it has not yet understood."""
        return self._lines - self.rawdata.count("\r")

    def read(self, text: str) -> None:
        """With no line feed left, the parser's column is the offset."""
        text = text.replace("\r\n", " \r").replace("\n", "\r").replace("&", _AMPERSAND)
        self._lines += text.count("\r")
        self.feed(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == self.unseen or (not self.unseen and tag in _UNSEEN):
            self.unseen, self._depth = tag, self._depth + 1
        elif tag == "br":
            self.gatherer.gap("\n")
        self._pass(tag, True)

    def handle_endtag(self, tag: str) -> None:
        if tag == self.unseen:
            self._depth -= 1
            self.unseen = tag if self._depth else ""
        self._pass(tag, False)

    def handle_data(self, data: str) -> None:
        if self.unseen or self._is_reading:
            return
        text, start, done = data.replace(_AMPERSAND, "&").replace("\r", "\n"), self._start + self.getpos()[1], 0
        for entity in _ENTITY.finditer(text):
            if (meant := unescape(entity[0])) != entity[0]:
                self.gatherer.add(text[done : entity.start()], start + done, None, self._is_preformatted)
                self.gatherer.add(meant, start + entity.start(), start + entity.end())
                done = entity.end()
        self.gatherer.add(text[done:], start + done, None, self._is_preformatted)

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """A comment, as in browsers. The inherited method raises on all but a few keywords."""
        return self.parse_bogus_comment(i)

    def _pass(self, tag: str, opens: bool) -> None:
        if self.unseen:
            return
        if is_block := _BLOCKS.fullmatch(tag):
            self.gatherer.end_block()
        if tag in ("pre", "textarea"):
            self._is_preformatted = opens
        if is_block or tag in (*_READINGS, "ruby", "rb"):  # the end tag of a ruby reading may be left out
            self._is_reading = opens and tag in _READINGS
