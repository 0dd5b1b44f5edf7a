"""Cuts an input into blocks that can be parsed apart. It needs no grammar, so that it keeps up with many workers."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from formalism.diagnostics import InputError
from ucp.ground.lines import lines_of
from ucp.stages.text.words.chunks import Chunk, cut
from ucp.stages.text.words.layout import WIDEST_LINE
from ucp.stages.text.words.sentences import LOOK_AHEAD
from ucp.stages.text.words.tokens import MOST_JOINED
from ucp.textio.inputs.lattice import read_lattices
from ucp.textio.inputs.passage import Passage
from ucp.textio.treebank import read_sentences

PASSAGES = "passages"
_RUN_UP = 40
"""Chunks that are read before an anchor, for the tokens to fall into step."""


class Border(NamedTuple):
    """A place in running text. A sentence belongs to the block in which it starts."""

    anchor: int
    """Far enough before `offset` that the lines before it do not matter there."""
    offset: int


class Block(NamedTuple):
    text: str
    start: int = 0
    """The offset of `text`, which in running text reaches past the borders."""
    first: Border | None = None
    last: Border | None = None
    kind: str = "lines"
    """The kind of input, or `PASSAGES` for a text that has a passage on each line, as JSON."""


def running_blocks(pieces: Iterable[str], size: int, longest_sentence: int, ignored: str) -> Iterator[Block]:
    """Blocks of `size` chunks, each with all the text around it that can bear on its sentences."""
    ahead = MOST_JOINED * (longest_sentence + LOOK_AHEAD + 3) + WIDEST_LINE
    chunks = cut(pieces, 0, ignored)
    held: list[Chunk] = []
    first, own = None, 0
    fault = None
    while True:
        try:
            held.extend(itertools.islice(chunks, own + size + ahead - len(held)))
        except InputError as error:
            fault = error
        end = own + size
        anchor = _anchor(held, end) if end < len(held) else 0
        last = Border(held[anchor].start, held[end].start) if end < len(held) else None
        if held:
            yield Block("".join([chunk.text + chunk.spaces_after for chunk in held]), held[0].start, first, last)
        if last is None:
            break
        dropped = max(0, anchor - _RUN_UP)
        del held[:dropped]
        first, own = last, end - dropped
    if fault:
        raise fault


def _anchor(chunks: list[Chunk], index: int) -> int:
    # A chunk may be joined to the next, and its letters may be decomposed: count only what is sure to take room.
    width = 0
    while index > 0 and width < 2 * WIDEST_LINE + 2 * MOST_JOINED:
        index -= 1
        width += 1 + max(1, len(chunks[index].text.encode("ascii", "ignore")))
    return index


def line_blocks(pieces: Iterable[str], size: int) -> Iterator[Block]:
    def units() -> Iterator[tuple[str, int, int]]:
        end = 0
        for line in lines_of(pieces):
            # A line end of two characters gets a blank in place of one, which keeps the offsets.
            yield " " * (line.start - end) + line.text + "\n", 1 + line.text.count(" "), end
            end = line.start + len(line.text) + 1

    return _grouped(units(), size)


def conllu_blocks(pieces: Iterable[str], size: int, name: str, keeps_arcs: bool) -> Iterator[Block]:
    def units() -> Iterator[tuple[str, int, int]]:
        lines, start = _Recorded(pieces), 0
        for given in read_sentences(lines, name, arcs=keeps_arcs):
            yield lines.taken(), len(given.words), start
            start += sum(map(len, [*given.forms, *given.spaces_after[:-1]])) + 1

    return _grouped(units(), size)


def lattice_blocks(pieces: Iterable[str], size: int, name: str) -> Iterator[Block]:
    lines = _Recorded(pieces)
    return _grouped(((lines.taken(), len(lattice.words), 0) for lattice in read_lattices(lines, name)), size)


def passage_blocks(passages: Iterable[Passage], size: int) -> Iterator[Block]:
    return _grouped(((json.dumps(each) + "\n", 1 + each.text.count(" "), 0) for each in passages), size)


class _Recorded:
    """The lines of an input, which are kept until they are taken."""

    def __init__(self, pieces: Iterable[str]) -> None:
        self._lines = lines_of(pieces)
        self._read: list[str] = []

    def __iter__(self) -> Iterator[str]:
        for line in self._lines:
            self._read.append(line.text + "\n")
            yield self._read[-1]

    def taken(self) -> str:
        text, self._read = "".join(self._read), []
        return text


def _grouped(units: Iterable[tuple[str, int, int]], size: int) -> Iterator[Block]:
    """Joins sentences, each given as its text, its number of words and its offset."""
    texts: list[str] = []
    words = first = 0
    fault = None
    try:
        for text, count, start in units:
            first = first if texts else start
            texts.append(text)
            words += count
            if words >= size:
                yield Block("".join(texts), first)
                texts, words = [], 0
    except InputError as error:
        fault = error  # what came before it is not lost
    if texts:
        yield Block("".join(texts), first)
    if fault:
        raise fault
