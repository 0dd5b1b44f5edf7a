"""`ucp parse`"""

from __future__ import annotations

import os
import sys
from collections.abc import Generator, Iterable
from contextlib import AbstractContextManager, closing, nullcontext
from typing import Any

import click

from formalism.decoding import code_page
from ucp.frontends.cli import common
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import ORDERS, PHASES, Beam, Settings
from ucp.textio.formats import FORMATS
from ucp.textio.inputs import INPUTS
from ucp.textio.keeping import KEEPABLE
from ucp.tools.corpus import Files, Input, Job, parse_corpus, refuse_output, write_corpus

_TREES_SHOWN = 10
_EXAMPLES = """\b
Examples:
  ucp parse --grammar english "The robot moves the box in the room"
  ucp parse --grammar swedish --format conllu < text.txt
  ucp parse --grammar swedish --rules-only --stop-after ld --file text.txt
  ucp parse --grammar swedish --format json --column answer --file survey.csv.gz
  ucp parse --grammar swedish --format conllu --keep tags,arcs --file half-done.conllu
  ucp parse --grammar swedish --format conllu --jobs 4 --output all.conllu --file texts/*.txt
"""


@click.command("parse", epilog=_EXAMPLES)
@click.argument("text", nargs=-1)
@common.grammar_option
@click.option(
    "--file",
    "files",
    multiple=True,
    type=click.Path(readable=False),
    metavar="PATH…",
    help="Read these files; - is standard input.",
)
@click.option("--format", type=click.Choice(FORMATS), default="tree", show_default=True)
@click.option(
    "--input",
    type=click.Choice(INPUTS),
    default="auto",
    help="By default a file's name and content decide. lines: a sentence a line; conllu: its tokens.",
)
@click.option("--column", "--key", metavar="NAME", help="The CSV column or JSON key with the text.  [default: text]")
@click.option("--id-column", "--id-key", metavar="NAME", help="The one with the record's id.  [default: id]")
@click.option(
    "--keep",
    multiple=True,
    metavar="WHAT",
    callback=lambda _, __, values: [name.strip() for value in values for name in value.split(",")],
    help=f"Keep what CoNLL-U input gives, and parse the rest. Any of: {','.join(KEEPABLE)}.",
)
@click.option("--stop-after", type=click.Choice(PHASES), help="The last stage to run.")
@common.rules_only_option
@common.dictionary_option
@common.without_option
@click.option("--agenda", type=click.Choice(ORDERS), default="depth", show_default=True)
@click.option("--seed", type=int, default=0, help="For --agenda random.")
@click.option("--best", type=click.IntRange(1), metavar="N", help="Unpack the N best derivations of the chart.")
@click.option("--beam-count", type=click.IntRange(1), metavar="N", help="Use only the N best edges over a span.")
@click.option("--beam-width", type=click.FloatRange(0), metavar="W", help="Use only edges within W of a span's best.")
@click.option("--statistics", is_flag=True, help="Add times, edge and task counts, and the grammar's version.")
@click.option("--confidence", is_flag=True, help="Give the confidence of each arc in CoNLL-U and in the tree too.")
@common.encoding_option
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, readable=False),
    metavar="FILE",
    help="Write to a file, which is replaced only when all is done.",
)
@click.option("--jobs", "-j", type=click.IntRange(1, 1024), default=1, metavar="N", help="Use N processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Use the workers of a Dask cluster.")
@click.option("--resume", type=click.Path(file_okay=False), metavar="FOLDER", help="Keep and reuse finished work here.")
def command(
    text: tuple[str, ...], grammar: str, files: tuple[str, ...], format: str, input: str, stop_after: str | None,
    best: int | None, beam_count: int | None, beam_width: float | None, encoding: str | None, output: str | None,
    jobs: int, scheduler: str | None, resume: str | None, confidence: bool, **settings: Any,
) -> None:  # fmt: skip
    """Parse TEXT, files or standard input."""
    if scheduler and jobs > 1:
        raise click.UsageError("--jobs is for this machine and --scheduler for a cluster: give one of them")
    if input not in ("auto", "csv", "jsonl") and (settings["column"] or settings["id_column"]):
        raise click.UsageError(f"--column and --id-column are for CSV and JSON Lines, not for --input {input}")
    if input == "auto" and text and not files and not settings["column"]:
        input = "text"  # an argument is what it says, however much it looks like markup
    manifest = read_manifest(grammar, encoding=code_page(encoding))
    if best is None and format == "tree" and "label" in manifest:
        best = _TREES_SHOWN
    if beam_count is not None or beam_width is not None:
        settings["beam"] = Beam(beam_count or Beam.count, Beam.width if beam_width is None else beam_width)
    settings |= {"networks": format != "conllu", "readings": format == "conllu"}
    output = None if output == "-" else output
    looks = (False, Job.width) if output else (common.uses_colour(), common.terminal_width())
    job = Job(manifest, Settings(best=best or 0, **settings), format, input, stop_after, *looks, confidence=confidence)
    spread: dict[str, Any] = {"jobs": jobs, "scheduler": scheduler, "resume": resume}
    with _inputs(job, text, files, encoding, output) as inputs:
        if output:
            write_corpus(job, inputs, output, **spread)
        else:
            _print(parse_corpus(job, inputs, **spread))


def _inputs(
    job: Job, text: tuple[str, ...], names: tuple[str, ...], encoding: str | None, output: str | None
) -> AbstractContextManager[Iterable[Input]]:
    if text and not names:
        return nullcontext([Input("<argument>", [common.argument_text(text)])])
    files = Files([*names, *text] or ["-"], encoding)  # `--file a b` names two files
    refuse_output(job, files, output)
    # A bar would get in the way of results on the terminal, and of someone who is typing the input.
    is_typed = files.size is None and os.isatty(0)
    if not os.isatty(2) or (not output and os.isatty(1)) or is_typed:
        return nullcontext(files)
    from ucp.tools.corpus.progress import showing_progress

    return showing_progress(files)


def _print(pieces: Generator[str, None, None]) -> None:
    with closing(pieces):
        try:
            for piece in pieces:
                sys.stdout.write(piece)
                sys.stdout.flush()
        except BrokenPipeError:
            common.stop_writing()
