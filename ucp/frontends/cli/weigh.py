"""`ucp weigh`"""

from __future__ import annotations

from pathlib import Path

import click

from ucp.frontends.cli import common

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_EXAMPLES = """\b
Example:
  ucp weigh --grammar my-grammar train.conllu

It changes only the numbers, in place, and only in the grammar's own folder.
"""


@click.command("weigh", epilog=_EXAMPLES)
@common.grammar_option
@click.argument("treebanks", metavar="TREEBANK...", nargs=-1, required=True, type=_FILE)
@click.option("--corrections", type=_FILE, help="Rewrite the treebanks by this file as they are read.")
@click.option("--rounds", type=click.IntRange(1, 20), default=2, show_default=True, help="Passes to make.")
@common.encoding_option
def command(
    grammar: str, treebanks: tuple[Path, ...], corrections: Path | None, rounds: int, encoding: str | None
) -> None:
    """Fit the weights in a grammar's LD and DTC rules to CoNLL-U treebanks."""
    from ucp.ground.showing.terminal import harmless
    from ucp.tools.corrections import corrected_treebanks
    from ucp.tools.weighing.fitting import fit_weights

    sentences = list(corrected_treebanks(treebanks, corrections, encoding))
    for path in fit_weights(grammar, sentences, rounds, lambda line: click.echo(line, err=True)):
        print(harmless(f"wrote {path}"))
