"""One step of a parse, in any stage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from formalism.diagnostics import Position
from ucp.ground.results import Origin
from ucp.ground.showing.attempts import Span
from ucp.ground.showing.page import Page
from ucp.ground.showing.sources import Sources


class Step:
    """Its `str` is what the REPL shows. What it tells is worked out only when it is asked for."""

    number = 0
    """Steps count from 1 through all stages."""
    chunk = ""
    """The stretch of text that has a chart of its own, if the step is in such a chart."""

    def __init__(self, stage: str) -> None:
        self.stage = stage

    @property
    def rules(self) -> frozenset[str]:
        """The names of the rules that ran, in lower case."""
        return frozenset()

    @property
    def articles(self) -> frozenset[str]:
        """The headwords of the articles that ran."""
        return frozenset()

    @property
    def operators(self) -> frozenset[str]:
        """The operators that ran in branches that succeeded."""
        return frozenset()

    @property
    def places(self) -> Sequence[Position]:
        """Where the definitions stand that it shows to take part in the result."""
        return ()

    @property
    def span(self) -> Span | None:
        return None

    @property
    def succeeded(self) -> bool:
        return True

    def summary(self) -> str:
        """The step in one line."""
        raise NotImplementedError

    def show(self, page: Page) -> None:
        raise NotImplementedError

    def show_trace(self, page: Page) -> None:
        """Operation by operation, where the stage has operations."""
        self.show(page)

    def trace(self) -> str:
        page = Page()
        self.show_trace(page)
        return str(page)

    def __str__(self) -> str:
        page = Page()
        self.show(page)
        return str(page)

    def __repr__(self) -> str:
        return f"<step {self.number}, {self.stage}: {self.summary()}>"

    def _show_heading(self, page: Page, *parts: str) -> None:
        page.line((f"step {self.number}", "bold"), "".join(f" · {part}" for part in parts if part))


class Pass(NamedTuple):
    """A stage's steps. One that fills several charts makes a pass for each."""

    name: str
    steps: Iterator[Step]
    chart: Any = None


class Report(Protocol):
    """All that a stage has to yield to be stepped through: something with a readable `str`, and its rule."""

    @property
    def rule(self) -> Origin | None: ...


class ReportedStep(Step):
    """A step of a stage that describes its own work. `within` names what else is at work, beside the rule."""

    def __init__(self, stage: str, report: Report, sources: Sources, within: Sequence[str] = ()) -> None:
        super().__init__(stage)
        self.report = report
        self._lines = str(report).split("\n")  # now, while it is true
        self._sources = sources
        self._within = within

    @property
    def rules(self) -> frozenset[str]:
        return frozenset(map(str.lower, [self.report.rule.name, *self._within] if self.report.rule else []))

    @property
    def places(self) -> Sequence[Position]:
        return [self.report.rule.position] if self.report.rule else []

    def summary(self) -> str:
        return " ".join(self._lines)

    def show(self, page: Page) -> None:
        rule = self.report.rule
        self._show_heading(page, self.stage, rule.name if rule else "")
        for line in self._lines:
            page.wrap("  ", line)
        if rule:
            page.line("    ", (self._sources.place(rule.position), "dim"))
            page.clipped_line("    ", self._sources.source(rule.position.file).line(rule.position.line).strip())
