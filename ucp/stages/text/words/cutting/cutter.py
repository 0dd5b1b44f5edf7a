"""Makes a lattice of the words in a run of text, and takes the cheapest way through it."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from ucp.engine.chart.processor import Processor
from ucp.ground.paths import Arc, cheapest_paths
from ucp.ground.results import Reading
from ucp.stages.text.readings import make_reading
from ucp.stages.text.words.cutting.search import CUT, WordSearch, boundaries
from ucp.stages.text.words.cutting.settings import CutSettings
from ucp.stages.text.words.segmentation import NOTHING, Analysis, Candidate, Context, Piece, piece_of
from ucp.stages.text.words.word_chart import WordChart

LONGEST_RUN = 100_000
"""Characters with no blank between them."""
_LONGEST_UNKNOWN = 24
_ONLY_BARS = "only.bars"
_FIRM_LEAD = 5.0
_GUESSED = frozenset({"yes"})
WordArc = Arc[tuple[Reading, ...]]
"""An unknown stretch has no readings yet."""


class WordLattice:
    def __init__(self, text: str, leaving: Mapping[int, Sequence[WordArc]], unknown_tags: Sequence[str]) -> None:
        self.text, self.leaving, self._unknown_tags = text, leaving, unknown_tags

    def piece(self, arc: WordArc) -> Piece:
        form = self.text[arc.start : arc.end]
        readings = arc.item or [
            make_reading(form, {"upos": frozenset({tag}), "guessed": _GUESSED}, {}) for tag in self._unknown_tags
        ]
        return piece_of(arc.start, arc.end, form, readings or [make_reading(form, {}, {})])._replace(lattice=self)


class Cutter:
    def __init__(self, chart: WordChart, test: str, settings: CutSettings, longest_word: int) -> None:
        self._chart, self._settings, self._longest_word = chart, settings, longest_word
        self._search = WordSearch(chart, test, settings)

    def analyse(self, text: str) -> Analysis:
        """A chunk with nothing of an unspaced script in it is analysed as in any grammar."""
        if not self._settings.applies_to(text):
            return (
                self._chart.analyse(text) if len(text) <= self._longest_word else Analysis(text, (), False, "too-long")
            )
        found = self._search.run(text)
        if found is None:
            return Analysis(text, (), status="edge-limit")
        stated = [word for word in found.words if CUT in word.reading.features]
        words = _fitting([word for word in found.words if CUT not in word.reading.features])
        lattice = WordLattice(text, self._arcs(text, words, found.starts, stated), self._settings.unknown_tags)
        _, path = next(cheapest_paths(lattice.leaving, 0, len(text)))
        if self._settings.unknown_tags and len(path) > 1 and all(word[:2] != (0, len(text)) for word in words):
            guesses = lattice.piece(self._unknown_arc(0, len(text))).readings  # for when it is given as one token
            words += [Candidate(0, len(text), reading) for reading in guesses]
        return Analysis(text, words, found.waiting, chosen=[lattice.piece(arc) for arc in path])

    def processor(self, text: str) -> Processor:
        """One chart for all of a chunk, started wherever the search would start it."""
        if not self._settings.applies_to(text):
            return self._chart.processor(text)
        found = self._search.run(text)
        return self._search.processor(text, found.starts if found else ())

    def _arcs(
        self, text: str, words: Sequence[Candidate], starts: Sequence[int], stated: Sequence[Candidate]
    ) -> dict[int, list[WordArc]]:
        """Those from one place come longest first, which settles ties."""
        spans: dict[tuple[int, int], list[Candidate]] = {}
        for word in words:
            spans.setdefault((word.start, word.end), []).append(word)
        stops = [*starts, len(text)]
        known = {}
        for span, here in spans.items():
            readings = [word.reading for word in here if not word.only_alone] or [word.reading for word in here]
            known[span] = Arc(*span, self._settings.word_cost - max(map(_merit, readings)), tuple(readings))
        arcs = {arc[:2]: arc for arc in self._unknown(text, stops)} | known
        for word in stated:
            if _ONLY_BARS in word.reading.features:
                for bar in set(boundaries(min(word.reading.features[CUT]), word.start, word.end)).intersection(stops):
                    arcs = {span: arc for span, arc in arcs.items() if not arc.start < bar < arc.end}
        stated = [word for word in stated if _ONLY_BARS not in word.reading.features]
        leaving: dict[int, list[WordArc]] = {}
        for arc in self._obeying(arcs, stated, stops) if stated else arcs.values():
            leaving.setdefault(arc.start, []).append(arc)
        for each in leaving.values():
            each.sort(key=lambda arc: -arc.end)
        for arc in sorted(known.values(), key=lambda arc: arc.end - arc.start):
            if any(self._settings.firm in reading.features for reading in arc.item):
                _make_win(arc, leaving)
        return leaving

    def _unknown(self, text: str, stops: Sequence[int]) -> Iterator[WordArc]:
        """To the next stop there is always a way. A longer one keeps within the script."""
        is_unspaced, script_ends = self._settings.is_unspaced, [len(text)] * (len(text) + 1)
        for offset in reversed(range(len(text))):
            script_ends[offset] = script_ends[offset + 1] if is_unspaced(text[offset]) else offset
        for at, start in enumerate(stops[:-1]):
            last = bisect_right(stops, min(start + _LONGEST_UNKNOWN, script_ends[start]), at)
            for end in stops[at + 1 : max(last, at + 2)]:
                yield self._unknown_arc(start, end)

    def _unknown_arc(self, start: int, end: int) -> WordArc:
        return Arc(start, end, self._settings.unknown_cost + self._settings.character_cost * (end - start), ())

    def _obeying(
        self, arcs: dict[tuple[int, int], WordArc], stated: Sequence[Candidate], stops: Sequence[int]
    ) -> Iterator[WordArc]:
        """Where an article states the cut, only its words are left, and known words that hold all of them.

        Of two that overlap, the one that starts first holds, and then the longer.
        """
        stretches: list[tuple[int, int]] = []
        for word in sorted(stated, key=lambda word: (word.start, -word.end)):
            if not stretches or word.start >= stretches[-1][1]:
                stretches.append((word.start, word.end))
                bars = boundaries(min(word.reading.features[CUT]), word.start, word.end)
                inner = sorted(bar for bar in set(bars) if bar > word.start and stops[bisect_left(stops, bar)] == bar)
                for span in zip([word.start, *inner], [*inner, word.end], strict=True):
                    yield arcs.get(span) or self._unknown_arc(*span)
        ends = [end for _, end in stretches]
        for arc in arcs.values():
            touched = stretches[bisect_right(ends, arc.start) : bisect_left(stretches, (arc.end,))]
            holds_them = touched and arc.start <= touched[0][0] and touched[-1][1] <= arc.end and arc[:2] != touched[0]
            if not touched or (arc.item and holds_them):
                yield arc


def _make_win(word: WordArc, leaving: dict[int, list[WordArc]]) -> None:
    """Have a word cost less than any other cut of its own stretch."""
    if word in leaving.get(word.start, ()):
        within = {at: [arc for arc in leaving.get(at, ()) if arc is not word] for at in range(word.start, word.end)}
        for _, path in islice(cheapest_paths(within, word.start, word.end), 1):
            cost = min(word.cost, sum(arc.cost for arc in path) - _FIRM_LEAD)
            leaving[word.start][leaving[word.start].index(word)] = word._replace(cost=cost)


def _merit(reading: Reading) -> float:
    """Its score, and its article's weight."""
    try:
        weight = max(map(float, reading.features.get("weight", ())), default=0.0)
    except ValueError:
        weight = 0.0
    return reading.score + (weight if math.isfinite(weight) else 0.0)


def _fitting(words: list[Candidate]) -> list[Candidate]:
    """Those whose conditions some word before them and some word after them meet."""
    if not any(word.only_after or word.only_before or word.only_not_after or word.only_not_before for word in words):
        return words
    ending: dict[int, Context] = {}
    starting: dict[int, Context] = {}
    for word in words:
        shown = word.reading.features
        context = NOTHING.union(*(shown.get(name, NOTHING) for name in ("upos", "class", "shape")))
        ending[word.end] = ending.get(word.end, NOTHING) | context
        starting[word.start] = starting.get(word.start, NOTHING) | context
    return [word for word in words if word.fits(ending.get(word.start, NOTHING), starting.get(word.end, NOTHING))]
