"""An attempt that came to nothing, in any stage, and the test that stopped it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from formalism.diagnostics import Position
from ucp.ground.showing.page import FAILED, Page, clipped, quoted
from ucp.ground.showing.sources import Sources

Span = tuple[float, float]


@dataclass(frozen=True)
class Stop:
    """The test that failed. A dictionary search that found no key has no test, and so no position."""

    reason: str
    position: Position | None = None
    width: int = 0
    inside: str = ""
    """The rule, link or article that the test is written in."""
    progress: int = 0
    """How many tests had held before it."""
    is_clash: bool = False
    """Whether two parts of the input disagreed, rather than one not being what the rule asks for."""
    is_apt: bool = True
    """False if the rule is not for such an edge or word at all: it lacks the attribute, or is of another class."""

    def show(self, page: Page, sources: Sources, indent: str = "  ") -> None:
        page.wrap(indent, FAILED, " ", self.reason)
        if self.position:
            page.line(indent, "  ", (f"in {self.inside}, " * bool(self.inside) + sources.place(self.position), "dim"))
            sources.show(page, self.position, self.width, indent + "  ")


@dataclass(frozen=True)
class Attempt:
    """A rule that was tried on `text`, and the test that stopped it."""

    stage: str
    rule: str
    text: str
    stop: Stop
    span: Span
    """What it covered, between the vertices of its chart or the words of the sentence."""
    rules: frozenset[str] = frozenset()
    """Every rule and link that it was in, in lower case."""
    task: Any = field(default=None, compare=False, repr=False)
    """In a chart, its two edges."""

    def touches(self, word: int) -> bool:
        """Whether it covers the word, or stopped just before it."""
        return self.span[0] < word <= self.span[1] + (not self.got_started)

    @property
    def got_started(self) -> bool:
        """Whether the last edge or word was at least of the kind that the rule looks for."""
        return self.stop.is_clash or self.stop.progress > 0

    @property
    def reach(self) -> tuple[float, bool, bool, int]:
        return self.span[1] - self.span[0], self.stop.is_clash, self.stop.is_apt, self.stop.progress

    def show(self, page: Page, sources: Sources) -> None:
        text = f" on {quoted(clipped(self.text, 48))}" if self.text else ""
        page.line("  ", (self.rule, "cyan"), text)
        self.stop.show(page, sources, "    ")


def furthest(attempts: Iterable[Attempt], most: int) -> list[Attempt]:
    """Those that got furthest, each test once for a place. The best clash comes first, since it says most."""
    distinct: dict[object, Attempt] = {}
    for attempt in sorted(attempts, key=lambda attempt: attempt.reach, reverse=True):
        distinct.setdefault((attempt.stage, attempt.span[1], attempt.stop.position), attempt)
    ranking = list(distinct.values())
    clash = [attempt for attempt in ranking if attempt.stop.is_clash][:1]
    return list(dict.fromkeys([*clash, *ranking]))[:most]
