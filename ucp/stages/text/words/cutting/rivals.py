"""The other cuts of a sentence, for the later stages to choose among."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from ucp.ground.paths import Arc, cheapest_paths
from ucp.ground.results import Rival, Segment, Sentence
from ucp.stages.text.words.cutting.cutter import WordArc, WordLattice
from ucp.stages.text.words.segmentation import Piece
from ucp.stages.text.words.sentences import sentence_of
from ucp.stages.text.words.spelling import Spelling
from ucp.stages.text.words.tokens import Token


class _Run(NamedTuple):
    """Tokens of one lattice, or a token that has no alternative."""

    tokens: list[Token]
    written: str
    start: int
    offsets: Sequence[int]
    """In `written`, of each character that the lattice has from the first token on."""


class Cuts:
    """`finish` is what the reader does to each sentence."""

    def __init__(self, spelling: Spelling, longest: int, finish: Callable[[Sentence], Sentence], width: float) -> None:
        self._spelling, self._longest, self._finish, self._width = spelling, longest, finish, width

    def offer(self, sentence: Sentence, tokens: Sequence[Token]) -> None:
        if sentence.status == "ok" and any(token.piece.lattice for token in tokens):
            starts = [token.segment.start for token in tokens]  # now, for a kind of input may move them
            sentence.rivals = lambda: self._rivals(tokens, starts)

    def _rivals(self, tokens: Sequence[Token], starts: Sequence[int]) -> Iterator[Rival]:
        leaving: dict[int, list[Arc[tuple[_Run, WordArc | None]]]] = {}
        position = 0
        for run in self._runs(tokens, starts):
            first, last = run.tokens[0].piece, run.tokens[-1].piece
            shift, lattice = position - first.start, first.lattice
            position += last.end - first.start
            if not isinstance(lattice, WordLattice) or len(run.offsets) != last.end - first.start + 1:
                leaving[first.start + shift] = [Arc(first.start + shift, position, 0.0, (run, None))]
                continue
            for start in range(first.start, last.end):
                arcs = [arc for arc in lattice.leaving.get(start, ()) if arc.end <= last.end]
                leaving[start + shift] = [Arc(start + shift, arc.end + shift, arc.cost, (run, arc)) for arc in arcs]
        for loss, path in islice(cheapest_paths(leaving, 0, position), 1, None):
            if loss > self._width:
                return
            sentence = sentence_of([token for arc in path for token in _tokens(*arc.item)], self._longest)
            yield Rival(loss, self._finish(sentence))

    def _runs(self, tokens: Sequence[Token], starts: Sequence[int]) -> Iterator[_Run]:
        number, numbers = 0, []
        for token in tokens:
            numbers.append(number)
            number += token.gap_after != "none" or token.piece.lattice is None
        for _, group in groupby(range(len(tokens)), numbers.__getitem__):
            places = list(group)
            written = "".join(tokens[at].written for at in places)
            yield _Run([tokens[at] for at in places], written, starts[places[0]], self._spelling(written).offsets)


def _tokens(run: _Run, arc: WordArc | None) -> Iterator[Token]:
    """With segments of their own, since the later stages change them."""
    if arc is None:
        start = run.start
        for token in run.tokens:
            yield _token(token, token.piece, token.segment.form, token.written, start, token.segment.spaces_after)
            start += len(token.written)
        return
    first, last = run.tokens[0].piece, run.tokens[-1]
    start, end = run.offsets[arc.start - first.start], run.offsets[arc.end - first.start]
    if written := run.written[start:end]:
        spaces = last.segment.spaces_after if arc.end == last.piece.end else ""
        yield _token(last, first.lattice.piece(arc), written, written, run.start + start, spaces)


def _token(like: Token, piece: Piece, form: str, written: str, start: int, spaces: str) -> Token:
    segment = Segment(form, start, start + len(written), list(piece.readings), spaces)
    return Token(segment, piece, written, like.status, like.gap_after if spaces else "none")
