"""A chart as the workbench sees it: its edges have numbers, and cover text."""

from __future__ import annotations

import math
from collections.abc import Sequence

from formalism.diagnostics import UcpError
from ucp.engine.chart.edges import Edge
from ucp.engine.chart.processor import Processor
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.procedures.procedure import Procedure
from ucp.engine.procedures.tracing import TaskTrace
from ucp.engine.watching.sources import ChartSources
from ucp.ground.showing.attempts import Span
from ucp.ground.showing.page import counted

STORES = ("store", "minorstore")


class WatchedChart:
    """`symbols` are the characters or words between the vertices. `name` is a stage, or the word of a word chart."""

    def __init__(
        self, name: str, processor: Processor, symbols: Sequence[str], of_words: bool, sources: ChartSources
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
        if len(members := members_of(edge)) > 1:
            return counted(len(members), "rule")
        while True:
            active, _, effect = edge.links[0]
            if effect.article:
                return self._rule_under(effect.article, edge) or effect.article.headword
            if active is None:
                break
            edge = members_of(active)[effect.member]
        remainder = edge.remainder
        if remainder is None:
            return "input"
        return (remainder.name or "") if isinstance(remainder, Procedure) else remainder.dictionary.name

    def _rule_under(self, article: Article, edge: Edge) -> str | None:
        """An article that is found by a category, not by the input, only picks rules. The rule then says more."""
        if not self.picks_rules(self.sources.grammar.dictionaries[article.dictionary]):
            return None
        if operation := getattr(edge.remainder, "operation", None):
            return self.sources.rule_at(operation.position)
        active, inactive, _ = edge.links[0]
        if edge.is_active or active is None or inactive is None:
            return None
        ran = (event.operation for event in self.trace(active, inactive).survivors)
        storing = {self.sources.rule_at(each.position) for each in ran if getattr(each, "name", "") in STORES}
        return storing.pop() if len(storing) == 1 else None

    def picks_rules(self, dictionary: Dictionary) -> bool:
        return dictionary.key_attribute != self.processor.symbol_attribute

    def label(self, edge: Edge) -> str:
        """An inactive edge's structure. For an active edge, also the rule in which it waits."""
        if edge.remainder is None:
            return str(edge.structure)
        structure = f" {edge.structure}" if edge.structure.attributes else ""
        return f"→ {self.waiting_in(edge)}{structure}"

    def waiting_in(self, active: Edge) -> str:
        remainders = (member.remainder for member in members_of(active))
        return ", ".join(dict.fromkeys(self.sources.name_of(each) for each in remainders if each))

    def row(self, edge: Edge) -> list[str]:
        """Number, span, text and label."""
        start, end = span_of(edge)
        text = self.text_of(edge)
        shown = text.replace(" ", "␣") if not self.of_words and text != text.strip() else text
        if len(shown) > 24:
            shown = f"{shown[:11]}…{shown[-12:]}"
        return [f"#{self.number(edge)}", f"{start:g}-{end:g}", shown, self.label(edge)]

    def trace(self, active: Edge, inactive: Edge) -> TaskTrace:
        """Of a shared edge, the traces of the rules that can take the inactive edge, one after the other."""
        members, trace = members_of(active), self.sources.tracer.trace
        members = [member for member in members if member.label.first_test.passes(inactive.structure)] or members[:1]
        traces = [trace(each.remainder, each.structure, inactive.structure) for each in members if each.remainder]
        if len(traces) == 1:
            return traces[0]
        events = tuple(event for each in traces for event in each.events)
        return TaskTrace(events, frozenset(event for each in traces for event in each.survivors))


def members_of(edge: Edge) -> list[Edge]:
    """The edge itself. If several rules share it, the edge that each would have had, which is in no chart."""
    active, inactive, effect = edge.links[0]
    members = (Edge(edge.start, edge.end, each.target, (active, inactive, each), edge.score) for each in effect.members)
    return list(members) or [edge]


def span_of(edge: Edge) -> Span:
    return edge.start.position, edge.end.position
