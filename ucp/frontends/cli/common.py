"""Options that several commands share."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

import click

from formalism.diagnostics import Diagnostic, InputError
from ucp.ground.manifest import bundled_grammars


def _complete_grammar(context: click.Context, parameter: click.Parameter, begun: str) -> list[str]:
    parent = begun[: begun.rfind("/") + 1]
    folders = sorted(parent + path.parent.name for path in Path(parent).glob("*/grammar.toml"))
    return [name for name in [*bundled_grammars(), *folders] if name.startswith(begun)]


grammar_option = click.option(
    "--grammar", "-g", required=True, metavar="NAME|FOLDER", shell_complete=_complete_grammar,
    help=f"A folder with a grammar.toml, or one of: {', '.join(bundled_grammars())}.",
)  # fmt: skip
dictionary_option = click.option(
    "--dictionary", "dictionaries", multiple=True, type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="More articles for the grammar's main dictionary. May be repeated.",
)  # fmt: skip
without_option = click.option("--without", multiple=True, metavar="RULE", help="Leave a rule out. May be repeated.")
rules_only_option = click.option("--rules-only", is_flag=True, help="Use no figure of merit: the grammar stands alone.")
encoding_option = click.option("--encoding", metavar="NAME", help="The input's encoding, if it is not to be detected.")


def argument_text(words: tuple[str, ...]) -> str:
    """Text from the command line, which is taken as UTF-8 if the locale could not decode it."""
    try:
        return " ".join(words).encode(errors="surrogateescape").decode()
    except UnicodeError:
        raise InputError("the text on the command line is not UTF-8; put it in a file and use --file") from None


def uses_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def terminal_width() -> int:
    return max(40, shutil.get_terminal_size().columns) if sys.stdout.isatty() else 80


def print_fault(fault: Diagnostic) -> None:
    """With a path that an editor can open: from the working folder, if the file lies below it."""
    from ucp.ground.showing.terminal import harmless

    for line in str(fault).removeprefix(f"{Path.cwd()}{os.sep}").split("\n"):
        print(harmless(line))


def stop_writing() -> None:
    """The reader of the output has gone, which is no fault. Python must not try to flush it again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
