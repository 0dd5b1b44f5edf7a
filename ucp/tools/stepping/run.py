"""One sentence on its way through the pipeline, a step at a time."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Iterator

from formalism.diagnostics import InputError
from ucp.engine.chart.agenda import Task
from ucp.engine.watching.task_steps import TaskStep
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.results import Sentence
from ucp.ground.showing.steps import Pass, Step
from ucp.ground.stage import Stage, Watch
from ucp.textio.parser import Parser


def sentences_in(parser: Parser, text: str) -> list[Sentence]:
    """As they are before their first step."""
    if sentences := parser.pipeline.first().unparsed(text):
        return sentences
    raise InputError("there is no text to parse")


class Run:
    """`text` is the text that the sentence is part of. In the stages `thorough`, failing attempts are steps too."""

    def __init__(self, parser: Parser, text: str, unparsed: Sentence, thorough: Collection[Stage] = ()) -> None:
        self.parser = parser
        self.sentence = _copy(unparsed)
        self.order: str = parser.settings.agenda
        self.passes: dict[Stage, list[Pass]] = {}
        """Those that have been opened so far."""
        self.last: Step | None = None
        self.stage = Pass("", iter(()))
        self._later = self._passes(text, thorough)
        self._open_next()

    @property
    def charts(self) -> list[WatchedChart]:
        return [each.chart for passes in self.passes.values() for each in passes if each.chart]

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
        opened = next(self._later, None)
        self.stage = opened or self.stage
        if opened and self.order != self.parser.settings.agenda:
            self.reorder(self.order)
        return opened is not None

    def _passes(self, text: str, thorough: Collection[Stage]) -> Iterator[Pass]:
        for stage in self.parser.pipeline:
            if stage.takes(self.sentence):
                for each in stage.passes(self.sentence, Watch(stage in thorough, text)):
                    self.passes.setdefault(stage, []).append(each)
                    yield each


def _copy(sentence: Sentence) -> Sentence:
    """The stages change a sentence and its segments in place."""
    segments = sentence.segments and [
        dataclasses.replace(each, readings=each.readings[:], removed=[]) for each in sentence.segments
    ]
    return dataclasses.replace(sentence, segments=segments, warnings=sentence.warnings[:])
