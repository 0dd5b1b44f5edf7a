"""One dictionary file as the cache holds it: sorted keys, and articles that stay text until their key is met."""

from __future__ import annotations

import json
import logging
from collections.abc import Iterator
from dataclasses import dataclass

from formalism.diagnostics import Diagnostic, GrammarError
from formalism.procedural import nodes, serial
from formalism.source import Source
from ucp.cache import cached

_SEPARATOR = "\0"
_LARGE = 50_000

progress = logging.getLogger("ucp.progress")


@dataclass(frozen=True)
class FileIndex:
    source: Source
    meta_entries: list[nodes.MetaEntry]
    keys: list[str]
    articles: dict[str, str]
    """The serialised articles of each key, one a line."""
    samples: list[str]
    """One serialised operation of each kind that the articles use: enough to check them all."""

    def distinct_operations(self) -> Iterator[nodes.Operation]:
        return (serial.loads(sample, self.source.name) for sample in self.samples)


def read_index(source: Source, faults: list[Diagnostic]) -> FileIndex:
    try:
        text = cached("articles", [source.text], lambda: _build(source, None), "procedural")
    except GrammarError:
        text = _build(source, faults)
    header, *rest = text.split(_SEPARATOR)
    meta_entries, samples = json.loads(header)
    keys = rest[: len(rest) // 2]
    articles = dict(zip(keys, rest[len(keys) :], strict=True))
    return FileIndex(source, [serial.loads(entry, source.name) for entry in meta_entries], keys, articles, samples)


def _build(source: Source, faults: list[Diagnostic] | None) -> str:
    from formalism.procedural.reader import read_dictionary

    if len(source.text) > _LARGE and faults is None:
        progress.info("indexing %s (once; %d lines)", source.name, source.text.count("\n"))
    articles: dict[str, list[str]] = {}
    meta_entries, samples = [], {}
    for entry in read_dictionary(source, faults):
        if isinstance(entry, nodes.MetaEntry):
            meta_entries.append(serial.dumps(entry))
            continue
        articles.setdefault(entry.key, []).append(serial.dumps(entry))
        for operation in entry.body.operations if isinstance(entry.body, nodes.Conjunction) else (entry.body,):
            start = source.offset(operation.position)
            spelling = source.text[start : start + operation.width]
            if spelling not in samples:
                samples[spelling] = serial.dumps(operation)
    header, keys = json.dumps([meta_entries, list(samples.values())]), sorted(articles)
    return _SEPARATOR.join([header, *keys, *("\n".join(articles[key]) for key in keys)])
