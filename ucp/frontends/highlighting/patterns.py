"""Runs the TextMate grammars. They keep to what this reads: `match` with a `name` or `captures`, and `include`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

EXTENSION = Path(__file__).with_name("vscode")


class Scope(NamedTuple):
    pygments: str
    semantic: str
    """The type of token in the Language Server Protocol."""


SCOPES = {
    "comment.line": Scope("Comment.Single", "comment"),
    "constant.numeric": Scope("Literal.Number", "number"),
    "constant.other": Scope("Literal.String.Symbol", "enumMember"),
    "entity.name.function": Scope("Name.Function", "function"),
    "entity.name.type": Scope("Name.Class", "class"),
    "entity.other.attribute-name": Scope("Name.Attribute", "property"),
    "keyword.control": Scope("Keyword", "keyword"),
    "keyword.operator": Scope("Operator", "operator"),
    "string.quoted": Scope("Literal.String.Double", "string"),
    "string.unquoted": Scope("Comment.Special", "string"),
    "support.function": Scope("Name.Builtin", "method"),
    "variable.language": Scope("Name.Builtin.Pseudo", "parameter"),
    "variable.other": Scope("Name.Variable", "variable"),
}


class _Pattern(NamedTuple):
    regex: re.Pattern[str]
    scopes: dict[int, str]
    """For each group that is coloured."""


def scan(language: str, text: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and scope of each token. As in TextMate, line by line, the first of the nearest matches wins."""
    patterns, start = _patterns(language), 0
    for line in text.split("\n"):
        ahead = [(found, pattern) for pattern in patterns if (found := pattern.regex.search(line))]
        while ahead:
            match, pattern = min(ahead, key=lambda pair: pair[0].start())
            for group, scope in pattern.scopes.items():
                if match[group]:
                    yield start + match.start(group), start + match.end(group), scope
            at = match.end()
            again = ((old if old.start() >= at else each.regex.search(line, at), each) for old, each in ahead)
            ahead = [(found, each) for found, each in again if found]
        start += len(line) + 1


@cache
def _patterns(language: str) -> list[_Pattern]:
    path, patterns = EXTENSION / "syntaxes" / f"{language}.tmLanguage.json", []
    for entry in json.loads(path.read_text(encoding="utf-8"))["patterns"] if path.is_file() else ():
        if "include" in entry:
            patterns += _patterns(entry["include"].removeprefix("source."))
        else:
            groups = entry.get("captures", {0: entry})
            scopes = {int(group): each["name"].rpartition(".")[0] for group, each in groups.items()}
            patterns.append(_Pattern(re.compile(entry["match"]), scopes))
    return patterns
