"""The one thread that uses the parser. What it is doing can be broken off, as by Ctrl-C in the REPL."""

from __future__ import annotations

import contextlib
import ctypes
import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import Any


class Cancelled(BaseException):
    """Not an `Exception`, so that nothing on the way out takes it for a fault."""


@dataclass(eq=False)
class Job:
    work: Callable[[], Any]
    can_stop: bool
    future: Future[Any] = field(default_factory=Future)
    """Its result is None if it was cancelled."""
    is_cancelled: bool = False


class Worker:
    def __init__(self) -> None:
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._lock = threading.Lock()
        self._stoppable: Job | None = None
        self._thread = threading.Thread(target=self._serve, name="ucp-worker", daemon=True)
        self._thread.start()

    def submit(self, work: Callable[[], Any], can_stop: bool) -> Job:
        self._jobs.put(job := Job(work, can_stop))
        return job

    def cancel(self, job: Job) -> None:
        with self._lock:
            job.is_cancelled = job.can_stop
            if self._stoppable is job:
                self._stoppable = None
                # The parser has no place at which it could be asked to stop, and one would slow every parse.
                thread = ctypes.c_ulong(self._thread.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Cancelled))

    def close(self) -> None:
        """Break off what can be, and wait for the rest, such as a save."""
        if job := self._stoppable:
            self.cancel(job)
        self._jobs.put(None)
        self._thread.join(timeout=10)

    def _serve(self) -> None:
        while job := self._jobs.get():
            if job.future.set_running_or_notify_cancel():
                try:
                    job.future.set_result(self._result(job))
                except Exception as error:
                    job.future.set_exception(error)

    def _result(self, job: Job) -> Any:
        with contextlib.suppress(Cancelled):
            try:
                with self._lock:
                    self._stoppable = job if job.can_stop else None
                return None if job.is_cancelled else job.work()
            finally:
                with self._lock:
                    self._stoppable = None
                _let_it_arrive()
        return None


def _let_it_arrive() -> None:
    """Python raises a cancellation that is on its way at the next call of a function, at the latest."""
