"""Finds all the words in a run of text: the start rule is started anew wherever a word ends."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ucp.engine.chart.processor import Processor
from ucp.ground.structures import Structure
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


class WordSearch:
    def __init__(self, chart: WordChart, test: str, settings: CutSettings) -> None:
        self._chart, self._test, self._settings = chart, test, settings

    def run(self, text: str) -> Found | None:
        """None if a chart was filled."""
        words: list[Candidate] = []
        reached = {0}
        for first in range(0, len(text), _WINDOW):
            seen = text[first : first + _WINDOW + self._settings.longest + 2]
            processor = self.processor(seen, (), is_started=not first)
            stop = min(first + _WINDOW, len(text))
            self._fill(processor, text, first, stop, reached)
            found = None if processor.limit_reached else self._chart.candidates(processor, seen)
            processor.chart.dispose()
            if found is None:
                return None
            for word in found:
                start, end = word.start + first, word.end + first
                if start < stop and start in reached and end in reached:
                    words.append(word.at(start, end))
        return Found(words, sorted(reached - {len(text)}))

    def processor(self, text: str, starts: Iterable[int], is_started: bool = True) -> Processor:
        """Laid and started, but not run."""
        processor = self._chart.processor(text) if is_started else self._chart.laid(text)
        processor.longest = self._settings.longest + 1
        processor.max_edges *= 1 + len(text) // _CHARACTERS_PER_LIMIT
        for start in starts:
            processor.start(None, processor.chart.vertices[start])
        return processor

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


def boundaries(spelled: str, start: int, last: int) -> list[int]:
    """The offsets of the bars in a stretch that begins at `start`, as far as they lie before `last`."""
    offsets = []
    for part in spelled.split("|")[:-1]:
        start += len(part)
        offsets.append(start)
    return [offset for offset in offsets if offset < last]
