"""What the chart's rules and articles call, and which attributes a grammar sets and tests."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable, Iterator

from formalism.diagnostics import GrammarError, Position
from formalism.examples import examples_in
from formalism.procedural import nodes
from formalism.source import Source
from ucp.engine.grammar import Grammar
from ucp.ground.stage import AttributeUse
from ucp.operators import OPERATORS, Argument

_NAMES = (Argument.RULE, Argument.PROCESS)
_ONLY_TAKE_AWAY = ("forget", "remove", "trim")
_SAMPLE = re.compile(r"^[ \t]*#>(.*)", re.MULTILINE)


def sample_articles(grammar: Grammar) -> Iterator[nodes.ArticleEntry]:
    """The `#>` comments of the rule files. Each shows a declaration that is there for users' articles."""
    for name, source in grammar.rules.sources.items():
        if name.endswith(".ucp") and "#>" in source.text:
            from formalism.procedural.reader import read_dictionary

            # All else is blanked out, so that the positions hold.
            lines = (
                " " * found.start(1) + found[1] if (found := _SAMPLE.match(line)) else ""
                for line in source.text.split("\n")
            )
            entries = read_dictionary(Source(name, "\n".join(lines)), [])
            yield from (entry for entry in entries if isinstance(entry, nodes.ArticleEntry))


class Usage:
    """Follows every call with its arguments. The grammar must have no faults."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.called: set[str] = set()
        self.tested: dict[str, Position] = {}
        """Each attribute that is read, with the first place."""
        self.assigned = {"word" if grammar.reads_tokens else "char"}
        self._seen: set[nodes.Operation] = set()
        self._follow(self._entries())
        self.idle = [name for name in grammar.rules if name not in self.called]
        """The rules that nothing leads to. One with an example or a sample article is for articles yet to come."""
        self._follow(self._bodies(self.idle))

    def never_set(self) -> Iterator[tuple[str, Position]]:
        return ((name, position) for name, position in self.tested.items() if not self._is_set(name))

    def add(self, use: AttributeUse) -> None:
        """Take in what a stage sets and tests."""
        self.assigned.update(use.assigned)
        self.tested = {**use.tested, **self.tested}

    def _is_set(self, name: str) -> bool:
        """Outside the chart, the attributes along a path are joined by full stops."""
        cuts = (index for index, character in enumerate(name) if character == ".")
        return name in self.assigned or any(name[:i] in self.assigned and self._is_set(name[i + 1 :]) for i in cuts)

    def _entries(self) -> Iterator[nodes.Operation]:
        grammar, rules = self.grammar, self.grammar.rules
        named = [grammar.start, grammar.root]
        for table, key in (("words", "test"), ("text", "sentence"), ("forms", "unusual")):
            section = grammar.manifest.section(table)
            named.append(section.text(key, "").lower() if section else None)
        examples = (example for source in rules.sources.values() for example in examples_in(source))
        shown = {example.subject for example in examples if example.is_accepted}
        named += [name for name in rules if rules[name].position in shown]
        yield from self._bodies(name for name in named if name and name in rules)
        yield from (
            rules.bound(part.body, {}) for article in sample_articles(grammar) for part in (article, *article.further)
        )
        yield from (rules.bound(grammar.filters[name].body, {}) for name in grammar.filters)
        for dictionary in grammar.dictionaries.values():
            self.assigned.update(filter(None, [dictionary.headword_attribute, dictionary.firm_attribute]))
            self.assigned.update(filter(None, [dictionary.meta.words_attribute]))
            yield from dictionary.meta_operations()
        files = {file.source.name: file for each in grammar.dictionaries.values() for file in each.files}
        yield from (rules.bound(operation, {}) for file in files.values() for operation in file.distinct_operations())

    def _bodies(self, names: Iterable[str]) -> Iterator[nodes.Operation]:
        for name in names:
            self.called.add(name)
            rule = self.grammar.rules[name]
            yield rule.body if rule.parameters else self.grammar.rules.body(name)

    def _follow(self, operations: Iterable[nodes.Operation]) -> None:
        pending = list(operations)
        for operation in pending:
            if operation not in self._seen:
                self._seen.add(operation)
                for node in nodes.walk(operation):
                    pending += self._visit(node)

    def _visit(self, node: nodes.ProceduralNode) -> Iterator[nodes.Operation]:
        rules = self.grammar.rules
        if isinstance(node, nodes.Path):
            for step in node.steps:
                if step[0] not in ":$?" and not step.isdigit():
                    self.tested.setdefault(step, node.position)
        elif isinstance(node, nodes.StructureLiteral):
            self.assigned.update(node.names)
        elif isinstance(node, nodes.Unify):
            self._assign(node.left, node.right)
        elif isinstance(node, nodes.Call) and node.name in OPERATORS:
            for kind, value in OPERATORS[node.name].kinds(node.arguments):
                if kind is Argument.PATH and node.name not in _ONLY_TAKE_AWAY:
                    self._assign(value)
                elif kind in _NAMES and isinstance(value, nodes.Atoms):
                    yield from self._bodies(name for name in map(str.lower, value.atoms) if name in rules)
        elif isinstance(node, nodes.Call) and node.name in rules:
            self.called.add(node.name)
            with contextlib.suppress(GrammarError):  # inside a rule that has not been given its own arguments
                yield rules.body(node.name, node.arguments)

    def _assign(self, *values: nodes.Value) -> None:
        self.assigned.update(step for value in values if isinstance(value, nodes.Path) for step in value.steps)
