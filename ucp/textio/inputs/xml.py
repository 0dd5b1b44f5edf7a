"""XML: the text of its elements. TEI's are known, and of others the text around them tells if they are blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from formalism.diagnostics import InputError
from ucp.ground.settings import Settings
from ucp.textio.inputs.passage import Gatherer, Passage
from ucp.textio.inputs.xml_events import Tag, Text, xml_events

_PARAGRAPHS = {"p", "para", "paragraph", "s", "sentence", "ab", "head", "l", "u", "item", "li", "cell", "td"}
"""Blocks in which every element that is no block itself is part of the text."""
_BLOCKS = _PARAGRAPHS | {"div", "lg", "list", "table", "row", "sp", "speaker"}
_WORDS = {"w", "tok", "token", "word"}
_INLINE = _WORDS | {"pc", "c", "hi", "emph", "b", "i", "em", "strong", "span", "pb", "cb", "milestone", "choice"}
_ASIDES = {"note", "footnote", "figure"}
"""They interrupt a sentence, so they are parsed apart from it."""
_UNREAD = {"teiHeader", "facsimile", "fw", "del", "rdg", "script", "style"}
_NOT_CHOSEN = {"sic", "orig", "abbr"}


@dataclass
class _Element:
    name: str
    is_mixed: bool = False
    """Whether it has text of its own, or lies in a paragraph."""


def passages(pieces: Iterable[str], name: str, settings: Settings) -> Iterator[Passage]:
    document = _Document()
    try:
        for event in xml_events(pieces, name):
            document.take(event)
            yield from document.taken()
    except InputError:
        document.gatherers[0].end_block()
        yield from document.taken()
        raise


class _Document:
    def __init__(self) -> None:
        self.gatherers = [Gatherer()]
        self._open = [_Element("")]
        self._asides: list[Passage] = []
        self._unread = 0
        self._may_have_ended = False
        """An unknown element has closed. It was a block, unless its parent's own text follows."""
        self._joins = self._follows_word = False

    def taken(self) -> list[Passage]:
        """An aside comes after the block that it stands in, unless there are very many."""
        done = self.gatherers[0].taken()
        if self._asides and (done or len(self._asides) > 1_000 or len(self._open) == 1):
            done, self._asides = done + self._asides, []
        return done

    def take(self, event: Tag | Text) -> None:
        if isinstance(event, Text):
            if not self._unread:
                self._text(event)
        elif self._unread or (event.opens and self._is_unread(event.name)):
            self._unread += 1 if event.opens else -1
        elif event.opens:
            self._opening(event)
        else:
            self._closing()

    def _is_unread(self, name: str) -> bool:
        return name in _UNREAD or (name in _NOT_CHOSEN and self._open[-1].name == "choice")

    def _text(self, event: Text) -> None:
        if event.text.strip():
            self._open[-1].is_mixed, self._may_have_ended = True, False
            if self._joins:
                event = Text(event.text.lstrip(), event.start + len(event.text) - len(event.text.lstrip()), event.end)
            self._joins = False
        elif self._joins or self._open[-1].name == "choice":
            return
        self.gatherers[-1].add(*event)

    def _opening(self, tag: Tag) -> None:
        name, parent, gatherer = tag.name, self._open[-1], self.gatherers[-1]
        if name in _ASIDES:
            self.gatherers.append(Gatherer())
            self._open.append(_Element(name))
            return
        is_inline = name in _INLINE or name in ("lb", "br") or (parent.is_mixed and name not in _BLOCKS)
        if not is_inline or self._may_have_ended:
            gatherer.end_block()
            self._may_have_ended = False
        if tag.attributes.get("break") == "no":
            gatherer.join()
            self._joins = True
        elif name in ("lb", "br"):
            gatherer.gap("\n" * (name == "br"))
        elif name in _WORDS and self._follows_word:
            gatherer.gap()
        self._follows_word = False
        self._open.append(_Element(name, name in _PARAGRAPHS or is_inline))

    def _closing(self) -> None:
        name = self._open.pop().name
        if name in _ASIDES:
            aside = self.gatherers.pop()
            aside.end_block()
            self._asides += aside.taken()
            self._may_have_ended = False
        elif name in _BLOCKS:
            self.gatherers[-1].end_block()
        elif name not in _INLINE and name not in ("lb", "br") and not self._open[-1].is_mixed:
            self._may_have_ended = True
        if len(self._open) == 1:
            self.gatherers[0].end_block()
        self._follows_word = name in _WORDS or name == "pc"
