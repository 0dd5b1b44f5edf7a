"""Tokens of the CAP notation."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sly

from formalism.parsing import stray

KEYWORDS = {
    word: word.upper().replace("-", "_")
    for word in (
        "rule", "lhs", "conditions", "rhs", "assignments", "end", "scout", "use", "params", "options", "mission",
        "expectations", "left-context", "scope", "first", "optional", "mid", "last", "right-context", "subproblems",
        "solve", "parameters", "goal", "of",
    )
}  # fmt: skip
"""Only in lower case, which leaves FIRST and END free to be names."""


_keyword_tokens = set(KEYWORDS.values())  # in the class body, sly takes any name in capitals for a token


class CapLexer(sly.Lexer):
    """In a name, `+`, `-`, `.` and `=>` may stand between letters: `DET+N=>NP`."""

    tokens = {"NAME", "STRING", "ELLIPSIS", *_keyword_tokens}
    literals = set("()<>,+:")
    ignore = " \t\n\r\f\u00a0\u202f\ufeff"
    ignore_comment = r"\#.*"

    STRING = r'"[^"\n]+"'
    ELLIPSIS = r"\.\.\.|…"

    @_(r"-?\w(?:[\w\u0300-\u036f]|(?:[-+.]|=>)(?=\w))*'?")
    def NAME(self, token: Any) -> Any:
        token.type = KEYWORDS.get(token.value, "NAME")
        return token

    def error(self, token: Any) -> Any:
        return stray(self, token)


def tokenize(text: str) -> Iterator[Any]:
    """The tokens of a file. On the two sides of a rule a `+` always joins arcs, also with no space around it."""
    in_side = False
    for token in CapLexer().tokenize(text):
        if token.value in KEYWORDS:
            in_side = token.type in ("LHS", "RHS")
        if in_side and token.type == "NAME" and "+" in token.value:
            for part in CapLexer().tokenize(token.value.replace("+", "\0")):
                part.index, part.end = part.index + token.index, part.end + token.index
                if part.value == "\0":
                    part.type = part.value = "+"
                yield part
        else:
            yield token
