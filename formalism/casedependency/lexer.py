"""Tokens of a dependency dictionary."""

from __future__ import annotations

from typing import Any

from sly import Lexer

from formalism.parsing import stray


class CaseDependencyLexer(Lexer):
    tokens = {"COST", "FAR", "GAP", "NAMED", "NOT", "QUOTED", "RELATION", "ROOT", "UNEQUAL", "WORD"}
    literals = set("[]:;,=|")
    ignore_space = r"\s+"
    ignore_comment = r"\#.*"

    UNEQUAL = r"!="
    QUOTED = r'"[^"\n]+"'
    NAMED = r"\$[\w.+-]+"
    WORD = r"[\w.+-]+"
    WORD["cost"] = "COST"
    WORD["far"] = "FAR"
    WORD["gap"] = "GAP"
    WORD["not"] = "NOT"
    WORD["relation"] = "RELATION"
    WORD["root"] = "ROOT"

    def error(self, token: Any) -> Any:
        return stray(self, token)
