"""The names in dependency dictionaries."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

from formalism.casedependency.lexer import CaseDependencyLexer
from formalism.casedependency.reader import read_statements
from formalism.outlines.outliner import Name, Outliner
from formalism.parsing import statements_of

RULE, RELATION, PATTERN = "rule", "relation", "pattern"


class CaseDependencyOutliner(Outliner):
    language = "ucp-dep"
    suffixes = (".dep",)
    read = staticmethod(read_statements)

    @staticmethod
    def names(text: str) -> Iterator[Name]:
        for tokens in _statements(text):
            kinds, extent = [token.type for token in tokens], (tokens[0].index, tokens[-1].end)
            if kinds[0] == "RELATION" and len(kinds) > 1 and kinds[1] != ";":
                yield _name(tokens[1], RELATION, extent)
            elif kinds[:2] == ["NAMED", "="] or kinds[1:2] == [":"]:
                yield _name(tokens[0], PATTERN if kinds[0] == "NAMED" else RULE, extent)
            for at, token in enumerate(tokens[1:], 1):
                if token.type == "NAMED":
                    yield _name(token, PATTERN)
                elif _relation_follows(kinds[:at]) and token.value[0].isalnum():
                    yield _name(token, RELATION)

    def wanted(self, before: str) -> Collection[str]:
        kinds = [token.type for token in [[], *_statements(before)][-1]]
        return [RELATION] if _relation_follows(kinds) else [PATTERN] * (kinds.count("[") > kinds.count("]"))


def _name(token: Any, kind: str, extent: tuple[int, int] | None = None) -> Name:
    return Name(token.value, f"{kind} {token.value.lower()}", kind, token.index, token.end, extent)


def _relation_follows(kinds: list[str]) -> bool:
    return kinds[1:3] == [":", "["] and kinds[-1] == "]" and kinds.count("]") == 1


def _statements(text: str) -> Iterator[list[Any]]:
    return statements_of(CaseDependencyLexer().tokenize(text))
