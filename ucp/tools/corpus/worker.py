"""Parses and renders one block. Jobs, tasks and results travel as JSON."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from formalism.diagnostics import GrammarError, UcpError
from ucp.ground.collector import collect_seldom
from ucp.ground.results import Sentence
from ucp.textio.formats import Context, Format
from ucp.textio.inputs.passage import Passage, sentences_in
from ucp.tools.corpus.blocks import PASSAGES, Block, Border
from ucp.tools.corpus.bundle import bundled, unbundled
from ucp.tools.corpus.job import Job, Note, notes_on
from ucp.tools.corpus.program import check_program, this_program
from ucp.tools.corpus.seams import BlockReading, Seam

_BATCH_WORDS = 4_000


class Result(NamedTuple):
    sentences: list[tuple[list[str], list[Note]]]
    """The output of each is divided where its number is to stand."""
    entry: Seam | None = None
    exit: Seam | None = None
    fault: str | None = None
    """What stopped the work."""

    @classmethod
    def from_json(cls, text: str) -> Result:
        sentences, entry, exit, fault = json.loads(text)
        return cls(sentences, entry and Seam(*entry), exit and Seam(*exit), fault)


def job_to_json(job: Job) -> str:
    options = [job.format, job.stop_after, job.colour, job.width, job.confidence]
    parts = {"version": this_program(), "grammar": bundled(job.manifest, job.settings), "options": options}
    return json.dumps(parts, default=lambda date: [[str(date)]])  # no key takes a date, nor this in its place


def task_to_json(block: Block, entry: Seam | None = None) -> str:
    return json.dumps([*block, entry])


def prepare_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    collect_seldom()
    sys.set_int_max_str_digits(0)


class Worker:
    """For one thread. It keeps its parser, and so its caches, from one block to the next."""

    def __init__(self, job: str) -> None:
        parts = json.loads(job)
        self._fault = None
        try:
            check_program(parts["version"])
            self._parser = unbundled(parts["grammar"])
            self._format, self._stop_after, self._colour, self._width, self._confidence = parts["options"]
        except UcpError as error:
            self._fault = _message(error)

    def run(self, task: str) -> str:
        """The task's `Result`."""
        if self._fault:
            return json.dumps(Result([], fault=self._fault))
        text, start, first, last, kind, entry = json.loads(task)
        parser, result = self._parser, Result([])
        try:
            if kind == "text" and "text" in parser.manifest:
                block = Block(text, start, first and Border(*first), last and Border(*last))
                reading = BlockReading(parser.reader, block, entry and Seam(*entry))
                result.sentences.extend(self._rendered(parser.timed(reading)))
                result = result._replace(entry=reading.entry, exit=reading.exit)
            elif kind == PASSAGES:
                passages = (Passage(*json.loads(line)) for line in text.splitlines())
                sentences = sentences_in(parser.pipeline.first(self._stop_after), passages)
                result.sentences.extend(self._rendered(parser.timed(sentences, self._stop_after)))
            else:
                sentences = parser.read([text], kind, self._stop_after, "<block>", start)
                result.sentences.extend(self._rendered(sentences))
        except UcpError as error:
            result = Result([], fault=_message(error))
        return json.dumps(result)

    def _rendered(self, sentences: Iterable[Sentence]) -> Iterator[tuple[list[str], list[Note]]]:
        # How many sentences came before is not known yet. A number that no text holds marks the place for it.
        mark = 1 << 128 | int.from_bytes(os.urandom(16))
        format, context = Format(self._format), Context(mark, self._colour, self._width, self._confidence)
        for batch in _batches(sentences):
            for sentence in self._parser.complete(batch, self._stop_after):
                yield format.render(sentence, context).split(str(mark)), notes_on(sentence, self._format)


def _batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    batch: list[Sentence] = []
    words = 0
    for sentence in sentences:
        batch.append(sentence)
        words += len(sentence.segments or ()) or _BATCH_WORDS
        if words >= _BATCH_WORDS:
            yield batch
            batch, words = [], 0
    yield batch


def _message(error: UcpError) -> str:
    return f"the grammar has faults\n{error}" if isinstance(error, GrammarError) else str(error)
