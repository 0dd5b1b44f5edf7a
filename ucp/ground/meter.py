"""Running work on sentences: a failure stays with its sentence, and the cost is booked to it."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from ucp.ground.results import Sentence, Statistics
from ucp.ground.setup import Setup


class Meter:
    """`count` gives the edges and tasks of all charts so far."""

    def __init__(self, setup: Setup, count: Callable[[], tuple[int, int]]) -> None:
        self._manifest = setup.manifest
        self._is_on = setup.settings.statistics
        self._count = count

    def making(self, sentences: Iterable[Sentence], name: str) -> Iterator[Sentence]:
        """The sentences, each with what it cost to make."""
        before = self._reading()
        for sentence in sentences:
            if self._is_on:
                sentence.statistics = Statistics(self._manifest.grammar_name, self._manifest.text("version", ""))
                self._book(sentence, name, before)
            yield sentence
            before = self._reading()

    def each(self, name: str, sentences: Iterable[Sentence], work: Callable[[Sentence], object]) -> None:
        for sentence in sentences:
            if sentence.status == "edge-limit":
                continue
            before = self._reading()
            try:
                work(sentence)
            except (RecursionError, MemoryError):  # one sentence must not stop a corpus
                sentence.status, sentence.words, sentence.trees, sentence.network = "edge-limit", None, None, None
                sentence.networks = None
                sentence.warnings.append(f"the stage '{name}' ran out of memory or nested too deeply")
            self._book(sentence, name, before)

    @contextmanager
    def together(self, name: str, sentences: Sequence[Sentence]) -> Iterator[None]:
        """For work on a whole batch, whose time its sentences share."""
        began = time.process_time()
        yield
        for sentence in sentences:
            if sentence.statistics is not None:
                _add(sentence.statistics, name, (time.process_time() - began) / len(sentences))

    def _reading(self) -> tuple[float, int, int]:
        return (time.process_time(), *self._count()) if self._is_on else (0.0, 0, 0)

    def _book(self, sentence: Sentence, name: str, before: tuple[float, int, int]) -> None:
        if (statistics := sentence.statistics) is not None:
            now = self._reading()
            _add(statistics, name, now[0] - before[0])
            statistics.edges += now[1] - before[1]
            statistics.tasks += now[2] - before[2]


def _add(statistics: Statistics, name: str, seconds: float) -> None:
    statistics.seconds[name] = statistics.seconds.get(name, 0.0) + seconds
