"""Publishes faults: the immediate ones at each change, and the slow ones once the typing has paused."""

from __future__ import annotations

import asyncio
import gc
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types

from formalism.diagnostics import Diagnostic
from formalism.source import Source
from ucp.frontends.lsp.documents import Document
from ucp.frontends.lsp.editor import Editor
from ucp.ground.stage import NEVER_USED
from ucp.tools.assistance import faults
from ucp.tools.assistance.draft import Draft
from ucp.tools.assistance.loading import Loader

_PAUSE = 0.3
"""In seconds."""

logger = logging.getLogger("ucp")


class _Found(NamedTuple):
    source: Source
    faults: list[Diagnostic]


class Diagnostics:
    """While a slow tier runs anew, its old faults stay, and move with their lines."""

    def __init__(self, editor: Editor, send: Callable[[types.PublishDiagnosticsParams], None]) -> None:
        self._editor, self._send = editor, send
        self._immediate: dict[Path, list[Diagnostic]] = {}
        self._checked: dict[Path, _Found] = {}
        self._examples: dict[Path, _Found] = {}
        self._published: dict[Path, str] = {}
        self._worker = ThreadPoolExecutor(1)
        self._task: asyncio.Task[None] | None = None

    def refresh(self, changed: Document | None = None, pauses: bool = False) -> None:
        self._editor.touch()
        if changed:
            self._immediate[changed.path] = faults.immediate_faults(self._editor.draft, changed.path)
            self._publish(changed.path)
        self.stop()
        self._task = asyncio.ensure_future(self._slowly(changed.path if changed else None, pauses))

    def forget(self, closed: Document) -> None:
        self._immediate.pop(closed.path, None)
        self._examples.pop(closed.path, None)
        self.refresh()

    def stop(self) -> None:
        """The worker ends the check or the example that it is in, and begins no other."""
        if self._task:
            self._task.cancel()

    def of(self, document: Document) -> list[Diagnostic]:
        found = list(self._immediate.get(document.path, ()))
        places = {fault.position for fault in found}
        for tier in (self._checked, self._examples):
            if slow := tier.get(document.path):
                now = faults.moved(slow.faults, slow.source, document.source)
                found += [fault for fault in now if fault.position not in places]
        return found

    async def _slowly(self, changed: Path | None, pauses: bool) -> None:
        await asyncio.sleep(_PAUSE * pauses)
        try:
            draft = self._editor.draft
            await self._check(draft)
            loader = Loader()
            for path in sorted(draft.texts, key=lambda path: path != changed):
                await self._run_examples(draft, path, loader)
            self._worker.submit(gc.collect)  # a grammar is full of cycles, and the command collects seldom
        except Exception:
            logger.exception("the grammar could not be checked")

    async def _check(self, draft: Draft) -> None:
        for path in draft.texts:  # a name may have come or gone in another file
            if (now := faults.immediate_faults(draft, path)) != self._immediate.get(path):
                self._immediate[path] = now
                self._publish(path)
        found = await asyncio.wrap_future(self._worker.submit(faults.checked_faults, draft))
        self._checked = {}
        for fault in found:
            path = Path(fault.position.file)
            self._checked.setdefault(path, _Found(draft.source(path), [])).faults.append(fault)
        for path in dict.fromkeys([*draft.texts, *self._checked, *self._published]):
            self._publish(path)

    async def _run_examples(self, draft: Draft, path: Path, loader: Loader) -> None:
        verdicts = faults.example_verdicts(draft, path, loader)
        failures: list[Diagnostic] = []
        while step := await asyncio.wrap_future(self._worker.submit(lambda: list(islice(verdicts, 1)))):
            failures += filter(None, step)
        had_failures = path in self._examples and self._examples[path].faults
        self._examples[path] = _Found(draft.source(path), failures)
        if failures or had_failures:
            self._publish(path)

    def _publish(self, path: Path) -> None:
        document = self._editor.document_of(self._editor.draft.source(path))
        found = [translated(fault, document) for fault in self.of(document)]
        earlier = self._published.pop(path, document.uri)
        if earlier != document.uri:  # editors spell one file's address in several ways
            self._send(types.PublishDiagnosticsParams(uri=earlier, diagnostics=[]))
        if found:
            self._published[path] = document.uri
        self._send(types.PublishDiagnosticsParams(uri=document.uri, diagnostics=found, version=document.version))


def translated(fault: Diagnostic, document: Document) -> types.Diagnostic:
    start = fault.position
    end = start._replace(column=start.column + faults.width_of(fault, document.source.line(start.line)))
    is_idle = fault.message.endswith(NEVER_USED)
    is_mild = is_idle or fault.message == faults.NOT_LISTED
    return types.Diagnostic(
        range=types.Range(document.position(start), document.position(end)),
        message=f"{fault.message}\n{fault.hint}".strip(),
        severity=types.DiagnosticSeverity.Warning if is_mild else types.DiagnosticSeverity.Error,
        source="ucp",
        tags=[types.DiagnosticTag.Unnecessary] if is_idle else None,
    )
