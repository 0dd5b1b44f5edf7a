"""Hands blocks to workers, and puts their results back in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from pathlib import Path

from formalism.diagnostics import InputError, UcpError
from ucp.textio.inputs import PASSAGE_KINDS
from ucp.textio.inputs.detection import chosen_kind
from ucp.textio.inputs.passage import passages_in
from ucp.tools.corpus import blocks
from ucp.tools.corpus.blocks import Block
from ucp.tools.corpus.job import Document, Input, Job, Output
from ucp.tools.corpus.pools import Pool, ProcessPool
from ucp.tools.corpus.worker import Result, job_to_json, task_to_json

_QUEUED = 3
"""Blocks for each worker: enough that one slow block leaves none idle, and few enough for flat memory."""


def parallel_sentences(
    job: Job, inputs: Iterable[Input], jobs: int, scheduler: str | None, resume: Path | None, block_words: int
) -> Generator[Output, None, None]:
    with closing(_pool(job_to_json(job), jobs, scheduler, resume)) as pool:
        seam = None
        for block, wait in _submitted(pool, _blocks(job, inputs, block_words)):
            if isinstance(block, Document):
                yield block
                continue
            result = Result.from_json(wait())
            if block.first and result.entry != seam and not result.fault:
                result = Result.from_json(pool.submit(task_to_json(block, seam))())
            if result.fault:
                raise UcpError(result.fault)
            yield from result.sentences
            seam = result.exit


def _pool(job: str, jobs: int, scheduler: str | None, resume: Path | None) -> Pool:
    if resume:
        resume.mkdir(parents=True, exist_ok=True)
    pool: Pool
    if scheduler:
        from ucp.tools.corpus.cluster import ClusterPool

        pool = ClusterPool(job, scheduler)
    else:
        pool = ProcessPool(job, jobs)
    if resume:
        from ucp.tools.corpus.journal import JournalledPool

        pool = JournalledPool(pool, job, resume)
    return pool


def _submitted(pool: Pool, coming: Iterator[Block | Document]) -> Iterator[tuple[Block | Document, Callable[[], str]]]:
    running: deque[tuple[Block | Document, Callable[[], str]]] = deque()
    try:
        for block in coming:
            running.append((block, pool.submit(task_to_json(block)) if isinstance(block, Block) else str))
            while len(running) > _QUEUED * pool.size:
                yield running.popleft()
    except InputError:
        yield from running  # what came before the fault is not lost
        raise
    yield from running


def _blocks(job: Job, inputs: Iterable[Input], size: int) -> Iterator[Block | Document]:
    yield Block("")  # so that a faulty grammar is reported even if there is no input
    for each in inputs:
        if isinstance(each, Document):
            yield each
        kind, pieces = chosen_kind(job.input, each.pieces, each.name, job.settings)
        read_as = blocks.PASSAGES if kind in PASSAGE_KINDS else kind
        yield from (block._replace(kind=read_as) for block in _cut(job, kind, pieces, each.name, size))


def _cut(job: Job, kind: str, pieces: Iterable[str], name: str, size: int) -> Iterator[Block]:
    if kind in PASSAGE_KINDS:
        return blocks.passage_blocks(passages_in(kind, pieces, name, job.settings), size)
    if kind == "conllu":
        return blocks.conllu_blocks(pieces, size, name, "arcs" in job.settings.keep)
    if kind == "lattice":
        return blocks.lattice_blocks(pieces, size, name)
    if kind == "text" and "text" in job.manifest:
        words = job.manifest.section("words")
        ignored = words.text("ignore", "") if words else ""
        return blocks.running_blocks(pieces, size, job.manifest.limits.sentence, ignored)
    return blocks.line_blocks(pieces, size)
