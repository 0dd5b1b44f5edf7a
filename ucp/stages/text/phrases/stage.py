"""The stage that runs the phrase rules over the words of a sentence."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ucp.engine.loading import Engine
from ucp.ground.results import Sentence
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.steps import Pass
from ucp.ground.stage import AttributeUse, Evidence, Stage, Watch
from ucp.stages.text.phrases.phrase_chart import PhraseChart


class PhrasesStage(Stage):
    name = phase = "phrases"

    @cached_property
    def _chart(self) -> PhraseChart:
        engine = self.setup.shared(Engine)
        return PhraseChart(engine.grammar, engine.options)

    def apply(self, sentence: Sentence) -> None:
        self._chart.find(sentence)

    def passes(self, sentence: Sentence, watch: Watch) -> Iterator[Pass]:
        from ucp.engine.watching.task_steps import chart_pass
        from ucp.stages.text.phrases.near_misses import watched

        engine = self.setup.shared(Engine)
        chart = PhraseChart(engine.grammar, engine.watched_options(True)) if watch.every_task else self._chart
        yield chart_pass(self.name, watched(chart, sentence.segments or [], engine.sources))
        chart.find(sentence)

    def explain(self, record: Record) -> Account:
        from ucp.stages.text.phrases.explaining import PhrasesAccount

        return PhrasesAccount(record, self._chart)

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        from ucp.engine.watching.participation import Participation, stored_edges

        if traces_charts:
            participation = Participation(self.setup.shared(Engine).sources)
            processor = self._chart.processor(sentence.segments or [])
            evidence.assisted |= participation.run(processor)
            evidence.took_part |= participation.behind(stored_edges(processor))
        self.apply(sentence)

    def attributes(self) -> AttributeUse:
        return AttributeUse(("phrase", "phrase.first", "phrase.last", "phrase.head"))
