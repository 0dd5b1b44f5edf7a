"""One dictionary file as the cache holds it: sorted keys, and articles that stay text until their key is met."""

from __future__ import annotations

import json
import logging
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from formalism.diagnostics import Diagnostic, GrammarError
from formalism.procedural import nodes, serial
from formalism.source import Source
from ucp.ground.cache import cached

_SEPARATOR = "\0"
_IN_BLOCK = "\t"  # JSON has no bare tab
OTHER_KEY = "\x01"
SAME_BODY = "\x02"
_BLOCK = 16
_MANY_KEYS = 5_000
"""For so many, building a set takes longer than the binary searches that it saves."""
_LARGE = 50_000

progress = logging.getLogger("ucp.progress")


class StoredArticles(Mapping[str, str]):
    """The articles of each key, one a line. They lie in blocks, so that loading makes no string for each.

    A line has the article's line, column and width, a number for its wording, the rest of its headword, and its body.
    Under a further key, or the first of several words, the rest is `OTHER_KEY` and the headword and stem in JSON.
    A body that was spelled so before is `SAME_BODY`, its number in `bodies`, and how far down and right of that it is.
    """

    def __init__(self, keys: list[str], blocks: list[str], bodies: list[str]) -> None:
        self.bodies = bodies
        """Each is its first line, a space, and the body."""
        self._keys = keys
        self._blocks = blocks
        self._key_set = frozenset(keys) if len(keys) < _MANY_KEYS else None

    def __contains__(self, key: object) -> bool:
        if self._key_set is not None:
            return key in self._key_set
        number = bisect_left(self._keys, str(key))
        return number < len(self._keys) and self._keys[number] == key

    def __getitem__(self, key: str) -> str:
        number = bisect_left(self._keys, key)
        if self._keys[number : number + 1] != [key]:
            raise KeyError(key)
        return self._blocks[number // _BLOCK].split(_IN_BLOCK)[number % _BLOCK]

    def keys_with(self, text: str) -> Iterator[str]:
        """The keys in whose stored articles the text occurs."""
        texts = [text, *(f"{SAME_BODY}{number} " for number, body in enumerate(self.bodies) if text in body)]
        for number, block in enumerate(self._blocks):
            if found := [each for each in texts if each in block]:
                keys = self._keys[number * _BLOCK : (number + 1) * _BLOCK]
                pairs = zip(keys, block.split(_IN_BLOCK), strict=True)
                yield from (key for key, stored in pairs if any(each in stored for each in found))

    def body(self, stored: str, file: str) -> tuple[nodes.Operation, bool]:
        """An article's body, and whether it has named values."""
        if stored[0] != SAME_BODY:
            return serial.loads(stored, file), '"$' in stored
        number, down, right = map(int, stored[1:].split(" "))
        line, _, text = self.bodies[number].partition(" ")
        return serial.loads(text, file, int(line), down, right), '"$' in text

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


@dataclass(frozen=True)
class FileIndex:
    source: Source
    meta_entries: list[nodes.MetaEntry]
    keys: list[str]
    articles: StoredArticles
    samples: list[str]
    """One serialised operation of each kind that the articles use: enough to check them all."""

    def goes_on_from(self, prefix: str) -> bool:
        """Whether a longer key begins so."""
        later = bisect_right(self.keys, prefix)
        return later < len(self.keys) and self.keys[later].startswith(prefix)

    def distinct_operations(self) -> Iterator[nodes.Operation]:
        return (serial.loads(sample, self.source.name) for sample in self.samples)


def read_index(source: Source, faults: list[Diagnostic]) -> FileIndex:
    try:
        text = cached("dictionary", [source.digest], lambda: _build(source, None), "procedural")
    except GrammarError:
        text = _build(source, faults)
    header, *rest = text.split(_SEPARATOR)
    meta_entries, samples, bodies, count = json.loads(header)
    keys, entries = rest[:count], [serial.loads(entry, source.name) for entry in meta_entries]
    return FileIndex(source, entries, keys, StoredArticles(keys, rest[count:], bodies), samples)


def _spelling(source: Source, node: nodes.ProceduralNode) -> str:
    start = source.offset(node.position)
    return source.text[start : start + node.width]


def conjuncts(body: nodes.Operation) -> tuple[nodes.Operation, ...]:
    return body.operations if isinstance(body, nodes.Conjunction) else (body,)


def _filings(source: Source, entry: nodes.ArticleEntry) -> Iterator[tuple[str, str, str, nodes.Operation]]:
    """Each key of an article, with its wording, its names and its body there."""
    spelling, headword = _spelling(source, entry.body), entry.headword
    first_word, _, other_words = headword.partition(" ")
    if entry.key == headword or not other_words:
        yield entry.key, spelling, headword[len(entry.key) :], entry.body
    if first_word and other_words.strip():
        yield min(entry.key, first_word, key=len), spelling, _names(headword, ""), entry.body
    for further in entry.further:
        body = nodes.Conjunction(entry.body.position, entry.body.width, (*conjuncts(entry.body), further.body))
        wording = f"{spelling}\n{further.headword}\n{_spelling(source, further.body)}"
        yield further.key, wording, _names(headword, further.headword), body


def _names(headword: str, stem: str) -> str:
    return OTHER_KEY + json.dumps([headword, stem], separators=(",", ":")).replace(" ", "\\u0020")


class _Bodies:
    """Most articles of a large dictionary are spelled as some other is."""

    def __init__(self) -> None:
        self.repeated: list[str] = []
        self._first: dict[int, nodes.Operation] = {}
        self._numbers: dict[int, int] = {}

    def stored(self, body: nodes.Operation, wording: int) -> str:
        first = self._first.setdefault(wording, body)
        if first is body:
            return serial.dumps(body)
        _, line, column = first.position
        if wording not in self._numbers:
            self._numbers[wording] = len(self.repeated)
            self.repeated.append(f"{line} {serial.dumps(first)}")
        return f"{SAME_BODY}{self._numbers[wording]} {body.position.line - line} {body.position.column - column}"


def _build(source: Source, faults: list[Diagnostic] | None) -> str:
    from formalism.procedural.reader import read_dictionary

    if len(source.text) > _LARGE and faults is None:
        progress.info("indexing %s (once; %d lines)", source.name, source.text.count("\n"))
    articles: dict[str, list[str]] = {}
    wordings: dict[str, int] = {}
    meta_entries, samples, bodies = [], {}, _Bodies()
    for entry in read_dictionary(source, faults):
        if isinstance(entry, nodes.MetaEntry):
            meta_entries.append(serial.dumps(entry))
            continue
        for key, spelling, names, body in _filings(source, entry):
            wording = wordings.setdefault(spelling, len(wordings))
            stored = bodies.stored(body, wording) if body is entry.body else serial.dumps(body)
            _, line, column = entry.position
            articles.setdefault(key, []).append(f"{line} {column} {entry.width} {wording} {names} {stored}")
        for part in (entry, *entry.further):
            for operation in conjuncts(part.body):
                spelling = _spelling(source, operation)
                if spelling not in samples:
                    samples[spelling] = serial.dumps(operation)
    keys = sorted(articles)
    texts = ["\n".join(articles[key]) for key in keys]
    blocks = [_IN_BLOCK.join(texts[first : first + _BLOCK]) for first in range(0, len(texts), _BLOCK)]
    return _SEPARATOR.join(
        [json.dumps([meta_entries, list(samples.values()), bodies.repeated, len(keys)]), *keys, *blocks]
    )
