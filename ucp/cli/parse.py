"""`ucp parse`"""

from __future__ import annotations

import itertools
import logging
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from formalism.decoding import read_file, read_pieces
from ucp.chart.options import ORDERS, Beam
from ucp.cli import common, stop_writing
from ucp.formats import FORMATS, rendered
from ucp.formats.terminal import harmless
from ucp.manifest import read_manifest
from ucp.pipeline import INPUTS, STAGES, Parser, Settings
from ucp.results import Sentence

_TREES_SHOWN = 10
_EXAMPLES = """\b
Examples:
  ucp parse --grammar english "The robot moves the box in the room"
  ucp parse --grammar swedish --format conllu < text.txt
  ucp parse --grammar swedish --rules-only --stop-after ld --file text.txt
"""
logger = logging.getLogger("ucp")


@click.command("parse", epilog=_EXAMPLES)
@click.argument("text", nargs=-1)
@common.grammar_option
@click.option("--file", "files", multiple=True, metavar="PATH…", help="Read these files; - is standard input.")
@click.option("--format", type=click.Choice(FORMATS), default="tree", show_default=True)
@click.option(
    "--input", type=click.Choice(INPUTS), default="text", help="lines: a sentence a line; conllu: its tokens."
)
@click.option("--stop-after", type=click.Choice(STAGES), help="The last stage to run.")
@common.rules_only_option
@common.dictionary_option
@common.without_option
@click.option("--agenda", type=click.Choice(ORDERS), default="depth", show_default=True)
@click.option("--seed", type=int, default=0, help="For --agenda random.")
@click.option("--best", type=click.IntRange(1), metavar="N", help="Unpack the N best derivations of the chart.")
@click.option("--beam-count", type=click.IntRange(1), metavar="N", help="Use only the N best edges over a span.")
@click.option("--beam-width", type=click.FloatRange(0), metavar="W", help="Use only edges within W of a span's best.")
@click.option("--statistics", is_flag=True, help="Add times, edge and task counts, and the grammar's version.")
@common.encoding_option
def command(
    text: tuple[str, ...], grammar: str, files: tuple[str, ...], format: str, input: str, stop_after: str | None,
    best: int | None, beam_count: int | None, beam_width: float | None, encoding: str | None, **settings: Any,
) -> None:  # fmt: skip
    """Parse TEXT, files or standard input."""
    manifest = read_manifest(grammar)
    if best is None and format == "tree" and "label" in manifest:
        best = _TREES_SHOWN
    if beam_count is not None or beam_width is not None:
        settings["beam"] = Beam(beam_count or Beam.count, Beam.width if beam_width is None else beam_width)
    parser = Parser(manifest, Settings(best=best or 0, networks=format != "conllu", **settings))
    sentences = itertools.chain.from_iterable(
        parser.stream(pieces, input=input, stop_after=stop_after, name=name)
        for name, pieces in _inputs(text, files, encoding)
    )
    try:
        for piece in rendered(_reporting(sentences, format), format, common.uses_colour(), common.terminal_width()):
            sys.stdout.write(piece)
            sys.stdout.flush()
    except BrokenPipeError:
        stop_writing()


def _inputs(text: tuple[str, ...], files: tuple[str, ...], encoding: str | None) -> Iterator[tuple[str, Iterable[str]]]:
    if text and not files:
        yield "<argument>", [common.argument_text(text)]
        return
    for name in [*files, *text] or ["-"]:  # `--file a b` names two files
        if name == "-":
            yield "<stdin>", read_pieces(sys.stdin.buffer, "<stdin>", encoding)
        else:
            yield name, read_file(Path(name), encoding)


def _reporting(sentences: Iterable[Sentence], format: str) -> Iterator[Sentence]:
    for number, sentence in enumerate(sentences, 1):
        if format != "tree" or sentence.status == "ok":
            for warning in sentence.warnings:
                logger.warning("sentence %d: %s", number, harmless(warning))
        if format == "tree" and sentence.parses and len(sentence.parses) < (sentence.count or 0):
            logger.info(
                "sentence %d: %d of %d trees; --best N shows more", number, len(sentence.parses), sentence.count
            )
        yield sentence
