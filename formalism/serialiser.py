"""Syntax trees as JSON text, so that a cache can hold them and a warm start needs no parser."""

from __future__ import annotations

import json
from collections.abc import Callable
from types import ModuleType
from typing import Any, Final

from formalism.diagnostics import Position

_TUPLE: Final = -1
"""Marks a tuple that could otherwise be taken for a node."""
_POSITION: Final = -2
_encode_json: Final = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_decode_json: Final = json.JSONDecoder().raw_decode
_new_tuple: Final[Callable[..., Any]] = tuple.__new__  # a named tuple's own constructor takes twice as long


class _Places:
    def __init__(self, file: str, line: int, down: int, right: int) -> None:
        self._file, self._line, self._down, self._right = file, line, down, right

    def at(self, line: int, column: int) -> Any:
        return _new_tuple(Position, (self._file, line + self._down, column + self._right * (line == self._line)))


class Serialiser:
    """For the dataclasses and named tuples of one module, whose fields hold nodes, positions, tuples and JSON's atoms.

    A node is a list of its kind's number, its line and column if it has a `position`, and its other fields.
    """

    def __init__(self, syntax: ModuleType) -> None:
        own = [each for each in vars(syntax).values() if isinstance(each, type) and each.__module__ == syntax.__name__]
        kinds: list[Any] = [kind for kind in own if hasattr(kind, "__match_args__")]
        self._numbers = {kind: number for number, kind in enumerate(kinds)}
        self._layouts: list[tuple[Any, int, bool]] = []
        """For each number: the kind, which field is its position if any is, and whether it is a tuple."""
        for kind in kinds:
            names = kind.__match_args__
            position_at = names.index("position") if "position" in names else -1
            self._layouts.append((kind, position_at, issubclass(kind, tuple)))
        self._layouts.append((tuple, -1, True))  # at _TUPLE

    def dumps(self, value: object) -> str:
        """One line of text. It leaves out the file's name, so that a file can move and keep its cache."""
        return _encode_json(self._plain(value))

    def loads(self, text: str, file: str, line: int = 0, down: int = 0, right: int = 0) -> Any:
        """The node that was dumped, or a tuple if it was a sequence.

        It is moved `down` by so many lines, and what was on `line` also `right` by so many columns.
        """
        value = _decode_json(text)[0]
        return self._restored(value, _Places(file, line, down, right)) if value else ()

    def _plain(self, value: Any) -> Any:
        number = self._numbers.get(type(value))
        if number is not None:
            names = value.__match_args__
            head = [number, *value.position[1:]] if "position" in names else [number]
            return head + [self._plain(getattr(value, name)) for name in names if name != "position"]
        if type(value) is Position:
            return [_POSITION, value.line, value.column]
        if isinstance(value, (tuple, list)):
            items = [self._plain(item) for item in value]
            is_clear = all(type(item) is list for item in items) or all(type(item) is str for item in items)
            return items if is_clear else [_TUPLE, *items]
        return value

    def _restored(self, value: list[Any], places: _Places) -> Any:
        head = value[0]
        if type(head) is list:
            return tuple([self._restored(item, places) if item else () for item in value])
        if type(head) is str:
            return tuple(value)
        if head == _POSITION:
            return places.at(value[1], value[2])
        kind, position_at, is_tuple = self._layouts[head]
        parts = value[1:] if position_at < 0 else value[3:]
        for at, part in enumerate(parts):
            if type(part) is list:
                parts[at] = self._restored(part, places) if part else ()
        if position_at >= 0:
            parts.insert(position_at, places.at(value[1], value[2]))
        return _new_tuple(kind, parts) if is_tuple else kind(*parts)
