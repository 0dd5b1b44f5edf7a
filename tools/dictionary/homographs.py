"""Marks the less likely of two articles that share a form.

The frequency list counts forms, not lemmas. Expectation maximisation divides each form's count among the articles
that have it, so that an article is judged mostly by the forms that are its alone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from tools.dictionary.paradigms import Article

UNCOMMON, RARE = "uncommon", "rare"

_ROUNDS = 30
# Frequencies are per million words. The list ends at about this one.
_UNSEEN = 0.01
# How many times likelier a rival must be.
_UNCOMMON_ODDS, _RARE_ODDS = 2.0, 15.0
# An article that is this frequent is never rare, whatever its rival.
_NEVER_RARE = 15.0
# A short stem is found by chance in many compounds, so it must earn its place.
_SHORT_KEY, _SHORT_AND_RARE = 3, 0.5


def mark_homographs(articles: Sequence[Article], rivals: Sequence[Article], frequency: Mapping[str, float]) -> None:
    """Sets the mark of each of `articles`. The `rivals` compete for forms but are left as they are."""
    everyone = [*articles, *rivals]
    claims: dict[str, list[tuple[int, float]]] = defaultdict(list)
    for index, article in enumerate(everyone):
        for form, share in article.shares.items():
            if share:
                claims[form].append((index, share))
    weights = _weights(len(everyone), claims, frequency)

    for index, article in enumerate(articles):
        weight = weights[index]
        odds = max(
            (
                weights[other] / weight * min(1.0, other_share / share)
                for form, share in article.shares.items()
                if share
                for other, other_share in claims[form]
                if (everyone[other].headword, everyone[other].word_class) != (article.headword, article.word_class)
            ),
            default=0.0,
        )
        is_noise = len(article.key) <= _SHORT_KEY and weight < _SHORT_AND_RARE
        if is_noise or (odds >= _RARE_ODDS and weight < _NEVER_RARE):
            article.mark = RARE
        elif odds >= _UNCOMMON_ODDS:
            article.mark = UNCOMMON


def _weights(count: int, claims: Mapping[str, list[tuple[int, float]]], frequency: Mapping[str, float]) -> list[float]:
    """The estimated frequency of each article."""
    certain = [_UNSEEN] * count
    contested = []
    for form, claimants in claims.items():
        if form in frequency and len(claimants) == 1:
            certain[claimants[0][0]] += frequency[form]
        elif form in frequency:
            contested.append((frequency[form], claimants))
    weights = [1.0] * count
    for _ in range(_ROUNDS):
        expected = certain.copy()
        for tokens, claimants in contested:
            total = sum(weights[index] * share for index, share in claimants)
            for index, share in claimants:
                expected[index] += tokens * weights[index] * share / total
        weights = expected
    return weights
