"""The charts of the words, filled again to be watched. The reader needed them to find the sentence at all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

from formalism.diagnostics import Position
from ucp.engine.chart.edges import Edge
from ucp.engine.loading import Engine
from ucp.engine.watching.participation import Participation, stored_edges
from ucp.engine.watching.task_steps import chart_pass
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.results import Segment, Sentence
from ucp.ground.showing.steps import Pass
from ucp.ground.stage import Evidence, Watch
from ucp.stages.text.readings import ChartReading
from ucp.stages.text.words.reader import Reader
from ucp.stages.text.words.sentence_ends import boundary_chart, tokens_in_view
from ucp.stages.text.words.settings import read_word_settings


class WordCharts:
    def __init__(self, reader: Reader, engine: Engine) -> None:
        self._reader, self._engine = reader, engine
        self._tokens_of = lru_cache(1)(lambda text: list(reader.running_tokens([text])))
        self._participation = Participation(engine.sources)
        self._words: dict[str, tuple[list[Edge], set[Position]]] = {}
        self._behind: dict[Edge, set[Position]] = {}

    def passes(self, sentence: Sentence, watch: Watch) -> Iterator[Pass]:
        grammar, sources = self._engine.grammar, self._engine.sources
        options = self._engine.watched_options(watch.every_task)
        reader = Reader(grammar, options) if watch.every_task else self._reader
        for chunk in dict.fromkeys(map("".join, chunks_of(sentence.segments or []))):
            processor = reader.word_processor(chunk)
            vertices = processor.chart.vertices[:-2]
            symbols = [min(vertex.leaving[0].structure.atoms(processor.symbol_attribute)) for vertex in vertices]
            yield chart_pass("words", WatchedChart(chunk, processor, symbols, grammar.reads_tokens, sources))
        if reader.reads_running_text and (tokens := tokens_in_view(self._tokens_of(watch.text), sentence)):
            yield chart_pass("sentence", boundary_chart(tokens, options, sources))

    def trace(self, text: str, sentences: Sequence[Sentence], evidence: Evidence) -> None:
        """Note the rules and articles behind the ends and the words of an example's sentences."""
        if processor := self._reader.sentence_processor(text):
            evidence.took_part |= self._participation.behind(stored_edges(processor))
        for sentence in sentences:
            if sentence.segments and sentence.status == "ok":
                self._trace_words(evidence, sentence, sentence.segments)

    def _trace_words(self, evidence: Evidence, sentence: Sentence, segments: list[Segment]) -> None:
        """A token's edges are looked for in the chart of the whole stretch between blanks that it lies in."""
        for segment in segments:
            start, end = segment.start - sentence.start, segment.end - sentence.start
            before, after = sentence.text[:start].rpartition(" ")[2], sentence.text[end:].partition(" ")[0]
            edges, assisted = self._chart_of(before + segment.form + after)
            if segment.token is not None:  # both the token's article and those of its words take part
                whole = self._chart_of(before + segment.token + after)[0]
                evidence.took_part |= self._participation.behind(
                    [e for e in whole if "parts" in e.structure.attributes]
                )
            labels = {str(reading.structure) for reading in segment.readings if isinstance(reading, ChartReading)}
            evidence.assisted |= assisted
            for edge in edges:
                if str(edge.structure) in labels:
                    if edge not in self._behind:
                        self._behind[edge] = self._participation.behind([edge])
                    evidence.took_part |= self._behind[edge]

    def _chart_of(self, chunk: str) -> tuple[list[Edge], set[Position]]:
        if chunk not in self._words:
            grammar, test = self._reader.grammar, read_word_settings(self._reader.grammar).test
            processor = self._reader.word_processor(chunk)
            assisted = self._participation.run(processor)
            edges = [edge for edge in stored_edges(processor) if processor.memory.passes(test, edge.label)]
            for name in {test, *(each.test for book in grammar.dictionaries.values() for each in book.otherwise)}:
                assisted |= self._participation.in_test(name, [edge.structure for edge in edges])
            self._words[chunk] = edges, assisted
        return self._words[chunk]


def chunks_of(segments: list[Segment]) -> Iterator[list[str]]:
    """The forms, grouped as they were found: tokens with no blank between them share a chart."""
    forms = []
    for segment in segments:
        forms.append(segment.form)
        if segment.spaces_after or segment is segments[-1]:
            yield forms
            forms = []
