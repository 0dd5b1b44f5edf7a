"""CoNLL-U, whose sentences and tokens are kept."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ucp.ground.lines import lines_of
from ucp.ground.results import Sentence
from ucp.ground.stage import FirstStage
from ucp.textio.treebank import read_sentences


def read(stage: FirstStage, pieces: Iterable[str], name: str, start: int) -> Iterator[Sentence]:
    lines = (line.text for line in lines_of(pieces))
    for given in read_sentences(lines, name, arcs="arcs" in stage.setup.settings.keep):
        sentence = stage.from_tokens(given.forms, given.spaces_after, start)
        sentence.given, sentence.starts_paragraph = given, given.starts_paragraph
        start += len(sentence.text) + 1
        yield sentence
