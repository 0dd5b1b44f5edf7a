"""Makes a dependency dictionary of its files' statements, and reports all their faults in one run."""

from __future__ import annotations

from collections.abc import Iterable

from formalism.casedependency import nodes, serial
from formalism.casedependency.nodes import ROOT as ROOT
from formalism.diagnostics import Diagnostic, GrammarError, did_you_mean
from formalism.source import Source
from ucp.ground.cache import cached
from ucp.ground.results import Origin
from ucp.stages.casedependency.dictionary import (
    AttributeRequirement,
    DependencyDictionary,
    DependencyRule,
    ReadingPattern,
    RootRule,
)


def read_dictionary(sources: Iterable[Source]) -> DependencyDictionary:
    """Read the files as one dictionary. A name must be declared before it is used."""
    resolver = _Resolver()
    if faults := [fault for source in sources for fault in resolver.read(source)]:
        raise GrammarError(*faults)
    return DependencyDictionary(resolver.cases, tuple(resolver.rules), tuple(resolver.roots))


def _statements(source: Source, faults: list[Diagnostic]) -> Iterable[nodes.Statement]:
    def parse(found: list[Diagnostic] | None = None) -> str:
        from formalism.casedependency.reader import read_statements

        return serial.dumps(read_statements(source, found))

    try:
        text = cached("casedependency", [source.digest], parse, notation="casedependency")
    except GrammarError:
        text = parse(faults)
    statements: Iterable[nodes.Statement] = serial.loads(text, source.name)
    return statements


class _Resolver:
    _source: Source

    def __init__(self) -> None:
        self.cases: dict[str, str | None] = {}
        self.rules: list[DependencyRule] = []
        self.roots: list[RootRule] = []
        self._patterns: dict[str, ReadingPattern] = {}
        self._defined: dict[tuple[str, str], Origin] = {}

    def read(self, source: Source) -> list[Diagnostic]:
        """Take in a file, and give its faults."""
        self._source = source
        faults: list[Diagnostic] = []
        for statement in _statements(source, faults):
            try:
                self._take(statement)
            except GrammarError as error:
                faults += error.diagnostics
        return sorted(faults, key=lambda fault: fault.position)

    def _take(self, statement: nodes.Statement) -> None:
        match statement:
            case nodes.RelationStatement(name, case):
                if name.text == ROOT:
                    raise self._fault(name, f"'{ROOT}' is kept for the last phrase of a sentence")
                self._define("relation", name)
                self.cases[name.text] = case
            case nodes.PatternStatement(name, tests):
                self._define("pattern", name)
                self._patterns[name.text] = ReadingPattern()  # If it is faulty, its uses are not reported too.
                self._patterns[name.text] = self._pattern(tests)
            case nodes.RootStatement(name, tests):
                self.roots.append(RootRule(self._define("rule", name), self._pattern(tests)))
            case nodes.RuleStatement():
                self.rules.append(self._rule(statement))

    def _define(self, kind: str, name: nodes.Identifier) -> Origin:
        if earlier := self._defined.get((kind, name.text)):
            raise self._fault(name, f"{kind} '{name.text}' is defined twice", f"It is also at {earlier.position}.")
        origin = self._defined[kind, name.text] = Origin(*name)
        return origin

    def _rule(self, rule: nodes.RuleStatement) -> DependencyRule:
        origin, dependent, relation = self._define("rule", rule.name), self._pattern(rule.dependent), rule.relation.text
        if relation not in self.cases:
            hint = did_you_mean(relation, self.cases) or f"Declare it first: relation {relation};"
            raise self._fault(rule.relation, f"unknown relation '{relation}'", hint)
        governor, *gaps = map(self._pattern, (rule.governor, *rule.gaps))
        return DependencyRule(origin, dependent, relation, governor, rule.cost, rule.far, tuple(gaps))

    def _pattern(self, tests: nodes.Tests) -> ReadingPattern:
        requirements: list[AttributeRequirement] = []
        for test in tests:
            if isinstance(test, nodes.AttributeTest):
                requirements.append(AttributeRequirement(test.attribute, frozenset(test.atoms), test.wanted))
            elif test.text in self._patterns:
                requirements += self._patterns[test.text].requirements
            else:
                raise self._fault(test, f"unknown pattern '{test.text}'", did_you_mean(test.text, self._patterns))
        return ReadingPattern(tuple(dict.fromkeys(requirements)))

    def _fault(self, name: nodes.Identifier, message: str, hint: str = "") -> GrammarError:
        return GrammarError(self._source.diagnostic(name.position, message, hint))
