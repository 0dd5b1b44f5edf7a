"""A grammar as the editor has it at one moment: its files, some of them unsaved, each with its notation."""

from __future__ import annotations

import inspect
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from formalism.decoding import read_source
from formalism.diagnostics import UcpError
from formalism.outlines.outliner import Outliner
from formalism.outlines.procedural import DictionaryOutliner, RuleOutliner
from formalism.source import Source
from ucp.ground.manifest import Manifest, Section, read_manifest
from ucp.operators import OPERATORS
from ucp.pipeline.registry import stage_classes

CHART = ""
"""The scope of the chart's rules and articles. A later stage's is its name."""
LARGE = 200_000
"""A file with more characters takes seconds to index, so it is never read whole between two keystrokes."""


class File(NamedTuple):
    path: Path
    outliner: Outliner
    scope: str
    """Files with the same scope see each other's names."""
    is_listed: bool = True


class Draft:
    """`texts` are the open files, with plain line ends and composed letters.

    While `grammar.toml` cannot be read, the files are those of the `earlier` draft.
    """

    def __init__(
        self,
        grammar: str | Path,
        dictionaries: Sequence[Path] = (),
        texts: Mapping[Path, str] | None = None,
        earlier: Draft | None = None,
    ) -> None:
        self.grammar = grammar
        self.texts = dict(texts or {})
        self._given = [path.resolve() for path in dictionaries]
        self._sources = {path: Source(str(path), text) for path, text in self.texts.items()}
        self.manifest: Manifest | None = earlier.manifest if earlier else None
        self.error: UcpError | None = None
        """Why `grammar.toml` cannot be read."""
        try:
            self.manifest = read_manifest(grammar, self.texts)
        except UcpError as error:
            self.error = error

    @cached_property
    def files(self) -> dict[Path, File]:
        """What a later one defines replaces what an earlier one does."""
        files = {file.path: file for file in self._listed()}
        for path in [*self._given, *self.texts]:
            if path in self._given or (path.suffix in DictionaryOutliner.suffixes and self._table("dictionaries")):
                files.setdefault(path, File(path, DictionaryOutliner(_operators()), CHART, is_listed=False))
            elif path not in files:
                for scope, outliner in self._outliners():
                    if path.suffix in outliner.suffixes:
                        files.setdefault(path, File(path, outliner, f"{scope} {path}", is_listed=False))
        return files

    @property
    def dictionaries(self) -> list[Path]:
        """Those that were given, and the open ones that the grammar does not list."""
        return [path for path, file in self.files.items() if not file.is_listed and file.scope == CHART]

    @cached_property
    def edits(self) -> dict[Path, str]:
        """The texts to load the grammar with. A large file counts as it was last saved."""
        return {path: text for path, text in self.texts.items() if len(text) <= LARGE or not path.exists()}

    def path_of(self, path: Path) -> Path:
        """The name that the grammar has for a file, to which there may be links."""
        real = path.resolve()
        return real if real in self.files else next((each for each in self.files if each.resolve() == real), real)

    def in_scope(self, scope: str) -> list[File]:
        return [file for file in self.files.values() if file.scope == scope]

    def source(self, path: Path) -> Source:
        return self._sources.get(path) or saved(path)

    def _outliners(self) -> Iterator[tuple[str, Outliner]]:
        yield CHART, RuleOutliner(_operators())
        yield CHART, DictionaryOutliner(_operators())
        for name, stage in stage_classes().items():
            if outliner := stage.outliner(self._table(name)):
                yield name, outliner

    def _listed(self) -> Iterator[File]:
        if self.manifest is None:
            return
        rules, articles = RuleOutliner(_operators()), DictionaryOutliner(_operators())
        lists: list[tuple[Section | None, Sequence[str], Outliner | None, str]] = [
            (self.manifest, ["filter", "rules"], rules, CHART),
            (self._table("phrases"), ["rules"], rules, CHART),
            (table := self._table("dictionaries"), table.names() if table else [], articles, CHART),
        ]
        for name, stage in stage_classes().items():
            if table := self._table(name):
                lists.append((table, stage.file_keys, stage.outliner(table), name))
        for table, keys, outliner, scope in lists:
            if table and outliner:
                yield from (File(path, outliner, scope) for path in _paths(table, keys))

    def _table(self, name: str) -> Section | None:
        with suppress(UcpError):  # the check reports it
            return self.manifest.section(name) if self.manifest else None
        return None


def saved(path: Path) -> Source:
    """A file as it is on disk; empty if it cannot be read, which the check reports."""
    try:
        status = path.stat()
        return _read(path, status.st_mtime_ns, status.st_size)
    except (OSError, UcpError):
        return Source(str(path), "")


@lru_cache(512)
def _read(path: Path, modified: int, size: int) -> Source:
    return read_source(path)


def _paths(table: Section, keys: Sequence[str]) -> Iterator[Path]:
    """Layer by layer. A name that matches no file does not hide the others of its list."""
    for layer in table.layers:
        for key in keys:
            listed = layer.table.get(key, [])
            for pattern in listed if isinstance(listed, list) else [listed]:
                with suppress(UcpError):
                    yield from Section(table.name, [layer._replace(table={key: pattern})], table.edits).paths(key)


@cache
def _operators() -> dict[str, str]:
    return {name: f"{each.usage}\n\n{inspect.getdoc(each.compile) or ''}".strip() for name, each in OPERATORS.items()}
