"""Word lattices: alternative words between numbered positions, with brackets and constraints."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from formalism.diagnostics import InputError, did_you_mean
from ucp.ground.structures import from_json

_MAX_POSITION = 1_000_000


@dataclass(frozen=True)
class LatticeWord:
    start: int
    end: int
    form: str
    score: float = 0.0
    structure: Mapping[str, Any] = field(default_factory=dict)
    """What is already known of the word, as a JSON object."""


@dataclass(frozen=True)
class Constraint:
    start: int
    end: int
    structure: Mapping[str, Any]


@dataclass(frozen=True)
class Lattice:
    words: Sequence[LatticeWord]
    brackets: Sequence[tuple[int, int]] = ()
    constraints: Sequence[Constraint] = ()
    text: str | None = None

    def __post_init__(self) -> None:
        if not self.words:
            raise InputError("a lattice needs at least one word")
        for number, word in enumerate(self.words, 1):
            _check_extent(word.start, word.end, _MAX_POSITION, f"word {number}")
            if not isinstance(word.form, str) or not word.form.strip() or not _is_one_line(word.form):
                raise InputError(f"word {number}: 'form' must be text on one line")
            if type(word.score) not in (int, float) or not -1e12 < word.score < 1e12:
                raise InputError(f"word {number}: 'score' must be a finite number")
            _check_structure(word.structure, f"word {number}")
        for number, (start, end) in enumerate(self.brackets, 1):
            _check_extent(start, end, self.end, f"bracket {number}")
        for number, constraint in enumerate(self.constraints, 1):
            _check_extent(constraint.start, constraint.end, self.end, f"constraint {number}")
            _check_structure(constraint.structure, f"constraint {number}")
        if self.text is not None and not (isinstance(self.text, str) and _is_one_line(self.text)):
            raise InputError("'text' must be text on one line")
        if not self.best_path({}):
            raise InputError(f"no sequence of words leads from position 0 to position {self.end}")

    @property
    def end(self) -> int:
        return max(word.end for word in self.words)

    @property
    def shown_text(self) -> str:
        return self.text or " ".join(word.form for word in self.best_path({}))

    def best_path(self, bonuses: Mapping[int, float]) -> list[LatticeWord]:
        """The sequence of words with the highest score, if there is one. `bonuses` adds to the words' by index."""
        best: dict[int, tuple[float, LatticeWord | None]] = {0: (0.0, None)}
        for index, word in sorted(enumerate(self.words), key=lambda pair: pair[1].start):
            if word.start in best:
                score = best[word.start][0] + word.score + bonuses.get(index, 0.0)
                if score > best.get(word.end, (-math.inf,))[0]:
                    best[word.end] = score, word
        path, last = [], best.get(self.end, (0.0, None))[1]
        while last is not None:
            path.append(last)
            last = best[last.start][1]
        return path[::-1]

    @classmethod
    def from_json(cls, value: object) -> Lattice:
        parts = _object(value, ("words",), ("brackets", "constraints", "text"), "the lattice")
        extent = ("start", "end")
        words = [LatticeWord(**word) for word in _objects(parts, "words", (*extent, "form"), ("score", "structure"))]
        brackets = [(bracket["start"], bracket["end"]) for bracket in _objects(parts, "brackets", extent, ())]
        constraints = [Constraint(**part) for part in _objects(parts, "constraints", (*extent, "structure"), ())]
        text = parts.get("text")
        return cls(words, brackets, constraints, re.sub(r"[\t\n\r]", " ", text) if isinstance(text, str) else text)


def _object(value: object, required: tuple[str, ...], optional: tuple[str, ...], what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object with the keys {', '.join(required)}")
    for key in value:
        if key not in required + optional:
            raise InputError(f"{what}: unknown key {key[:40]!r}. {did_you_mean(key, required + optional)}".rstrip())
    for key in required:
        if key not in value:
            raise InputError(f"{what}: the key '{key}' is missing")
    # Some programs write every number with a point.
    return value | {
        key: int(value[key]) for key in ("start", "end") if type(value.get(key)) is float and value[key].is_integer()
    }


def _objects(parts: dict[str, Any], key: str, required: tuple[str, ...], optional: tuple[str, ...]) -> list[Any]:
    items = parts.get(key, [])
    if not isinstance(items, list):
        raise InputError(f"'{key}' must be a list")
    return [_object(item, required, optional, f"{key[:-1]} {number}") for number, item in enumerate(items, 1)]


def _check_extent(start: object, end: object, last: int, what: str) -> None:
    if type(start) is not int or type(end) is not int or not 0 <= start < end <= last:
        raise InputError(f"{what}: 'start' and 'end' must be whole numbers with 0 ≤ start < end ≤ {last}")


def _check_structure(structure: object, what: str) -> None:
    try:
        if not isinstance(from_json(structure), dict):
            raise InputError("'structure' must be an object")
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


def _is_one_line(text: str) -> bool:
    return not any(character in "\t\n\r" or "\ud800" <= character <= "\udfff" for character in text)
