"""`ucp import`"""

from __future__ import annotations

from pathlib import Path

import click

from ucp.frontends.cli import common
from ucp.tools.importing import import_nltk


@click.group("import")
def command() -> None:
    """Turn another system's grammar, or a list of forms, into UCP's notation."""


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


@command.command(
    epilog="\b\nExample:\n  ucp import forms verbs.tsv --output my-grammar\n  ucp forms --grammar my-grammar sing"
)
@click.argument("lists", metavar="LIST...", nargs=-1, required=True, type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--output", "-o", "--grammar", "-g", required=True, type=click.Path(file_okay=False), metavar="FOLDER",
    help="The grammar to add them to. If there is none, one is started.",
)  # fmt: skip
@common.encoding_option
def forms(lists: tuple[Path, ...], output: str, encoding: str | None) -> None:
    """Import lines of form, lemma, tag and features, with tabs between them, as articles."""
    from ucp.ground.showing.terminal import harmless
    from ucp.tools.induction.importing import import_forms

    done = import_forms(lists, output, encoding)
    for path in done.files:
        print(harmless(f"wrote {path}"))
    counts = {"articles": done.articles, "paradigms": done.paradigms, "forms that the grammar had": done.known}
    print(", ".join(f"{name}: {count:,}" for name, count in counts.items() if count or name == "articles"))
