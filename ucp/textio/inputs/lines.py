"""A sentence a line."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ucp.ground.results import Sentence
from ucp.ground.stage import FirstStage


def read(stage: FirstStage, pieces: Iterable[str], name: str, start: int) -> Iterator[Sentence]:
    return stage.from_lines(pieces, start)
