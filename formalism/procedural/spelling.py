"""How to write an atom or a key so that the reader gives it back."""

from __future__ import annotations

import re
from unicodedata import category

_PLAIN = re.compile(r"[\w.+\-]+")
INSIDE_WORDS = "\u00b7\u05be\u05f3\u05f4\u0f0b\u200c\u200d\u30fb"
"""Middle dots, the Hebrew maqaf and geresh, the Tibetan tsheg, and the zero-width joiners of Persian and Indic."""
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"}


def is_mark(character: str) -> bool:
    """Many scripts write vowels as combining marks, which the word characters of `re` leave out."""
    return character < "\U0001f000" and category(character)[0] == "M"


def needs_no_quotes(text: str) -> bool:
    if _PLAIN.fullmatch(text):
        return True
    return bool(text) and all(_PLAIN.match(each) or each in INSIDE_WORDS or is_mark(each) for each in text)


def spell_key(text: str) -> str:
    if needs_no_quotes(text):
        return text
    return '"' + "".join(map(_spell_character, text)) + '"'


def spell_atom(text: str) -> str:
    return "'" + text if needs_no_quotes(text) else spell_key(text)


def _spell_character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    return character if character.isprintable() or ord(character) > 0xFFFF else f"\\u{ord(character):04X}"
