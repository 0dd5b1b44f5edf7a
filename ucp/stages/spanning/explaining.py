"""The best derivation of an input, or why it has none."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ucp.engine.chart.forest import Forest
from ucp.engine.watching.failed_rules import attempts_on, chart_attempts, rejected_edges
from ucp.engine.watching.pictures import show_derivation, show_pieces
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
        chart, root = self.record.passes[0].chart, self._parser.grammar.root
        rejected = rejected_edges("chart", chart, root) if root else ()
        attempts = [*rejected, *chart_attempts("chart", chart)]
        searches = [each for each in attempts if each.stop.position is None]
        if any(each.stop.is_clash for each in attempts if each.reach[0] >= len(chart.symbols)):
            attempts = [each for each in attempts if each.stop.position]  # all was found, but did not fit together
        elif searches and not any(effect.article for edge in chart.edges for _, _, effect in edge.links):
            attempts = searches  # nothing was found, so what else failed is by the way
        shown = furthest(attempts, _SHOWN)
        if shown and shown[0].stop.is_clash:  # it explains what else fell short of it
            return [each for each in shown if each.stop.is_clash or each.reach[0] > shown[0].reach[0]]
        return shown
