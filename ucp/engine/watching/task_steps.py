"""A step in a chart: one task."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from formalism.diagnostics import Position
from formalism.procedural import nodes
from ucp.engine.chart import processor
from ucp.engine.dictionary.dictionary import Article
from ucp.engine.procedures.branch import MAJORPROCESS, MERGE, PROCESS
from ucp.engine.procedures.tracing import Event, TaskTrace, unshared
from ucp.engine.watching.failed_tests import spelled, stop_of
from ucp.engine.watching.watched_chart import STORES, WatchedChart
from ucp.ground.showing.attempts import Span, Stop
from ucp.ground.showing.page import FAILED, PASSED, Cell, Page, clipped, counted, quoted
from ucp.ground.showing.steps import Pass, Step

_BUILDERS = ("advance", *STORES, "merge")
_MARKS_SHOWN = 3
_ARTICLES_SHOWN = 6


class TaskStep(Step):
    """`active` and `inactive` are the task's edges, and `added` the edges that it made."""

    def __init__(self, stage: str, chart: WatchedChart, done: processor.FinishedTask) -> None:
        super().__init__(stage)
        self.chart, self.chunk = chart, chart.name * (chart.name != stage)
        self.active, self.inactive, self._effects, self.added = done

    @cached_property
    def rules(self) -> frozenset[str]:
        events, rule_at = self._trace.events, self.chart.sources.rule_at
        called = (event.operation.name for event in events if event.is_call and isinstance(event.operation, nodes.Call))
        started = self.chart.rule_of(self.active)
        names = [*called, *(rule_at(event.operation.position) for event in events)]
        return frozenset(filter(None, [*names, started if started in self.chart.sources.grammar.rules else None]))

    @property
    def articles(self) -> frozenset[str]:
        consulted = (article for effect in self._effects for article in effect.consulted)
        return frozenset(article.headword for article in [*self._articles, *consulted])

    @property
    def operators(self) -> frozenset[str]:
        operations = (event.operation for event in self._trace.survivors)
        return frozenset(operation.name for operation in operations if isinstance(operation, nodes.Call))

    @property
    def span(self) -> Span:
        return self.active.start.position, self.inactive.end.position

    @property
    def succeeded(self) -> bool:
        return bool(self._effects)

    @cached_property
    def stop(self) -> Stop | None:
        return stop_of(self.chart, self.active, self.inactive)

    @property
    def place_of_store(self) -> Position | None:
        stores = (event.operation for event in self._marked() if getattr(event.operation, "name", "") in STORES)
        return next((operation.position for operation in stores), None)

    def summary(self) -> str:
        chart = self.chart
        added = " ".join(f"+#{chart.number(edge)}" for edge in self.added)
        outcome = added or (f"✗ {self.stop.reason}" if self.stop else "nothing new")
        return f"{chart.rule_of(self.active)} on {quoted(chart.text(*self.span))}: {outcome}"

    def show(self, page: Page) -> None:
        self._show_task(page)
        sources = self.chart.sources
        for event in self._marked()[:_MARKS_SHOWN]:
            position = event.operation.position
            inside = sources.rule_at(position) or (f"the article {event.article.headword}" if event.article else "")
            page.line("    ", (f"in {inside}, " * bool(inside) + sources.place(position), "dim"))
            sources.show(page, position, event.operation.width)
        self._show_outcome(page)

    def show_trace(self, page: Page) -> None:
        self._show_task(page)
        sources, article = self.chart.sources, None
        for event in self._trace.events:
            if event.article and event.article is not article:
                page.line(
                    "  ", (f"the article {event.article.headword}, {sources.place(event.article.position)}", "dim")
                )
            article = event.article
            mark = PASSED if event.succeeded else FAILED if event.is_decisive else ("·", "dim")
            written = sources.spelling(event.operation)
            page.clipped_line(
                "  ", mark, " " + "  " * min(event.depth, 10), clipped(written, 56), "  ", self._note(event)
            )
        self._show_outcome(page)

    @cached_property
    def _trace(self) -> TaskTrace:
        return self.chart.trace(self.active, self.inactive)

    @property
    def _articles(self) -> list[Article]:
        return list(dict.fromkeys(event.article for event in self._trace.events if event.article))

    def _show_task(self, page: Page) -> None:
        chart = self.chart
        where = f"{self.stage} {quoted(chart.name)}" if chart.name != self.stage else self.stage
        self._show_heading(page, where, chart.rule_of(self.active))
        page.table([["&", *chart.row(self.active)], ["*", *chart.row(self.inactive)]], "  ", clips=True)

    def _marked(self) -> list[Event]:
        """The operations that built edges, or else the last that ran."""
        survivors = [event for event in self._trace.events if event in self._trace.survivors]
        building = {e.operation.position: e for e in survivors if getattr(e.operation, "name", "") in _BUILDERS}
        return list(building.values()) or ([] if self.stop else survivors[-1:])

    def _show_outcome(self, page: Page) -> None:
        for article in self._articles[:_ARTICLES_SHOWN]:
            page.clipped_line("  ", ("article ", "dim"), self.chart.sources.statement(article.position))
        if (more := len(self._articles) - _ARTICLES_SHOWN) > 0:
            page.line("  ", (f"… and {counted(more, 'more article')}", "dim"))
        page.table(self._changes(), "  ", clips=True)
        for note in self._notes():
            page.wrap("  ", (note, "dim"))
        if self.stop:
            self.stop.show(page, self.chart.sources)

    def _changes(self) -> Iterator[list[Cell]]:
        """The new edges, and the old ones that it packed a derivation into."""
        chart = self.chart
        for edge in self.added:
            yield [("+", "green"), *chart.row(edge)]
        for end in dict.fromkeys([self.active.end, self.inactive.end]):
            for edge in end.arriving.values():
                if edge not in self.added and any(link[:2] == (self.active, self.inactive) for link in edge.links):
                    yield [("=", "cyan"), *chart.row(edge)]

    def _notes(self) -> Iterator[str]:
        postponed = {name for name, _ in self.chart.processor.postponed}
        for effect in self._effects:
            if effect.kind in (PROCESS, MAJORPROCESS) and effect.target in postponed:
                yield f"{effect.target} will start in the phrase chart"
            elif effect.kind is MERGE:
                yield f"* will merge with each edge of its span that passes {effect.target[1]}"
        if limit := self.chart.processor.limit_reached:
            yield limit

    def _note(self, event: Event) -> Cell:
        """What an operation changed in `&`, or else the values that it looked at."""
        sources = self.chart.sources
        if event.is_call:
            rules = sources.grammar.rules
            return sources.place(rules[getattr(event.operation, "name", "")].position), "dim"
        before, after = (unshared(moment.active, moment.shared) for moment in (event.before, event.after))
        if changes := list(_differences(before, after)):
            return ", ".join(changes), "cyan"
        if isinstance(event.operation, nodes.Not) or (event.succeeded and isinstance(event.operation, nodes.Call)):
            return ""
        paths = [node for node in nodes.walk(event.operation) if isinstance(node, nodes.Path)]
        return " and ".join(spelled(sources.tracer.value(path, event.before)) for path in paths), "dim"


def _differences(before: Any, after: Any, path: str = "") -> Iterator[str]:
    if type(before) is dict and type(after) is dict:
        for name in sorted(before.keys() | after.keys()):
            yield from _differences(before.get(name), after.get(name), f"{path} {name.partition('@')[0]}".lstrip())
    elif (before or None) != (after or None):
        yield f"{path} → {spelled(after)}"


def chart_pass(name: str, chart: WatchedChart) -> Pass:
    return Pass(name, (TaskStep(name, chart, done) for done in iter(chart.processor.step, None)), chart)
