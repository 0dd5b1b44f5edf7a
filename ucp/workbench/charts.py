"""A chart as the workbench sees it: its edges have numbers, and cover text."""

from __future__ import annotations

import math
from collections.abc import Sequence

from formalism.diagnostics import UcpError
from ucp.chart.edges import Edge
from ucp.chart.processor import Processor
from ucp.procedures.procedure import Procedure
from ucp.procedures.tracing import Trace
from ucp.workbench.sources import Sources

Span = tuple[float, float]


class WatchedChart:
    """`symbols` are the characters or words between the vertices. `name` is a stage, or the word of a word chart."""

    def __init__(
        self, name: str, processor: Processor, symbols: Sequence[str], of_words: bool, sources: Sources
    ) -> None:
        self.name = name
        self.processor = processor
        self.symbols = symbols
        self.of_words = of_words
        self.sources = sources
        self._numbers: dict[Edge, int] = {}

    @property
    def edges(self) -> list[Edge]:
        return self.processor.chart.edges

    def number(self, edge: Edge) -> int:
        """Edges count from 1, in the order that they were made."""
        for new in self.edges[len(self._numbers) :]:
            self._numbers[new] = len(self._numbers) + 1
        return self._numbers[edge]

    def edge(self, number: int) -> Edge:
        if not 1 <= number <= len(self.edges):
            raise UcpError(f"there is no edge {number}: this chart has the edges 1 to {len(self.edges)}")
        return self.edges[number - 1]

    def text(self, start: float, end: float) -> str:
        """The input between two positions."""
        symbols = self.symbols[math.floor(start) : math.ceil(end)] if end > start else ()
        return (" " if self.of_words else "").join(symbols)

    def text_of(self, edge: Edge) -> str:
        return self.text(*span_of(edge))

    def is_input(self, edge: Edge) -> bool:
        return not edge.is_active and edge.links[0][0] is None

    def rule_of(self, edge: Edge) -> str:
        """The article or the started rule that first built the edge, or that it is a part of."""
        while True:
            active, _, effect = edge.links[0]
            if effect.article:
                return effect.article.headword
            if active is None:
                break
            edge = active
        remainder = edge.remainder
        if remainder is None:
            return "input"
        return (remainder.name or "") if isinstance(remainder, Procedure) else remainder.dictionary.name

    def label(self, edge: Edge) -> str:
        """An inactive edge's structure. For an active edge, also the rule in which it waits."""
        if edge.remainder is None:
            return str(edge.structure)
        structure = f" {edge.structure}" if edge.structure.attributes else ""
        return f"→ {self.sources.name_of(edge.remainder)}{structure}"

    def row(self, edge: Edge) -> list[str]:
        """Number, span, text and label."""
        start, end = span_of(edge)
        text = self.text_of(edge)
        shown = text.replace(" ", "␣") if not self.of_words and text != text.strip() else text
        if len(shown) > 24:
            shown = f"{shown[:11]}…{shown[-12:]}"
        return [f"#{self.number(edge)}", f"{start:g}-{end:g}", shown, self.label(edge)]

    def trace(self, active: Edge, inactive: Edge) -> Trace:
        assert active.remainder is not None
        return self.sources.tracer.trace(active.remainder, active.structure, inactive.structure)


def span_of(edge: Edge) -> Span:
    return edge.start.position, edge.end.position
