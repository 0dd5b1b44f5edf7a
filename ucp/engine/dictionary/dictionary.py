"""A dictionary: the articles of its files under their keys, and the meta-entries that steer the search."""

from __future__ import annotations

import itertools
import json
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from formalism.diagnostics import Diagnostic, Position
from formalism.procedural import nodes
from ucp.engine.dictionary.index import OTHER_KEY, FileIndex
from ucp.engine.dictionary.meta_entries import MetaEntries
from ucp.engine.rulebook import RuleBook
from ucp.ground.results import Origin


class FileKind(NamedTuple):
    """What a file's articles have in common."""

    is_added: bool
    """It is a user's `--dictionary` file."""
    is_own: bool
    """It is that, or belongs to an extension, or says `:firm yes`."""
    is_firm: bool
    replaces: bool


class Article:
    def __init__(
        self, key: str, stored: str, index: FileIndex, dictionary: str, kind: FileKind, rules: RuleBook
    ) -> None:
        file = index.source.name
        line, column, width, wording, rest_of_headword, body = stored.split(" ", 5)
        self.key = key
        self.headword = key + rest_of_headword
        self.stem = ""
        """Under a further key, that key with what follows its bar."""
        self.is_under_other_key = rest_of_headword.startswith(OTHER_KEY)
        if self.is_under_other_key:
            self.headword, self.stem = json.loads(rest_of_headword[1:])
        self.lemma = self.headword
        """What `:headword` gives: where only the first of several words is searched for, that word."""
        self.position = Position(file, int(line), int(column))
        self.width = int(width)
        self.origin = Origin(self.headword, self.position)
        self.dictionary = dictionary
        self.is_added = kind.is_added
        self.is_own = kind.is_own
        self.is_firm = kind.is_firm
        self.wording = f"{wording} {file}"
        """The same for the articles of a file whose bodies are spelled alike. Most never need their own decoded."""
        self.decoded: nodes.Operation | None = None
        self._stored = body
        self._index = index
        self._rules = rules

    @property
    def body(self) -> nodes.Operation:
        """Under a further key, a conjunction that ends with that key's operation."""
        if self.decoded is None:
            body, has_named_values = self._index.articles.body(self._stored, self.position.file)
            self.decoded = self._rules.bound(body, {}) if has_named_values else body
        assert self.decoded is not None
        return self.decoded


class Dictionary:
    """The keys of all files are kept in one sorted list, which binary search walks like a trie.

    `added` are the `--dictionary` files, and `extending` names those of `files` that an extension lists.
    """

    def __init__(
        self, name: str, files: list[FileIndex], added: list[FileIndex], rules: RuleBook, faults: list[Diagnostic],
        extending: Collection[str] = (), firm_attribute: str | None = None,
    ) -> None:  # fmt: skip
        self.name = name
        self.files = [*files, *added]
        self.firm_attribute = firm_attribute
        meta = self.meta = MetaEntries([file.meta_entries for file in self.files], rules, faults)
        self.key_attribute: str = meta.key_attribute
        self.headword_attribute: str | None = meta.headword_attribute
        self.longer: bool = meta.longer
        self.folds: bool = meta.folds
        self.on_match: nodes.Operation | None = meta.on_match
        self.after: nodes.Operation | None = meta.after
        self.otherwise = meta.otherwise
        self.includes = meta.includes
        self.amends = True
        """Turned off to see the words as they are without the user's amendments."""
        self.on_lookup: Callable[[str, bool], None] | None = None
        """Is told each key that is asked for, and whether a search asked."""
        self.kinds: list[FileKind] = []
        for number, file in enumerate(self.files):
            is_own = number >= len(files) or file.source.name in extending
            is_firm = meta.firm.get(number, is_own)
            self.kinds.append(FileKind(number >= len(files), is_own or is_firm, is_firm, number in meta.replacing))
        self._rules = rules
        self._sorted_keys: list[str] | None = None
        self._articles: dict[str, tuple[Article, ...]] = {}
        self._replaced: dict[str, int] | None = None
        self._own_files = [file for file, kind in zip(self.files, self.kinds, strict=True) if kind.is_own]

    def include(self, other: Dictionary) -> None:
        """Take in another dictionary's articles, but not the meta-entries that steer its search."""
        self.files += other.files
        self.kinds += other.kinds
        self._own_files += other._own_files

    def articles(self, key: str) -> tuple[Article, ...]:
        """The articles of a key, in the order of their files and lines."""
        keys = self._keys
        at = bisect_left(keys, key)
        return self._listed(key) if at < len(keys) and keys[at] == key else ()

    def _listed(self, key: str) -> tuple[Article, ...]:
        articles = self._articles.get(key)
        if articles is None:
            articles = self._articles[key] = self.read(key)
        return articles

    def read(self, key: str) -> tuple[Article, ...]:
        """The same, but decoded anew and not kept: for going through a whole dictionary."""
        replaced = self._replaced_headwords
        found: list[Article] = []
        for number, file in enumerate(self.files):
            if key in file.articles:
                found += [each for each in self._in_file(key, number) if number >= replaced.get(each.headword, 0)]
        return tuple(found)

    def consulted(self, lemma: str) -> tuple[Article, ...]:
        """What `consult` runs: the articles of a key, or with `:new-word` the user's articles for a headword."""
        if self.on_lookup is not None:
            self.on_lookup(lemma, False)
        if self.meta.new_word is None:
            return self.articles(lemma)
        if not (self._own_files and self.amends):
            return ()
        keys = [lemma[:length] for length in range(1, len(lemma) + 1)]
        keys = [key for key in keys if True in [key in file.articles for file in self._own_files]]
        found = [article for key in keys for article in self.articles(key)]
        found = [article for article in found if article.is_own and article.lemma == lemma and not article.stem]
        return tuple(found)

    def forget_articles(self, may_go: Callable[[nodes.Operation], bool]) -> None:
        """Let the decoded articles with such bodies go; they are decoded again when they are met."""
        self._articles = {
            key: articles
            for key, articles in self._articles.items()
            if not all(each.decoded is None or may_go(each.decoded) for each in articles)
        }

    def find(self, key: str, separator: str) -> tuple[tuple[Article, ...], bool]:
        """The articles of a key, and whether a longer key goes on from it with `separator`."""
        if self.on_lookup is not None:
            self.on_lookup(key, True)
        keys = self._keys
        later = bisect_right(keys, key)
        articles = self._listed(key) if later and keys[later - 1] == key else ()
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
        return self.meta.operations()

    @property
    def _keys(self) -> list[str]:
        if self._sorted_keys is None:
            self._sorted_keys = sorted(itertools.chain.from_iterable(file.keys for file in self.files))
        return self._sorted_keys

    @property
    def _replaced_headwords(self) -> dict[str, int]:
        """The headwords of the files that say `:replace yes`, each with the number of its last such file."""
        if self._replaced is None:
            self._replaced = {
                article.headword: number
                for number, file in enumerate(self.files)
                if self.kinds[number].replaces
                for key in file.keys
                for article in self._in_file(key, number)
            }
        return self._replaced

    def _in_file(self, key: str, number: int) -> list[Article]:
        file, found = self.files[number], []
        for stored in file.articles[key].split("\n"):
            article = Article(key, stored, file, self.name, self.kinds[number], self._rules)
            if article.is_under_other_key and self.meta.words_attribute:
                article.lemma = article.headword.partition(" ")[0]
            elif article.is_under_other_key and not article.stem:
                continue  # under the first of several words, which this dictionary does not search for
            found.append(article)
        return found
