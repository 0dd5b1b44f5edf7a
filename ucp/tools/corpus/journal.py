"""Keeps the results of finished blocks, so that a run can be resumed."""

from __future__ import annotations

import gzip
import logging
import zlib
from collections.abc import Callable
from pathlib import Path

from ucp.ground.cache import digest
from ucp.ground.files import replacing
from ucp.tools.corpus.pools import Pool
from ucp.tools.corpus.program import own_operators
from ucp.tools.corpus.worker import Result

logger = logging.getLogger("ucp")


class JournalledPool:
    """A result is filed under all that it depends on: the program, the grammar, the options and the block."""

    def __init__(self, pool: Pool, job: str, folder: Path) -> None:
        self._pool = pool
        self._folder = folder
        self._key = digest([job, *own_operators()])
        self._reused = 0

    @property
    def size(self) -> int:
        return self._pool.size

    def submit(self, task: str) -> Callable[[], str]:
        path = self._folder / f"{digest([self._key, task])}.json.gz"
        try:
            if kept := gzip.decompress(path.read_bytes()).decode():
                self._reused += 1
                return lambda: kept
        except (OSError, EOFError, zlib.error):
            pass  # missing or damaged: the block is parsed again
        wait = self._pool.submit(task)

        def result() -> str:
            text = wait()
            if Result.from_json(text).fault is None:
                with replacing(path) as stream:
                    stream.write(gzip.compress(text.encode(), 1))
            return text

        return result

    def close(self) -> None:
        self._pool.close()
        if self._reused:
            logger.info("blocks taken from %s: %d", self._folder, self._reused)
