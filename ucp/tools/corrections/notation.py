"""Reading a correction file: TOML whose strings describe words and edits. docs/evaluation.md has the notation."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from formalism.decoding import read_text
from formalism.diagnostics import InputError, did_you_mean
from ucp.ground.annotation import TreebankWord
from ucp.tools.corrections.rewriting import Correction, Description, Edit, Found, Test, Words

_KEYS = ("find", "unless", "promote", "stay", "set", "lemmas")
_TERM = re.compile(r"([A-Za-z][\w\[\]]*)(=|!=|-=|~)(.*)")
_COLUMNS = ("form", "lemma", "upos", "xpos", "deprel")


def _first_word(word: TreebankWord, words: Words) -> int:
    """Where the word's phrase begins, punctuation apart."""
    while earlier := next((w for w in words[: word.id - 1] if w.head == word.id and w.deprel != "punct"), None):
        word = earlier
    return word.id


_RELATIONS: dict[str, Callable[[TreebankWord, TreebankWord, Words], bool]] = {
    "head": lambda word, other, _: word.head == other.id,
    "governs": lambda word, other, _: other.head == word.id,
    "before": lambda word, other, _: word.id < other.id,
    "after": lambda word, other, _: word.id > other.id,
    "precedes": lambda word, other, _: word.id + 1 == other.id,
    "follows": lambda word, other, _: word.id - 1 == other.id,
    "opener": lambda word, other, words: word.id > other.id and _first_word(word, words) == other.id + 1,
}


def read_corrections(path: Path | str) -> list[Correction]:
    """The file's corrections, in order."""
    try:
        tables = tomllib.loads(read_text(Path(path)))
    except tomllib.TOMLDecodeError as fault:
        raise InputError(f"{path}: {fault}") from None
    corrections = []
    for name, table in tables.items():
        try:
            corrections.append(_correction(name, table))
        except (ValueError, re.error) as fault:
            raise InputError(f"{path}: in [{name}]: {fault}") from None
    return corrections


def _correction(name: str, table: Any) -> Correction:
    if not isinstance(table, dict):
        raise ValueError("a correction must be a table")
    for key in table:
        _check_known("key", key, _KEYS)
    find: dict[str, Description] = {}
    for word, text in _table(table, "find").items():
        find[word] = _description(text, find)
    if not find:
        raise ValueError("'find' must describe at least one word")
    if "promote" in table:
        _check_known("word", str(table["promote"]), find)
    edits = []
    for word, text in _table(table, "set").items():
        _check_known("word", word, find)
        edits += [(word, _edit(term, find)) for term in text.split()]
    if lemmas := _table(table, "lemmas"):
        edits.append((next(iter(find)), lambda word, _: setattr(word, "lemma", lemmas.get(word.lemma, word.lemma))))
    unless, stay = ([_description(text, find) for text in _list(table, key)] for key in ("unless", "stay"))
    return Correction(name, list(find.items()), unless, table.get("promote"), stay, edits)


def _description(text: str, names: Collection[str]) -> Description:
    return [_test(term, names) for term in text.split()]


def _test(term: str, names: Collection[str]) -> Test:
    attribute, operator, value = _split(term, (*_COLUMNS, *_RELATIONS), ("=", "!=", "~"))
    wanted = operator != "!="
    if relation := _RELATIONS.get(attribute):
        _check_known("word", value, names)
        return lambda word, found, words: relation(word, found[value], words) == wanted
    if operator == "~":
        pattern = re.compile(value)
        return lambda word, found, words: bool(pattern.search(_value(word, attribute)))
    choices = frozenset(value.split("|"))
    return lambda word, found, words: (_value(word, attribute) in choices) == wanted


def _edit(term: str, names: Collection[str]) -> Edit:
    attribute, operator, value = _split(term, ("lemma", "upos", "xpos", "deprel", "head"), ("=", "-="))
    if attribute == "head":
        _check_known("word", value, names)

    def edit(word: TreebankWord, found: Found) -> None:
        new = value if operator == "=" else _value(word, attribute).removesuffix(value)
        if attribute == "head":
            word.head = found[value].id
        elif attribute in _COLUMNS:
            setattr(word, attribute, new or "_")
        else:
            word.feats = {name: atom for name, atom in {**word.feats, attribute: new}.items() if atom}

    return edit


def _value(word: TreebankWord, attribute: str) -> str:
    if attribute == "form":
        return word.form.lower()
    return getattr(word, attribute) if attribute in _COLUMNS else word.feats.get(attribute, "")


def _split(term: str, attributes: Collection[str], operators: Collection[str]) -> tuple[str, str, str]:
    parts = _TERM.fullmatch(term)
    if not parts or parts[2] not in operators:
        raise ValueError(f"expected an attribute, one of {' '.join(operators)} and a value, and found '{term}'")
    if parts[1][0].islower():  # A name with a capital is a feature.
        _check_known("attribute", parts[1], attributes)
    return parts[1], parts[2], parts[3]


def _check_known(kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise ValueError(f"the {kind} '{name}' is not known here. {did_you_mean(name, known)}".rstrip())


def _table(table: dict[str, Any], key: str) -> dict[str, str]:
    value = table.get(key, {})
    if not isinstance(value, dict) or not all(isinstance(item, str) for item in value.values()):
        raise ValueError(f"'{key}' must be a table of strings")
    return value


def _list(table: dict[str, Any], key: str) -> list[str]:
    value = table.get(key, [])
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise ValueError(f"'{key}' must be a list of strings")
    return value
