"""Chooses one way to divide a chunk into tokens, among the words that its chart offers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from ucp.ground.results import Reading, Status
from ucp.stages.text.readings import make_reading, shape_of

Context = frozenset[str]
"""What a token shows its neighbours: the tags and classes of its readings, and its shape."""

NOTHING: Context = frozenset()
LINE_START: Context = frozenset({"line"})


class Candidate(NamedTuple):
    """A reading over some characters of a chunk, with the conditions that its article set."""

    start: int
    end: int
    reading: Reading
    only_after: Context = NOTHING
    only_before: Context = NOTHING
    only_not_before: Context = NOTHING
    only_alone: bool = False
    only_not_after: Context = NOTHING

    def at(self, start: int, end: int) -> Candidate:
        if start == self.start and end == self.end:
            return self
        return Candidate(
            start, end, self.reading, self.only_after, self.only_before, self.only_not_before, self.only_alone,
            self.only_not_after,
        )  # fmt: skip

    def fits(self, previous: Context, following: Context) -> bool:
        if self.only_after and self.only_after.isdisjoint(previous):
            return False
        if self.only_before and self.only_before.isdisjoint(following):
            return False
        return self.only_not_before.isdisjoint(following) and self.only_not_after.isdisjoint(previous)


class Piece(NamedTuple):
    """A token of a chunk, apart from where the chunk stands in a text."""

    start: int
    end: int
    readings: tuple[Reading, ...]
    context: Context
    tags: frozenset[str]
    classes: frozenset[str]
    shape: str
    lattice: Any = None
    """In text without blanks, all the words of its chunk."""


class _Cost(NamedTuple):
    """Compared field by field."""

    uncovered: int = 0
    misplaced: int = 0
    tokens: int = 0
    penalty: float = 0.0


class Analysis:
    """What the chart found in one chunk. Every occurrence of the chunk shares it."""

    __slots__ = ("text", "candidates", "waiting", "status", "conditional", "default")

    def __init__(
        self, text: str, candidates: Sequence[Candidate], waiting: bool = False, status: Status = "ok",
        chosen: Sequence[Piece] | None = None,
    ) -> None:  # fmt: skip
        self.text = text
        self.candidates = candidates
        """Best first."""
        self.waiting = waiting
        """Whether a search has read the blank after the chunk, and wants more."""
        self.status = status
        self.conditional = chosen is None and any(
            word.only_after or word.only_before or word.only_not_before or word.only_not_after for word in candidates
        )
        self.default = self._choose(NOTHING, NOTHING) if chosen is None else chosen
        """The tokens if nothing is known of the neighbours."""

    @property
    def is_one_run(self) -> bool:
        """Whether every blank of a joined chunk lies inside a word that the grammar knows."""
        known = {(candidate.start, candidate.end) for candidate in self.candidates}
        forms = (((piece.start, piece.end), self.text[piece.start : piece.end]) for piece in self.default)
        return all(" " not in form or (span in known and form == form.strip()) for span, form in forms) and bool(known)

    def score_at(self, offset: int) -> float:
        """That of the best word in the token over a character."""
        piece = next(piece for piece in self.default if piece.start <= offset < piece.end)
        scores = [word.reading.score for word in self.candidates if word.start == piece.start and word.end == piece.end]
        return max(scores, default=-math.inf)

    def pieces(self, previous: Context, following: Context) -> Sequence[Piece]:
        return self._choose(previous, following) if self.conditional else self.default

    def whole(self, neighbours: tuple[Context, Context] | None = None) -> Piece:
        """The chunk as one token. If no word spans it, it takes after its longest word."""
        end = len(self.text)
        if not self.conditional and len(self.default) == 1:
            return self.default[0]
        spanning = [candidate for candidate in self.candidates if candidate.start == 0 and candidate.end == end]
        if spanning:
            return self._piece([word for word in spanning if neighbours and word.fits(*neighbours)] or spanning)
        longest = max(reversed(self.default), key=lambda piece: piece.end - piece.start)
        return piece_of(0, end, self.text, [_stretched(reading, self.text) for reading in longest.readings])

    def _choose(self, previous: Context, following: Context) -> Sequence[Piece]:
        length = len(self.text)
        if not self.candidates:
            return [self._unknown(0, length)]
        spans: dict[tuple[int, int], list[Candidate]] = {}
        for candidate in self.candidates:
            spans.setdefault((candidate.start, candidate.end), []).append(candidate)
        if not self.conditional and (0, length) in spans:
            return [self._piece(spans[0, length])]

        ending, starting = self._contexts(spans) if self.conditional else ({}, {})
        ending[0], starting[length] = previous, following
        offers: dict[int, list[tuple[list[Candidate], bool]]] = {}
        for (start, end), words in sorted(spans.items(), reverse=True):
            fitting = [word for word in words if word.fits(ending.get(start, NOTHING), starting.get(end, NOTHING))]
            offers.setdefault(start, []).append((fitting or words, not fitting))
        return self._cheapest(offers)

    def _contexts(self, spans: dict[tuple[int, int], list[Candidate]]) -> tuple[dict[int, Context], dict[int, Context]]:
        """What the words that end at each offset show, and the words that start there."""
        ending: dict[int, Context] = {}
        starting: dict[int, Context] = {}
        for (start, end), words in spans.items():
            context = self._piece(words).context
            ending[end] = ending.get(end, NOTHING) | context
            starting[start] = starting.get(start, NOTHING) | context
        return ending, starting

    def _cheapest(self, offers: dict[int, list[tuple[list[Candidate], bool]]]) -> list[Piece]:
        """The cheapest path through the offers. Those at one offset come longest first, which settles ties."""
        length = len(self.text)
        stops = sorted({0, length, *offers, *(words[0].end for here in offers.values() for words, _ in here)})
        best: dict[int, tuple[_Cost, int, list[Candidate]]] = {length: (_Cost(), length, [])}
        for start, next_stop in zip(reversed(stops[:-1]), reversed(stops), strict=False):
            rest = best[next_stop][0]
            best[start] = (_Cost(rest.uncovered + next_stop - start, *rest[1:]), next_stop, [])
            for words, misplaced in offers.get(start, ()):
                end, score = words[0].end, words[0].reading.score
                rest = best[end][0]
                cost = _Cost(rest.uncovered, rest.misplaced + misplaced, rest.tokens + 1, rest.penalty - score)
                if cost < best[start][0]:
                    best[start] = (cost, end, words)

        pieces, start = [], 0
        while start < length:
            _, end, words = best[start]
            while not words and end < length and not best[end][2]:
                end = best[end][1]
            pieces.append(self._piece(words) if words else self._unknown(start, end))
            start = end
        return pieces

    def _piece(self, words: Sequence[Candidate]) -> Piece:
        start, end = words[0].start, words[0].end
        readings = [word.reading for word in words if not word.only_alone] or [word.reading for word in words]
        return piece_of(start, end, self.text[start:end], readings)

    def _unknown(self, start: int, end: int) -> Piece:
        form = self.text[start:end]
        return piece_of(start, end, form, [make_reading(form, {}, {})])


class Analysed(NamedTuple):
    """An analysis, and where each character of its text starts in the chunk as it was written."""

    analysis: Analysis
    offsets: Sequence[int]


def piece_of(start: int, end: int, form: str, readings: Sequence[Reading]) -> Piece:
    tags = frozenset(reading.upos for reading in readings)
    classes = NOTHING.union(*(reading.features.get("class", NOTHING) for reading in readings))
    shape = shape_of(form)
    context, tags, classes = _shown(tags, classes, shape)
    return Piece(start, end, tuple(readings), context, tags, classes, shape)


@lru_cache(1024)  # so that remembered chunks share these sets
def _shown(tags: frozenset[str], classes: frozenset[str], shape: str) -> tuple[Context, Context, Context]:
    return tags.union(classes, (shape,)), tags, classes


def _stretched(reading: Reading, form: str) -> Reading:
    features = {**reading.features, "lemma": frozenset((form,)), "form": frozenset((form.lower(),))}
    return replace(reading, lemma=form, features=features, morphs=())
