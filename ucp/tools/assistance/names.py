"""Where the names of a draft are defined and used."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from formalism.diagnostics import UcpError
from formalism.outlines.outliner import ARTICLE, PARAMETER, Name, Outliner
from formalism.outlines.procedural import DICTIONARY, DictionaryOutliner, article_key
from formalism.source import Source
from ucp.ground.notation import Definition, Place
from ucp.tools.assistance.draft import CHART, LARGE, Draft, File


class Occurrence(NamedTuple):
    name: Name
    source: Source

    @property
    def definition(self) -> Definition:
        """With the comment that ends its last line, if nothing stands between."""
        start, end = self.name.extent or (self.name.start, self.name.end)
        remark = _REMARK.match(self.source.text, end)
        return Definition(self.name.text, Place("", ""), self.source, start, remark.end() if remark else end)


_REMARK = re.compile(r"[ \t]*#.*")


def name_at(draft: Draft, file: File, offset: int) -> Name | None:
    """The name that the cursor is in, or else just after."""
    text = draft.source(file.path).text
    near = [name for name in names_in(file.outliner, text, offset) if name.start <= offset <= name.end]
    return near[-1] if near else None


def names_in(outliner: Outliner, text: str, offset: int) -> Iterator[Name]:
    """The names in the stretch about an offset."""
    start, end = outliner.around(text, offset)
    for name in _outline(outliner.names, text[start:end]):
        extent = name.extent and (name.extent[0] + start, name.extent[1] + start)
        yield name._replace(start=name.start + start, end=name.end + start, extent=extent)


def outline(draft: Draft, file: File) -> tuple[Name, ...]:
    """All the names of a file; none of a large dictionary."""
    text = draft.source(file.path).text
    return () if len(text) > LARGE and _has_articles(file) else _outline(file.outliner.names, text)


def defined(draft: Draft, scope: str) -> dict[str, Occurrence]:
    """The definition in force for each key. Articles are left out."""
    found = {each.name.key: each for each in _dictionaries(draft)} if scope == CHART else {}
    for file in draft.in_scope(scope):
        if not _has_articles(file):
            source = draft.source(file.path)
            found.update((name.key, Occurrence(name, source)) for name in outline(draft, file) if name.extent)
    return found


def definitions(draft: Draft, file: File, name: Name) -> list[Occurrence]:
    """The one in force comes first, and then those that it replaces."""
    files = [each for each in draft.in_scope(file.scope) if _has_articles(each) == _names_articles(name)]
    found = [each for each in _occurrences(draft, files, file, name) if each.name.extent]
    if file.scope == CHART:
        found += [each for each in _dictionaries(draft) if each.name.key == name.key]
    return found if _names_articles(name) else found[::-1]


def references(draft: Draft, file: File, name: Name) -> Iterator[Occurrence]:
    """Its definitions and uses, with those in large files last."""
    files = sorted(draft.in_scope(file.scope), key=lambda each: len(draft.source(each.path).text) > LARGE)
    return _occurrences(draft, files, file, name)


def symbols(draft: Draft, file: File) -> list[Name]:
    return [name for name in outline(draft, file) if name.extent and name.kind != PARAMETER]


def _occurrences(draft: Draft, files: list[File], home: File, name: Name) -> Iterator[Occurrence]:
    renamed = home.outliner.renamed
    key = renamed.get(name.key, name.key)
    for file in files:
        source = draft.source(file.path)
        near = _near(file.outliner, source.text, name) if _has_articles(file) else outline(draft, file)
        yield from (Occurrence(each, source) for each in near if renamed.get(each.key, each.key) == key)


def _near(outliner: Outliner, text: str, name: Name) -> Iterator[Name]:
    """A dictionary is outlined only where a name's letters stand."""
    if _names_articles(name):
        pattern = re.compile(r"\|?".join(map(re.escape, name.key[1:])) + r"(?!\w)")
    else:
        pattern = re.compile(re.escape(name.key) + r"(?!\w)", re.IGNORECASE)
    done = 0
    for found in pattern.finditer(text) if name.key != article_key("") else ():
        if found.start() >= done and not text[found.start() - 1 : found.start()].isalnum():
            done = outliner.around(text, found.start())[1]
            yield from names_in(outliner, text, found.start())


def _names_articles(name: Name) -> bool:
    return name.kind == ARTICLE or name.key.startswith(article_key(""))


def _has_articles(file: File) -> bool:
    return isinstance(file.outliner, DictionaryOutliner)


def _dictionaries(draft: Draft) -> Iterator[Occurrence]:
    """Each is defined by its key in `grammar.toml`."""
    with suppress(UcpError):
        table = draft.manifest.section("dictionaries") if draft.manifest else None
        for name in table.names() if table else ():
            assert table is not None
            position = table.fault(name, "").diagnostics[0].position
            source = next(layer.source for layer in table.layers if Path(layer.source.name) == Path(position.file))
            start = source.offset(position)
            line = start - position.column + 1
            extent = line, line + len(source.line(position.line))
            yield Occurrence(Name(name, name.lower(), DICTIONARY, start, start + len(name), extent), source)


def _outline(names: Callable[[str], Iterator[Name]], text: str) -> tuple[Name, ...]:
    """Single articles are not remembered, since they would crowd the files out."""
    return tuple(names(text)) if text.count("\n") < 3 else _remembered(names, text)


@lru_cache(512)
def _remembered(names: Callable[[str], Iterator[Name]], text: str) -> tuple[Name, ...]:
    return tuple(names(text))
