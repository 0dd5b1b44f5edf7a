"""Runs the grammar on one chunk, and reads the words off its chart."""

from __future__ import annotations

from typing import Any

from ucp.engine.chart.edges import Edge, Vertex
from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.processor import Processor
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.memory import Memory
from ucp.engine.procedures.procedure import Search
from ucp.ground.structures import Structure
from ucp.stages.text.provenance import Provenance, provenance_of
from ucp.stages.text.readings import make_reading
from ucp.stages.text.words.segmentation import NOTHING, Analysis, Candidate
from ucp.stages.text.words.settings import WordSettings
from ucp.stages.text.words.table import WordTable, open_table

_REMEMBERED_WORDS = 4_000


class FoundWord:
    """A word's edge, with its offsets in the chunk."""

    def __init__(
        self, start: int, end: int, label: Structure, provenance: Provenance, phrase_rules: tuple[str, ...]
    ) -> None:
        self.start = start
        self.end = end
        self.label = label
        self.provenance = provenance
        self.phrase_rules = phrase_rules


class WordChart:
    def __init__(self, grammar: Grammar, options: ChartOptions, settings: WordSettings) -> None:
        self._grammar = grammar
        self._options = options
        self._settings = settings
        self._memory: Memory | None = None
        self._words: dict[object, Candidate] = {}
        self._table: WordTable | None = None
        self._may_have_table = options == ChartOptions() and not grammar.reads_tokens

    def processor(self, text: str) -> Processor:
        processor = self._grammar.processor(self._options, self._grammar.phrase_rules)
        processor.lay(text.split(" ") if self._grammar.reads_tokens else text)
        processor.start()
        return processor

    def analyse(self, text: str) -> Analysis:
        if self._may_have_table:
            self._table, self._may_have_table = open_table(self._grammar, self._new_word), False
        analysis = None if self._table is None else self._table.analysis(text)
        return self._charted(text) if analysis is None else analysis

    def _charted(self, text: str) -> Analysis:
        processor = self.processor(text)
        if processor.memory is not self._memory or len(self._words) > _REMEMBERED_WORDS:
            self._memory, self._words = processor.memory, {}
        processor.run()
        if processor.limit_reached:
            analysis = Analysis(text, (), status="edge-limit")
        else:
            words = [self._word(text, found) for found in self.words_in(processor, text)]
            analysis = Analysis(text, words, self.wants_more(processor))
        processor.chart.dispose()
        return analysis

    def wants_more(self, processor: Processor) -> bool:
        """Whether something that began in the chunk could go on in the next."""
        before, after = processor.chart.vertices[-2:]
        if self._grammar.reads_tokens:
            return any(type(edge.remainder) is Search and edge.start is not before for edge in before.arriving.values())
        return any(edge.is_active and edge.start.position < before.position for edge in after.arriving.values())

    def words_in(self, processor: Processor, text: str) -> list[FoundWord]:
        """Those of a finished chart, by their spans and then best first."""
        phrase_rules: dict[Vertex, tuple[str, ...]] = {}
        for name, vertex in processor.postponed:
            phrase_rules[vertex] = tuple(sorted((*phrase_rules.get(vertex, ()), name)))
        starts, ends = self._offsets(text)
        ranked: list[tuple[Any, FoundWord]] = []
        for edge in self._word_edges(processor):
            start, end = starts[int(edge.start.position)], ends[int(edge.end.position)]
            if start >= end:
                continue
            provenance = provenance_of(edge, self._grammar, text, starts, ends)
            rank = start, end, provenance.rank, _ByText(edge.label)
            ranked.append((rank, FoundWord(start, end, edge.label, provenance, phrase_rules.get(edge.start, ()))))
        ranked.sort(key=lambda pair: pair[0])
        return [word for _, word in ranked]

    def _word(self, text: str, found: FoundWord) -> Candidate:
        """A word has the same reading in all its chunks, so that the later stages know it again."""
        form, provenance = text[found.start : found.end], found.provenance
        key = form, found.label, found.phrase_rules
        if known := self._words.get(key):
            reading = known.reading
            same = reading.score == provenance.score and reading.origins == provenance.origins
            if same and reading.morphs == provenance.morphs:
                return known.at(found.start, found.end)
        word = self._words[key] = self._new_word(form, found.label, provenance, found.phrase_rules)
        return word.at(found.start, found.end)

    def _new_word(
        self, form: str, label: Structure, provenance: Provenance, phrase_rules: tuple[str, ...]
    ) -> Candidate:
        attributes = label.features()
        after, before = attributes.pop("only.after", NOTHING), attributes.pop("only.before", NOTHING)
        not_after, not_before = attributes.pop("only.not.after", NOTHING), attributes.pop("only.not.before", NOTHING)
        alone = attributes.pop("only.alone", None) is not None
        reading = make_reading(
            form, attributes, self._settings.feats, provenance.score, provenance.morphs, provenance.origins,
            phrase_rules, label,
        )  # fmt: skip
        return Candidate(0, len(form), reading, after, before, not_before, alone, not_after)

    def _word_edges(self, processor: Processor) -> list[Edge]:
        passes, test = processor.memory.passes, self._settings.test
        return [edge for edge in processor.chart.edges if type(edge.label) is Structure and passes(test, edge.label)]

    def laid(self, text: str) -> Processor:
        """A chart in which nothing has been started."""
        processor = self._grammar.processor(self._options, self._grammar.phrase_rules)
        processor.lay(text)
        return processor

    def candidates(self, processor: Processor, text: str) -> list[Candidate]:
        """The words of a chart that the caller has filled."""
        if processor.memory is not self._memory or len(self._words) > _REMEMBERED_WORDS:
            self._memory, self._words = processor.memory, {}
        return [self._word(text, found) for found in self.words_in(processor, text)]

    def _offsets(self, text: str) -> tuple[list[int], list[int]]:
        """For each vertex, the offset at which an edge from it starts, and at which an edge to it ends."""
        if not self._grammar.reads_tokens:
            offsets = [*range(len(text) + 1), len(text)]
            return offsets, offsets
        blanks = [offset for offset, character in enumerate(text) if character == " "]
        return [0, *(offset + 1 for offset in blanks), len(text), len(text)], [0, *blanks, len(text), len(text)]


class _ByText:
    """Orders structures by their text, which is written out only if all else is equal."""

    __slots__ = ("structure",)

    def __init__(self, structure: Structure) -> None:
        self.structure = structure

    def __lt__(self, other: _ByText) -> bool:
        return str(self.structure) < str(other.structure)
