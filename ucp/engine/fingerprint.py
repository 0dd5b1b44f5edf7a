"""What a grammar's charts depend on, so that their results can be kept; and what a later grammar has added to that."""

from __future__ import annotations

import functools
import json
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from formalism.source import Source
from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.grammar import Grammar
from ucp.ground.cache import digest

_SETTINGS = ("start", "input", "omit", "main", "firm", "characters", "limits")
_CODE = ("engine/chart", "engine/dictionary", "engine/procedures", "operators", "ground/structures", "stages/text")
_MOST_NEW_KEYS = 2_000
"""More would slow every start, and leave few charts as they were."""


class Additions(NamedTuple):
    files: list[str]
    """The present names of the fingerprint's files."""
    keys: frozenset[str]
    """In small letters. A chart that looked up none of these, and nothing that holds one, is as it was."""


def fingerprint(grammar: Grammar, searched: Collection[str]) -> dict[str, Any]:
    """A JSON value. `searched` are the dictionaries that the charts searched, as against only consulted."""
    files = _files(grammar)
    return {
        "settings": _settings(grammar),
        "files": list(files.values()),
        "phrase rules": sorted(grammar.phrase_rules),
        "dictionaries": {name: _layout(each, files) for name, each in grammar.dictionaries.items()},
        "searched": sorted(searched),
    }


def additions(grammar: Grammar, kept: Mapping[str, Any]) -> Additions | None:
    """None unless the grammar is the fingerprint's, with nothing more than new articles and rules of new names."""
    files = {name: mark for name, mark in _files(grammar).items() if mark in kept["files"]}
    if list(files.values()) != kept["files"] or _settings(grammar) != kept["settings"]:
        return None
    if grammar.leaves_rules_out or not grammar.rules.only_adds_to(files) or grammar.filters.sources.keys() - files:
        return None
    old_rules = {name for name in grammar.rules if not grammar.rules.files_of(name).isdisjoint(files)}
    if sorted(grammar.phrase_rules & old_rules) != kept["phrase rules"]:
        return None
    if old_rules & (grammar.dictionaries.keys() - kept["dictionaries"]):
        return None
    keys: set[str] = set()
    for name, layout in kept["dictionaries"].items():
        dictionary = grammar.dictionaries.get(name)
        if dictionary is None or _layout(dictionary, files) != layout:
            return None
        added = [file for file in dictionary.files if file.source.name not in files]
        if sum(len(file.keys) for file in added) > _MOST_NEW_KEYS:
            return None
        if any(entry.name != "firm" for file in added for entry in file.meta_entries):
            return None
        new = [key for file in added for key in file.keys]
        keys.update(_first_changed(dictionary, files, new) if name in kept["searched"] else new)
    return Additions(list(files), frozenset(key.lower() for key in keys))


@functools.cache
def engine_version() -> str:
    """Changes with the code that fills and reads a chart, also between releases."""
    package = Path(__file__).parents[1]
    return digest(file.read_text(encoding="utf-8") for part in _CODE for file in sorted((package / part).rglob("*.py")))


def _first_changed(dictionary: Dictionary, old_files: Collection[str], keys: Iterable[str]) -> Iterable[str]:
    """For each new key, the first step of a search for it that now has another answer: where the old keys ended."""
    old = [file for file in dictionary.files if file.source.name in old_files]
    for key in keys:
        length = 1
        while length < len(key) and any(file.goes_on_from(key[:length]) for file in old):
            length += 1
        yield key[:length]


def _files(grammar: Grammar) -> dict[str, str]:
    """In the order of their names, which settles the order of readings that score the same."""
    return {name: _mark(source) for name, source in sorted(grammar.rules.sources.items())}


def _mark(source: Source) -> str:
    return f"{Path(source.name).name} {source.digest}"


def _settings(grammar: Grammar) -> str:
    tables = [layer.table for layer in grammar.manifest.layers]
    words = grammar.manifest.section("words")
    values = [[table[key] for table in tables if key in table] for key in _SETTINGS]
    return json.dumps([words and words.text("test"), *values], default=str)


def _layout(dictionary: Dictionary, files: Mapping[str, str]) -> list[list[Any]]:
    pairs = zip(dictionary.files, dictionary.kinds, strict=True)
    return [[files[file.source.name], *kind] for file, kind in pairs if file.source.name in files]
