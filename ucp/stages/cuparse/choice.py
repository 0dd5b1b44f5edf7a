"""Making one of the trees of a sentence its result."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.ground.results import FALLBACK, Sentence, Word


def fallbacks(words: Sequence[Word]) -> int:
    return [word.rule for word in words].count(FALLBACK)


def choose_tree(sentence: Sentence, words: list[Word]) -> None:
    sentence.words = words
    sentence.trees = [words, *(other for other in sentence.trees or () if other is not words)]
    if sentence.status in ("ok", "partial"):
        sentence.status = "partial" if fallbacks(words) else "ok"
