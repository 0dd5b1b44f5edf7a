"""Reading a list of forms: a line has the form, the lemma, the tag and the features."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from formalism.decoding import read_text
from formalism.diagnostics import InputError
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.tools.induction.articles import can_be_key
from ucp.tools.induction.corpus import is_usable

_TAG = re.compile(r"\w+(?:[-:]\w+)*")
_HOW = "A line has the form, lemma, tag and features, with tabs between them: dogs, dog, NOUN, Number=Plur"
_HEADINGS = ("form", "word", "wordform")


def read_forms(path: str | Path, encoding: str | None = None) -> list[TreebankSentence]:
    """Each line as a sentence of one word. A list with no tabs may have commas, semicolons or spaces instead."""
    text = unicodedata.normalize("NFC", read_text(path, encoding, mends=True)).removeprefix("\ufeff")
    lines = [(at, line) for at, line in enumerate(re.split(r"\r\n?|\n", text), 1) if not _is_idle(line)]
    first = lines[0][1] if lines else ""
    separator = (
        "\t"
        if "\t" in text
        else next((each for each in ";," if first.count(each) >= 2 > first.count("=", 0, first.find(each))), " ")
    )
    rows = [(at, [" ".join(each.split()) for each in _cells(line, separator)]) for at, line in lines]
    if rows and rows[0][1][0].lower() in _HEADINGS and [each.lower() for each in rows[0][1][1:2]] == ["lemma"]:
        del rows[0]
    if not rows:
        raise InputError(f"{path}: the list has no forms. {_HOW}")
    spelling: dict[str, str] = {}
    return [TreebankSentence([_word(row, f"{path}:{at}", spelling)], file=str(path), line=at) for at, row in rows]


def _is_idle(line: str) -> bool:
    return not line.strip(" \t,;") or (line.startswith("#") and line.count("\t") < 2)


def _cells(line: str, separator: str) -> list[str]:
    if separator == "\t":  # a spreadsheet may put quotes round a cell, but a lone quote is a word
        return [each[1:-1].replace('""', '"') if re.fullmatch(r'".+"', each) else each for each in line.split("\t")]
    try:
        return line.split() if separator == " " else next(csv.reader([line], delimiter=separator))
    except csv.Error:
        return [line]


def _word(row: list[str], place: str, spelling: dict[str, str]) -> TreebankWord:
    while len(row) > 3 and not row[-1]:
        row.pop()
    if not 3 <= len(row) <= 4:
        raise InputError(f"{place}: expected 3 or 4 columns, and found {len(row)}. {_HOW}")
    form, lemma, upos, feats = [*row, ""][:4]
    for name, text in ("form", form), ("lemma", lemma):
        if not text or not can_be_key(text):
            problem = "cannot hold '|' or control characters, nor be longer than 100" if text else "is empty"
            raise InputError(f"{place}: the {name} {problem}")
    if upos == "_" or not _TAG.fullmatch(upos):
        raise InputError(f"{place}: expected a tag such as NOUN, and found '{upos[:40]}'")
    pairs = {spelling.setdefault(name.lower(), name): value for name, value in _features(feats, place)}
    return TreebankWord(1, form, form if lemma == "_" else lemma, upos, feats=pairs)


def _features(text: str, place: str) -> Iterator[tuple[str, str]]:
    seen = set()
    for pair in re.split(r"[| ]+", text.strip("| ")) if text not in ("", "_") else ():
        name, _, value = pair.partition("=")
        if not is_usable(name, value):
            problem = (
                "has a name that the grammar needs for itself"
                if is_usable("A", value) and name.isalpha() and name.isascii()
                else "is not a feature such as Number=Plur"
            )
            raise InputError(f"{place}: '{pair[:40]}' {problem}")
        if name.lower() in seen:
            raise InputError(f"{place}: the feature '{name}' is given twice. Write its values with a comma between")
        seen.add(name.lower())
        yield name, ",".join(sorted(value.split(",")))
