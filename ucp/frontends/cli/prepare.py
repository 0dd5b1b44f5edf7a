"""`ucp prepare`"""

from __future__ import annotations

import click

from ucp.frontends.cli import common
from ucp.ground.manifest import read_manifest

_EXAMPLES = """\b
Example:
  ucp prepare --grammar my-grammar

It changes no result, and writes only to the cache. Installing ucp has done it for the bundled grammars.
"""


@click.command("prepare", epilog=_EXAMPLES)
@common.grammar_option
@click.option("--most", type=click.IntRange(0), metavar="N", help="Only the first N of the common forms.")
def command(grammar: str, most: int | None) -> None:
    """Work out a grammar's common words ahead of time, so that long texts parse faster."""
    from ucp.ground.showing.terminal import harmless
    from ucp.tools.preparing import prepare

    prepared = prepare(read_manifest(grammar), most)
    if prepared.table:
        click.echo(harmless(f"ucp: the words of {prepared.chunks} forms are in {prepared.table}"), err=True)
    elif most != 0:
        click.echo("ucp: the grammar's files are in the cache. It lists no forms under [words] common.", err=True)
