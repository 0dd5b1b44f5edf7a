"""JSON Lines: the text under one key of each object."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

from formalism.diagnostics import InputError
from ucp.ground.settings import Settings
from ucp.textio.inputs.passage import Passage, bounded_lines
from ucp.textio.inputs.records import ID, TEXT, field_named, missing

_ABSENT = object()


def passages(pieces: Iterable[str], name: str, settings: Settings) -> Iterator[Passage]:
    key = settings.column or TEXT
    for line in bounded_lines(pieces, name):
        if not line.text.strip():
            continue
        place = f"{name}:{line.number}"
        record = _decoded(line.text, place)
        text, identifier = _value(record, key), _value(record, settings.id_column or ID)
        if text is _ABSENT:
            raise missing(place, "key", key, list(record), "--column")
        if identifier is _ABSENT and settings.id_column:
            raise missing(place, "key", settings.id_column, list(record), "--id-column")
        if not isinstance(text, str | None):
            raise InputError(f"{place}: the value of '{key}' is not a string")
        if identifier in (_ABSENT, None, ""):
            identifier = place
        yield Passage(text or "", (), identifier if isinstance(identifier, str) else json.dumps(identifier))


def _decoded(line: str, place: str) -> dict[str, Any]:
    advice = "JSON Lines has one whole object on each line"
    advice += "; jq -c '.[]' makes that of an array" * line.lstrip().startswith("[")
    try:
        record = json.loads(line.removeprefix("\ufeff"), parse_int=str, parse_float=str, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"{place}:{error.colno}: not valid JSON: {error.msg}. {advice}.") from None
    except RecursionError:
        raise InputError(f"{place}: a JSON value nests too deeply") from None
    if not isinstance(record, dict):
        raise InputError(f"{place}: this is no object. {advice}.")
    return record


def _value(record: Any, key: str) -> Any:
    """`a.b` is the key `b` of the object under `a`, unless it is a key itself."""
    if not isinstance(record, dict):
        return _ABSENT
    if (name := field_named(key, record)) is not None:
        return record[name]
    outer, _, inner = key.partition(".")
    return _value(record.get(outer), inner) if inner else _ABSENT
