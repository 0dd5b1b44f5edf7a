"""What the page's calls work on."""

from __future__ import annotations

import contextlib
from functools import lru_cache

from formalism.diagnostics import UcpError
from ucp.ground.results import Sentence
from ucp.textio.parser import Parser
from ucp.tools.editing.guard import FileGuard
from ucp.tools.mending import Mending
from ucp.tools.reviewing import Review
from ucp.tools.stepping.explanation import Explanation
from ucp.tools.stepping.run import sentences_in
from ucp.tools.stepping.session import Session

LARGEST_REQUEST = 8 << 20


class Desk:
    """`text` is what the page starts with."""

    def __init__(self, session: Session, text: str = "") -> None:
        self.session, self.workspace, self.text = session, session.workspace, text
        with contextlib.suppress(UcpError):  # a folder that cannot take changes matters only at the first change
            self.workspace.resume()
        self.guard = FileGuard(self.workspace)
        self.review: Review | None = None
        self.mending: tuple[int, Parser, Mending] | None = None
        """The last that was found: its number, and the grammar that it is for."""
        self._parsed, self._explained = lru_cache(1)(Parser.parse), lru_cache(1)(_explained)

    @property
    def parser(self) -> Parser:
        return self.workspace.parser

    def sentences(self, text: str) -> list[Sentence]:
        return [each for each in self._parsed(self.parser, text) if each.text]

    def sentence(self, text: str, start: int) -> Sentence:
        return _at(self.sentences(text), start)

    def explanation(self, text: str, start: int) -> Explanation:
        return self._explained(self.parser, text, start)


def _explained(parser: Parser, text: str, start: int) -> Explanation:
    return Explanation(parser, text, _at(sentences_in(parser, text), start))


def _at(sentences: list[Sentence], start: int) -> Sentence:
    for sentence in sentences:
        if sentence.start == start:
            return sentence
    raise UcpError("no sentence starts there any longer: parse the text again")
