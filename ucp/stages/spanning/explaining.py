"""The best derivation of an input, or why it has none."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ucp.engine.chart.forest import Forest
from ucp.engine.loading import Engine
from ucp.engine.watching.failed_rules import attempts_on, chart_attempts, rejected_edges
from ucp.engine.watching.pictures import show_derivation, show_pieces
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.setup import Setup
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.attempts import Attempt, furthest
from ucp.ground.showing.page import Page
from ucp.stages.spanning.parser import SpanningParser

_SHOWN = 3


class SpanningAccount(Account):
    def __init__(self, record: Record, parser: SpanningParser) -> None:
        super().__init__(record)
        self._parser = parser

    @property
    def unknown_words(self) -> list[str]:
        return self._parser.unknown_words(self.sentence.text)

    def show(self, page: Page, words: Collection[int]) -> None:
        if isinstance(self.sentence.forest, Forest) and self.sentence.count:
            show_derivation(page, self.record.passes[0].chart, self.sentence.forest)
        elif self.sentence.status == "no-parse":
            show_pieces(page, self.record.passes[0].chart)

    def attempts(self, rule: str | None, words: Collection[int]) -> Iterable[Attempt]:
        return [attempt for each in self.record.passes for attempt in attempts_on(each.chart, rule, words)]

    def failures(self, words: Collection[int]) -> list[Attempt]:
        if self.sentence.status != "no-parse":
            return []
        return _why_no_result("chart", self.record.passes[0].chart, self._parser.grammar.root)


class LoneWordAccount(Account):
    """The best derivation of a word that stands alone, or why it has no analysis."""

    def __init__(self, record: Record, setup: Setup) -> None:
        super().__init__(record)
        self._setup = setup

    def show(self, page: Page, words: Collection[int]) -> None:
        if self.sentence.is_lone_word and self.sentence.count:
            chart = self._chart()
            chart.processor.run()
            if results := chart.processor.results():
                show_derivation(page, chart, Forest(results, self._setup.shared(Engine).grammar))

    def failures(self, words: Collection[int]) -> list[Attempt]:
        """They are looked for before any `:otherwise` has acted, since the failures of guesses would drown them."""
        if not self.sentence.is_lone_word or self.sentence.status != "no-parse":
            return []
        chart = self._chart()
        while chart.processor.agenda and chart.processor.step():
            pass
        return _why_no_result("words", chart, None)

    def _chart(self) -> WatchedChart:
        parser, form = self._setup.shared(SpanningParser), self.segments[0].form
        processor, sources = parser.processor(form, shortcuts=False), self._setup.shared(Engine).sources
        return WatchedChart(form, processor, parser.symbols(form), parser.grammar.reads_tokens, sources)


def _why_no_result(stage: str, chart: WatchedChart, root: str | None) -> list[Attempt]:
    attempts = [*(rejected_edges(stage, chart, root) if root else ()), *chart_attempts(stage, chart)]
    searches = [each for each in attempts if each.stop.position is None]
    if any(each.stop.is_clash for each in attempts if each.reach[0] >= len(chart.symbols)):
        attempts = [each for each in attempts if each.stop.position]  # all was found, but did not fit together
    elif searches and not any(effect.article for edge in chart.edges for _, _, effect in edge.links):
        attempts = searches  # nothing was found, so what else failed is by the way
    shown = furthest(attempts, _SHOWN)
    if shown and shown[0].stop.is_clash:  # it explains what else fell short of it
        return [each for each in shown if each.stop.is_clash or each.reach[0] > shown[0].reach[0]]
    return shown
