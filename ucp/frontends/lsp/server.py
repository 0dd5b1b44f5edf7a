"""Binds the messages of the Language Server Protocol to what handles them."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from ucp.frontends.lsp.answers import TOKEN_TYPES, Answers
from ucp.frontends.lsp.diagnostics import Diagnostics
from ucp.frontends.lsp.documents import Units
from ucp.frontends.lsp.editor import Editor
from ucp.ground.manifest import FILE_NAME
from ucp.ground.version import VERSION


class _Protocol(LanguageServerProtocol):
    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> Generator[Any, Any, None]:
        """`Editor` has the texts, so pygls need not keep up a copy."""
        yield self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE], (params,), None


class Server:
    def __init__(self, grammar: str | Path, dictionaries: Sequence[Path] = ()) -> None:
        self._server = LanguageServer("ucp", VERSION, protocol_cls=_Protocol)
        self._editor = Editor(grammar, dictionaries)
        self._diagnostics = Diagnostics(self._editor, self._server.text_document_publish_diagnostics)
        self._answers = answers = Answers(self._editor, self._diagnostics)
        self._was_shut_down = False
        legend = types.SemanticTokensLegend(TOKEN_TYPES, [])
        self._on(types.INITIALIZE, self._initialize)
        self._on(types.INITIALIZED, self._initialized)
        self._on(types.SHUTDOWN, self._shut_down)
        self._on(types.TEXT_DOCUMENT_DID_OPEN, self._opened)
        self._on(types.TEXT_DOCUMENT_DID_CHANGE, self._changed)
        self._on(types.TEXT_DOCUMENT_DID_CLOSE, self._closed)
        self._on(types.TEXT_DOCUMENT_DID_SAVE, lambda _: self._diagnostics.refresh())
        self._on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, lambda _: self._diagnostics.refresh(pauses=True))
        self._on(types.TEXT_DOCUMENT_HOVER, answers.hover)
        self._on(types.TEXT_DOCUMENT_DEFINITION, answers.definition)
        self._on(types.TEXT_DOCUMENT_REFERENCES, answers.references)
        self._on(types.TEXT_DOCUMENT_COMPLETION, answers.completion, types.CompletionOptions([".", "$", "'"]))
        self._on(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, answers.symbols)
        self._on(types.TEXT_DOCUMENT_CODE_ACTION, answers.mends)
        self._on(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, answers.tokens, legend)
        self._on(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, answers.tokens, legend)

    def run(self) -> bool:
        """Serve on standard input and output. Whether the editor ended in the way that the protocol asks."""
        with open(sys.stdout.fileno(), "wb", closefd=False) as output:  # pygls closes what it is given
            self._server.start_io(stdout=output)
        return self._was_shut_down

    def _on(self, method: str, handler: Callable[[Any], Any], options: object = None) -> None:
        """pygls writes on its handlers, which a bound method does not allow."""

        async def later(params):  # type: ignore[no-untyped-def]
            return await handler(params)

        function = later if inspect.iscoroutinefunction(handler) else lambda params: handler(params)
        self._server.feature(method, options)(function)

    def _initialize(self, params: types.InitializeParams) -> None:
        encoding = self._server.workspace.position_encoding or "utf-16"
        self._editor.units = Units(getattr(encoding, "value", encoding))
        hovers = params.capabilities.text_document and params.capabilities.text_document.hover
        self._answers.shows_markdown = types.MarkupKind.Markdown in (hovers and hovers.content_format or ())

    def _initialized(self, params: types.InitializedParams) -> None:
        """Ask to be told of files that other programs change, such as the REPL."""
        workspace = self._server.client_capabilities.workspace
        if workspace and workspace.did_change_watched_files and workspace.did_change_watched_files.dynamic_registration:
            suffixes = {suffix for file in self._editor.draft.files.values() for suffix in file.outliner.suffixes}
            watchers = [{"globPattern": f"**/{name}"} for name in (FILE_NAME, *sorted("*" + s for s in suffixes))]
            watching = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, {"watchers": watchers})
            self._server.client_register_capability(types.RegistrationParams([watching]))

    def _shut_down(self, params: None) -> None:
        self._was_shut_down = True
        self._diagnostics.stop()

    def _opened(self, params: types.DidOpenTextDocumentParams) -> None:
        self._editor.open(params.text_document)
        if document := self._editor.documents.get(params.text_document.uri):
            self._diagnostics.refresh(document)

    def _changed(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self._editor.documents.get(params.text_document.uri):
            document.change(params.content_changes, params.text_document.version)
            self._diagnostics.refresh(document, pauses=True)

    def _closed(self, params: types.DidCloseTextDocumentParams) -> None:
        if document := self._editor.documents.pop(params.text_document.uri, None):
            self._diagnostics.forget(document)
