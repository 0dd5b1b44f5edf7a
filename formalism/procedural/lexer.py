"""Tokens of the UCP formalism."""

from __future__ import annotations

import re
import unicodedata
from itertools import groupby
from typing import Any

import sly

from formalism.parsing import stray
from formalism.procedural.spelling import INSIDE_WORDS, is_mark


def _as_ranges(points: list[int]) -> str:
    """The inside of a character class. Listed one by one, the rarer marks would slow every match."""
    runs = ([point for _, point in run] for _, run in groupby(enumerate(points), lambda pair: pair[1] - pair[0]))
    return "".join(f"{chr(run[0])}-{chr(run[-1])}" for run in runs)


MARKS = _as_ranges([point for point in range(0x300, 0x1F000) if is_mark(chr(point))])
WORD_PATTERN = _WORD = rf"[\w.+\-{INSIDE_WORDS}{MARKS}]+"
"""A name, or a key or atom that needs no quotes."""
_STRING = r'"(?:[^"\\\n]|\\.)*"'
_KEYWORDS = {"not": "NOT", "if": "IF", "then": "THEN", "else": "ELSE"}
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}


class ProceduralLexer(sly.Lexer):
    tokens = {
        "SPLIT_KEY", "WORD", "STRING", "ATOM", "PARAMETER", "VARIABLE", "UNIFY", "BOTH", "OTHERWISE",
        "NOT", "IF", "THEN", "ELSE",
    }  # fmt: skip
    literals = set("<>&*{}[](),;:=/")
    ignore = " \t\n\r\f\u00a0\u202f\ufeff"
    ignore_comment = r"\#.*"

    SPLIT_KEY = rf"{_WORD}\|(?:{_WORD})?"
    STRING = _STRING
    ATOM = rf"'(?:{_WORD}|{_STRING})"
    PARAMETER = rf"\${_WORD}"
    VARIABLE = rf"\?{_WORD}"
    UNIFY = r":=:|::=|:="
    OTHERWISE = r"(?i::otherwise)\("
    BOTH = r"//"

    @_(_WORD)
    def WORD(self, token: Any) -> Any:
        token.type = _KEYWORDS.get(token.value.lower(), "WORD")
        return token

    def error(self, token: Any) -> Any:
        return stray(self, token)


def unquote(text: str) -> str:
    """The atom that a word, a quoted word or a string spells."""
    text = text.removeprefix("'")
    if not text.startswith('"'):
        return text
    return unicodedata.normalize("NFC", re.sub(r"\\(u[0-9a-fA-F]{4}|.)", _unescape, text[1:-1]))


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    if len(code) == 1:
        return _ESCAPES.get(code, code)
    point = int(code[1:], 16)
    return "\ufffd" if 0xD800 <= point <= 0xDFFF else chr(point)
