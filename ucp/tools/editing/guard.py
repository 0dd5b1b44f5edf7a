"""Saving with more care than `Workspace.save` takes, for a workbench that stays open beside an editor."""

from __future__ import annotations

import hashlib
from pathlib import Path

from formalism.diagnostics import UcpError
from ucp.tools.editing.revision import is_installed
from ucp.tools.editing.workspace import Workspace, shown_path


class FileGuard:
    """Lets a workspace write only inside the user's grammar folder, and only to files that are as it read them."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._seen: dict[Path, bytes | None] = {}
        self.note()

    def note(self) -> None:
        """To be called after each change, which may bring more files in."""
        parser = self._workspace.parser
        names = [layer.source.name for layer in parser.manifest.layers]
        names += [*parser.grammar.rules.sources, *(each.name for stage in parser.pipeline for each in stage.files())]
        for path in {*map(Path, names), *parser.manifest.edits} - self._seen.keys():
            if not is_installed(path):
                self._seen[path] = _digest(path)

    def changed(self) -> list[Path]:
        """The grammar's files that another program has written, made or removed since they were read."""
        return sorted(path for path, digest in self._seen.items() if _digest(path) != digest)

    def reload(self) -> None:
        self._workspace.reload()
        self._renew()

    def save(self) -> list[Path]:
        if not self._workspace.changes:
            raise UcpError("there are no unsaved changes")
        paths = self._workspace.save(check=self._check)
        self._renew()
        return paths

    def _renew(self) -> None:
        self._seen = {}
        self.note()

    def _check(self, paths: list[Path]) -> None:
        folder = self._workspace.folder
        for path in paths:
            if not path.resolve().is_relative_to(folder):
                raise UcpError(
                    f"{shown_path(path.resolve())} is outside your grammar's folder, {shown_path(folder)}, so nothing"
                    " was written. Make that change in an editor or in 'ucp repl', and undo it here."
                )
            if _digest(path) != self._seen.get(path):
                raise UcpError(
                    f"{shown_path(path)} has changed on disk, so nothing was written. Your changes are still here:"
                    " reload the files, look the changes over, and save again."
                )


def _digest(path: Path) -> bytes | None:
    try:
        return hashlib.sha256(path.read_bytes()).digest()
    except OSError:
        return None
