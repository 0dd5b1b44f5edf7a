"""The `[cut]` table of a grammar's manifest, and the character types that bear on it."""

from __future__ import annotations

import math
import unicodedata
from functools import lru_cache

from ucp.engine.grammar import Grammar

UNSPACED, NEVER_FIRST, NEVER_LAST = "unspaced", "never-first", "never-last"
_COSTS = {"word-cost": 1.0, "unknown-cost": 10.0, "character-cost": 2.0}
_LARGEST_COST = 1e6


class CutSettings:
    def __init__(self, grammar: Grammar) -> None:
        table = grammar.manifest.section("cut", ("longest", "unknown", "width", "joins", *_COSTS))
        assert table is not None
        if grammar.reads_tokens:
            raise grammar.manifest.fault("cut", 'a grammar with input = "tokens" sees no characters to cut between')
        costs = {key: table.number(key, default) for key, default in _COSTS.items()}
        for key, cost in costs.items():
            if not 0 <= cost <= _LARGEST_COST:
                raise table.fault(key, f"'{key}' must be a number from 0 to {_LARGEST_COST:.0f}")
        self.word_cost, self.unknown_cost, self.character_cost = costs.values()
        self.longest = table.count("longest", 64)
        """Characters in a word."""
        self.width = table.number("width", math.inf)
        """How much more than the best cut the best one with a word may cost, for the word to be kept."""
        if not self.width >= 0:
            raise table.fault("width", "'width' must be a number from 0")
        self.joins = table.flag("joins")
        """Whether a word may go on after a blank."""
        self.grammar = grammar
        self.unknown_tags = table.texts("unknown")
        self.firm = grammar.manifest.text("firm", "").lower()
        """The attribute of a user's words."""
        self._types = grammar.characters
        self._names_script = UNSPACED in self._types.names
        self.is_unspaced = lru_cache(8192)(self._is_unspaced)
        self._is_bound = lru_cache(8192)(self._is_bound_anew)

    def applies_to(self, text: str) -> bool:
        return not self._names_script or any(map(self.is_unspaced, text))

    def may_cut(self, text: str, offset: int) -> bool:
        """Only two letters can be bound to each other."""
        if not 0 < offset < len(text):
            return True
        before, after = text[offset - 1], text[offset]
        is_bound = self._is_bound(before, NEVER_LAST) or self._is_bound(after, NEVER_FIRST)
        return not (is_bound and _is_letter(before) and _is_letter(after))

    def _is_unspaced(self, character: str) -> bool:
        return self._types.has(character, UNSPACED) if self._names_script else _is_letter(character)

    def _is_bound_anew(self, character: str, name: str) -> bool:
        return self._types.has(character, name)


def _is_letter(character: str) -> bool:
    return unicodedata.category(character)[0] in "LM"
