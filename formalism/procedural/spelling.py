"""How to write an atom or a key so that the reader gives it back."""

from __future__ import annotations

import re

_PLAIN = re.compile(r"[\w.+\-]+")
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"}


def spell_key(text: str) -> str:
    if _PLAIN.fullmatch(text):
        return text
    return '"' + "".join(map(_spell_character, text)) + '"'


def spell_atom(text: str) -> str:
    return "'" + text if _PLAIN.fullmatch(text) else spell_key(text)


def _spell_character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    return character if character.isprintable() or ord(character) > 0xFFFF else f"\\u{ord(character):04X}"
