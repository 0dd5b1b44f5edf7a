"""Workers as processes on this machine."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Protocol

from formalism.diagnostics import UcpError
from ucp.tools.corpus.worker import Worker, prepare_process

_job = ""
_worker: Worker | None = None


class Pool(Protocol):
    @property
    def size(self) -> int:
        """How many tasks it can run at once."""

    def submit(self, task: str) -> Callable[[], str]:
        """Start a task. Calling what is returned waits for its result."""

    def close(self) -> None: ...


class ProcessPool:
    def __init__(self, job: str, size: int) -> None:
        self.size = size
        # Forking is unsafe in a program that has threads, as one with a progress bar has.
        context = multiprocessing.get_context("spawn")
        self._lifeline, self._held_end = context.Pipe(duplex=False)
        self._executor = ProcessPoolExecutor(size, context, _start, (job, self._lifeline))

    def submit(self, task: str) -> Callable[[], str]:
        with _reporting_loss(), _interrupts_held():
            future = self._executor.submit(_run, task)
        return _reporting_loss()(future.result)

    def close(self) -> None:
        self._held_end.close()
        self._executor.shutdown(cancel_futures=True)
        self._lifeline.close()


@contextmanager
def _reporting_loss() -> Iterator[None]:
    try:
        yield
    except (BrokenProcessPool, BrokenPipeError):
        raise UcpError("a worker process was stopped, perhaps for lack of memory; try fewer --jobs") from None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker that starts meanwhile inherits the mask, so that Ctrl-C cannot reach it while it imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(job: str, lifeline: Connection) -> None:
    global _job
    _job = job
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    prepare_process()
    threading.Thread(target=_end_with, args=(lifeline,), daemon=True).start()


def _end_with(lifeline: Connection) -> None:
    """End this worker as soon as the run ends, even if the main process was killed."""
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(0)


def _run(task: str) -> str:
    global _worker, _job
    if _worker is None:
        _worker, _job = Worker(_job), ""
    return _worker.run(task)
