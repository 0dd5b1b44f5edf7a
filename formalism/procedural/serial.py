"""Syntax trees as JSON text, so that a cache can hold them and a warm start needs no parser."""

from __future__ import annotations

import json
from typing import Any

from formalism.diagnostics import Position
from formalism.procedural import nodes

_KINDS: tuple[type[nodes.Node], ...] = (
    nodes.Atoms, nodes.Path, nodes.StructureLiteral, nodes.Unify, nodes.Identity, nodes.Present, nodes.Call,
    nodes.Not, nodes.If, nodes.Conjunction, nodes.DependentDisjunction, nodes.IndependentDisjunction,
    nodes.Rule, nodes.NamedValue, nodes.Article, nodes.MetaEntry,
)  # fmt: skip
_NUMBERS = {kind: number for number, kind in enumerate(_KINDS)}
_encode_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_decode_json = json.JSONDecoder().raw_decode


def dumps(node: nodes.Node) -> str:
    """One line of text. It leaves out the file's name, so that a file can move and keep its cache."""
    return _encode_json(_plain(node))


def loads(text: str, file: str) -> Any:
    return _restored(_decode_json(text)[0], file)


def _plain(value: Any) -> Any:
    if isinstance(value, nodes.Node):
        head = [_NUMBERS[type(value)], value.position.line, value.position.column, value.width]
        return head + [_plain(getattr(value, name)) for name in nodes.fields(value)]
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def _restored(value: list[Any], file: str) -> Any:
    if not value or type(value[0]) is str:
        return tuple(value)
    if type(value[0]) is list:
        return tuple([_restored(item, file) for item in value])
    parts = [_restored(part, file) if type(part) is list else part for part in value[4:]]
    return _KINDS[value[0]](Position(file, value[1], value[2]), value[3], *parts)
