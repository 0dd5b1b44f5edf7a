"""Workers on an existing Dask cluster."""

from __future__ import annotations

import logging
import threading
import warnings
import zlib
from collections.abc import Callable
from concurrent.futures import CancelledError

from formalism.diagnostics import UcpError
from ucp.tools.corpus.worker import Worker, prepare_process

_SECONDS_TO_CONNECT = 10
_this_thread = threading.local()
logger = logging.getLogger("ucp")
_client_logger = logging.getLogger("distributed.client")


class ClusterPool:
    """The scheduler gives the blocks of a worker that is lost to the others."""

    def __init__(self, job: str, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise UcpError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
        self._address = address
        try:
            self._client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise UcpError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        _client_logger.addFilter(_has_no_traceback)
        self._size = self._threads()
        if not self._size:
            logger.warning("the scheduler at %s has no workers yet; waiting for one", address)
        # A task, and not scattered data: the scheduler can then make it again if its holders are lost.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._job = self._client.submit(bytes, zlib.compress(job.encode(), 1), pure=False)

    @property
    def size(self) -> int:
        return max(1, self._size)

    def submit(self, task: str) -> Callable[[], str]:
        try:
            self._size = self._threads()
            future = self._client.submit(_guarded_run(), str(self._job.key), self._job, task.encode(), pure=False)
        except Exception as error:
            raise self._failure(error) from error

        def result() -> str:
            try:
                return str(future.result())
            except (Exception, CancelledError) as error:
                raise self._failure(error) from error

        return result

    def close(self) -> None:
        self._client.close()
        _client_logger.removeFilter(_has_no_traceback)

    def _threads(self) -> int:
        return int(sum(self._client.nthreads().values()))

    def _failure(self, error: BaseException) -> UcpError:
        return UcpError(
            f"the cluster at {self._address} failed: {type(error).__name__}: {error}\n"
            "Every worker needs this release of ucp. With --resume a run can go on later."
        )


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs one for each attempt to reach a scheduler that is gone. The pool reports the loss itself."""
    return not record.exc_info


def _guarded_run() -> Callable[[str, bytes, bytes], str]:
    """A local function travels as code. One that travels by name hangs the run if a worker cannot import it."""

    def run(key: str, job: bytes, task: bytes) -> str:
        try:
            from ucp.tools.corpus.cluster import _run
        except ImportError as error:
            raise RuntimeError(f"a worker lacks this release of uppsala-chart-processor ({error})") from None
        return _run(key, job, task)

    return run


def _run(key: str, job: bytes, task: bytes) -> str:
    if getattr(_this_thread, "key", None) != key:
        prepare_process()
        _this_thread.worker, _this_thread.key = Worker(zlib.decompress(job).decode()), key
    worker: Worker = _this_thread.worker
    return worker.run(task.decode())
