"""How likely each kind of article is for a new headword."""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import chain
from os.path import commonprefix

from ucp.tools.authoring.patterns import ArticlePattern, Written

_LONGEST_ENDING = 6
_SMOOTHING = 3.0
"""How many articles' worth the evidence of the next shorter ending counts for."""
_USUAL_TAILS = 4


class Analogy:
    """Headwords are filed by their capital and last two letters, since only those of one file can be more alike."""

    def __init__(self, written: Written) -> None:
        self._written = written
        self._files: dict[tuple[bool, str], list[tuple[str, str, str]]] = defaultdict(list)
        for article in chain.from_iterable(written.files):
            headword = article[0] + article[1]
            self._files[headword[0].isupper(), headword[-2:]].append(article)
        self._patterns: dict[tuple[bool, str], Counter[ArticlePattern]] = {}
        tails = Counter(article[1] for article in chain.from_iterable(written.files))
        self.tails = [tail for tail, _ in tails.most_common(_USUAL_TAILS)]

    def likelihoods(self, headword: str) -> dict[ArticlePattern, float]:
        """The patterns that the headword could follow, each with its share among the headwords that end like it."""
        by_likeness: list[Counter[ArticlePattern]] = [Counter() for _ in range(_LONGEST_ENDING + 2)]
        for name, articles in self._files.items():
            if name == (headword[0].isupper(), headword[-2:]):
                for key, tail, body in articles:
                    by_likeness[likeness(headword, key + tail)][self._written.pattern(tail, body)] += 1
                continue
            if name not in self._patterns:
                self._patterns[name] = Counter(self._written.pattern(tail, body) for _, tail, body in articles)
            by_likeness[likeness(headword, articles[0][0] + articles[0][1])].update(self._patterns[name])
        for counts in by_likeness:
            for pattern in [each for each in counts if headword == each.tail or not headword.endswith(each.tail)]:
                del counts[pattern]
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
