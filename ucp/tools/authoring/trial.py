"""One example's text taken through the stages, with a record of the definitions that took part."""

from __future__ import annotations

from dataclasses import dataclass, field

from formalism.diagnostics import Position
from ucp.engine.chart.edges import GIVEN_LINK, Edge
from ucp.engine.chart.processor import Processor
from ucp.engine.watching.participation import Participation
from ucp.engine.watching.sources import Sources
from ucp.ground.results import Segment, Sentence
from ucp.stages.cuparse.steps import Step
from ucp.stages.missions.steps import Applied
from ucp.stages.text.words.readings import ChartReading
from ucp.textio.parser import STAGES, Parser
from ucp.tools.authoring.word_edges import word_test


@dataclass
class Trial:
    sentences: list[Sentence]
    took_part: set[Position] = field(default_factory=set)
    """The definitions that the result rests on."""
    assisted: set[Position] = field(default_factory=set)
    """Those that started other rules, or tested edges."""

    @property
    def parses(self) -> bool:
        segments = [segment for each in self.sentences for segment in each.segments or ()]
        is_known = all(any(reading.origins for reading in segment.readings) for segment in segments)
        return bool(self.sentences) and all(each.status == "ok" for each in self.sentences) and is_known


class Examiner:
    """`parser` must use rules only."""

    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._participation = Participation(Sources(parser.grammar))
        self._words: dict[str, tuple[list[Edge], set[Position]]] = {}
        self._behind: dict[Edge, set[Position]] = {}

    def run(self, text: str, stop_after: str = STAGES[-1], traces_charts: bool = True) -> Trial:
        parser = self._parser
        if not parser.hands_words_on:
            return self._in_one_chart(text, traces_charts)
        trial = Trial(list(parser.read([text], "text", None, "<example>")))
        if traces_charts and (processor := parser.reader.sentence_processor(text)):
            trial.took_part |= self._participation.behind(_stored(processor))
        for sentence in trial.sentences:
            if sentence.segments and sentence.status == "ok":
                if traces_charts:
                    self._trace_words(trial, sentence, sentence.segments)
                self._later_stages(trial, sentence, STAGES[: STAGES.index(stop_after) + 1], traces_charts)
        return trial

    def _in_one_chart(self, text: str, traces: bool) -> Trial:
        parser, participation = self._parser, self._participation
        processor = parser.spanning.processor(text)
        assisted = participation.run(processor) if traces else set()
        sentence = parser.spanning.finish(Sentence(text), processor)
        results = sentence.forest.edges if sentence.forest else []
        for test in (parser.grammar.root, word_test(parser)):
            assisted |= participation.in_test(test, [edge.structure for edge in results])
        if results and "words" in parser.manifest:
            sentence.segments = parser.reader.line(text).segments
        return Trial([sentence], participation.behind(results if traces else ()), assisted)

    def _trace_words(self, trial: Trial, sentence: Sentence, segments: list[Segment]) -> None:
        """A token's edges are looked for in the chart of the whole stretch between blanks that it lies in."""
        for segment in segments:
            start, end = segment.start - sentence.start, segment.end - sentence.start
            before, after = sentence.text[:start].rpartition(" ")[2], sentence.text[end:].partition(" ")[0]
            edges, assisted = self._chart_of(before + segment.form + after)
            labels = {str(reading.structure) for reading in segment.readings if isinstance(reading, ChartReading)}
            trial.assisted |= assisted
            for edge in edges:
                if str(edge.structure) in labels:
                    if edge not in self._behind:
                        self._behind[edge] = self._participation.behind([edge])
                    trial.took_part |= self._behind[edge]

    def _chart_of(self, chunk: str) -> tuple[list[Edge], set[Position]]:
        if chunk not in self._words:
            grammar, test = self._parser.grammar, word_test(self._parser) or ""
            processor = self._parser.reader.word_processor(chunk)
            assisted = self._participation.run(processor)
            edges = [edge for edge in _stored(processor) if processor.memory.passes(test, edge.label)]
            for name in {test, *(each.test for book in grammar.dictionaries.values() for each in book.otherwise)}:
                assisted |= self._participation.in_test(name, [edge.structure for edge in edges])
            self._words[chunk] = edges, assisted
        return self._words[chunk]

    def _later_stages(self, trial: Trial, sentence: Sentence, wanted: tuple[str, ...], traces_charts: bool) -> None:
        parser = self._parser

        def observe(step: Step) -> None:
            trial.took_part.update((step.link.position, step.rule.position))

        if "phrases" in wanted and "phrases" in parser.manifest:
            if traces_charts:
                processor = parser.reader.phrase_processor(sentence)
                trial.assisted |= self._participation.run(processor)
                trial.took_part |= self._participation.behind(_stored(processor))
            parser.reader.find_phrases(sentence)
        if parser.stages and "ld" in wanted:
            parser.stages.disambiguate(sentence, observer=observe)
        if parser.stages and "dtc" in wanted:
            parser.stages.build_trees(sentence, observer=observe)
        if parser.stages and "cca" in wanted:
            parser.stages.assign_cases(sentence, observer=observe)
        if parser.case_dependency and "dtc" in wanted:
            parser.case_dependency.build_trees(sentence)
        if parser.missions and "dtc" in wanted:
            for step in parser.missions.steps(sentence):
                if isinstance(step, Applied):
                    trial.took_part.update(each.position for each in (step.rule, *(p.origin for p in step.trail)))
        arcs = [*(word for tree in sentence.trees or () for word in tree), *(sentence.network or ())]
        trial.took_part.update(arc.rule_position for arc in arcs if arc.rule_position)


def _stored(processor: Processor) -> list[Edge]:
    return [edge for edge in processor.chart.edges if not edge.is_active and edge.links[-1] != GIVEN_LINK]
