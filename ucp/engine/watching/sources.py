"""From a position in a grammar to the chart rule that it lies in."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property

from formalism.diagnostics import Position
from formalism.procedural import nodes
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.procedure import Remainder, Search
from ucp.engine.procedures.tracing import Tracer
from ucp.ground.showing.sources import Sources, one_line


class ChartSources(Sources):
    """Also knows the chart's rules, and can trace them."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar.manifest, grammar.rules.sources)
        self.grammar = grammar
        self._rules: dict[str, list[nodes.RuleDefinition]] = {}

    @cached_property
    def tracer(self) -> Tracer:
        return Tracer(self.grammar)

    def spelling(self, node: nodes.ProceduralNode) -> str:
        """The node as it is written, on one line."""
        source = self.source(node.position.file)
        start = source.offset(node.position)
        return one_line(source.text[start : start + node.width])

    def rule_at(self, position: Position) -> str | None:
        """The chart rule in whose text a position lies."""
        rules = self._rules_in(position.file)
        index = bisect_right(rules, position, key=lambda rule: rule.position) - 1
        return rules[index].name if index >= 0 else None

    def name_of(self, remainder: Remainder) -> str:
        """What an active edge is in the middle of."""
        if isinstance(remainder, Search):
            return f"search {remainder.dictionary.name}" + f" {remainder.prefix}…" * bool(remainder.prefix)
        if remainder.name or remainder.operation is None:
            return remainder.name or "end"
        return self.rule_at(remainder.operation.position) or "article"

    def _rules_in(self, file: str) -> list[nodes.RuleDefinition]:
        if file not in self._rules:
            books = self.grammar.rules, self.grammar.filters
            rules = [book[name] for book in books for name in book if file in book.files_of(name)]
            self._rules[file] = sorted((r for r in rules if r.position.file == file), key=lambda rule: rule.position)
        return self._rules[file]
