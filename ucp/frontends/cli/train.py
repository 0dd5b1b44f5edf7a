"""`ucp train`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from formalism.decoding import read_text
from ucp.frontends.cli.common import dictionary_option, encoding_option, grammar_option
from ucp.ground.annotation import TreebankSentence
from ucp.ground.files import replacing
from ucp.textio.parser import load
from ucp.textio.treebank import format_sentence
from ucp.tools.corrections import corrected_treebanks
from ucp.tools.training.settings import DISTILLED_EPOCHS, EPOCHS, Progress, Settings
from ucp.tools.training.training import train, weights_path

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_EXAMPLES = """\b
Examples:
  ucp train --grammar my-grammar train.conllu
  ucp train --grammar swedish one.conllu two.conllu --output mine.weights
  ucp train --grammar my-grammar train.conllu --raw news.txt --work work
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
    "--epochs", type=click.IntRange(min=1), metavar="N",
    help=f"Passes to make.  [default: {EPOCHS}; with a teacher {DISTILLED_EPOCHS}]",
)  # fmt: skip
@click.option("--raw", type=_FILE, multiple=True, help="Text for a teacher to label and the scorer to learn from.")
@click.option("--related", type=_FILE, multiple=True, help="A treebank in another scheme, for a teacher to learn from.")
@click.option(
    "--teacher-epochs", type=click.IntRange(min=1), default=Settings.teacher_epochs, metavar="N",
    help=f"The teacher's passes over the treebanks.  [default: {Settings.teacher_epochs}]",
)  # fmt: skip
@click.option("--no-encoder", is_flag=True, help="A teacher with no pretrained encoder: faster, and weaker.")
@click.option(
    "--labelled", type=click.Path(dir_okay=False, path_type=Path),
    help="Write the cleaned treebanks and the raw text here, as the teacher labelled them.",
)  # fmt: skip
@click.option(
    "--work", type=click.Path(file_okay=False, path_type=Path), metavar="FOLDER",
    help="Keep checkpoints here. The same command then goes on from where it was stopped.",
)  # fmt: skip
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
    epochs: int | None,
    raw: tuple[Path, ...],
    related: tuple[Path, ...],
    teacher_epochs: int,
    no_encoder: bool,
    labelled: Path | None,
    work: Path | None,
    seed: int,
    threads: int,
    dictionaries: tuple[Path, ...],
    encoding: str | None,
) -> None:
    """Fit the weights that rank what a grammar's rules allow. Needs PyTorch."""
    parser = load(grammar, dictionaries=dictionaries)
    path = weights_path(parser.manifest, output)
    _spare(path, "the weights", [*treebanks, *related], "treebank")
    _spare(path, "the weights", raw, "text")
    if labelled:
        if not (raw or related):
            raise click.UsageError("--labelled needs a teacher: give --raw or --related")
        _spare(labelled, "--labelled", [*treebanks, *related, *raw, path], "file")
    sentences = list(corrected_treebanks(treebanks, corrections, encoding))
    others = list(corrected_treebanks(related, None, encoding))
    texts = [read_text(file, encoding) for file in raw]
    credit = credit or f"Trained on {', '.join(file.name for file in (*treebanks, *related, *raw))}"
    settings = Settings(epochs, seed, threads, credit, teacher_epochs=teacher_epochs, encoder=not no_encoder)
    with _progress() as progress, _writing(labelled) as write:
        train(parser, sentences, settings, progress, raw=texts, related=others, work=work, labelled=write).save(path)
    click.echo(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB).", err=True)
    if output:
        click.echo(f'A grammar uses them with weights = "{path.name}" under [ranking] in its grammar.toml.', err=True)


def _spare(output: Path, name: str, inputs: Sequence[Path], kind: str) -> None:
    for other in inputs:
        if output.samefile(other) if output.exists() and other.exists() else output.resolve() == other.resolve():
            raise click.UsageError(f"{name} would overwrite the {kind} {output}")


@contextmanager
def _writing(path: Path | None) -> Iterator[Callable[[TreebankSentence], object] | None]:
    if path is None:
        yield None
        return
    with replacing(path) as stream:
        yield lambda sentence: stream.write(format_sentence(sentence).encode())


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
