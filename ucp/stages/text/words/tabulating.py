"""Writes a grammar's table of words: runs the chart on each common chunk, and notes which keys it asked for."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from ucp.engine.chart.edges import Edge
from ucp.engine.chart.options import ChartOptions
from ucp.engine.fingerprint import fingerprint
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.branch import Effect
from ucp.engine.procedures.memory import Memory
from ucp.ground.cache import places_of, store
from ucp.stages.text.words.settings import WordSettings
from ucp.stages.text.words.table import SCHEMA, table_names
from ucp.stages.text.words.word_chart import FoundWord, WordChart

_dumps = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode


def write_table(grammar: Grammar, settings: WordSettings, chunks: Iterable[str]) -> Path:
    """The chunks are spelled as charts see them. The grammar must be freshly loaded: what it remembers is not seen."""
    chart, lookups, rows = WordChart(grammar, ChartOptions(), settings), _Lookups(grammar), _Rows(grammar)
    for text in chunks:
        processor = chart.processor(text)
        lookups.begin(processor.memory)
        processor.sieve = lookups.effects
        processor.run()
        if not processor.limit_reached:
            rows.add(text, chart.words_in(processor, text), chart.wants_more(processor), lookups.of_chunk)
        processor.chart.dispose()
    database = sqlite3.connect(":memory:")
    database.executescript(SCHEMA)
    database.execute("INSERT INTO about VALUES (?)", [_dumps(fingerprint(grammar, lookups.searched))])
    chunk_rows = (
        (text, words, waiting, _beyond(text, [*asked, *lookups.outside_tasks]))
        for text, words, waiting, asked in sorted(rows.chunks)
    )
    database.executemany("INSERT OR IGNORE INTO chunks VALUES (?, ?, ?, ?)", chunk_rows)
    database.executemany("INSERT INTO words (value, id) VALUES (?, ?)", rows.words.items())
    database.executemany("INSERT INTO labels (value, id) VALUES (?, ?)", rows.labels.items())
    database.commit()
    path = places_of(next(table_names(grammar)))[0]
    store(path, database.serialize())
    database.close()
    return path


class _Lookups:
    """A task that is remembered asks for nothing, so what it asked for the first time is remembered with it."""

    def __init__(self, grammar: Grammar) -> None:
        self.searched: set[str] = set()
        self.of_chunk: set[str] = set()
        self.outside_tasks: set[str] = set()
        """What the tests of edges consulted. They are remembered too, so it counts for every chunk."""
        self._asked = self.outside_tasks
        self._memory: Memory | None = None
        self._tasks: dict[object, tuple[tuple[Effect, ...], set[str]]] = {}
        for name, dictionary in grammar.dictionaries.items():
            dictionary.on_lookup = partial(self._note, name)

    def begin(self, memory: Memory) -> None:
        self.of_chunk = set()
        if memory is not self._memory:
            self._memory, self._tasks = memory, {}

    def effects(self, active: Edge, inactive: Edge) -> tuple[Effect, ...]:
        known = self._tasks.get((active.label, inactive.label))
        if known is None:
            assert self._memory is not None
            self._memory.forget_matches()
            self._asked = set()
            known = self._memory.outcome(active.label, inactive.label), self._asked
            self._tasks[active.label, inactive.label], self._asked = known, self.outside_tasks
        self.of_chunk |= known[1]
        return known[0]

    def _note(self, dictionary: str, key: str, is_search: bool) -> None:
        self._asked.add(key.lower())
        if is_search:
            self.searched.add(dictionary)


class _Rows:
    def __init__(self, grammar: Grammar) -> None:
        self.chunks: list[tuple[str, str, bool, list[str]]] = []
        self.words: dict[str, int] = {}
        self.labels: dict[str, int] = {}
        self._files = {name: number for number, name in enumerate(sorted(grammar.rules.sources))}

    def add(self, text: str, words: list[FoundWord], waiting: bool, asked: set[str]) -> None:
        spans = [[self._word(text[word.start : word.end], word), word.start, word.end] for word in words]
        self.chunks.append((text, _dumps(spans), waiting, _beyond(text, asked).split("\n")))

    def _word(self, form: str, word: FoundWord) -> int:
        """Without their lemmas, few labels differ."""
        attributes, lemma = dict(word.label.attributes), None
        if type(atoms := attributes.get("lemma")) is frozenset and len(atoms) == 1 and "" not in atoms:
            lemma = "" if form in attributes.pop("lemma") else min(atoms)
        shared = [[reference, _plain(value)] for reference, value in word.label.shared.items()]
        label = self.labels.setdefault(_dumps([_plain(attributes), shared, word.phrase_rules]), len(self.labels))
        origins = word.provenance.origins
        places = [[name, self._files[file], line, column] for name, (file, line, column) in origins]
        pieces = [[text, origins.index(article) if article else -1] for text, article in word.provenance.morphs]
        return self.words.setdefault(
            _dumps([form, label, lemma, word.provenance.score, places, pieces]), len(self.words)
        )


def _plain(value: Any) -> Any:
    if type(value) is frozenset:
        return sorted(value)
    return {name: _plain(part) for name, part in value.items()} if type(value) is dict else value


def _beyond(text: str, asked: Iterable[str]) -> str:
    """The keys that neither the chunk nor a longer key holds, one a line."""
    known = start = f"{text.lower()} "
    for key in sorted([key for key in asked if key not in start], key=lambda key: (-len(key), key)):
        if key not in known:
            known += f"\n{key}"
    return known[len(start) + 1 :]
