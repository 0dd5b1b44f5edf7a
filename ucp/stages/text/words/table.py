"""The words of common chunks, as the grammar's charts gave them ahead of time. `tabulating` writes the table.

A chunk is looked up only if nothing that the grammar has gained since can have changed its chart.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from formalism.diagnostics import Position
from ucp.engine.fingerprint import Additions, additions, engine_version
from ucp.engine.grammar import Grammar
from ucp.ground.cache import digest, places_of
from ucp.ground.results import Morph, Origin
from ucp.ground.structures import Structure
from ucp.stages.text.provenance import Provenance
from ucp.stages.text.words.segmentation import Analysis, Candidate

MakeWord = Callable[[str, Structure, Provenance, tuple[str, ...]], Candidate]
"""From a form, the label of its edge, what built that, and the phrase rules that it started."""

SCHEMA = """
    CREATE TABLE about (fingerprint TEXT);
    CREATE TABLE chunks (text TEXT PRIMARY KEY, words TEXT, waiting INTEGER, lookups TEXT) WITHOUT ROWID;
    CREATE TABLE words (id INTEGER PRIMARY KEY, value TEXT);
    CREATE TABLE labels (id INTEGER PRIMARY KEY, value TEXT);
"""
"""`lookups` are the keys that a chunk's chart asked for, in small letters, but for those that the chunk holds."""
_REMEMBERED_WORDS = 4_000
_REMEMBERED_PARTS = 2_000
_new_tuple: Callable[..., Any] = tuple.__new__
_decode: Callable[..., Any] = json.JSONDecoder().raw_decode


def table_names(grammar: Grammar) -> Iterator[str]:
    """That of the grammar's own table, and then of those that it extends."""
    manifests = [layer.source.digest for layer in grammar.manifest.layers]
    for count in range(len(manifests), 0, -1):
        yield f"words-{digest([engine_version(), *manifests[:count]])}"


def open_table(grammar: Grammar, make_word: MakeWord) -> WordTable | None:
    for path in (path for name in table_names(grammar) for path in places_of(name) if _is_there(path)):
        try:
            import sqlite3
        except ImportError:  # Python can be built without it
            return None
        try:
            uri = f"{path.resolve().as_uri()}?immutable=1"
            database = sqlite3.connect(uri, uri=True, check_same_thread=False)
            (kept,) = database.execute("SELECT fingerprint FROM about").fetchone()
            if added := additions(grammar, json.loads(kept)):
                return WordTable(database, sqlite3.Error, added, make_word)
            database.close()
        except (sqlite3.Error, ValueError, TypeError, KeyError):  # a damaged table is as none
            continue
    return None


class WordTable:
    def __init__(self, database: Any, error: type[Exception], added: Additions, make_word: MakeWord) -> None:
        self._execute = database.cursor().execute
        self._damage = (error, ValueError, TypeError, LookupError, AttributeError)
        self._files, self._added_keys = added
        self._added_lengths = sorted({len(key) for key in added.keys})
        self._make_word = make_word
        self._word = lru_cache(_REMEMBERED_WORDS)(self._read_word)
        self._label = lru_cache(_REMEMBERED_PARTS)(self._read_label)
        self._origin = lru_cache(_REMEMBERED_PARTS)(self._make_origin)

    def analysis(self, text: str) -> Analysis | None:
        try:
            row = self._execute("SELECT words, waiting, lookups FROM chunks WHERE text = ?", (text,)).fetchone()
            if row is None or (self._added_keys and self._meets_addition(f"{text.lower()} \n{row[2]}")):
                return None
            words = [self._word(number).at(start, end) for number, start, end in _decode(row[0])[0]]
        except self._damage:
            return None
        return Analysis(text, words, bool(row[1]))

    def _meets_addition(self, asked: str) -> bool:
        for length in self._added_lengths:
            if not self._added_keys.isdisjoint([asked[at : at + length] for at in range(len(asked) - length + 1)]):
                return True
        return False

    def _read_word(self, number: int) -> Candidate:
        (text,) = self._execute("SELECT value FROM words WHERE id = ?", (number,)).fetchone()
        form, label, lemma, score, places, pieces = _decode(text)[0]
        attributes, shared, phrase_rules = self._label(label)
        if lemma is not None:
            attributes = {**attributes, "lemma": _atoms(lemma or form)}
        origins = tuple([self._origin(*place) for place in places])
        morphs = tuple([_new_tuple(Morph, (piece, origins[at] if at >= 0 else None)) for piece, at in pieces])
        provenance = Provenance(float(score), morphs, origins, None)
        return self._make_word(form, Structure(attributes, shared), provenance, phrase_rules)

    def _read_label(self, number: int) -> tuple[Any, dict[int, Any], tuple[str, ...]]:
        (text,) = self._execute("SELECT value FROM labels WHERE id = ?", (number,)).fetchone()
        attributes, shared, phrase_rules = _decode(text)[0]
        return _value(attributes), {reference: _value(value) for reference, value in shared}, tuple(phrase_rules)

    def _make_origin(self, name: str, file: int, line: int, column: int) -> Origin:
        origin: Origin = _new_tuple(Origin, (name, _new_tuple(Position, (self._files[file], line, column))))
        return origin


def _value(plain: Any) -> Any:
    if type(plain) is list:
        return _atoms(*plain)
    return {sys.intern(name): _value(part) for name, part in plain.items()} if type(plain) is dict else plain


@lru_cache(_REMEMBERED_PARTS)  # so that labels share these
def _atoms(*atoms: str) -> frozenset[str]:
    return frozenset(atoms)


def _is_there(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
