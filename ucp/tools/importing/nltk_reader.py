"""Reads NLTK's grammar files with NLTK itself, a line at a time, so that every message can name its line."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from nltk import featstruct, grammar
from nltk.sem import logic

from formalism.diagnostics import Diagnostic, GrammarError, Position
from formalism.source import Source
from ucp.tools.importing.productions import CATEGORY, Category, Production, ProductionGrammar, Value, Variable

_MAX_DEPTH = 40
_SLASH = "slash"
_QUOTED = r"""("[^"]*"|'[^']*')"""


class _CannotCarry(Exception):
    pass


def read_nltk(source: Source) -> ProductionGrammar:
    lines = list(_logical_lines(source))
    kind = _kind(source.name, [text for _, text in lines])
    read_symbol = grammar.standard_nonterm_parser
    if kind == "fcfg":
        features = (featstruct.SLASH, featstruct.TYPE)
        read_symbol = featstruct.FeatStructReader(features, grammar.FeatStructNonterminal).read_partial
    start, read, faults = None, [], []
    for number, text in lines:
        try:
            if directive := re.fullmatch(r"%\s*start\s+(.*)", text):
                start = number, grammar.read_grammar(directive[1] + " ->", read_symbol)[1][0]
            else:
                read += [(number, each) for each in grammar.read_grammar(text, read_symbol, kind == "pcfg")[1]]
        except (ValueError, IndexError, TypeError, AssertionError, RecursionError) as error:
            reason = [line.strip() for line in str(error).splitlines()[1:] if line.strip(" ^")] or ["not a production"]
            faults.append(
                source.diagnostic(Position(source.name, number), f"NLTK cannot read this: {reason[-1][:200]}")
            )
    if not read and not faults:
        faults.append(source.diagnostic(Position(source.name, 1), "the file has no productions"))
    if faults:
        raise GrammarError(*faults)
    converter = _Converter(source, any(_has_slash(each) for _, each in read))
    productions: dict[Production, Production] = {}
    for number, each in read:
        production = converter.production(each, number)
        known = productions.setdefault(production, production)
        if (production.probability or 0) > (known.probability or 0):
            productions[production] = production
    number, first = start or read[0]
    root = converter.production(grammar.Production(first.lhs(), ()), number)
    return ProductionGrammar(root, list(productions.values()), list(converter.losses))


def _logical_lines(source: Source) -> Iterator[tuple[int, str]]:
    held, first = "", 0
    for number, line in enumerate([*source.text.split("\n"), ""], 1):
        first, line = first if held else number, held + line.replace("\u00a0", " ").strip()
        held = ""
        if line.startswith("#") or not line:
            continue
        if line.endswith("\\"):
            held = line[:-1].rstrip() + " "
        else:
            yield first, line


def _kind(name: str, lines: list[str]) -> str:
    """Which notation a file is in. Its ending decides only if it is not the general `.cfg`."""
    ending = name.rpartition(".")[2].lower()
    if ending in ("pcfg", "fcfg"):
        return ending
    bare = re.sub(_QUOTED, "", "\n".join(lines))
    return "pcfg" if re.search(r"\[[\d.]+\]", bare) else "fcfg" if "[" in bare else "cfg"


def _has_slash(production: Any) -> bool:
    symbols = [each for each in (production.lhs(), *production.rhs()) if isinstance(each, featstruct.FeatStruct)]
    return any(isinstance(part, dict) and featstruct.SLASH in part for each in symbols for part in each.walk())


class _Converter:
    def __init__(self, source: Source, has_slashes: bool) -> None:
        self.losses: dict[Diagnostic, None] = {}
        self._source, self._has_slashes = source, has_slashes
        self._attributes = _Names({featstruct.TYPE: CATEGORY, featstruct.SLASH: _SLASH, object(): "word"})
        self._line = 0
        self._variables = _Names({})
        self._shared: dict[Variable, Category] = {}
        self._repeated: set[int] = set()

    def production(self, production: Any, line: int) -> Production:
        self._line, self._variables, self._shared = line, _Names({}), {}
        mother = self._symbol(production.lhs())
        daughters = tuple(each if isinstance(each, str) else self._symbol(each) for each in production.rhs())
        probability = production.prob() if isinstance(production, grammar.ProbabilisticProduction) else None
        text = " ".join(str(production).split())
        return Production(mother, daughters, tuple(self._shared.items()), probability, line, text)

    def _symbol(self, symbol: Any) -> Category:
        if not isinstance(symbol, featstruct.FeatStruct):
            return Category(((CATEGORY, symbol.symbol()),))
        uses = Counter(id(value) for part in symbol.walk() for _, value in _items(part))
        self._repeated = {key for key, count in uses.items() if count > 1}
        return self._structure(symbol, (id(symbol),))

    def _structure(self, structure: Any, inside: tuple[int, ...]) -> Category:
        attributes: dict[str, Value] = {}
        for name, value in _items(structure):
            try:
                attributes[self._attributes[name]] = self._value(value, inside)
            except _CannotCarry as reason:
                message = f"the feature {name} is left out: {reason} cannot be carried over"
                self.losses[self._source.diagnostic(Position(self._source.name, self._line), message)] = None
        if self._has_slashes and (CATEGORY in attributes or len(inside) == 1):
            attributes.setdefault(_SLASH, "-")  # in NLTK a category without a slash does not unify with one that has it
        return Category(tuple(sorted(attributes.items(), key=lambda pair: (pair[0] != CATEGORY, pair[0]))))

    def _value(self, value: Any, inside: tuple[int, ...]) -> Value:
        if isinstance(value, logic.AbstractVariableExpression) and value.variable.name.startswith("?"):
            value = value.variable
        if isinstance(value, logic.Variable):
            return Variable(self._variables[value.name.lstrip("?")])
        if isinstance(value, bool):
            return "+" if value else "-"
        if isinstance(value, str):
            # An atom has no type, so a string that looks like a value of another type keeps its quotes.
            return f"'{value}'" if re.fullmatch(r"-?\d+|[+-]|None|'.*'", value, re.DOTALL) else value
        if isinstance(value, int) or value is None:
            return str(value)
        if isinstance(value, logic.Expression):
            raise _CannotCarry("a logical expression (lambda semantics)")
        if not isinstance(value, featstruct.FeatStruct):
            raise _CannotCarry("a tuple or a set")
        if id(value) in inside or len(inside) > _MAX_DEPTH:
            raise _CannotCarry("a structure that contains itself or nests so deeply")
        if id(value) not in self._repeated:
            return self._structure(value, (*inside, id(value)))
        variable = Variable(self._variables.named(id(value), "shared"))
        if variable not in self._shared:
            self._shared[variable] = self._structure(value, (*inside, id(value)))
        return variable


def _items(structure: Any) -> list[tuple[Any, Any]]:
    if isinstance(structure, dict):
        return list(structure.items())
    return [*((str(number), value) for number, value in enumerate(structure, 1)), ("length", len(structure))]


class _Names:
    """Names for the formalism, which ignores case. Those that would collide get a number."""

    def __init__(self, reserved: dict[object, str]) -> None:
        self._names = reserved
        self._taken = set(reserved.values())

    def __getitem__(self, original: object) -> str:
        return self.named(original, str(original))

    def named(self, key: object, wanted: str) -> str:
        if key not in self._names:
            name = base = re.sub(r"[^\w.+\-]", "_", wanted.lower()) or "_"
            number = 1
            while name in self._taken:
                number += 1
                name = f"{base}.{number}"
            self._names[key] = name
            self._taken.add(name)
        return self._names[key]
