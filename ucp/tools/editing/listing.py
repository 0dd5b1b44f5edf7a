"""Adds a file to a list in `grammar.toml`, and leaves the rest of the text as it is."""

from __future__ import annotations

import contextlib
import json
import re
import tomllib
from typing import Any

from formalism.diagnostics import UcpError
from ucp.ground.notation import Place

_TO_LAST_ITEM = re.compile(r"""(?:(?:[\s,]|#.*)*+(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'))+""")


def with_file_listed(text: str, place: Place, file: str, is_last: bool = False) -> str:
    changed = _changed(text if text.endswith("\n") else text + "\n", place, toml_string(file), is_last)
    with contextlib.suppress(tomllib.TOMLDecodeError):
        table: Any = tomllib.loads(changed)
        if file in (table.get(place.table, {}) if place.table else table).get(place.key, ()):
            return changed
    where = f" under [{place.table}]" if place.table else ""
    raise UcpError(f"this needs a file of your own: add \"{file}\" to '{place.key}'{where} in grammar.toml, and reload")


def toml_string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _changed(text: str, place: Place, item: str, is_last: bool) -> str:
    key = place.key if re.fullmatch(r"[A-Za-z0-9_-]+", place.key) else toml_string(place.key)
    start = 0
    if place.table:
        header = re.search(rf"^[ \t]*\[{re.escape(place.table)}\].*\n", text, re.MULTILINE)
        if header is None:
            return f"{text}\n[{place.table}]\n{key} = [{item}]\n"
        start = header.end()
    following = re.compile(r"^[ \t]*\[", re.MULTILINE).search(text, start)
    end = following.start() if following else len(text)
    entry = re.compile(rf'^[ \t]*"?{re.escape(place.key)}"?[ \t]*=[ \t]*(\[(\s*\])?|"[^"\n]*")', re.MULTILINE)
    if found := entry.search(text, start, end):
        if is_last and found[1] == "[" and (items := _TO_LAST_ITEM.match(text, found.end())):
            return f"{text[: items.end()]}, {item}{text[items.end() :]}"
        if is_last and found[1][0] == '"':
            return f"{text[: found.start(1)]}[{found[1]}, {item}]{text[found.end(1) :]}"
        value = f"[{item}]" if found[2] else f"[{item}, " if found[1] == "[" else f"[{item}, {found[1]}]"
        return text[: found.start(1)] + value + text[found.end(1) :]
    lines = text[start:end].splitlines(keepends=True)
    while lines and lines[-1].strip()[:1] in ("", "#"):  # these belong to the next table
        end -= len(lines.pop())
    return f"{text[:end]}{key} = [{item}]\n{text[end:]}"
