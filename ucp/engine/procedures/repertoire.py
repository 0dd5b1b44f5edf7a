"""What a grammar's files define, and the procedures that start its rules and searches."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from formalism.diagnostics import Diagnostic, UcpError, did_you_mean
from formalism.procedural import nodes
from ucp.engine.characters import CharacterTypes
from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.dictionary.index import FileIndex, read_index
from ucp.engine.procedures.conditions import Conditions
from ucp.engine.procedures.procedure import Procedure, Remainder, Search
from ucp.engine.rulebook import RuleBook
from ucp.ground.manifest import Manifest, Section
from ucp.ground.results import Origin


class Repertoire:
    """The part of a grammar that the compiler and the chart read. What cannot be read is added to `faults`."""

    start: str
    root: str | None
    conditions: Conditions
    """These three are set once the grammar has passed its checks."""

    def __init__(self, manifest: Manifest, dictionaries: Iterable[str | Path], faults: list[Diagnostic]) -> None:
        self.manifest = manifest
        self.limits = manifest.limits
        self.reads_tokens = _reads_tokens(manifest)
        self.omit = frozenset(name.lower() for name in manifest.texts("omit"))
        self.characters = CharacterTypes(manifest.section("characters"))
        self.rules, self.phrase_rules = _read_rules(manifest, faults)
        self.filters = RuleBook(manifest.layered_sources("filter"), faults)
        self.rules.sources.update(self.filters.sources)
        self.dictionaries: dict[str, Dictionary] = {}
        self.main_dictionary = self._read_dictionaries(list(dictionaries), faults)
        self.has_variables = any(_may_have_variables(source.text) for source in self.rules.sources.values())
        self.end = Procedure()
        self._procedures: dict[object, Procedure] = {}
        self.edges_made = self.tasks_run = 0
        """In all its charts so far."""

    def started(self, name: str) -> Remainder:
        """What `process(name)` has to do."""
        if name in self.dictionaries:
            return Search(self.dictionaries[name])
        if name not in self._procedures:
            guard = self.rules.bound(self.filters[name].body, {}) if name in self.filters else None
            self._procedures[name] = Procedure(self.rules.body(name), self.end, name, guard)
            self._procedures[name].origin = Origin(name, self.rules[name].position)
        return self._procedures[name]

    def otherwise(self, dictionary: Dictionary, tier: int) -> Procedure:
        if (dictionary, tier) not in self._procedures:
            body = dictionary.otherwise[tier].body
            name = f"{dictionary.name}:otherwise"
            self._procedures[dictionary, tier] = Procedure(body, self.end, name)
            self._procedures[dictionary, tier].origin = Origin(name, body.position)
        return self._procedures[dictionary, tier]

    def as_test(self, name: str) -> Procedure:
        """A procedure that has an effect exactly when the rule succeeds."""
        if (name,) not in self._procedures:
            body = self.rules.body(name)
            self._procedures[name,] = Procedure(nodes.Call(body.position, 0, "advance"), self.end, name, guard=body)
        return self._procedures[name,]

    def _read_dictionaries(self, added: list[str | Path], faults: list[Diagnostic]) -> str | None:
        table = self.manifest.section("dictionaries")
        names = table.names() if table else []
        main = self.manifest.text("main", names[0] if names else "").lower() or None
        if main and main not in map(str.lower, names):
            raise self.manifest.fault("main", f"unknown dictionary '{main}'", did_you_mean(main, names))
        if added and not main:
            raise UcpError(f"{added[0]}: this grammar has no dictionary to add articles to")
        proper = [layer.source for layer in self.manifest.layers[: len(self.manifest.libraries) + 1]]
        firm, extends = self.manifest.text("firm", "").lower() or None, len(self.manifest.layers) > len(proper)
        indexes: dict[Path, FileIndex] = {}

        def index(path: Path) -> FileIndex:
            if path not in indexes:
                source = self.rules.sources[str(path)] = self.manifest.read(path)
                indexes[path] = read_index(source, faults)
            return indexes[path]

        for name in names:
            assert table is not None
            paths = table.paths(name)
            extra = [Path(path).resolve() for path in added] if name.lower() == main else []
            files, more = [index(path) for path in paths], [index(path) for path in extra if path not in paths]
            first = [layer for layer in table.layers if layer.source in proper]
            inherited = Section(table.name, first, table.edits).paths(name) if extends else paths
            extending = {str(path) for path in paths if path not in inherited}
            self.dictionaries[name.lower()] = Dictionary(name.lower(), files, more, self.rules, faults, extending, firm)
        for dictionary in self.dictionaries.values():
            for call in dictionary.includes:
                other = self.dictionaries.get(call.name)
                if other is None or other.includes:
                    message = "unknown dictionary" if other is None else "an included dictionary cannot include:"
                    hint = "" if other else did_you_mean(call.name, self.dictionaries)
                    faults += self.rules.fault(call.position, f"{message} '{call.name}'", hint).diagnostics
                else:
                    dictionary.include(other)
        return main


def _may_have_variables(text: str) -> bool:
    """Tasks are cheaper without `?variables`. It does no harm to say yes wrongly."""
    return "?" in text and bool(re.search(r'(?m)^(?![ \t]*#).*\?[^\s"]', text))


def _reads_tokens(manifest: Manifest) -> bool:
    kind = manifest.text("input", "characters")
    if kind not in ("characters", "tokens"):
        raise manifest.fault("input", '\'input\' must be "characters" or "tokens"')
    return kind == "tokens"


def _read_rules(manifest: Manifest, faults: list[Diagnostic]) -> tuple[RuleBook, frozenset[str]]:
    """All rules, and the names of those in the files of `[phrases]`."""
    layers = manifest.layered_sources("rules")
    phrase_files: set[str] = set()
    if phrases := manifest.section("phrases"):
        own = [layer.source for layer in manifest.layers]
        for layer, sources in zip(phrases.layers, phrases.layered_sources("rules"), strict=True):
            layers[own.index(layer.source)] += sources
            phrase_files.update(source.name for source in sources)
    rules = RuleBook(layers, faults)
    return rules, frozenset(name for name in rules if rules.files_of(name) & phrase_files)
