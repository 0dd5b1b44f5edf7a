"""From a position in a grammar to its text, and to a short name for the place."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from formalism.diagnostics import Position
from formalism.source import Source
from ucp.ground.manifest import Manifest, bundled_folder
from ucp.ground.showing.page import Page

_STATEMENT = re.compile(r'(?:"(?:[^"\\\n]|\\.)*"|#.*|[^;])*+;?')
_COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*")|#.*')


class Sources:
    """The files of a loaded grammar, unsaved edits included."""

    def __init__(self, manifest: Manifest, known: Mapping[str, Source] | None = None) -> None:
        self.manifest = manifest
        self._sources = dict(known or {})

    def source(self, file: str) -> Source:
        if file not in self._sources:
            self._sources[file] = self.manifest.read(Path(file))
        return self._sources[file]

    def place(self, position: Position | None) -> str:
        return f"{self.short_name(position.file)}:{position.line}" if position else ""

    def short_name(self, file: str | Path) -> str:
        """A bundled file's name begins with its language; another's at the working folder or at its grammar's."""
        path, bundled = Path(file), bundled_folder()
        for folder in (bundled / "grammars", bundled / "dictionaries", Path.cwd(), self.manifest.folder.parent):
            if path.is_relative_to(folder):
                return path.relative_to(folder).as_posix()
        return str(path)

    def statement(self, position: Position) -> str:
        """The article or rule that starts at a position, on one line."""
        source = self.source(position.file)
        found = _STATEMENT.match(source.text, source.offset(position))
        return one_line(found[0] if found else "")

    def show(self, page: Page, position: Position, width: int, indent: str = "    ") -> None:
        page.excerpt(self.source(position.file).line(position.line), position.column, width, indent)


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "", text)


def one_line(text: str) -> str:
    return re.sub(r"\s*\n\s*|\s\s+", " ", without_comments(text)).strip()
