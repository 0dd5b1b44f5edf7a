"""Names the last part of listed compounds, so that they inherit its valency and meaning as new compounds do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import sqrt

from tools.dictionary.paradigms import Article, Compounding

_SHORTEST_PART = 3
# Per million words: a rarer part is more likely an accident of spelling.
_RAREST_PART = 0.3


def name_last_parts(
    articles: Sequence[Article], everyone: Sequence[Article], rules: Compounding, frequency: Mapping[str, float]
) -> None:
    """Of the splits into a modifier and a word of the same paradigm, takes the one with the most frequent parts.

    The parts must be more frequent than the whole, by their geometric mean.
    """
    last_parts = {(article.headword, article.body) for article in everyone if article.headword not in rules.suffixes}
    modifiers: dict[str, float] = {}
    for article in everyone:
        count = frequency.get(article.headword, 0.0)
        joints = rules.joints.get(article.headword.removeprefix(article.key), ())
        for modifier in (article.headword, *(article.key + joint for joint in joints)):
            modifiers[modifier] = max(count, modifiers.get(modifier, 0.0))

    for article in articles:
        word = article.headword
        best = frequency.get(word, 0.0)
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            first, last = word[:cut], word[cut:]
            counts = modifiers.get(first.removesuffix("-"), 0.0), frequency.get(last, 0.0)
            if (last, article.body) in last_parts and min(counts) >= _RAREST_PART:
                mean = sqrt(counts[0] * counts[1])
                if mean > best:
                    best, article.last_part = mean, last
