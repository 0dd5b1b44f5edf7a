"""Reads a dependency dictionary. After a fault it goes on at the next statement, so that one run reports them all.

relation agent AGT;
$verb = [upos = VERB];
actor: [particle = ga, sem = person|animal] agent [$verb, voice != passive], cost 1;
statement: root [$verb, not particle];
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from formalism.diagnostics import Diagnostic, GrammarError, did_you_mean
from formalism.source import Source
from ucp.ground.results import Origin
from ucp.stages.casedependency.dictionary import DependencyDictionary, Pattern, Requirement, RootRule, Rule

ROOT = "root"
_OPTIONS = ("cost", "far", "gap")
_TOKEN = re.compile(r'\s+|#.*|(?P<word>[\w.+-]+)|(?P<quoted>"[^"\n]+")|(?P<named>\$[\w.+-]+)|(?P<sign>!=|.)')


class _Token(NamedTuple):
    kind: str
    text: str
    offset: int


def read_dictionary(sources: Iterable[Source]) -> DependencyDictionary:
    """Read the files as one dictionary. A name must be declared before it is used."""
    reader = _Reader()
    for source in sources:
        reader.read(source)
    if reader.faults:
        raise GrammarError(*reader.faults)
    return DependencyDictionary(reader.cases, tuple(reader.rules), tuple(reader.roots))


class _Tokens:
    def __init__(self, source: Source) -> None:
        self.source = source
        tokens = [_Token(m.lastgroup, m.group(), m.start()) for m in _TOKEN.finditer(source.text) if m.lastgroup]
        end = tokens[-1].offset + len(tokens[-1].text) if tokens else 0
        self._ahead = [_Token("end", "", end), *reversed(tokens)]

    @property
    def next(self) -> _Token:
        return self._ahead[-1]

    def accept(self, text: str) -> bool:
        found = self.next.text == text
        if found:
            self._ahead.pop()
        return found

    def expect(self, text: str, expected: str = "") -> None:
        if not self.accept(text):
            raise self._unexpected(expected or f"'{text}'")

    def take(self, expected: str, kinds: tuple[str, ...] = ("word",)) -> _Token:
        if self.next.kind not in kinds:
            raise self._unexpected(expected)
        return self._ahead.pop()

    def skip_statement(self) -> None:
        while self.next.kind != "end" and not self.accept(";"):
            self._ahead.pop()

    def fault(self, token: _Token, message: str, hint: str = "") -> GrammarError:
        return GrammarError(self.source.diagnostic(self.source.position(token.offset), message, hint))

    def _unexpected(self, expected: str) -> GrammarError:
        found = "the end of the file" if self.next.kind == "end" else f"'{self.next.text}'"
        return self.fault(self.next, f"expected {expected}, found {found}")


class _Reader:
    def __init__(self) -> None:
        self.cases: dict[str, str | None] = {}
        self.rules: list[Rule] = []
        self.roots: list[RootRule] = []
        self.faults: list[Diagnostic] = []
        self._patterns: dict[str, Pattern] = {}
        self._defined: dict[tuple[str, str], Origin] = {}

    def read(self, source: Source) -> None:
        tokens = _Tokens(source)
        while tokens.next.kind != "end":
            try:
                self._statement(tokens)
            except GrammarError as error:
                self.faults.extend(error.diagnostics)
                tokens.skip_statement()

    def _statement(self, tokens: _Tokens) -> None:
        if tokens.accept("relation"):
            self._relation(tokens)
        elif tokens.next.kind == "named":
            name = self._define(tokens, "pattern", tokens.take("a name", ("named",))).name
            self._patterns[name] = Pattern()  # If it is faulty, its uses are not reported too.
            tokens.expect("=")
            self._patterns[name] = self._pattern(tokens)
        else:
            origin = self._define(tokens, "rule", tokens.take("a rule's name, a $name or 'relation'"))
            tokens.expect(":")
            if tokens.accept(ROOT):
                self.roots.append(RootRule(origin, self._pattern(tokens)))
            else:
                self.rules.append(self._rule(tokens, origin))
        tokens.expect(";")

    def _define(self, tokens: _Tokens, kind: str, token: _Token) -> Origin:
        origin = Origin(token.text.lower(), tokens.source.position(token.offset))
        if earlier := self._defined.get((kind, origin.name)):
            raise tokens.fault(token, f"{kind} '{origin.name}' is defined twice", f"It is also at {earlier.position}.")
        self._defined[kind, origin.name] = origin
        return origin

    def _relation(self, tokens: _Tokens) -> None:
        token = tokens.take("the relation's name")
        if token.text.lower() == ROOT:
            raise tokens.fault(token, f"'{ROOT}' is kept for the last phrase of a sentence")
        name = self._define(tokens, "relation", token).name
        self.cases[name] = tokens.take("a case").text if tokens.next.kind == "word" else None

    def _rule(self, tokens: _Tokens, origin: Origin) -> Rule:
        dependent = self._pattern(tokens)
        token = tokens.take("a relation")
        relation = token.text.lower()
        if relation not in self.cases:
            hint = did_you_mean(relation, self.cases) or f"Declare it first: relation {relation};"
            raise tokens.fault(token, f"unknown relation '{relation}'", hint)
        governor = self._pattern(tokens)
        cost, far, gaps = 0, False, []
        while tokens.accept(","):
            option = tokens.take("'cost', 'far' or 'gap'")
            if option.text == "cost":
                cost = self._cost(tokens)
            elif option.text == "far":
                far = True
            elif option.text == "gap":
                gaps.append(self._pattern(tokens))
            else:
                raise tokens.fault(option, f"unknown option '{option.text}'", did_you_mean(option.text, _OPTIONS))
        return Rule(origin, dependent, relation, governor, cost, far, tuple(gaps))

    def _cost(self, tokens: _Tokens) -> int:
        token = tokens.take("a cost")
        if not re.fullmatch(r"-?[0-9]{1,6}", token.text):
            raise tokens.fault(token, f"a cost is a whole number of at most six digits, not '{token.text}'")
        return int(token.text)

    def _pattern(self, tokens: _Tokens) -> Pattern:
        tokens.expect("[")
        requirements: list[Requirement] = []
        if not tokens.accept("]"):
            requirements += self._requirements(tokens)
            while tokens.accept(","):
                requirements += self._requirements(tokens)
            tokens.expect("]", "',' or ']'")
        return Pattern(tuple(dict.fromkeys(requirements)))

    def _requirements(self, tokens: _Tokens) -> tuple[Requirement, ...]:
        if tokens.accept("not"):
            return (Requirement(tokens.take("an attribute").text.lower(), frozenset(), wanted=False),)
        token = tokens.take("an attribute or a $name", ("word", "named"))
        name = token.text.lower()
        if token.kind == "named":
            if name not in self._patterns:
                raise tokens.fault(token, f"unknown pattern '{name}'", did_you_mean(name, self._patterns))
            return self._patterns[name].requirements
        if tokens.accept("!="):
            return (Requirement(name, self._atoms(tokens), wanted=False),)
        return (Requirement(name, self._atoms(tokens) if tokens.accept("=") else frozenset()),)

    def _atoms(self, tokens: _Tokens) -> frozenset[str]:
        atoms = [tokens.take("an atom", ("word", "quoted"))]
        while tokens.accept("|"):
            atoms.append(tokens.take("an atom", ("word", "quoted")))
        return frozenset(atom.text.strip('"') for atom in atoms)
