"""Values in a user's articles that no rule knows."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from pathlib import Path

from formalism.diagnostics import Diagnostic
from formalism.procedural import nodes
from ucp.engine.dictionary.index import FileIndex
from ucp.engine.grammar import Grammar
from ucp.ground.showing.sources import without_comments
from ucp.operators import OPERATORS
from ucp.textio.parser import Parser
from ucp.tools.authoring.entry import lookup
from ucp.tools.authoring.usage import sample_articles
from ucp.tools.editing.revision import is_installed

_SETTING = ("add", "remove", "replace")
_MANY_SAMPLES = 3_000
_NEAR_MISS = 0.81
_FEWEST = 2
"""So many values must be known before another can be called wrong."""
_MOSTLY = 0.8
_WORDS_TRIED = 25
_TOKEN = re.compile(r"[\w+\-]+(?:[.:][\w+\-]+)*")
_COMPARED = re.compile(r"([\w\-]+)[!~]?=([^\s\[\]]+)")
_NAMED_SET = re.compile(r"^\$[^\s=]+\s*=[^;\[]*;", re.MULTILINE)


def unknown_values(parser: Parser) -> Iterator[Diagnostic]:
    """An extension's values must be known to its base. In a grammar of one's own, only near misses are reported."""
    grammar = parser.grammar
    pairs = (pair for each in grammar.dictionaries.values() for pair in zip(each.files, each.kinds, strict=True))
    files = {file.source.name: (file, kind.is_own) for file, kind in pairs}
    suspects = {name: files[name] for name in files if not is_installed(Path(name))}
    written = [
        (file, is_own, operation, atoms)
        for file, is_own in suspects.values()
        for operation in file.distinct_operations()
        if (atoms := [node for node in nodes.walk(operation) if isinstance(node, nodes.Atoms)])
    ]
    if not written:
        return
    by_rules = _Knowledge(parser, [file for name, (file, _) in files.items() if name not in suspects])
    inherited = [file for file, is_own in files.values() if not is_own]
    by_base = _Knowledge(parser, inherited) if any(not own for _, own in suspects.values()) else by_rules
    for file, is_own, operation, atoms in written:
        flow = _Flow(grammar, [grammar.rules.bound(operation, {})])
        for node, atom in ((each, atom) for each in atoms for atom in each.atoms):
            attributes = sorted(name for name, values in flow.values.items() if atom in values)
            knowledge = by_base if is_own else by_rules
            if not attributes or any(knowledge.knows(name, atom, file) for name in attributes):
                continue
            name = max(attributes, key=lambda each: len(knowledge.values(each)))
            nearest = get_close_matches(atom, sorted(knowledge.values(name)), 1, 0.0 if is_own else _NEAR_MISS)
            if nearest:
                message = f"no rule knows the value '{atom}' of '{name}'"
                yield file.source.diagnostic(node.position, message, f"The nearest known value is '{nearest[0]}'.")


class _Flow:
    """The atoms that some operations give each attribute or compare it with, and the attributes that meet."""

    def __init__(self, grammar: Grammar, operations: Iterable[nodes.Operation]) -> None:
        self.values: dict[str, set[str]] = defaultdict(set)
        self.partners: dict[str, set[str]] = defaultdict(set)
        pending = dict.fromkeys(operations)
        seen = set(pending)
        while pending:
            for node in nodes.walk(pending.popitem()[0]):
                if isinstance(node, nodes.Unify | nodes.Identity):
                    self._meet(node.left, node.right)
                elif isinstance(node, nodes.StructureLiteral):
                    for name, value in zip(node.names, node.values, strict=True):
                        self.values[name].update(value.atoms if isinstance(value, nodes.Atoms) else ())
                elif isinstance(node, nodes.Call) and node.name in _SETTING:
                    self._meet(*node.arguments)
                elif isinstance(node, nodes.Call) and node.name not in OPERATORS:
                    body = grammar.rules.body(node.name, node.arguments)
                    pending.update({} if body in seen else {body: None})
                    seen.add(body)

    def _meet(self, *sides: nodes.Value) -> None:
        names = [side.steps[-1] for side in sides if isinstance(side, nodes.Path) and side.steps]
        for name in (name for name in names if name[0] not in ":?"):
            self.partners[name].update(names)
            self.values[name].update(atom for side in sides if isinstance(side, nodes.Atoms) for atom in side.atoms)


class _Knowledge:
    """What the rules of every stage, and the articles of some files, say of each attribute."""

    def __init__(self, parser: Parser, files: list[FileIndex]) -> None:
        self._parser, grammar, rules = parser, parser.grammar, parser.grammar.rules
        operations = [rules.body(name) for name in rules if not rules[name].parameters]
        operations += [rules.bound(article.body, {}) for article in sample_articles(grammar)]
        small = (file for file in files if len(file.samples) < _MANY_SAMPLES)
        operations += [rules.bound(each, {}) for file in small for each in file.distinct_operations()]
        self._flow = _Flow(grammar, operations)
        texts = [without_comments(source.text) for stage in parser.pipeline for source in stage.files()]
        for name, values in (pair for text in texts for pair in _COMPARED.findall(text)):
            self._flow.values[name.lower()].update(filter(_TOKEN.fullmatch, values.split("|")))
        self._lines = [set(_TOKEN.findall(line)) for text in texts for line in text.split("\n")]
        self._in_sets = {word for text in texts for each in _NAMED_SET.findall(text) for word in _TOKEN.findall(each)}
        self._free = {dictionary.headword_attribute for dictionary in grammar.dictionaries.values()}

    def values(self, attribute: str) -> set[str]:
        return self._flow.values[attribute].union(*(self._flow.values[name] for name in self._flow.partners[attribute]))

    def knows(self, attribute: str, atom: str, file: FileIndex) -> bool:
        """An attribute whose values are words takes any word. A piece of a key is spelling, and no value."""
        known = self.values(attribute)
        if (
            len(known) < _FEWEST
            or atom in known
            or attribute in self._free
            or atom in self._in_sets
            or _is_number(atom)
        ):
            return True
        if any(atom in line and attribute in (word.rpartition(".")[2] for word in line) for line in self._lines):
            return True
        if f"|{atom} " in file.source.text:
            return True
        tried = sorted(known)[:: len(known) // _WORDS_TRIED + 1]
        return self._is_word(atom) and sum(map(self._is_word, tried)) >= _MOSTLY * len(tried)

    def _is_word(self, atom: str) -> bool:
        return bool(atom.strip()) and lookup(self._parser, atom[:100]).standing == "known"


def _is_number(atom: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d.]+", atom))
