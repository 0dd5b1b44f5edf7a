"""Lattices, as JSON objects."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

from formalism.diagnostics import InputError
from ucp.ground.lattice import Lattice
from ucp.ground.lines import lines_of
from ucp.ground.results import Sentence
from ucp.ground.stage import FirstStage


def read(stage: FirstStage, pieces: Iterable[str], name: str, start: int) -> Iterator[Sentence]:
    return map(stage.from_lattice, read_lattices(pieces, name))


def read_lattices(pieces: Iterable[str], name: str) -> Iterator[Lattice]:
    """JSON objects, each beginning on a new line. One may run over several lines."""
    held: list[str] = []
    first = 1
    for line in lines_of(pieces):
        if not held and not line.text.strip():
            continue
        first = first if held else line.number
        held.append(line.text)
        # Trying every line of a long object would take quadratic time; its last line is not indented.
        if (len(held) < 200 or not line.text[:1].isspace()) and (lattice := _decoded(held, name, first, False)):
            held = []
            yield lattice
    if held and (lattice := _decoded(held, name, first, True)):
        yield lattice


def _decoded(lines: list[str], name: str, first: int, at_end: bool) -> Lattice | None:
    text = "\n".join(lines)
    try:
        return Lattice.from_json(json.loads(text))
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) and not at_end:
            return None
        raise InputError(f"{name}:{first + error.lineno - 1}:{error.colno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name}:{first}: a JSON value is too large or nests too deeply") from None
    except InputError as error:
        raise InputError(f"{name}:{first}: {error}") from None
