"""`ucp train`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from ucp.frontends.cli.common import dictionary_option, encoding_option, grammar_option
from ucp.textio.parser import load
from ucp.tools.corrections import corrected_treebanks
from ucp.tools.training.settings import Progress, Settings
from ucp.tools.training.training import train, weights_path

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_EXAMPLES = """\b
Examples:
  ucp train --grammar my-grammar train.conllu
  ucp train --grammar swedish one.conllu two.conllu --output mine.weights
"""


@click.command(epilog=_EXAMPLES)
@grammar_option
@click.argument("treebanks", metavar="TREEBANK...", nargs=-1, required=True, type=_FILE)
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path),
    help="Where to write the weights. For a grammar of your own, the default is the file that it names.",
)  # fmt: skip
@click.option("--corrections", type=_FILE, help="Rewrite the treebanks by this file as they are read.")
@click.option("--credit", metavar="TEXT", help="The treebanks' makers and licence, to be kept in the weights file.")
@click.option(
    "--epochs", type=click.IntRange(min=1), default=Settings.epochs, show_default=True, help="Passes to make."
)
@click.option("--seed", type=click.IntRange(0, 2**32 - 1), default=Settings.seed, metavar="N", help="[default: 1]")
@click.option("--threads", type=click.IntRange(1, 64), default=Settings.threads, metavar="N", help="[default: 1]")
@dictionary_option
@encoding_option
def command(
    grammar: str,
    treebanks: tuple[Path, ...],
    output: Path | None,
    corrections: Path | None,
    credit: str | None,
    epochs: int,
    seed: int,
    threads: int,
    dictionaries: tuple[Path, ...],
    encoding: str | None,
) -> None:
    """Fit the weights that rank what a grammar's rules allow. Needs PyTorch."""
    parser = load(grammar, dictionaries=dictionaries)
    path = weights_path(parser.manifest, output)
    if path.exists() and any(map(path.samefile, treebanks)):
        raise click.UsageError(f"the weights would overwrite the treebank {path}")
    sentences = list(corrected_treebanks(treebanks, corrections, encoding))
    credit = credit or f"Trained on {', '.join(treebank.name for treebank in treebanks)}"
    with _progress() as progress:
        train(parser, sentences, Settings(epochs, seed, threads, credit), progress).save(path)
    click.echo(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB).", err=True)
    if output:
        click.echo(f'A grammar uses them with weights = "{path.name}" under [ranking] in its grammar.toml.', err=True)


@contextmanager
def _progress() -> Iterator[Progress]:
    """Bars on a terminal, and plain lines in a log."""
    if not sys.stderr.isatty():

        def log(work: str, done: int, total: int, remark: str) -> None:
            if remark or done == total:
                click.echo(f"{work} {done}/{total} {remark}".rstrip(), err=True)

        yield log
        return

    from rich import console, progress

    columns = *progress.Progress.get_default_columns(), progress.TextColumn("{task.fields[remark]}")
    with progress.Progress(*columns, console=console.Console(stderr=True), speed_estimate_period=300) as bars:
        tasks: dict[str, progress.TaskID] = {}

        def show(work: str, done: int, total: int, remark: str) -> None:
            if work not in tasks:
                tasks[work] = bars.add_task(work, total=total, remark="")
            bars.update(tasks[work], completed=done, remark=remark)

        yield show
