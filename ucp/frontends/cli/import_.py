"""`ucp import`"""

from __future__ import annotations

from pathlib import Path

import click

from ucp.frontends.cli import common
from ucp.tools.importing import import_nltk


@click.group("import")
def command() -> None:
    """Turn another system's grammar into a UCP grammar."""


@command.command(
    epilog="\b\nExample:\n  ucp import nltk atis.cfg --output atis\n  ucp parse --grammar atis 'show me flights .'"
)
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--output", "-o", required=True, type=click.Path(file_okay=False, path_type=Path), metavar="FOLDER")
@common.encoding_option
def nltk(file: Path, output: Path, encoding: str | None) -> None:
    """Import an NLTK .cfg, .pcfg or .fcfg file."""
    for loss in import_nltk(file, output, encoding):
        click.echo(str(loss), err=True)
    click.echo(f"ucp: wrote the grammar {output}", err=True)
