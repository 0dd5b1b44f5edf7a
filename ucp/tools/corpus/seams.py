"""Reads the sentences of one block of running text.

Where a sentence starts depends on where the one before it started. A worker cannot know that, so it begins a little
early and reports the seam that it found at each border. If the seam at its first border is not the one that the
block before it ended with, the block is read again from the right seam.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ucp.ground.results import Sentence
from ucp.tools.corpus.blocks import Block, Border

if TYPE_CHECKING:
    from ucp.stages.text.words.reader import Reader
    from ucp.stages.text.words.tokens import Token


class Seam(NamedTuple):
    """All that the reading after a border depends on."""

    origin: int
    """The last token that begins a chunk, at or before the border's anchor."""
    start: int | None
    """Of the first sentence at or after the border, if there is one."""
    starts_paragraph: bool = False
    continues: bool = False


class BlockReading:
    """Iterating gives the block's sentences. Then `entry` and `exit` are the seams at its borders."""

    def __init__(self, reader: Reader, block: Block, entry: Seam | None = None) -> None:
        self._reader = reader
        self._block = block
        self._given = entry
        self._origins: dict[Border, int] = {}
        self.entry = entry
        self.exit: Seam | None = None

    def __iter__(self) -> Iterator[Sentence]:
        first, last, given = self._block.first, self._block.last, self._given
        until = last.offset if last else math.inf
        flags = (given.starts_paragraph, given.continues) if given else (True, False)
        following = None
        for sentence in self._reader.sentences(self._tokens(), *flags, until):
            if first and sentence.start < first.offset:
                continue
            self.entry = self.entry or self._seam(first, sentence)
            if sentence.start >= until:
                following = sentence
                break
            yield sentence
        self.entry = self.entry or self._seam(first, None)
        self.exit = self._seam(last, following)

    def _tokens(self) -> Iterator[Token]:
        block, given = self._block, self._given
        origin = given.origin if given else block.start
        wanted = 0 if given is None else math.inf if given.start is None else given.start
        borders = [border for border in (block.first, block.last) if border]
        begins_chunk = True
        for token in self._reader.running_tokens(block.text[origin - block.start :], origin):
            start = token.segment.start
            for border in borders if begins_chunk else ():
                if start <= border.anchor:
                    self._origins[border] = start
            begins_chunk = token.gap_after != "none"
            if start >= wanted:
                yield token

    def _seam(self, border: Border | None, sentence: Sentence | None) -> Seam | None:
        if border is None:
            return None
        origin = self._origins.get(border, self._block.start)
        if sentence is None:
            return Seam(origin, None)
        return Seam(origin, sentence.start, sentence.starts_paragraph, sentence.continues)
