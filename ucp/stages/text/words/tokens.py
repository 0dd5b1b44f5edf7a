"""Turns chunks into tokens: joins chunks that one word spans, and shows each chunk its neighbours."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from ucp.ground.results import Segment, Status
from ucp.stages.text.words.chunks import Chunk, Gap, gap_of
from ucp.stages.text.words.divided import rejoined
from ucp.stages.text.words.segmentation import LINE_START, NOTHING, Analysed, Analysis, Piece
from ucp.stages.text.words.settings import Division
from ucp.stages.text.words.spelling import Spelling

REMEMBERED_CHUNKS = 5_000
_LONGEST_REMEMBERED = 64
MOST_JOINED = 8
_NO_GAP: Gap = "none"
_LAYOUT = re.compile(r"\s\s+|[^\S \u00a0\u2007\u2009\u202f]")
"""Blanks that lay a text out. Within a token they become a space, since no output format can hold them."""


class Token:
    __slots__ = ("gap_after", "gap_before", "piece", "segment", "status", "written")

    def __init__(self, segment: Segment, piece: Piece, written: str, status: Status, gap_after: Gap) -> None:
        self.segment = segment
        self.piece = piece
        self.written = written
        """Exactly as in the input."""
        self.status: Status = status
        self.gap_after: Gap = gap_after
        self.gap_before = "break"
        """Known only once the layout has been read."""


class Tokenizer:
    def __init__(
        self, analyse: Callable[[str], Analysis], spelling: Spelling, longest_word: int, division: Division
    ) -> None:
        self._division = division
        self._analyse_spelled = analyse
        self._spelling = spelling
        self._longest_word = longest_word
        self._remembered = lru_cache(REMEMBERED_CHUNKS)(self._analyse_anew)

    def running(self, chunks: Iterable[Chunk], barriers: Sequence[Gap]) -> Iterator[Token]:
        """The tokens of the chunks. No token spans, and no condition looks across, a gap among `barriers`."""
        return self._in_context(self._joined(iter(chunks), barriers), barriers, whole=False)

    def given(self, chunks: Iterable[Chunk]) -> Iterator[Token]:
        """One token for each chunk."""
        return self._in_context(((chunk, self._analyse(chunk.text)) for chunk in chunks), (), whole=True)

    def analysis(self, written: str) -> Analysis:
        return self._analyse(written).analysis

    def _analyse(self, written: str) -> Analysed:
        return self._remembered(written) if len(written) <= _LONGEST_REMEMBERED else self._analyse_anew(written)

    def _analyse_anew(self, written: str) -> Analysed:
        if len(written) > self._longest_word:
            return Analysed(Analysis(written, (), status="too-long"), range(len(written) + 1))
        text, offsets = self._spelling(written)
        if not text:
            return Analysed(Analysis(written, ()), range(len(written) + 1))
        return Analysed(self._analyse_spelled(text), offsets)

    def _joined(self, chunks: Iterator[Chunk], barriers: Sequence[Gap]) -> Iterator[tuple[Chunk, Analysed]]:
        ahead: deque[Chunk] = deque()
        while chunk := ahead.popleft() if ahead else next(chunks, None):
            analysed = self._analyse(chunk.text)
            if chunk.text[-1] in self._division.marks and gap_of(chunk.spaces_after) not in barriers:
                if not ahead:
                    ahead.extend(islice(chunks, 1))
                if ahead and (word := rejoined(chunk, ahead[0], self._analyse, self._division)):
                    rest = ahead.popleft()
                    yield Chunk(chunk.text + chunk.spaces_after + rest.text, chunk.start, rest.spaces_after), word
                    continue
            trial, tried, taken = chunk, analysed, 0
            for count in range(1, MOST_JOINED):
                if not tried.analysis.waiting or gap_of(trial.spaces_after) in barriers:
                    break
                if len(ahead) < count:
                    if (following := next(chunks, None)) is None:
                        break
                    ahead.append(following)
                added = ahead[count - 1]
                trial = Chunk(trial.text + trial.spaces_after + added.text, trial.start, added.spaces_after)
                tried = self._analyse(trial.text)
                if tried.analysis.is_one_run:
                    chunk, analysed, taken = trial, tried, count
            for _ in range(taken):
                ahead.popleft()
            yield chunk, analysed

    def _in_context(
        self, chunks: Iterator[tuple[Chunk, Analysed]], barriers: Sequence[Gap], whole: bool
    ) -> Iterator[Token]:
        previous = LINE_START
        current = next(chunks, None)
        while current:
            chunk, (analysis, offsets) = current
            current = next(chunks, None)
            gap = gap_of(chunk.spaces_after)
            following = current[1].analysis.default[0].context if current and gap not in barriers else NOTHING
            pieces = [analysis.whole((previous, following))] if whole else analysis.pieces(previous, following)
            for piece in pieces:
                start, end = offsets[piece.start], offsets[piece.end]
                written = chunk.text[start:end]
                if not written:  # a part of a ligature, which goes whole to the next token
                    continue
                form = written if whole or written.isalnum() else _LAYOUT.sub(" ", written)
                spaces, gap_after = (chunk.spaces_after, gap) if piece is pieces[-1] else ("", _NO_GAP)
                segment = Segment(form, chunk.start + start, chunk.start + end, list(piece.readings), spaces)
                yield Token(segment, piece, written, analysis.status, gap_after)
            previous = pieces[-1].context
            if gap in ("line", "paragraph"):
                previous = LINE_START if gap in barriers else previous | LINE_START
