"""A dictionary: the articles of its files under their keys, and the meta-entries that steer the search."""

from __future__ import annotations

import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from typing import NamedTuple

from formalism.diagnostics import Diagnostic, GrammarError, Position, did_you_mean
from formalism.procedural import nodes, serial
from ucp.engine.dictionary.index import FileIndex
from ucp.engine.rulebook import RuleBook
from ucp.ground.results import Origin

_META_ENTRIES = ("key", "longer", "on-match", "otherwise", "headword", "after", "fold", "replace", "include")


class Article:
    def __init__(self, key: str, stored: str, file: str, dictionary: str, is_added: bool, rules: RuleBook) -> None:
        line, column, width, wording, rest_of_headword, body = stored.split(" ", 5)
        self.key = key
        self.headword = key + rest_of_headword
        self.position = Position(file, int(line), int(column))
        self.width = int(width)
        self.origin = Origin(self.headword, self.position)
        self.dictionary = dictionary
        self.is_added = is_added
        """Whether it comes from a user's `--dictionary` file."""
        self.wording = f"{wording} {file}"
        """The same for the articles of a file whose bodies are spelled alike. Most never need their own decoded."""
        self.decoded: nodes.Operation | None = None
        self._stored = body
        self._rules = rules

    @property
    def body(self) -> nodes.Operation:
        if self.decoded is None:
            body = serial.loads(self._stored, self.position.file)
            self.decoded = self._rules.bound(body, {}) if '"$' in self._stored else body
        assert self.decoded is not None
        return self.decoded


class Otherwise(NamedTuple):
    """What to start if no edge passes `test`; without a test, if no article succeeded."""

    test: str | None
    body: nodes.Operation


class Dictionary:
    """The keys of all files are kept in one sorted list, which binary search walks like a trie."""

    def __init__(
        self, name: str, files: list[FileIndex], added: list[FileIndex], rules: RuleBook, faults: list[Diagnostic]
    ) -> None:
        self.name = name
        self.files = [*files, *added]
        self.key_attribute = "char"
        self.headword_attribute: str | None = None
        self.longer = True
        self.folds = False
        self.on_match: nodes.Operation | None = None
        self.after: nodes.Operation | None = None
        self.otherwise: list[Otherwise] = []
        self._rules = rules
        self.includes: list[nodes.Call] = []
        """The names of the dictionaries whose articles it also has."""
        self._added = set(range(len(files), len(self.files)))
        self._replacing: set[int] = set()
        self._test_calls: list[nodes.Operation] = []
        self._sorted_keys: list[str] | None = None
        self._articles: dict[str, tuple[Article, ...]] = {}
        for number, file in enumerate(self.files):
            for entry in file.meta_entries:
                try:
                    self._take(entry, number)
                except GrammarError as error:
                    faults += error.diagnostics

    def include(self, other: Dictionary) -> None:
        """Take in another dictionary's articles, but not the meta-entries that steer its search."""
        offset = len(self.files)
        self.files += other.files
        self._added.update(number + offset for number in other._added)
        self._replacing.update(number + offset for number in other._replacing)

    def articles(self, key: str) -> tuple[Article, ...]:
        """The articles of a key, in the order of their files and lines."""
        articles = self._articles.get(key)
        if articles is None:
            keys = self._keys
            at = bisect_left(keys, key)
            if at == len(keys) or keys[at] != key:
                return ()
            numbers = [number for number, file in enumerate(self.files) if key in file.articles]
            articles = self._articles[key] = self._decoded(key, numbers)
        return articles

    def forget_articles(self, may_go: Callable[[nodes.Operation], bool]) -> None:
        """Let the decoded articles with such bodies go; they are decoded again when they are met."""
        self._articles = {
            key: articles
            for key, articles in self._articles.items()
            if not all(each.decoded is None or may_go(each.decoded) for each in articles)
        }

    def find(self, key: str, separator: str) -> tuple[tuple[Article, ...], bool]:
        """The articles of a key, and whether a longer key goes on from it with `separator`."""
        keys = self._keys
        later = bisect_right(keys, key)
        articles = self.articles(key) if later and keys[later - 1] == key else ()
        if separator:
            later = bisect_left(keys, key + separator, later)
        return articles, later < len(keys) and keys[later].startswith(key + separator)

    def keys(self, prefix: str = "") -> Iterator[str]:
        """The distinct keys that begin with `prefix`, sorted."""
        later = itertools.islice(self._keys, bisect_left(self._keys, prefix), None)
        return (key for key, _ in itertools.groupby(itertools.takewhile(lambda key: key.startswith(prefix), later)))

    def distinct_operations(self) -> Iterator[nodes.Operation]:
        return (operation for file in self.files for operation in file.distinct_operations())

    def meta_operations(self) -> list[nodes.Operation]:
        bodies = [self.on_match, self.after, *(otherwise.body for otherwise in self.otherwise), *self._test_calls]
        return [body for body in bodies if body is not None]

    @property
    def _keys(self) -> list[str]:
        if self._sorted_keys is None:
            self._sorted_keys = sorted(itertools.chain.from_iterable(file.keys for file in self.files))
        return self._sorted_keys

    def _decoded(self, key: str, file_numbers: list[int]) -> tuple[Article, ...]:
        found: list[tuple[int, Article]] = []
        for number in file_numbers:
            file = self.files[number]
            for stored in file.articles[key].split("\n"):
                article = Article(key, stored, file.source.name, self.name, number in self._added, self._rules)
                found.append((number, article))
        latest = {article.headword: number for number, article in found if number in self._replacing}
        return tuple(article for number, article in found if number >= latest.get(article.headword, 0))

    def _take(self, entry: nodes.MetaEntry, file_number: int) -> None:
        if entry.name == "key":
            self.key_attribute = self._word(entry)
        elif entry.name == "headword":
            self.headword_attribute = self._word(entry)
        elif entry.name == "longer":
            self.longer = self._yes(entry)
        elif entry.name == "fold":
            self.folds = self._yes(entry)
        elif entry.name == "replace":
            self._replacing.update([file_number] if self._yes(entry) else [])
        elif entry.name == "include":
            self.includes.append(nodes.Call(entry.body.position, entry.body.width, self._word(entry)))
        elif entry.name == "on-match":
            self.on_match = self._rules.bound(entry.body, {})
        elif entry.name == "after":
            self.after = self._rules.bound(entry.body, {})
        elif entry.name == "otherwise":
            test = entry.test.atoms[0].lower() if entry.test else None
            if entry.test and test:
                self._test_calls.append(nodes.Call(entry.test.position, entry.test.width, test))
            self.otherwise.append(Otherwise(test, self._rules.bound(entry.body, {})))
        else:
            hint = did_you_mean(entry.name, _META_ENTRIES) or f"The meta-entries are: {', '.join(_META_ENTRIES)}."
            raise self._rules.fault(entry.position, f"unknown meta-entry ':{entry.name}'", hint)

    def _word(self, entry: nodes.MetaEntry) -> str:
        if not isinstance(entry.body, nodes.Call) or entry.body.arguments:
            raise self._rules.fault(entry.body.position, f"expected a single word after ':{entry.name}'")
        return entry.body.name

    def _yes(self, entry: nodes.MetaEntry) -> bool:
        if self._word(entry) not in ("yes", "no"):
            raise self._rules.fault(entry.body.position, f"expected 'yes' or 'no' after ':{entry.name}'")
        return self._word(entry) == "yes"
