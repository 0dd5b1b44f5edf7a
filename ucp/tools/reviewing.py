"""A corpus to go through, the least confident sentences first."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ucp.ground.results import FALLBACK, Sentence
from ucp.textio.inputs.detection import chosen_kind
from ucp.textio.parser import Parser

_BATCH = 40


class Review:
    """It is parsed a batch at a time, so that other work can go on between, and a break loses only one batch."""

    def __init__(self, parser: Parser, text: str, name: str, input: str = "auto") -> None:
        self.text, self.name = text, name
        self.input = chosen_kind(input, [text], name, parser.settings)[0]
        self.restart(parser)

    def restart(self, parser: Parser) -> None:
        self.parser = parser
        self.sentences: list[Sentence] = []
        """Those parsed so far, in the order of the text."""
        self.is_done = False
        self._rest: Iterator[Sentence] | None = None

    def advance(self) -> None:
        """Parse the next batch."""
        rest, self._rest = self._rest, None  # a reader that was broken off is never used again
        rest = rest or islice(self.parser.read([self.text], self.input, None, self.name), len(self.sentences), None)
        batch = self.parser.complete(list(islice(rest, _BATCH)))
        self.sentences, self._rest, self.is_done = self.sentences + batch, rest, len(batch) < _BATCH

    def by_doubt(self) -> list[tuple[int, Sentence]]:
        """With their numbers in the text."""
        numbered = ((number, each) for number, each in enumerate(self.sentences, 1) if each.text)
        return sorted(numbered, key=lambda pair: _sureness(pair[1]))


def _sureness(sentence: Sentence) -> tuple[bool, float, float, int]:
    """Where the grammar gives no confidence: the share of arcs that no rule built, and then the number of parses."""
    words = sentence.words or []
    loose = sum(word.rule == FALLBACK for word in words) / max(len(words), 1)
    confidence = 1.0 if sentence.confidence is None else sentence.confidence
    return sentence.status in ("ok", "partial"), confidence, -loose, -(sentence.count or len(sentence.trees or ()))
