"""The spelling that charts see, and the way back from it to the input's offsets."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from unicodedata import is_normalized, normalize


class Spelled(NamedTuple):
    text: str
    offsets: Sequence[int]
    """Where each character of `text` starts in the input, and then where the last one ends.
    The letters of a ligature all start where it does."""


class Spelling:
    """Composes letters, makes each run of blanks one space, and drops or replaces what the grammar declares."""

    def __init__(self, ignored: str = "", read_as: Mapping[str, str] | None = None) -> None:
        self._ignored = frozenset(ignored)
        self._read_as = dict(read_as or {})
        self._special = re.compile(rf"[\s{re.escape(ignored + ''.join(self._read_as))}]")

    def __call__(self, written: str) -> Spelled:
        if not self._special.search(written) and is_normalized("NFC", written):
            return Spelled(written, range(len(written) + 1))
        characters: list[str] = []
        offsets: list[int] = []
        for offset, character in enumerate(written):
            if character in self._ignored:
                continue
            for seen in " " if character.isspace() else self._read_as.get(character, character):
                if characters and characters[-1] == seen == " ":
                    continue
                if not self._composes(characters, seen):
                    composed = normalize("NFC", seen)
                    characters.append(composed if len(composed) == 1 else seen)
                    offsets.append(offset if offsets else 0)
        return Spelled("".join(characters), [*offsets, len(written)])

    @staticmethod
    def _composes(characters: list[str], character: str) -> bool:
        """Make `character` part of the last of `characters`, if one character stands for both."""
        if not characters or character.isascii():
            return False
        composed = normalize("NFC", characters[-1] + character)
        if len(composed) == 1:
            characters[-1] = composed
        return len(composed) == 1
