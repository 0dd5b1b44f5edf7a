"""The names in files of the CUPARSE notation."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import takewhile
from typing import Any

from formalism.cuparse.lexer import CuparseLexer
from formalism.cuparse.reader import read, split_definitions
from formalism.cuparse.syntax import NODE_OPTIONS
from formalism.outlines.outliner import BUILT_IN, Name, Outliner

SET, SHARED, LINK, ORDER, NODE = "named set", "shared rule", "link", "link order", "rule"
_FIRST_WORD = re.compile(r"\w[^\s:]*(?::\w[^\s:]*)*")


class CuparseOutliner(Outliner):
    language = "cuparse"
    suffixes = (".links", ".rules", ".orders")
    read = staticmethod(read)

    @staticmethod
    def names(text: str) -> Iterator[Name]:
        for tokens in _definitions(text):
            kind, body = _kind(tokens)
            if kind:
                name = tokens[kind != SET]
                adds = kind == LINK and "add" in (each.value for each in takewhile(lambda t: t.type != ">", tokens[2:]))
                extent = None if adds else (tokens[0].index, tokens[-1].end)
                yield Name(name.value, name.value, kind, name.index, name.end, extent)
            for at, token in enumerate(tokens[body:], body):
                if token.type == "VARIABLE":
                    yield Name(token.value, token.value, SET, token.index, token.end)
                elif token.type == "NAME" and tokens[at - 1].type not in ("=", "COMPARISON", "|"):
                    yield Name(token.value, token.value, "", token.index, token.end)
                elif token.type == "LABEL" and tokens[at - 1].type == "{":
                    yield from _node(tokens[at - 1 :])

    def wanted(self, before: str) -> Collection[str]:
        tokens = [[], *_definitions(before)][-1]
        kind, body = _kind(tokens)
        kinds = [token.type for token in tokens[body:]]
        if not body:
            return (LINK,) if tokens else ()
        if kind == ORDER:
            return LINK, ORDER
        in_pattern = kind == SET or kinds.count("[") - kinds.count("]") > 1
        return (SET, BUILT_IN) if in_pattern else (SET, SHARED, BUILT_IN)


def _definitions(text: str) -> Iterator[list[Any]]:
    return split_definitions(list(CuparseLexer().tokenize(text)))


def _kind(tokens: list[Any]) -> tuple[str, int]:
    """What the tokens define, and where the body begins."""
    kinds = [token.type for token in tokens]
    if kinds[:2] == ["VARIABLE", "="]:
        return SET, 2
    if kinds[:2] != ["<", "NAME"] or ">" not in kinds:
        return "", 0
    body = kinds.index(">") + 1
    if kinds[body : body + 1] != ["["]:
        return ORDER, body
    # A link's options may name another link.
    return (LINK, 2) if kinds[body + 1 : body + 2] == ["{"] else (SHARED, body)


def _node(tokens: list[Any]) -> Iterator[Name]:
    """The name of the node that the tokens begin with, if it has one."""
    label, depth = tokens[1], 0
    name = _FIRST_WORD.match(label.value)
    if name and name[0] not in NODE_OPTIONS:
        for last in tokens:
            depth += (last.type == "{") - (last.type == "}")
            if not depth:
                break
        yield Name(name[0], "{" + name[0], NODE, label.index, label.index + name.end(), (tokens[0].index, last.end))
