"""`ucp repl`"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from ucp.frontends.cli import common
from ucp.ground.settings import ORDERS

_EXAMPLES = """\b
Examples:
  ucp repl --grammar swedish
  ucp repl --grammar my-grammar "a sentence to load"
  ucp repl --grammar english --echo < commands.txt
"""


@click.command("repl", epilog=_EXAMPLES)
@click.argument("text", nargs=-1)
@common.grammar_option
@common.rules_only_option
@common.dictionary_option
@common.without_option
@click.option("--agenda", type=click.Choice(ORDERS), default="depth", show_default=True)
@click.option("--seed", type=int, default=0, help="For --agenda random.")
@click.option(
    "--save-to", type=click.Path(file_okay=False, path_type=Path), metavar="FOLDER",
    help="Where changes to a bundled grammar are saved.  [default: my-NAME]",
)  # fmt: skip
@click.option("--echo", is_flag=True, help="Show each command of a script before its output.")
def command(text: tuple[str, ...], grammar: str, echo: bool, **settings: Any) -> None:
    """Step through a parse, ask why, and mend the grammar.

    Commands come from the terminal, or from standard input as a script. `help` lists them.
    """
    from formalism.decoding import read_pieces
    from ucp.frontends.repl.commands import execute
    from ucp.frontends.repl.shell import Shell
    from ucp.frontends.repl.terminal import Console, Script, converse
    from ucp.ground.lines import lines_of
    from ucp.tools.stepping.session import Session

    session, colour = Session(grammar, **settings), common.uses_colour()
    if sys.stdin.isatty():
        terminal: Script = Console(session, colour)
        terminal.write(
            f"Grammar: {session.parser.manifest.grammar_name}. Try `parse TEXT`, then `why` or `step`; or `help`."
        )
    else:
        terminal = Script((line.text for line in lines_of(read_pieces(sys.stdin.buffer, "<stdin>"))), colour, echo)
    shell = Shell(session, terminal)
    if text:
        execute(shell, f"load {common.argument_text(text)}")
    converse(shell)
