"""A parser for a draft, in spite of the articles that are half typed."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from formalism.diagnostics import Diagnostic, GrammarError
from formalism.outlines.procedural import DictionaryOutliner
from formalism.source import Source
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import Settings
from ucp.textio.parser import Parser
from ucp.tools.assistance.draft import Draft

_ATTEMPTS = 4


class Loader:
    """Keeps the parser of the last draft. Like that, it is for one thread."""

    def __init__(self) -> None:
        self._last: tuple[Draft, Parser] | None = None

    def parser(self, draft: Draft) -> Parser:
        """With rules only, and without the faulty articles of the open files. Other faults are raised."""
        if self._last is None or self._last[0] is not draft:
            self._last = draft, _load(draft, draft.edits, _ATTEMPTS)
        return self._last[1]


def _load(draft: Draft, edits: dict[Path, str], attempts: int) -> Parser:
    try:
        return Parser(read_manifest(draft.grammar, edits), Settings(dictionaries=draft.dictionaries, rules_only=True))
    except GrammarError as error:
        mended = _without_articles_at(error.diagnostics, draft, edits)
        if mended == edits or not attempts:
            raise
    return _load(draft, mended, attempts - 1)


def _without_articles_at(faults: Iterable[Diagnostic], draft: Draft, edits: dict[Path, str]) -> dict[Path, str]:
    """Spaces take their place, so that nothing else moves."""
    edits = dict(edits)
    for fault in faults:
        path = Path(fault.position.file)
        if path in edits and path in draft.files and isinstance(draft.files[path].outliner, DictionaryOutliner):
            text = edits[path]
            start, end = draft.files[path].outliner.around(text, Source(str(path), text).offset(fault.position))
            edits[path] = text[:start] + re.sub(".", " ", text[start:end]) + text[end:]
    return edits
