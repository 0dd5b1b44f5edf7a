"""The answers to the editor's requests."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from lsprotocol import types

from formalism.outlines.outliner import BUILT_IN, PARAMETER, Name
from ucp.frontends.highlighting.patterns import SCOPES, scan
from ucp.frontends.lsp.diagnostics import Diagnostics, translated
from ucp.frontends.lsp.editor import Editor
from ucp.tools.assistance import names
from ucp.tools.assistance.completion import ATOM, completions
from ucp.tools.assistance.draft import LARGE, File
from ucp.tools.assistance.faults import mend_of
from ucp.tools.assistance.hover import Passage, hover
from ucp.tools.assistance.loading import Loader

TOKEN_TYPES = sorted({scope.semantic for scope in SCOPES.values()})
_MOST_REFERENCES = 2_000
_MARKUP = re.compile(r"[\\`*_{}\[\]<>()#+\-!|~&$=]")
_KINDS = {
    ATOM: types.CompletionItemKind.EnumMember,
    BUILT_IN: types.CompletionItemKind.Keyword,
    PARAMETER: types.CompletionItemKind.Variable,
}
_AtCursor = types.HoverParams | types.DefinitionParams | types.ReferenceParams


class Answers:
    def __init__(self, editor: Editor, diagnostics: Diagnostics) -> None:
        self._editor, self._diagnostics = editor, diagnostics
        self.shows_markdown = True
        self._loader = Loader()
        self._worker = ThreadPoolExecutor(1)
        """Not the one that checks, which may be busy for seconds."""

    async def hover(self, params: types.HoverParams) -> types.Hover | None:
        found = self._name_at(params)
        if found is None:
            return None
        span = self._editor.documents[params.text_document.uri].span(found[1].start, found[1].end)
        passages = await asyncio.wrap_future(self._worker.submit(hover, self._editor.draft, *found, self._loader))
        return types.Hover(self._marked_up(passages), span) if passages else None

    def definition(self, params: types.DefinitionParams) -> list[types.Location]:
        found = self._name_at(params)
        return self._locations(names.definitions(self._editor.draft, *found) if found else ())

    def references(self, params: types.ReferenceParams) -> list[types.Location]:
        found = self._name_at(params)
        every = names.references(self._editor.draft, *found) if found else ()
        wanted = (each for each in every if params.context.include_declaration or not each.name.extent)
        return self._locations(islice(wanted, _MOST_REFERENCES))

    def completion(self, params: types.CompletionParams) -> list[types.CompletionItem]:
        opened = self._editor.file(params.text_document.uri)
        if opened is None:
            return []
        document, file = opened
        offset = document.offset(params.position)
        start, found = completions(self._editor.draft, file, offset)
        span = document.span(start, offset)  # an editor's own idea of a word ends at a full stop
        return [
            types.CompletionItem(
                label=each.text,
                kind=_KINDS.get(each.kind, types.CompletionItemKind.Function),
                detail=each.summary or each.kind,
                documentation=self._marked_up(each.passages) if each.passages else None,
                sort_text=f"{rank:05}",
                text_edit=types.TextEdit(span, each.text),
            )
            for rank, each in enumerate(found)
        ]

    def symbols(self, params: types.DocumentSymbolParams) -> list[types.SymbolInformation]:
        opened = self._editor.file(params.text_document.uri)
        if opened is None:
            return []
        document, file = opened
        return [
            types.SymbolInformation(
                name=name.text,
                kind=types.SymbolKind.Constant if name.text[0] == "$" else types.SymbolKind.Function,
                location=types.Location(document.uri, document.span(*name.extent)),
            )
            for name in names.symbols(self._editor.draft, file)
            if name.extent and name.text.strip()
        ]

    def mends(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        """Each "did you mean" in the lines asked about, as an edit."""
        document, actions = self._editor.documents.get(params.text_document.uri), []
        for fault in self._diagnostics.of(document) if document else ():
            assert document is not None
            line = fault.position.line
            mend = mend_of(fault, document.source.line(line))
            if mend and params.range.start.line < line <= params.range.end.line + 1:
                ends = (document.position(fault.position._replace(column=column + 1)) for column in mend[:2])
                edit = types.WorkspaceEdit(changes={document.uri: [types.TextEdit(types.Range(*ends), mend[2])]})
                actions.append(
                    types.CodeAction(
                        title=f"Change to '{mend[2]}'",
                        kind=types.CodeActionKind.QuickFix,
                        diagnostics=[translated(fault, document)],
                        is_preferred=True,
                        edit=edit,
                    )
                )
        return actions

    def tokens(self, params: types.SemanticTokensParams | types.SemanticTokensRangeParams) -> types.SemanticTokens:
        """Colours, for an editor that reads no TextMate grammar. A large file has them only by the range."""
        opened, data = self._editor.file(params.text_document.uri), []
        if opened is None:
            return types.SemanticTokens([])
        document, file = opened
        start, end = 0, len(document.source.text)
        if isinstance(params, types.SemanticTokensRangeParams):
            start = document.offset(types.Position(params.range.start.line, 0))
            end = document.offset(types.Position(params.range.end.line + 1, 0))
        last = types.Position(0, 0)
        text = document.source.text[start:end] if end - start <= LARGE else ""
        for first, after, scope in scan(file.outliner.language, text):
            span = document.span(start + first, start + after)
            here, width = span.start, span.end.character - span.start.character
            column = here.character - last.character * (here.line == last.line)
            data += [here.line - last.line, column, width, TOKEN_TYPES.index(SCOPES[scope].semantic), 0]
            last = here
        return types.SemanticTokens(data)

    def _name_at(self, params: _AtCursor) -> tuple[File, Name] | None:
        opened = self._editor.file(params.text_document.uri)
        name = names.name_at(self._editor.draft, opened[1], opened[0].offset(params.position)) if opened else None
        return (opened[1], name) if opened and name else None

    def _locations(self, occurrences: Iterable[names.Occurrence]) -> list[types.Location]:
        pairs = ((self._editor.document_of(source), name) for name, source in occurrences)
        return [types.Location(document.uri, document.span(name.start, name.end)) for document, name in pairs]

    def _marked_up(self, passages: Sequence[Passage]) -> types.MarkupContent:
        if not self.shows_markdown:
            return types.MarkupContent(types.MarkupKind.PlainText, "\n\n".join(each.text for each in passages))
        return types.MarkupContent(types.MarkupKind.Markdown, "\n\n".join(map(_markdown, passages)))


def _markdown(passage: Passage) -> str:
    """Whatever a grammar's files hold stays text. A comment with indented lines is a table, and keeps its lines."""
    if passage.language is None and not re.search(r"^ ", passage.text, re.MULTILINE):
        return _MARKUP.sub(r"\\\g<0>", passage.text)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", passage.text))])
    return f"{fence}{passage.language or 'text'}\n{passage.text}\n{fence}"
