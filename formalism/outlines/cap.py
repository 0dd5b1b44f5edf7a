"""The names in files of the CAP notation."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

from formalism.cap.lexer import tokenize
from formalism.cap.reader import read_definitions
from formalism.outlines.outliner import BUILT_IN, Name, Outliner

RULE, SCOUT, MISSION = "rule", "scout", "mission"


class CapOutliner(Outliner):
    language = "ucp-cap"
    suffixes = (".cap",)
    read = staticmethod(read_definitions)

    @staticmethod
    def names(text: str) -> Iterator[Name]:
        tokens = list(tokenize(text))
        for at, token in enumerate(tokens):
            if token.type != "NAME":
                continue
            before = tokens[max(at - 2, 0) : at]
            if named := _named_after(before):
                kind = " or ".join(named)
                yield Name(token.value, _key(named[0], token), kind, token.index, token.end)
            elif before and _opens(tokens, at - 1):
                kind, extent = before[-1].value, (before[-1].index, _end(tokens, at))
                yield Name(token.value, _key(kind, token), kind, token.index, token.end, extent)

    def wanted(self, before: str) -> Collection[str]:
        tokens = list(tokenize(before))
        return _named_after(tokens[-2:]) or [BUILT_IN] * (not tokens or not _opens(tokens, len(tokens) - 1))


def _key(kind: str, name: Any) -> str:
    """A rule may share its name with a scout or a mission."""
    return f"{RULE if kind == RULE else 'problem'} {name.value.lower()}"


def _named_after(tokens: list[Any]) -> tuple[str, ...]:
    kinds = [token.type for token in tokens]
    if kinds == ["USE", "RULE"]:
        return (RULE,)
    return (SCOUT, MISSION) if kinds == ["SOLVE", "("] or kinds[-1:] == ["SOLVE"] else ()


def _opens(tokens: list[Any], at: int) -> bool:
    return tokens[at].type in ("RULE", "SCOUT", "MISSION") and (not at or tokens[at - 1].type != "USE")


def _end(tokens: list[Any], at: int) -> int:
    while tokens[at].type != "END" and at + 1 < len(tokens) and not _opens(tokens, at + 1):
        at += 1
    return int(tokens[at].end)
