"""One sentence on its way through the stages, which are the pipeline's own, driven a step at a time."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from formalism.diagnostics import InputError
from ucp.engine.chart.agenda import Task
from ucp.engine.watching.sources import Sources
from ucp.engine.watching.task_steps import TaskStep
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.lines import lines_of
from ucp.ground.results import Segment, Sentence
from ucp.ground.showing.steps import ReportedStep, Step
from ucp.stages.text.words.sentence_ends import boundary_chart, tokens_in_view
from ucp.stages.text.words.tokens import Token
from ucp.textio.parser import Parser

if TYPE_CHECKING:
    from ucp.ground.scores import Scores
    from ucp.stages.cuparse import Stages
    from ucp.stages.cuparse import steps as cuparse


class Stage(NamedTuple):
    name: str
    steps: Iterator[Step]
    chart: WatchedChart | None = None


class Unparsed(NamedTuple):
    """A sentence as it is before the first step: with its words, if the grammar hands words on."""

    sentence: Sentence
    tokens: Sequence[Token] = ()
    """What the sentence rule sees of the text, if there is such a rule."""


def sentences_in(parser: Parser, text: str) -> list[Unparsed]:
    if parser.hands_words_on:
        sentences = list(parser.read([text], "text", None, "<input>"))
    else:
        lines = (line.stripped() for line in lines_of([text]))
        sentences = [Sentence(line.text, start=line.start) for line in lines if line.text]
    if not sentences:
        raise InputError("there is no text to parse")
    if not (parser.hands_words_on and parser.reader.reads_running_text):
        return [Unparsed(sentence) for sentence in sentences]
    tokens = list(parser.reader.running_tokens([text]))
    return [Unparsed(sentence, tokens_in_view(tokens, sentence)) for sentence in sentences]


class Run:
    """With `every_task`, what the indexes would skip as hopeless is tried too. The result is the same."""

    def __init__(self, parser: Parser, sources: Sources, unparsed: Unparsed, every_task: bool = False) -> None:
        self.parser = parser
        self.sources = sources
        self.sentence = _copy(unparsed.sentence)
        self.every_task = every_task
        self.order: str = parser.options.order
        self._opened: list[Stage] = []
        self.scores: Scores | None = None
        self.last: Step | None = None
        self._options = dataclasses.replace(parser.options, shortcuts=not every_task)
        self._tokens = unparsed.tokens
        self._later = self._stages()
        self.stage = Stage("", iter(()))
        self._open_next()

    @property
    def charts(self) -> list[WatchedChart]:
        """Those that have been opened so far."""
        return [stage.chart for stage in self._opened if stage.chart]

    def charts_of(self, name: str) -> list[WatchedChart]:
        return [stage.chart for stage in self._opened if stage.chart and stage.name == name]

    @property
    def position(self) -> int:
        return self.last.number if self.last else 0

    def step(self, task: Task | None = None) -> Step | None:
        """The next step, or a chosen task of the current chart. A stage is left only when a step past it is due."""
        step: Step | None
        if task and (chart := self.stage.chart) and (done := chart.processor.step(task)):
            step = TaskStep(self.stage.name, chart, done)
        else:
            while (step := next(self.stage.steps, None)) is None:
                if not self._open_next():
                    return None
        step.number = self.position + 1
        self.last = step
        return step

    def steps(self) -> Iterator[Step]:
        return iter(self.step, None)

    def finish(self) -> Sentence:
        while self.step():
            pass
        return self.sentence

    def agenda(self) -> list[Task]:
        chart = self.stage.chart
        return chart.processor.agenda.upcoming() if chart and chart.processor.has_work() else []

    def reorder(self, order: str) -> None:
        if self.stage.chart:
            self.stage.chart.processor.reorder(order)
        self.order = order

    def _open_next(self) -> bool:
        stage = next(self._later, None)
        self.stage = stage or self.stage
        if stage:
            self._opened.append(stage)
            if stage.chart and self.order != self._options.order:
                self.reorder(self.order)
        return stage is not None

    def _stages(self) -> Iterator[Stage]:
        """Each stage is made when the one before it has ended. The order is that of `Parser.complete`."""
        parser, sentence = self.parser, self.sentence
        if not parser.hands_words_on:
            yield from self._spanning()
            return
        yield from self._reading()
        if not sentence.segments or sentence.status in ("too-long", "edge-limit"):
            return
        if parser.stages:
            yield from self._cuparse(parser.stages)
        if parser.case_dependency:
            reports = parser.case_dependency.steps(sentence)
            yield Stage("case-dependency", (ReportedStep("case-dependency", each, self.sources) for each in reports))
        if parser.missions:
            work = parser.missions.steps(sentence, refusals=self.every_task)
            yield Stage("missions", (ReportedStep("missions", each, self.sources, each.within) for each in work))

    def _spanning(self) -> Iterator[Stage]:
        spanning, sentence = self.parser.spanning, self.sentence
        if spanning.too_long(sentence, sentence.text.split()):
            return
        processor = spanning.processor(sentence.text, shortcuts=self._options.shortcuts)
        symbols, of_words = spanning.symbols(sentence.text), self.parser.grammar.reads_tokens
        yield _chart_stage("chart", WatchedChart("chart", processor, symbols, of_words, self.sources))
        spanning.finish(sentence, processor)

    def _reading(self) -> Iterator[Stage]:
        """The reader fills these charts for itself too, since it needs them to find the sentence at all."""
        from ucp.stages.text import Reader

        grammar, sentence, segments = self.parser.grammar, self.sentence, self.sentence.segments or []
        if sentence.status == "too-long":
            return
        reader = Reader(grammar, self._options) if self.every_task else self.parser.reader
        for chunk in dict.fromkeys(map("".join, chunks_of(segments))):
            processor = reader.word_processor(chunk)
            vertices = processor.chart.vertices[:-2]
            symbols = [min(vertex.leaving[0].structure.atoms(processor.symbol_attribute)) for vertex in vertices]
            yield _chart_stage("words", WatchedChart(chunk, processor, symbols, grammar.reads_tokens, self.sources))
        if self._tokens:
            yield _chart_stage("sentence", boundary_chart(self._tokens, self._options, self.sources))
        if "phrases" in grammar.manifest and segments and sentence.status in ("ok", "partial"):
            forms = [segment.form for segment in segments]
            yield _chart_stage(
                "phrases", WatchedChart("phrases", reader.phrase_processor(sentence), forms, True, self.sources)
            )
            reader.find_phrases(sentence)

    def _cuparse(self, stages: Stages) -> Iterator[Stage]:
        from ucp.stages.cuparse import Trace

        sentence, scorer = self.sentence, self.parser.scorer
        ranked, trace = scorer is not None, Trace.FAILURES if self.every_task else Trace.FIRINGS
        if "ld" in stages:
            yield self._window_stage(stages, "ld", ranked, stages.disambiguation_steps(sentence, ranked, trace))
        if "dtc" not in stages:
            return
        if scorer:
            stages.draft(sentence)
        self.scores = scorer.score([sentence.segments or []])[0] if scorer else None
        yield self._window_stage(stages, "dtc", ranked, stages.construction_steps(sentence, self.scores, True, trace))
        if "cca" in stages:
            yield self._window_stage(stages, "cca", False, stages.case_steps(sentence, trace))

    def _window_stage(
        self, stages: Stages, name: cuparse.StageName, ranked: bool, steps: Iterator[cuparse.Step]
    ) -> Stage:
        from ucp.stages.cuparse.stepping import WindowStep

        rules = {rule.origin: rule for rule in stages.program(name, ranked).rules}
        forms = [segment.form for segment in self.sentence.segments or ()]
        return Stage(name, (WindowStep(step, rules.get(step.rule), forms, self.sources) for step in steps))


def _chart_stage(name: str, chart: WatchedChart) -> Stage:
    return Stage(name, (TaskStep(name, chart, done) for done in iter(chart.processor.step, None)), chart)


def chunks_of(segments: list[Segment]) -> Iterator[list[str]]:
    """The forms, grouped as they were found: tokens with no blank between them share a chart."""
    forms = []
    for segment in segments:
        forms.append(segment.form)
        if segment.spaces_after or segment is segments[-1]:
            yield forms
            forms = []


def _copy(sentence: Sentence) -> Sentence:
    """The stages change a sentence and its segments in place."""
    segments = sentence.segments and [
        dataclasses.replace(each, readings=each.readings[:], removed=[]) for each in sentence.segments
    ]
    return dataclasses.replace(sentence, segments=segments, warnings=sentence.warnings[:])
