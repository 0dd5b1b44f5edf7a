"""A step in LD, DTC or CCA: one rule tried in one place."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.ground.showing.attempts import Span, Stop
from ucp.ground.showing.page import Cell, Page, clipped, quoted
from ucp.ground.showing.sources import Sources, one_line
from ucp.ground.showing.steps import Step
from ucp.ground.showing.terminal import columns
from ucp.stages.cuparse.compiler.parts import RulePath
from ucp.stages.cuparse.compiler.windows import OFFSETS
from ucp.stages.cuparse.editing import window_extent
from ucp.stages.cuparse.failed_conditions import as_written, tag_of, window_stop
from ucp.stages.cuparse.tries import RuleTry

_MOST_LINES = 8


class WindowStep(Step):
    """`tried` has the windows and the active path as they were before the rule acted."""

    def __init__(self, tried: RuleTry, rule: RulePath | None, forms: Sequence[str], sources: Sources) -> None:
        super().__init__(tried.stage)
        self.tried = tried
        self._rule = rule
        self._forms = forms
        self._sources = sources

    @property
    def rules(self) -> frozenset[str]:
        return frozenset([self.tried.rule.name.lower(), self.tried.link.name.lower()])

    @property
    def span(self) -> Span:
        focus = self.tried.windows["*"].id
        return focus - 1, focus

    @property
    def succeeded(self) -> bool:
        return self.tried.failure is None

    @property
    def subject(self) -> int | None:
        """The word that the rule would attach, or else the one in focus. None if its window is empty."""
        offset = self._rule.attachment.offset if self._rule and self._rule.attachment else None
        views = (view for name, view in self.tried.windows.items() if OFFSETS.get(name) == (offset or 0))
        return next((view.id for view in views), None)

    @property
    def attaches(self) -> bool:
        return bool(self._rule and self._rule.attachment)

    @property
    def words(self) -> list[int]:
        """The words in the windows that the rule uses."""
        offsets = self._rule.offsets if self._rule else (0,)
        return sorted({view.id for name, view in self.tried.windows.items() if OFFSETS.get(name, 0) in offsets})

    @property
    def stop(self) -> Stop | None:
        failure, rule = self.tried.failure, self._rule
        if failure is None:
            return None
        if rule is None or failure.passed >= len(rule.conjuncts):
            return Stop(failure.condition, failure.position, 1, self.tried.link.name, failure.passed)
        return window_stop(self.tried, rule.conjuncts[failure.passed], failure.passed, self.subject, self._sources)

    def summary(self) -> str:
        stop = self.stop
        outcome = f"✗ {stop.reason}" if stop else "; ".join(self.tried.effects) or "nothing new"
        return f"{self.tried.rule.name} on {quoted(self._forms[self.tried.windows['*'].id - 1])}: {outcome}"

    def show(self, page: Page) -> None:
        tried = self.tried
        link = f"in {tried.link.name}" if tried.link.name != tried.rule.name else ""
        score = f"score {tried.score:.3g}" if tried.score is not None else ""
        self._show_heading(page, self.stage, f"{tried.rule.name} {link}".rstrip(), score)
        if self.stage == "dtc":
            self._show_path(page)
        rows: list[list[Cell]] = [
            [(name, "cyan"), view.form, (" | ".join(dict.fromkeys(map(tag_of, view.readings))), "dim")]
            for name, view in tried.windows.items()
        ]
        page.table(rows, "  ", clips=True)
        if stop := self.stop:
            stop.show(page, self._sources)
            return
        position = tried.rule.position
        page.line("    ", (self._sources.place(position), "dim"))
        source = self._sources.source(position.file)
        start = source.offset(position)
        page.wrap(
            "    ", clipped(one_line(source.text[start : window_extent(source, start)]), _MOST_LINES * page.width)
        )
        for effect in tried.effects or ["nothing changes"]:
            page.wrap("  ", ("+", "green") if tried.effects else " ", " ", effect)

    def show_trace(self, page: Page) -> None:
        self.show(page)
        failure = self.tried.failure
        conditions = self._rule.conjuncts if self._rule else []
        for index, condition in enumerate(conditions[: failure.passed + 1] if failure else conditions):
            mark: Cell = ("✗", "red") if failure and index == failure.passed else ("✓", "green")
            page.wrap("  ", mark, " ", as_written(condition, self._sources))

    def _show_path(self, page: Page) -> None:
        """The active path, with the windows under their words. A long one is shown around the focus."""
        continuous = {view.id for name, view in self.tried.windows.items() if name in OFFSETS}
        names = {
            view.id: name for name, view in self.tried.windows.items() if name in OFFSETS or view.id not in continuous
        }
        cells = [(self._forms[word - 1], names.get(word, "")) for word in self.tried.active]
        focus = next((index for index, (_, name) in enumerate(cells) if name == "*"), 0)
        first, last = 0, len(cells)
        while last - first > 1 and sum(columns(form) + 2 for form, _ in cells[first:last]) > page.width - 16:
            first, last = (first + 1, last) if focus - first > last - 1 - focus else (first, last - 1)
        cells = [("…", "")] * (first > 0) + cells[first:last] + [("…", "")] * (last < len(cells))
        marks: list[Cell] = [(name, "cyan") for _, name in cells]
        page.table([[("path", "dim"), *(form for form, _ in cells)], ["", *marks]], "  ")
