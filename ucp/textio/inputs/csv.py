"""CSV and TSV: the text in one column of each row."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from formalism.diagnostics import InputError
from ucp.ground.lines import Line
from ucp.ground.settings import Settings
from ucp.textio.inputs.passage import LONGEST_UNIT, Passage, bounded_lines, too_long
from ucp.textio.inputs.records import ID, TEXT, field_named, missing

_DELIMITERS = "\t;,|"
_NO_DELIMITER = "\x1f"
_HEADER_WITHIN = 20
"""Lines. A title may stand above the header."""


def passages(pieces: Iterable[str], name: str, settings: Settings) -> Iterator[Passage]:
    csv.field_size_limit(max(csv.field_size_limit(), 2 * LONGEST_UNIT))
    lines, wanted = bounded_lines(pieces, name), settings.column or TEXT
    top = list(islice(lines, _HEADER_WITHIN))
    if not any(line.text.strip() for line in top):
        return
    first, delimiter, header = _layout(top, wanted, name)
    place = f"{name}:{top[max(first - 1, 0)].number}"
    column = _index(wanted, header, place, "--column")
    key = settings.id_column or field_named(ID, header)
    identifier = None if key is None else _index(key, header, place, "--id-column")
    for number, row in _rows(chain(top[first:], lines), delimiter, len(header), name):
        if not "".join(row).strip():
            continue
        if len(row) <= max(column, identifier or 0) or "".join(row[len(header) :]).strip():
            advice = f": a text with {delimiter!r} in it must be in double quotes" * (len(row) > len(header))
            raise InputError(f"{name}:{number}: this row has {len(row)} columns, and not {len(header)}{advice}")
        yield Passage(row[column], (), (identifier is not None and row[identifier].strip()) or f"{name}:{number}")


def header_in(line: str, wanted: str) -> tuple[str, list[str]] | None:
    """The delimiter and the names, if the line is a header with that column."""
    for delimiter in _DELIMITERS:
        if field_named(wanted, names := _cells(line, delimiter)) is not None:
            return delimiter if len(names) > 1 else _NO_DELIMITER, names
    return None


def _layout(top: list[Line], wanted: str, name: str) -> tuple[int, str, list[str]]:
    """The index of the first row, the delimiter, and the columns' names. With no header they are numbers."""
    filled = [(index, line.text) for index, line in enumerate(top) if line.text.strip()]
    filled = [row for row in filled if not re.fullmatch("sep=.", row[1].strip())] or filled
    start, line = filled[0]
    delimiter = max(_DELIMITERS, key=lambda each: sum(len(_cells(text, each)) > 1 for _, text in filled))
    names = _cells(line, delimiter)
    if wanted.isdecimal():
        return start, delimiter if len(names) > 1 else _NO_DELIMITER, [str(n) for n in range(1, len(names) + 1)]
    for index, text in filled:
        if found := header_in(text, wanted):
            return index + 1, *found
    raise missing(
        f"{name}:{top[start].number}", "column", wanted, names, "--column, or its number if there is no header"
    )


def _cells(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])


def _index(wanted: str, header: list[str], place: str, option: str) -> int:
    if (found := field_named(wanted, header)) is None:
        raise missing(place, "column", wanted, header, option)
    if header.count(found) > 1:
        raise InputError(f"{place}: {header.count(found)} columns are named '{wanted}'")
    return header.index(found)


def _rows(lines: Iterator[Line], delimiter: str, width: int, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its first line."""
    held: list[Line] = []

    def texts() -> Iterator[str]:
        for line in lines:
            held.append(line)
            if line.start - held[0].start > LONGEST_UNIT:
                raise too_long(name, held[0].number, "row, or a quotation that is not closed,")
            yield line.text.rstrip(" \u00a0") + "\n" if line.text.rstrip().endswith('"') else line.text + "\n"

    reader = csv.reader(texts(), delimiter=delimiter, strict=True, skipinitialspace=delimiter in ",;")
    while True:
        held.clear()
        try:
            if (row := next(reader, None)) is None:
                return
        except csv.Error as error:
            # Many programs write TSV with no quoting at all, and there a text may well begin with a quotation mark.
            rows = [(line.number, line.text.split(delimiter)) for line in held if line.text.strip()]
            if delimiter not in ("\t", _NO_DELIMITER) or any(len(cells) != width for _, cells in rows):
                fault = "is not closed" if "end of data" in str(error) else 'has a " in it that is not doubled'
                raise InputError(f"{name}:{held[0].number}: a text in double quotes {fault}") from None
            yield from rows
        else:
            yield held[0].number, row
