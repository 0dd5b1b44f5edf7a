"""Markdown: the text of headings, paragraphs, lists, quotations and tables, without code blocks and addresses."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Iterator
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from formalism.diagnostics import InputError
from ucp.ground.lines import Line
from ucp.ground.settings import Settings
from ucp.textio.inputs.html import HtmlReader
from ucp.textio.inputs.passage import LONGEST_BLOCK, Gatherer, Passage, bounded_lines

_SECTION = 200_000
"""The library reads a text whole, so it gets about this many characters at a time."""
_DEEPEST = 100
"""The library drops what lies deeper."""
_FENCE = re.compile(r"(`{3,})[^`]*$|(~{3,})")
_KEY = re.compile(r"[\w-]+\s*[:=]")
_NOTE_OR_TICK = re.compile(r"\[\^[^\]\s]{1,99}\]|^\[[ xX]\](?= )")
_AFTER_MARK = re.compile(r"^(\[\^[^\]\s]{1,99}\](?=:)|[ >]*+(?:#{1,6}|[-*+]|\d{1,9}[.)])(?=\u00a0)).")
"""A note's colon and a no-break space after a block's mark, which the library needs to be plain spaces."""
_TARGET = re.compile(r"\](?:\((?:[^()\\]|\\.|\([^()]*+\))*+\)|\[[^\[\]]*+\])?")

logger = logging.getLogger("ucp")


def passages(pieces: Iterable[str], name: str, settings: Settings) -> Iterator[Passage]:
    markdown = (
        MarkdownIt("commonmark", {"maxNesting": _DEEPEST}).enable(["table", "strikethrough"]).disable("text_join")
    )
    references: dict[str, Any] = {}
    for lines in _sections(_without_code(bounded_lines(pieces, name), name)):
        # Each line keeps its offset, whatever the line ends were.
        source = "".join(
            line.text + "\r\n"[-(following.start - line.start - len(line.text)) :]
            for line, following in zip(lines, lines[1:], strict=False)
        )
        source += lines[-1].text
        starts = [line.start - lines[0].start for line in lines] + [len(source)]
        finder = _Finder(source, lines[0].start)
        for token in markdown.parse(source, references):
            if token.map and token.nesting > 0 and token.level >= _DEEPEST - 1:
                raise InputError(
                    f"{name}:{lines[token.map[0]].number}: blocks nest past the limit of {_DEEPEST} levels"
                )
            if token.map and token.type in ("inline", "html_block"):
                finder.block(token, starts[token.map[0]], starts[min(token.map[1], len(lines))])
        yield from finder.gatherer.taken()


def _without_code(lines: Iterable[Line], name: str) -> Iterator[Line]:
    """Blanks in place of front matter and of the outermost fenced code, so that a section can end anywhere."""
    closing, opened = "", 0
    first: Line | None = None
    for line in lines:
        if line.number == 1 and line.text.rstrip() in ("---", "+++"):
            first = line
            continue
        if first and line.number == 2 and _KEY.match(line.text):
            closing, opened = first.text.rstrip(), 1
        is_code = bool(closing)
        if closing:
            mark = line.text.strip().replace("...", "---")
            closing = "" if mark.startswith(closing) and not mark.strip(closing[0]) else closing
        elif fence := _FENCE.match(line.text):
            closing, opened, is_code = fence[1] or fence[2], line.number, True
        yield line._replace(text=" " * len(line.text) if is_code else _AFTER_MARK.sub(r"\1 ", line.text))
    if closing:
        logger.warning("%s:%d: this %s is never closed, so nothing after it was parsed", name, opened, closing)


def _sections(lines: Iterable[Line]) -> Iterator[list[Line]]:
    section: list[Line] = []
    for line in lines:
        size = line.start - section[0].start if section else 0
        if size > _SECTION and (size > LONGEST_BLOCK or (line.text[:1].strip() and not section[-1].text.strip())):
            yield section
            section = []
        section.append(line)
    if section:
        yield section


class _Finder:
    """The library tells only the lines of a block, so each bit of its text is looked for there, in order."""

    def __init__(self, source: str, start: int) -> None:
        self.gatherer = Gatherer()
        self._source, self._start = source, start
        self._at = self._end = 0

    def block(self, token: Token, start: int, end: int) -> None:
        self._at, self._end = max(self._at, start), end  # the cells of a row share their line
        if token.type == "html_block":
            reader = HtmlReader(self.gatherer, self._start + start)
            reader.read(re.sub(r"(?m)^[ >]*>", lambda marks: " " * len(marks[0]), self._source[start:end]))
        else:
            self._at = self._find(token.content.partition("\n")[0][:80])
            self._inline(token.children or [], True)
        self.gatherer.end_block()

    def _inline(self, tokens: list[Token], is_shown: bool) -> None:
        for token in tokens:
            if token.type in ("text", "code_inline"):
                start = self._pass(token.content)
                text = _NOTE_OR_TICK.sub(lambda mark: "\0" * len(mark[0]), token.content)
                for part in re.finditer("[^\0]+", text * is_shown):
                    self.gatherer.add(part[0], self._start + start + part.start())
            elif token.type == "text_special":
                start = self._pass(token.markup)
                self.gatherer.add(token.content * is_shown, self._start + start, self._start + self._at)
            elif token.type in ("softbreak", "hardbreak"):
                self.gatherer.gap("\n" * (token.type == "hardbreak"))
            elif token.type == "html_inline":
                self._pass(token.content)
                if re.match(r"(?i)<br\b", token.content):
                    self.gatherer.gap("\n")
            elif token.type in ("image", "link_close") and token.markup != "autolink":
                self._inline(token.children or [], False)
                target = _TARGET.search(self._source, self._at, self._end)
                self._at = target.end() if target else self._at
            else:
                self._pass(token.markup if token.markup != "autolink" else "")

    def _find(self, text: str) -> int:
        """What the library has respelled is taken to stand where the last bit ended."""
        return max(self._at, self._source.find(text, self._at, min(self._end, self._at + len(text) + 1_000)))

    def _pass(self, text: str) -> int:
        start = self._find(text)
        self._at = min(start + len(text), self._end)
        return start
