"""What the server knows of the editor: its open files, and the draft of the grammar that they make."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path

from formalism.source import Source
from ucp.frontends.lsp.documents import Document, Units
from ucp.tools.assistance.draft import Draft, File


class Editor:
    def __init__(self, grammar: str | Path, dictionaries: Sequence[Path]) -> None:
        self.units = Units()
        self.documents: dict[str, Document] = {}
        self._grammar, self._dictionaries = grammar, dictionaries
        self._draft = Draft(grammar, dictionaries)
        self._is_stale = False
        self._closed: dict[str, Document] = {}

    @property
    def draft(self) -> Draft:
        if self._is_stale:
            texts = {each.path: each.source.text for each in self.documents.values()}
            self._draft, self._is_stale = Draft(self._grammar, self._dictionaries, texts, self._draft), False
        return self._draft

    def open(self, item: types.TextDocumentItem) -> None:
        """A text that is in no file yet cannot be part of a grammar, and is left alone."""
        if item.uri.startswith("file:") and (name := to_fs_path(item.uri)) and "\0" not in name:
            path = self.draft.path_of(Path(name))
            self.documents[item.uri] = Document(item.uri, path, item.text, self.units, item.version)

    def touch(self) -> None:
        """Something has changed, in the editor or on disk."""
        self._is_stale = True

    def file(self, uri: str) -> tuple[Document, File] | None:
        document = self.documents.get(uri)
        file = self.draft.files.get(document.path) if document else None
        return (document, file) if document and file else None

    def document_of(self, source: Source) -> Document:
        """A file that is not open is taken as the editor would open it."""
        path = Path(source.name)
        if opened := next((each for each in self.documents.values() if each.path == path), None):
            return opened
        known = self._closed.get(source.name)
        if known is None or known.source.text != source.text:
            known = self._closed[source.name] = Document(from_fs_path(source.name) or "", path, source.text, self.units)
        return known
