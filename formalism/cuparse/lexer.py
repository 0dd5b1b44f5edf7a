"""Tokens of the CUPARSE notation."""

from __future__ import annotations

from typing import Any

from sly import Lexer

from formalism.procedural.lexer import MARKS

_PART = rf"\w[\w{MARKS}]*+"
_NAME = rf"{_PART}(?:[-:.]{_PART})*+"
_WEIGHT = r"[-+][0-9]++(?:\.[0-9]++)?"


class CuparseLexer(Lexer):
    tokens = {"ARROW", "COMPARISON", "FEATURE", "LABEL", "NAME", "STRING", "VARIABLE", "WINDOW"}
    literals = set("<>[]{}(),;&|~@?=")
    ignore_space = r"\s+"
    ignore_comment = r"\#.*"

    ARROW = r"->"
    COMPARISON = r"[!~]="
    LABEL = rf"(?:{_NAME}(?:[ ]+{_NAME}){{0,2}}(?:[ ]+{_WEIGHT})?|{_WEIGHT})[ ]*:"
    WINDOW = r"\*|[-+][1-9]?"
    NAME = _NAME
    VARIABLE = rf"\${_NAME}"
    FEATURE = rf"\.{_NAME}"
    STRING = r'"(?:[^"\\\n]|\\.)*+"'

    def error(self, token: Any) -> Any:
        """Pass a stray character on, so that the parser can say what it expected there."""
        token.value = token.value[0]
        self.index += 1
        return token
