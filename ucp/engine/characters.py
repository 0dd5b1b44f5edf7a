"""The character types that a grammar declares under `[characters]`."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

from ucp.ground.manifest import Section

_CATEGORIES = "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Zl Zp Cc Cf Cs Co Cn"


class CharacterTypes:
    """A type is a string of characters, or a table of `characters`, Unicode `categories` and an `except` string."""

    def __init__(self, table: Section | None) -> None:
        self._types = {name: _declaration(table, name) for name in table.names()} if table else {}
        self.of = lru_cache(maxsize=4096)(self._of)

    @property
    def names(self) -> list[str]:
        return list(self._types)

    def has(self, character: str, name: str) -> bool:
        return name in self.of(frozenset((character,)))

    def _of(self, atoms: frozenset[str]) -> frozenset[str]:
        """The types that any of the atoms has. An atom of several characters has none."""
        return frozenset(
            name
            for name, (characters, categories, excepted) in self._types.items()
            for atom in atoms
            if len(atom) == 1
            and atom not in excepted
            and (atom in characters or unicodedata.category(atom).startswith(categories))
        )


def _declaration(table: Section, name: str) -> tuple[str, tuple[str, ...], str]:
    if isinstance(table.value(name), str):
        return table.text(name, ""), (), ""
    parts = table.section(name, ("characters", "categories", "except"))
    assert parts is not None
    categories = tuple(parts.texts("categories"))
    for category in categories:
        if not category or not any(known.startswith(category) for known in _CATEGORIES.split()):
            raise table.fault(name, f"'{category}' is not a Unicode category", "Examples are L, Lu, Nd and P.")
    return parts.text("characters", ""), categories, parts.text("except", "")
