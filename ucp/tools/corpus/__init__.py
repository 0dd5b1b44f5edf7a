"""Parsing whole corpora: in one process, in several, or on a cluster. See docs/corpora.md."""

from __future__ import annotations

import logging
import os
from collections.abc import Generator, Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from formalism.diagnostics import UcpError
from ucp.ground.files import replacing
from ucp.textio.formats import Context, Format
from ucp.textio.parser import Parser, check_choices
from ucp.tools.corpus.job import Document, Input, Job, Output, notes_on
from ucp.tools.corpus.sources import Files

__all__ = ["Files", "Input", "Job", "parse_corpus", "write_corpus"]

logger = logging.getLogger("ucp")


def parse_corpus(
    job: Job, inputs: Iterable[Input], *, jobs: int = 1, scheduler: str | None = None,
    resume: str | Path | None = None, block_words: int = 4_000,
) -> Generator[str, None, None]:  # fmt: skip
    """The output, a sentence at a time. It is the same whatever the keywords are. Warnings are logged."""
    if jobs < 1 or block_words < 1:
        raise UcpError("jobs and block_words must be at least 1")
    check_choices(job.input, job.stop_after)
    format = Format(job.format)
    if jobs == 1 and not scheduler and not resume:
        sentences = _in_this_process(job, inputs, format)
    else:
        from ucp.tools.corpus.parallel import parallel_sentences

        sentences = parallel_sentences(job, inputs, jobs, scheduler, Path(resume) if resume else None, block_words)
    header = format.header  # held back, so that a faulty grammar leaves no output
    number, document = 0, None
    with closing(sentences):
        for output in sentences:
            if isinstance(output, Document):
                document = output.name
                continue
            (parts, notes), number = output, number + 1
            for level, note in notes:
                logger.log(level, "sentence %d: %s", number, note)
            text = str(number).join(parts)
            if text and document is not None:
                text, document = format.open_document(document, text), None
            yield header + text
            header = ""
    yield header + format.footer


def write_corpus(job: Job, inputs: Iterable[Input], output: str | Path, **options: Any) -> None:
    """Write what `parse_corpus` gives. The file is replaced only when all of it is there."""
    refuse_output(job, inputs, output)
    with replacing(output) as stream, closing(parse_corpus(job, inputs, **options)) as pieces:
        for piece in pieces:
            stream.write(piece.encode(errors="backslashreplace"))


def refuse_output(job: Job, inputs: Iterable[Input], output: str | Path | None) -> None:
    """Raise if the output is a file that the run reads: a text, or a part of the grammar."""
    others: list[Path] = []
    if output and os.path.isfile(output):  # noqa: PTH113 (pathlib raises on a name that is too long)
        from ucp.tools.corpus.bundle import grammar_files

        others = grammar_files(job.manifest, job.settings)
    (inputs if isinstance(inputs, Files) else Files([])).refuse_output(output, others)


def _in_this_process(job: Job, inputs: Iterable[Input], format: Format) -> Generator[Output, None, None]:
    parser = Parser(job.manifest, job.settings)
    number = 0
    for each in inputs:
        if isinstance(each, Document):
            yield each
        for sentence in parser.stream(each.pieces, input=job.input, stop_after=job.stop_after, name=each.name):
            number += 1
            yield (
                [format.render(sentence, Context(number, job.colour, job.width, job.confidence))],
                notes_on(sentence, job.format),
            )
