"""Finds all the words in a run of text: the start rule is started anew wherever a word ends."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from ucp.engine.chart.processor import Processor
from ucp.ground.structures import Structure
from ucp.stages.text.words.cutting.pruning import Pruner
from ucp.stages.text.words.cutting.restoring import Restorer
from ucp.stages.text.words.cutting.settings import CutSettings
from ucp.stages.text.words.segmentation import Candidate
from ucp.stages.text.words.word_chart import WordChart

_WINDOW = 256
"""One chart holds the words that start within so many characters."""
_CHARACTERS_PER_LIMIT = 32
"""So many characters may have the edges that `[limits] edges` gives a chart."""
CUT = "cut"
"""The attribute in which an article spells its key with a bar at each boundary."""


class Found(NamedTuple):
    words: list[Candidate]
    """By their spans, and then best first."""
    starts: list[int]
    """Where words were looked for."""
    waiting: bool
    """Whether a word has read the blank after the text, and may go on."""


class WordSearch:
    def __init__(self, chart: WordChart, test: str, settings: CutSettings) -> None:
        self._chart, self._test, self._settings = chart, test, settings
        self._restorer = Restorer(settings.grammar) if settings.grammar.omit else None

    def run(self, text: str) -> Found | None:
        """None if a chart was filled."""
        words: list[Candidate] = []
        reached, pruner, waiting = {0}, Pruner(self._settings, len(text)), False
        for first in range(0, len(text), _WINDOW):
            seen = text[first : first + _WINDOW + self._settings.longest + 2]
            processor = self.processor(seen, (), is_started=not first)
            stop = min(first + _WINDOW, len(text))
            self._fill(processor, text, first, stop, reached)
            waiting = self._settings.joins and _has_read_on(processor)
            if self._settings.width < math.inf and not processor.limit_reached:
                self._prune(processor, pruner, first, stop, reached)
            found = None if processor.limit_reached else self._chart.candidates(processor, seen)
            if found and self._restorer:
                found = [self._restorer.restored(word, processor) for word in found]
            processor.chart.dispose()
            if found is None:
                return None
            for word in found:
                start, end = word.start + first, word.end + first
                if start < stop and start in reached and end in reached:
                    words.append(word.at(start, end))
        return Found(words, sorted(reached - {len(text)}), waiting)

    def processor(self, text: str, starts: Iterable[int], is_started: bool = True) -> Processor:
        """Laid and started, but not run."""
        processor = self._chart.processor(text) if is_started else self._chart.laid(text)
        processor.longest = self._settings.longest + 1
        processor.max_edges *= 1 + len(text) // _CHARACTERS_PER_LIMIT
        for start in starts:
            processor.start(None, processor.chart.vertices[start])
        return processor

    def _prune(self, processor: Processor, pruner: Pruner, first: int, stop: int, reached: set[int]) -> None:
        """Leave in the chart's list only the words that are worth reading. A stated cut may need any of them."""
        edges, passes = processor.chart.edges, processor.memory.passes
        words = [edge for edge in edges if type(edge.label) is Structure and passes(self._test, edge.label)]
        kept = pruner.kept(words, first, stop, reached)
        if not any(CUT in edge.label.attributes for edge in words):
            edges[:] = kept

    def _fill(self, processor: Processor, text: str, first: int, stop: int, reached: set[int]) -> None:
        """Where no word starts, the search goes on from the next place at which one may."""
        vertices, passes, may_cut = processor.chart.vertices, processor.memory.passes, self._settings.may_cut
        for start in range(first, stop):
            if start not in reached:
                continue
            vertex = vertices[start - first]
            processor.start(None, vertex)
            processor.run()
            ends = set()
            for edge in vertex.leaving:
                if type(edge.label) is Structure and passes(self._test, edge.label):
                    ends.add(min(first + int(edge.end.position), len(text)))
                    if CUT in edge.label.attributes:
                        ends.update(boundaries(min(edge.label.atoms(CUT), default=""), start, len(text)))
            legal = [end for end in ends if end > start and may_cut(text, end)]
            reached.update(legal or [next(end for end in range(start + 1, len(text) + 1) if may_cut(text, end))])


def _has_read_on(processor: Processor) -> bool:
    before, after = processor.chart.vertices[-2:]
    return any(edge.is_active and edge.start.position < before.position for edge in after.arriving.values())


def boundaries(spelled: str, start: int, last: int) -> list[int]:
    """The offsets of the bars in a stretch that begins at `start`, as far as they lie before `last`."""
    offsets = []
    for part in spelled.split("|")[:-1]:
        start += len(part)
        offsets.append(start)
    return [offset for offset in offsets if offset < last]
