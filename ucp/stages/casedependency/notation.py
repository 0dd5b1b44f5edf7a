"""Makes a dependency dictionary of its files' statements, and reports all their faults in one run."""

from __future__ import annotations

import re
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
    Preference,
    ReadingPattern,
    RootRule,
)

_UNIVERSAL_LABEL = re.compile(r"[a-z]+")


def read_dictionary(*layers: Iterable[Source]) -> DependencyDictionary:
    """Read the files as one dictionary. A name must be declared before it is used.

    What a later layer defines replaces what an earlier one did. A pattern is replaced only for what follows.
    """
    resolver, faults = _Resolver(), []
    for sources in layers:
        resolver.defined.clear()
        faults += [fault for source in sources for fault in resolver.read(source)]
    if faults:
        raise GrammarError(*faults)
    relations, rules = resolver.relations, resolver.rules.values()
    return DependencyDictionary(
        {name: each.case for name, each in relations.items()},
        tuple(rule for rule in rules if isinstance(rule, DependencyRule)),
        tuple(rule for rule in rules if isinstance(rule, RootRule)),
        tuple(rule for rule in rules if isinstance(rule, Preference)),
        frozenset(name for name, each in relations.items() if each.repeats),
        {name: each.universal.text for name, each in relations.items() if each.universal},
    )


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
        self.relations: dict[str, nodes.RelationStatement] = {}
        self.rules: dict[str, DependencyRule | RootRule | Preference] = {}
        self._patterns: dict[str, ReadingPattern] = {}
        self.defined: dict[tuple[str, str], Origin] = {}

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
            case nodes.RelationStatement(name, _, universal):
                if name.text == ROOT:
                    raise self._fault(name, f"'{ROOT}' is kept for the last phrase of a sentence")
                self._define("relation", name)
                self.relations[name.text] = statement
                if universal and not _UNIVERSAL_LABEL.fullmatch(universal.text):
                    raise self._fault(universal, f"'{universal.text}' is no label of Universal Dependencies")
            case nodes.PatternStatement(name, tests):
                self._define("pattern", name)
                self._patterns[name.text] = ReadingPattern()  # If it is faulty, its uses are not reported too.
                self._patterns[name.text] = self._pattern(tests)
            case nodes.RootStatement(name, tests, cost):
                self.rules[name.text] = RootRule(self._define("rule", name), self._pattern(tests), cost)
            case nodes.RuleStatement(name):
                self.rules[name.text] = self._rule(statement)
            case nodes.PreferenceStatement(name, kind, first, second, cost, is_next, is_last, same):
                origin, one, other = self._define("rule", name), self._pattern(first), self._pattern(second)
                self.rules[name.text] = Preference(origin, kind, one, other, cost, is_next, is_last, same)

    def _define(self, kind: str, name: nodes.Identifier) -> Origin:
        if earlier := self.defined.get((kind, name.text)):
            raise self._fault(name, f"{kind} '{name.text}' is defined twice", f"It is also at {earlier.position}.")
        origin = self.defined[kind, name.text] = Origin(*name)
        return origin

    def _rule(self, rule: nodes.RuleStatement) -> DependencyRule:
        origin, dependent, relation = self._define("rule", rule.name), self._pattern(rule.dependent), rule.relation.text
        if relation not in self.relations:
            hint = did_you_mean(relation, self.relations) or f"Declare it first: relation {relation};"
            raise self._fault(rule.relation, f"unknown relation '{relation}'", hint)
        governor, *gaps = map(self._pattern, (rule.governor, *rule.gaps))
        return DependencyRule(origin, dependent, relation, governor, rule.cost, rule.far, tuple(gaps), rule.otherwise)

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
