"""One dictionary file as the cache holds it: sorted records of text, each decoded only when its key is met."""

from __future__ import annotations

import json
import logging
from collections.abc import Iterator
from dataclasses import dataclass

from formalism.diagnostics import Diagnostic, GrammarError
from formalism.procedural import nodes, serial
from formalism.source import Source
from ucp.cache import cached

KEY_END, RECORD_END = "\0", "\1"
"""Both sort before every character of a key."""
_LARGE = 50_000

progress = logging.getLogger("ucp.progress")


@dataclass(frozen=True)
class FileIndex:
    source: Source
    meta_entries: list[nodes.MetaEntry]
    records: str
    """For each article: its key, KEY_END, its serialised node, and RECORD_END."""
    samples: list[str]
    """One serialised operation of each kind that the articles use: enough to check them all."""

    def distinct_operations(self) -> Iterator[nodes.Operation]:
        return (serial.loads(sample, self.source.name) for sample in self.samples)


def read_index(source: Source, faults: list[Diagnostic]) -> FileIndex:
    try:
        text = cached("dictionary", [source.text], lambda: _build(source, None), "procedural")
    except GrammarError:
        text = _build(source, faults)
    header, _, records = text.partition("\n")
    meta_entries, samples = json.loads(header)
    return FileIndex(source, [serial.loads(entry, source.name) for entry in meta_entries], records, samples)


def _build(source: Source, faults: list[Diagnostic] | None) -> str:
    from formalism.procedural.reader import read_dictionary

    if len(source.text) > _LARGE and faults is None:
        progress.info("indexing %s (once; %d lines)", source.name, source.text.count("\n"))
    meta_entries, records, samples = [], [], {}
    for entry in read_dictionary(source, faults):
        if isinstance(entry, nodes.MetaEntry):
            meta_entries.append(serial.dumps(entry))
            continue
        records.append(entry.key + KEY_END + serial.dumps(entry) + RECORD_END)
        for operation in entry.body.operations if isinstance(entry.body, nodes.Conjunction) else (entry.body,):
            start = source.offset(operation.position)
            spelling = source.text[start : start + operation.width]
            if spelling not in samples:
                samples[spelling] = serial.dumps(operation)
    return json.dumps([meta_entries, list(samples.values())]) + "\n" + "".join(sorted(records))
