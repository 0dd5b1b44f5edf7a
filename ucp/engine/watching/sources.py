"""From a position in a grammar to its text, its rule, and a short name for the place."""

from __future__ import annotations

import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path

from formalism.diagnostics import Position
from formalism.procedural import nodes
from formalism.source import Source
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.procedure import Remainder, Search
from ucp.engine.procedures.tracing import Tracer
from ucp.ground.manifest import bundled_folder
from ucp.ground.showing.page import Page

_STATEMENT = re.compile(r'(?:"(?:[^"\\\n]|\\.)*"|#.*|[^;])*+;?')
_COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*")|#.*')


class Sources:
    """The files of a loaded grammar, unsaved edits included."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._sources = dict(grammar.rules.sources)
        self._rules: dict[str, list[nodes.RuleDefinition]] = {}

    @cached_property
    def tracer(self) -> Tracer:
        return Tracer(self.grammar)

    def source(self, file: str) -> Source:
        if file not in self._sources:
            self._sources[file] = self.grammar.manifest.read(Path(file))
        return self._sources[file]

    def place(self, position: Position | None) -> str:
        return f"{self.short_name(position.file)}:{position.line}" if position else ""

    def short_name(self, file: str | Path) -> str:
        """A bundled file's name begins with its language; another's at the working folder or at its grammar's."""
        path, bundled = Path(file), bundled_folder()
        for folder in (bundled / "grammars", bundled / "dictionaries", Path.cwd(), self.grammar.manifest.folder.parent):
            if path.is_relative_to(folder):
                return path.relative_to(folder).as_posix()
        return str(path)

    def spelling(self, node: nodes.ProceduralNode) -> str:
        """The node as it is written, on one line."""
        source = self.source(node.position.file)
        start = source.offset(node.position)
        return one_line(source.text[start : start + node.width])

    def statement(self, position: Position) -> str:
        """The article or rule that starts at a position, on one line."""
        source = self.source(position.file)
        found = _STATEMENT.match(source.text, source.offset(position))
        return one_line(found[0] if found else "")

    def show(self, page: Page, position: Position, width: int, indent: str = "    ") -> None:
        page.excerpt(self.source(position.file).line(position.line), position.column, width, indent)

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


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "", text)


def one_line(text: str) -> str:
    return re.sub(r"\s*\n\s*|\s\s+", " ", without_comments(text)).strip()
