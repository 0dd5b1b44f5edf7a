"""Writing a grammar's files so that either all are there or none is."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from formalism.diagnostics import UcpError
from ucp.engine.dictionary.index import progress
from ucp.textio.parser import Parser, load
from ucp.tools.authoring.barren import barren_articles


def require_room(folder: Path) -> None:
    """Said before the work, and not after it."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise UcpError(f"{folder} is a file, not a folder")
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise UcpError(f"{folder}: cannot write there: {nearest} is {'read-only' if nearest.is_dir() else 'a file'}")
    ours = ("grammar.toml", "README.md", "tokens.ucp", "words", "morphology", "guesser", "ld", "dtc")
    for path in (folder / name for name in ours):
        if os.path.lexists(path):
            raise UcpError(f"{path} exists and would be overwritten. Remove it, or name another folder.")


def write_files(folder: Path, files: Mapping[str, str]) -> list[Path]:
    """None of them may exist. After an error or an interrupt, all that was made is removed."""
    made: list[Path] = []
    try:
        for name, text in files.items():
            for parent in reversed((folder / name).parents):
                if not parent.exists():
                    parent.mkdir()
                    made.append(parent)
            with (folder / name).open("xb") as stream:
                made.append(folder / name)
                stream.write(text.encode(errors="replace"))
    except BaseException as error:
        for path in reversed(made):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        if isinstance(error, OSError):
            raise UcpError(f"{error.filename or folder}: {error.strerror or error}") from None
        raise
    return [folder / name for name in files]


class Drafts:
    """Loads grammars that are not yet fit for the user's folder."""

    def __init__(self, folder: Path) -> None:
        self._folders = (folder / str(number) for number in count())

    def load(self, files: Mapping[str, str]) -> Parser:
        write_files(folder := next(self._folders), files)
        return load(folder, rules_only=True)

    def without_barren_articles(self, files: Mapping[str, str]) -> dict[str, str]:
        """An article that can give no word, such as one that starts with a raised figure, becomes a comment."""
        parser, lines = self.load(files), {name: text.split("\n") for name, text in files.items()}
        for fault in barren_articles(parser, ()):
            own, at = (
                lines[Path(fault.position.file).relative_to(parser.manifest.folder).as_posix()],
                fault.position.line,
            )
            while not own[at - 1].startswith("#"):
                own[at - 1], at = f"# {own[at - 1]}", at + (not own[at - 1].endswith(";"))
        return {name: "\n".join(own) for name, own in lines.items()}


@contextmanager
def drafting() -> Iterator[Drafts]:
    """The notice that a large file is indexed would name a file that the user does not have."""
    was_disabled, progress.disabled = progress.disabled, True
    try:
        with tempfile.TemporaryDirectory(prefix="ucp-new-") as folder:
            yield Drafts(Path(folder))
    finally:
        progress.disabled = was_disabled
