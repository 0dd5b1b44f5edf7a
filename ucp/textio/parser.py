"""The parser: it reads some kind of input, and takes its sentences through the pipeline."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from formalism.diagnostics import UcpError
from ucp.ground.lattice import Lattice
from ucp.ground.manifest import Manifest, read_manifest
from ucp.ground.results import Sentence, Sentences
from ucp.ground.scores import Scorer
from ucp.ground.settings import PHASES, Settings
from ucp.pipeline.handles import StageHandles
from ucp.pipeline.pipeline import Pipeline
from ucp.textio.inputs import INPUTS, PASSAGE_KINDS
from ucp.textio.inputs.detection import chosen_kind
from ucp.textio.inputs.passage import passages_in, sentences_in
from ucp.textio.keeping import check_keep, require_given, restore_given

_BATCH_WORDS = 2_600
_NEAR_END = 600
"""This close to the end of what has arrived, in characters, the next sentence may have to be waited for."""
_last_unpickled = threading.local()


def load(grammar: str | Path, **settings: Any) -> Parser:
    """A parser for a bundled grammar's name or a grammar's folder. The keywords are the fields of `Settings`."""
    return Parser(read_manifest(grammar), Settings(**settings))


class Parser(StageHandles):
    """Made by `ucp.load`. It keeps caches, so it is for one thread at a time."""

    def __init__(self, manifest: Manifest, settings: Settings) -> None:
        check_keep(settings.keep)
        self.manifest = manifest
        self.settings = settings
        self.pipeline = Pipeline(manifest, settings)
        self.setup, self.grammar = self.pipeline.setup, self.pipeline.engine.grammar
        self.hands_words_on = self.pipeline.first().hands_words_on
        """If not, each input is parsed in one chart."""
        self._identity = os.urandom(16)

    def __reduce__(self) -> tuple[Callable[..., Parser], tuple[Manifest, Settings, bytes]]:
        """The other process loads the grammar's files itself."""
        return _unpickled, (self.manifest, self.settings, self._identity)

    @property
    def scorer(self) -> Scorer | None:
        return self.setup.scorer

    @property
    def rule_names(self) -> list[str]:
        return self.pipeline.rule_names

    def parse(self, text: str, *, input: str = "text", stop_after: str | None = None) -> list[Sentence]:
        """The sentences of a text. `input` and `stop_after` are as on the command line."""
        return Sentences(self.stream([text], input=input, stop_after=stop_after))

    def stream(
        self, pieces: Iterable[str], *, input: str = "text", stop_after: str | None = None, name: str = "<input>"
    ) -> Iterator[Sentence]:
        """Parse text as it arrives: `pieces` may be an open file. `name` is for error messages."""
        check_choices(input, stop_after)
        input, pieces = chosen_kind(input, [pieces] if isinstance(pieces, str) else pieces, name, self.settings)
        arrived = 0

        def counted() -> Iterator[str]:
            nonlocal arrived
            for piece in pieces:
                arrived += len(piece)
                yield piece

        # The scorer is much faster on many sentences at once, but none may wait for input that is slow to come.
        batch: list[Sentence] = []
        words = 0
        try:
            for sentence in self.read(counted(), input, stop_after, name):
                batch.append(sentence)
                words += len(sentence.segments or ()) or _BATCH_WORDS
                near_end = input in ("text", "lines") and arrived - sentence.start - len(sentence.text) < _NEAR_END
                if words >= _BATCH_WORDS or near_end:
                    ready, batch, words = batch, [], 0
                    yield from self.complete(ready, stop_after)
        except UcpError:
            yield from self.complete(batch, stop_after)  # what came before the fault is not lost
            raise
        yield from self.complete(batch, stop_after)

    def parse_lattice(self, lattice: Lattice, *, stop_after: str | None = None) -> Sentence:
        check_choices("lattice", stop_after)
        first = self.pipeline.first(stop_after)
        return self.complete(list(self.timed(map(first.from_lattice, [lattice]), stop_after)), stop_after)[0]

    def read(
        self, pieces: Iterable[str], input: str, stop_after: str | None, name: str, start: int = 0
    ) -> Iterator[Sentence]:
        """The sentences after the first stage. `start` is the offset of the first."""
        first = self.pipeline.first(stop_after)
        if input in PASSAGE_KINDS:
            return self.timed(sentences_in(first, passages_in(input, pieces, name, self.settings)), stop_after)
        return self.timed(import_module(f"ucp.textio.inputs.{input}").read(first, pieces, name, start), stop_after)

    def timed(self, sentences: Iterable[Sentence], stop_after: str | None = None) -> Iterator[Sentence]:
        """Sentences from the first stage, with their statistics if those are wanted."""
        return self.pipeline.meter.making(sentences, self.pipeline.first(stop_after).name)

    def complete(self, sentences: list[Sentence], stop_after: str | None = None) -> list[Sentence]:
        """Run the stages after the first on sentences that have their segments."""
        keep = self.settings.keep
        for sentence in sentences if keep else ():
            require_given(sentence, keep)
        self.pipeline.complete(sentences, stop_after)
        for sentence in sentences if keep else ():
            restore_given(sentence, keep)
        return sentences


def _unpickled(manifest: Manifest, settings: Settings, identity: bytes) -> Parser:
    """A pool sends the parser with every task. Its workers load it once, and so keep their caches."""
    from multiprocessing import parent_process

    if parent_process() is None:
        return Parser(manifest, settings)
    if getattr(_last_unpickled, "identity", None) != identity:
        _last_unpickled.parser, _last_unpickled.identity = Parser(manifest, settings), identity
    parser: Parser = _last_unpickled.parser
    return parser


def check_choices(input: str, stop_after: str | None) -> None:
    for value, choices, what in (input, INPUTS, "kind of input"), (stop_after or PHASES[-1], PHASES, "stage"):
        if value not in choices:
            raise UcpError(f"unknown {what} '{value}': choose one of {', '.join(choices)}")
