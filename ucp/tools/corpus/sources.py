"""The files of a corpus."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from formalism.decoding import read_file, read_pieces
from formalism.diagnostics import InputError, UcpError
from ucp.textio.inputs.docx import read_zip
from ucp.tools.corpus.job import Document, Input


class Files:
    """Inputs that are all checked at once, and read one at a time. `-` is standard input."""

    def __init__(self, paths: Iterable[str | Path], encoding: str | None = None) -> None:
        self._names = [str(path) for path in paths]
        self._encoding = encoding
        sizes = [None if name == "-" else _size(name) for name in self._names]
        self.size = None if None in sizes else sum(filter(None, sizes))
        """In bytes. That of a pipe is not known."""
        self.bytes_read = 0

    def __iter__(self) -> Iterator[Input]:
        for name in self._names:
            if name != "-":
                yield Document(name, read_file(name, self._encoding, self._count, read_zip=read_zip))
            elif sys.stdin is None:
                raise InputError("standard input is closed")
            else:
                kind = Document if len(self._names) > 1 else Input
                pieces = read_pieces(sys.stdin.buffer, "<stdin>", self._encoding, self._count, read_zip=read_zip)
                yield kind("<stdin>", pieces)

    def refuse_output(self, output: str | Path | None, others: Iterable[Path] = ()) -> None:
        """Raise if the output, or else standard output, is one of the files or of `others`, under any name."""
        if target := _identity(output or 1):
            for name in [*self._names, *map(str, others)]:
                if target == _identity(0 if name == "-" else name):
                    read = "standard input" if name == "-" else name
                    raise UcpError(f"{output or 'standard output'} would overwrite {read}, which this run reads")

    def _count(self, size: int) -> None:
        self.bytes_read += size


def _identity(file: str | Path | int) -> tuple[int, int] | None:
    try:
        status = os.stat(file)  # noqa: PTH116 (it may be a descriptor)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) and status.st_ino else None


def _size(name: str) -> int | None:
    try:
        status = Path(name).stat()
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    if stat.S_ISDIR(status.st_mode):
        raise InputError(f"{name}: this is a folder; name the files in it")
    if not os.access(name, os.R_OK):
        raise InputError(f"{name}: Permission denied")
    return status.st_size if stat.S_ISREG(status.st_mode) else None
