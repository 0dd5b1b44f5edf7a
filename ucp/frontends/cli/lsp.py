"""`ucp lsp`"""

from __future__ import annotations

import contextlib
import importlib.util
import sys
from pathlib import Path

import click

from formalism.diagnostics import GrammarError, UcpError
from ucp.frontends.cli import common
from ucp.ground.manifest import read_manifest

_EXAMPLES = """\b
Examples:
  ucp lsp --grammar my-grammar
  ucp lsp --grammar swedish

An editor starts this command; docs/editors.md has the lines that set it up.
"""


def _print_extension(context: click.Context, parameter: click.Parameter, is_given: bool) -> None:
    if is_given:
        from ucp.frontends.highlighting.patterns import EXTENSION

        print(EXTENSION)
        context.exit()


@click.command("lsp", epilog=_EXAMPLES)
@common.grammar_option
@common.dictionary_option
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # which some editors add
@click.option(
    "--extension", is_flag=True, is_eager=True, expose_value=False, callback=_print_extension,
    help="Print the folder of the VS Code extension, which holds the TextMate grammars, and exit.",
)  # fmt: skip
def command(grammar: str, dictionaries: tuple[Path, ...]) -> None:
    """Speak the Language Server Protocol on standard input and output.

    An open .dict file that the grammar does not list counts as a --dictionary.
    """
    if importlib.util.find_spec("pygls") is None:
        raise UcpError("the language server needs pygls: pip install 'uppsala-chart-processor[lsp]'")
    with contextlib.suppress(GrammarError):  # a grammar with faults is what the server is for; none at all is not
        read_manifest(grammar)
    from ucp.frontends.lsp.server import Server

    sys.exit(0 if Server(grammar, dictionaries).run() else 1)
