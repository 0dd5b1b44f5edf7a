"""Works out the new text of the files for some definitions. What is installed is overridden, never changed."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from ucp.ground.manifest import Manifest, Section, bundled_folder
from ucp.ground.notation import Definition, Place
from ucp.textio.parser import Parser
from ucp.tools.editing.definitions import (
    FILTER,
    PHRASES,
    RULES,
    definitions_at,
    is_amendment,
    notations_of,
)
from ucp.tools.editing.listing import with_file_listed

_REPLACING = "# Each article here hides the inherited articles with its headword.\n:replace yes;\n\n"
_NEW_FILES = {RULES: "rules.ucp", PHRASES: "phrases/rules.ucp", FILTER: "filter/rules.ucp"}


def is_installed(path: Path) -> bool:
    """Whether a file came with a package, or is otherwise not the user's to change."""
    path = path.resolve()
    if any(path.is_relative_to(bundled_folder() / folder) for folder in ("grammars", "dictionaries")):
        return True
    is_read_only = path.exists() and not os.access(path, os.W_OK)
    return is_read_only or not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


class NeedsOwnGrammar(Exception):
    """A new file is needed, and the `grammar.toml` that would have to list it is installed."""


class Revision:
    """`edits` starts as the unsaved texts that `parser` was made from."""

    def __init__(self, parser: Parser, edits: Mapping[Path, str]) -> None:
        self.parser = parser
        self.manifest: Manifest = parser.manifest
        self.edits = dict(edits)
        self._notations = notations_of(parser)
        self._splices: list[tuple[Definition, int, int, str]] = []
        self._additions: list[tuple[Path, str]] = []

    def apply(self, typed: Sequence[Definition], keeps_old: bool) -> list[tuple[str, Path]]:
        """Gives what was done for each name, and in which file. With `keeps_old`, articles join their namesakes."""
        groups: dict[tuple[Place, str], list[Definition]] = {}
        for definition in typed:
            groups.setdefault((definition.place, definition.name), []).append(definition)
        report = [self._define(group, keeps_old) for group in groups.values()]
        for old, start, end, text in sorted(self._splices, key=lambda splice: -splice[1]):
            whole = self._text(old.path)
            self.edits[old.path] = whole[:start] + text + whole[end:]
        for path, text in self._additions:
            whole = self._text(path)
            gap = "\n" * (path.suffix != ".dict" and not whole.endswith("\n\n")) + "\n" * (not whole.endswith("\n"))
            self.edits[path] = whole + gap * bool(whole) + text + "\n"
        return report

    def append(self, place: Place, name: str, text: str) -> Path:
        """Have `apply` add text to a file of the user's grammar. If it is new, it goes last in its list."""
        toml = Path(self.manifest.layers[-1].source.name)
        if is_installed(toml):
            raise NeedsOwnGrammar
        path = toml.parent / name
        if path not in self._own_paths(place):
            self.edits[toml] = with_file_listed(self._text(toml), place, name, is_last=True)
        self._additions.append((path, text))
        return path

    def delete(self, old: Definition) -> None:
        """Have `apply` take a definition away, with its comment and the empty line after it."""
        after = old.source.text[old.end : old.end + 2]
        self._splices.append((old, old.comment_start, old.end + len(after) - len(after.lstrip("\n")), ""))

    def _define(self, group: list[Definition], keeps_old: bool) -> tuple[str, Path]:
        name, place = group[0].name, group[0].place
        olds = [old for old in definitions_at(self.parser, place, name) if old.name == name]
        if place.noun == "article" and place.key.lower() == self.parser.grammar.main_dictionary:
            kinds = {bool(is_amendment(self.parser, each)) for each in group}  # an amendment replaces no word
            olds = [old for old in olds if bool(is_amendment(self.parser, old)) in kinds]
        own = [old for old in olds if not is_installed(old.path)]
        text = "\n".join(each.with_comment for each in group)
        notation = self._notations.get(place)
        what = notation.title(name) if notation else f"the {place.noun} {name}"
        if keeps_old and own:
            self._additions.append((own[-1].path, text))
            return f"added {what}", own[-1].path
        if keeps_old or not olds:
            path = self._own_file(place, olds, is_replacing=False)
            self._additions.append((path, text))
            remark = notation.remark_on(group[0]) if notation else ""
            return f"added {what}" + f" ({remark})" * bool(remark), path
        what = f"the {len(olds)} articles {name}" if len(olds) > 1 else what
        if len(own) == len(olds):
            self._replace_in_place(olds, group)
            return f"replaced {what}", olds[0].path
        for old in own:
            self._remove(old)
        path = self._own_file(place, olds, is_replacing=place.noun == "article")
        self._additions.append((path, text))
        return f"overrode {what}", path

    def _replace_in_place(self, olds: list[Definition], news: list[Definition]) -> None:
        """The comment above a definition stays, unless the new one brings its own."""
        for index, (old, new) in enumerate(zip(olds, news, strict=False)):
            rest = news[index + 1 :] if old is olds[-1] else []
            start = old.comment_start if new.comment_start < new.start else old.start
            self._splices.append((old, start, old.end, "\n".join(each.with_comment for each in [new, *rest])))
        for old in olds[len(news) :]:
            self._remove(old)

    def _remove(self, old: Definition) -> None:
        is_whole_line = old.position.column == 1 and old.source.text[old.end : old.end + 1] == "\n"
        self._splices.append((old, old.start, old.end + is_whole_line, ""))

    def _own_file(self, place: Place, olds: list[Definition], is_replacing: bool) -> Path:
        """The user's last file in a list, or a new one."""
        given = self.parser.settings.dictionaries if place.key.lower() == self.parser.grammar.main_dictionary else ()
        added = [Path(path).resolve() for path in given] if place.noun == "article" else []
        for path in reversed([*self._own_paths(place), *added]):
            if not is_installed(path) and (place.noun != "article" or self._is_replacing(path) == is_replacing):
                return path
        toml = Path(self.manifest.layers[-1].source.name)
        if is_installed(toml):
            raise NeedsOwnGrammar
        if place.noun == "article":
            name = f"{place.key}{'-replaced' * is_replacing}.dict"
        else:
            name = _NEW_FILES.get(place) or self._notations[place].new_file
        path = toml.parent / name
        if path not in self.edits:
            self.edits[path] = self._text(path) or _REPLACING * is_replacing
            for each in self._sharing(place, olds):
                self.edits[toml] = with_file_listed(self._text(toml), each, name)
        return path

    def _own_paths(self, place: Place) -> list[Path]:
        section = self.manifest.section(place.table) if place.table else self.manifest
        layers = [each for each in section.layers if each.source is self.manifest.layers[-1].source] if section else []
        return Section(place.table, layers, self.manifest.edits).paths(place.key)

    def _is_replacing(self, path: Path) -> bool:
        files = (file for each in self.parser.grammar.dictionaries.values() for file in each.files)
        entries = next((file.meta_entries for file in files if file.source.name == str(path)), [])
        return any(entry.name == "replace" and getattr(entry.body, "name", "") == "yes" for entry in entries)

    def _sharing(self, place: Place, olds: list[Definition]) -> list[Place]:
        """Dictionaries that list the same articles, such as stems and compound parts, all get the file."""
        table = self.manifest.section("dictionaries")
        if place.noun != "article" or table is None:
            return [place]
        inherited = [path for path in table.paths(place.key) if is_installed(path)]
        shared = {old.path for old in olds} or set(inherited[-1:])
        names = (name for name in table.names() if name == place.key or shared.intersection(table.paths(name)))
        return [Place("dictionaries", name) for name in names]

    def _text(self, path: Path) -> str:
        if path in self.edits:
            return self.edits[path]
        return self.manifest.read(path).text if path.exists() else ""
