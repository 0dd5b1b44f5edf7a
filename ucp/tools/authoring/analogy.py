"""How likely each kind of article is for a new headword."""

from __future__ import annotations

from collections import Counter
from itertools import chain
from os.path import commonprefix

from ucp.tools.authoring.patterns import ArticlePattern, Written

_LONGEST_ENDING = 6
_SMOOTHING = 3.0
"""How many articles' worth the evidence of the next shorter ending counts for."""


def likelihoods(written: Written, headword: str) -> dict[ArticlePattern, float]:
    """The patterns that the headword could follow, each with its share among the headwords that end like it."""
    by_likeness: list[Counter[ArticlePattern]] = [Counter() for _ in range(_LONGEST_ENDING + 2)]
    counts = Counter(
        (likeness(headword, key + tail), tail, body)
        for key, tail, body in chain.from_iterable(written.files)
        if headword.endswith(tail) and headword != tail
    )
    for (degree, tail, body), count in counts.items():
        by_likeness[degree][written.pattern(tail, body)] += count
    alike = sum(by_likeness, Counter[ArticlePattern]())
    shares = dict.fromkeys(alike, 1 / max(len(alike), 1))
    for no_more_alike in by_likeness:
        total = alike.total() + _SMOOTHING
        shares = {pattern: (alike[pattern] + _SMOOTHING * share) / total for pattern, share in shares.items()}
        alike -= no_more_alike
    return shares


def likeness(headword: str, other: str) -> int:
    """0 if only one of them has a capital, and else one more than the length of the ending that they share."""
    if headword[0].isupper() != other[0].isupper():
        return 0
    if headword[-1] != other[-1]:
        return 1
    return 1 + len(commonprefix([headword[::-1][:_LONGEST_ENDING], other[::-1]]))
