"""What decides a result besides the grammar, the options and the text. The version number does not."""

from __future__ import annotations

import inspect
import unicodedata
from functools import cache
from importlib import metadata
from pathlib import Path

import formalism
from formalism.diagnostics import UcpError
from ucp.ground.cache import digest
from ucp.ground.version import VERSION
from ucp.operators import OPERATORS

_LIBRARIES = ("numpy", "conllu", "penman")
"""Those that a worker scores, reads and writes with."""


@cache
def this_program() -> dict[str, str]:
    folders = [Path(formalism.__file__).parent, Path(__file__).parents[2]]
    code = sorted(file.read_text(encoding="utf-8") for folder in folders for file in folder.rglob("*.py"))
    parts = {"ucp": f"{VERSION} with the code {digest(code)[:12]}", "Unicode": unicodedata.unidata_version}
    return parts | {name: _version(name) for name in _LIBRARIES}


def check_program(wanted: dict[str, str] | str) -> None:
    """For a worker. The first release sends only its number."""
    wanted = {"ucp": wanted} if isinstance(wanted, str) else wanted
    for name, own in this_program().items():
        if wanted.get(name) != own:
            raise UcpError(
                f"a worker has {name} {own}, and this machine has {wanted.get(name)}. "
                "Their results could differ: install the same on all."
            )


def own_operators() -> list[str]:
    """The source files of the operators that the user has registered."""
    sources = []
    for name, operator in sorted(OPERATORS.items()):
        if operator.function:
            try:
                sources += [name, Path(inspect.getfile(operator.function)).read_text(encoding="utf-8")]
            except (OSError, TypeError, UnicodeError):
                sources += [name, repr(operator.function)]  # with its address, so that nothing is reused
    return sources


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "missing"
