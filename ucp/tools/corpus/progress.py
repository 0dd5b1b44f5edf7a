"""The progress bar."""

from __future__ import annotations

import logging
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rich import progress
from rich.console import Console

from ucp.tools.corpus.job import Input
from ucp.tools.corpus.sources import Files


@contextmanager
def showing_progress(files: Files) -> Iterator[Iterable[Input]]:
    """The inputs. A bar on standard error shows how much of them has been read, and is gone afterwards."""
    columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.DownloadColumn())
    clocks = (progress.TimeElapsedColumn(), progress.TimeRemainingColumn())
    console = Console(stderr=True)
    bar = progress.Progress(
        *columns, *clocks, console=console, transient=True, redirect_stdout=False, refresh_per_second=4
    )
    task = bar.add_task("", total=files.size)

    def counted(pieces: Iterable[str]) -> Iterator[str]:
        for piece in pieces:
            yield piece
            bar.update(task, completed=files.bytes_read)

    handlers = [
        handler
        for handler in logging.getLogger("ucp").handlers
        if isinstance(handler, logging.StreamHandler) and handler.stream is sys.stderr
    ]
    try:
        with bar:
            for handler in handlers:
                handler.setStream(sys.stderr)  # which now prints above the bar
            yield (each._replace(pieces=counted(each.pieces)) for each in files)
    finally:
        for handler in handlers:
            handler.setStream(sys.stderr)
