"""Syntax trees as JSON, so that a file need be parsed only once."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from formalism.cuparse.syntax import Definition, Link, LinkNode, LinkOrder, NamedValue, Rule, Term
from formalism.diagnostics import Position


def dumps(definitions: Iterable[Definition]) -> str:
    """File names are left out: the same text may be read under another name."""

    def plain(value: Any) -> Any:
        if isinstance(value, Position):
            return [value.line, value.column]
        return [plain(part) for part in value] if isinstance(value, tuple) else value

    return json.dumps([[type(item).__name__, *plain(item)] for item in definitions], separators=(",", ":"))


def loads(text: str, file: str) -> list[Definition]:
    def terms(rows: list[Any]) -> tuple[Term, ...]:
        return tuple(
            [Term(kind, text, terms(parts) if parts else (), Position(file, *at)) for kind, text, parts, at in rows]
        )

    def nodes(rows: list[Any]) -> tuple[LinkNode, ...]:
        return tuple(
            LinkNode(
                name, tuple(options), test and terms([test])[0], terms(actions), every, nodes(rest), Position(file, *at)
            )
            for name, options, test, actions, every, rest, at in rows
        )

    definitions: list[Definition] = []
    for kind, name, *fields, at in json.loads(text):
        position = Position(file, *at)
        match kind:
            case "NamedValue":
                definitions.append(NamedValue(name, terms(fields)[0], position))
            case "Rule":
                definitions.append(Rule(name, tuple(fields[0]), terms(fields[1]), position))
            case "Link":
                definitions.append(Link(name, tuple(fields[0]), nodes(fields[1]), position))
            case "LinkOrder":
                definitions.append(LinkOrder(name, terms(fields[0]), position))
    return definitions
