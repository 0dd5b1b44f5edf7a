"""Grammars of other systems, turned into UCP grammars."""

from __future__ import annotations

from pathlib import Path

from formalism.decoding import read_source
from formalism.diagnostics import Diagnostic, UcpError
from ucp.ground.files import replacing


def import_nltk(file: str | Path, output: str | Path, encoding: str | None = None) -> list[Diagnostic]:
    """Write an NLTK `.cfg`, `.pcfg` or `.fcfg` file as a grammar folder. Gives what could not be carried over."""
    from ucp.tools.importing.nltk_reader import read_nltk
    from ucp.tools.importing.writer import grammar_files

    grammar = read_nltk(read_source(file, encoding))
    folder, files = Path(output), grammar_files(grammar, Path(file).name)
    try:
        for name, text in files.items():
            if (folder / name).exists() and (folder / name).read_bytes() != text.encode():
                raise UcpError(f"{folder / name} exists and would be overwritten. Remove it, or name another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            with replacing(folder / name) as stream:
                stream.write(text.encode())
    except OSError as error:
        raise UcpError(f"{folder}: {error.strerror or error}") from None
    return grammar.losses
