"""What the ending or the beginning of an unknown word tells, as learnt from the rare words."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ucp.tools.induction.lexemes import Feats, small

_LONGEST = 5
_BACKING = 2.0
"""A shorter affix counts for as much as so many words, and one more for each tag that the longer one has."""
_LEAST_GAIN = 0.6
_LEAST_SHARE, _LEAST_OF_A_TAG = 0.012, 0.2
_MOST_TAGS, _MOST_OF_A_TAG = 5, 3
_BLIND = 0.1
"""What is left of the share of a reading whose lemma cannot be told."""


class RareWord(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: Feats

    def mirrored(self) -> RareWord:
        return self._replace(form=self.form[::-1], lemma=self.lemma[::-1])


class _Outcome(NamedTuple):
    upos: str
    feats: Feats
    cut: str
    added: str
    keeps_capital: bool


_Shares = dict[_Outcome, float]


class Guess(NamedTuple):
    affix: str
    upos: str
    feats: Feats
    replacement: str
    """What the lemma has in place of the affix."""
    keeps_capital: bool
    weight: float


def guesses_for(words: Sequence[RareWord], by_beginning: bool) -> list[Guess]:
    """Only the longest affix that fits is to count. The empty one is for the words that none fits."""
    table = _Table([word.mirrored() if by_beginning else word for word in words])
    guesses = [guess for affix in table.shares for guess in table.guesses(affix)]
    step = -1 if by_beginning else 1
    return [each._replace(affix=each.affix[::step], replacement=each.replacement[::step]) for each in guesses]


def is_prefixing(words: Sequence[RareWord]) -> bool:
    """Whether a word's first letters tell more of its reading than its last."""

    def right(each: Sequence[RareWord]) -> int:
        table = _Table([word for at, word in enumerate(each) if at % 4])
        return sum(table.is_right(word) for word in each[::4])

    return right([word.mirrored() for word in words]) > 1.1 * right(words) + 2


def _outcome(word: RareWord) -> _Outcome:
    form, lemma, same = small(word.form), small(word.lemma), 0
    while same < min(len(form), len(lemma)) and form[same] == lemma[same]:
        same += 1
    if len(form) - same > _LONGEST or not same:
        same, lemma = len(form), form
    return _Outcome(word.upos, word.feats, form[same:], lemma[same:], word.lemma != small(word.lemma))


class _Table:
    """An ending is listed if its words differ enough from those of the next shorter one that is."""

    def __init__(self, words: Iterable[RareWord]) -> None:
        counts: dict[str, Counter[_Outcome]] = {"": Counter()}
        for word in words:
            form, outcome = small(word.form), _outcome(word)
            for size in range(min(_LONGEST, len(form) - 1) + 1):
                counts.setdefault(form[len(form) - size :], Counter())[outcome] += 1
        least_gain = _LEAST_GAIN * max(1.0, math.sqrt(counts[""].total() / 4000))
        every = {"": _smoothed("", counts[""], {})}
        self.shares = dict(every)
        for ending in sorted(counts, key=lambda each: (len(each), each))[1:]:
            every[ending] = _smoothed(ending, counts[ending], every[ending[1:]])
            can_be_listed = " " not in ending and (len(ending) > 1 or ending.isalnum())
            if can_be_listed and self._gain(ending, counts[ending], every[ending]) > least_gain:
                self.shares[ending] = every[ending]
        self.shares = dict(sorted(self.shares.items(), key=lambda pair: pair[0][::-1]))

    def longest(self, form: str) -> str:
        return next(
            form[at:] for at in range(max(len(form) - _LONGEST, bool(form)), len(form) + 1) if form[at:] in self.shares
        )

    def _gain(self, ending: str, own: Counter[_Outcome], shares: _Shares) -> float:
        """How much better it foretells the tags of its words, and their whole readings."""
        shorter, gain = self.longest(ending), 0.0
        tags, tags_before = _by_tag(shares), _by_tag(self.shares[shorter])
        for each, count in own.items():
            before = self.shares[shorter].get(each, 0.0) * (len(each.cut) <= len(shorter))
            now = shares.get(each, 0.0) * (len(each.cut) <= len(ending))
            gain += count * math.log((tags.get(each.upos, 0.0) + 0.02) / (tags_before.get(each.upos, 0.0) + 0.02))
            gain += (count - 1) * math.log((now + 0.05) / (before + 0.05))
        return gain

    def guesses(self, ending: str) -> Iterator[Guess]:
        """The best reading of a tag has the weight of the whole tag.

        Where the lemma would need more letters than the ending shows, the form stands in for it.
        """
        tags: dict[str, dict[_Outcome, float]] = {}
        for each, share in self.shares[ending].items():
            readings = tags.setdefault(each.upos, {})
            if len(each.cut) > len(ending):
                each, share = each._replace(cut="", added=""), share * _BLIND
            readings[each] = readings.get(each, 0.0) + share
        totals = _by_tag(self.shares[ending])
        for tag in sorted(tags, key=lambda tag: -totals[tag])[:_MOST_TAGS]:
            of_tag, best = totals[tag] / max(totals.values()), max(tags[tag].values())
            for at, each in enumerate(sorted(tags[tag], key=lambda each: (-tags[tag][each], each))[:_MOST_OF_A_TAG]):
                if (odds := of_tag * tags[tag][each] / best) >= (_LEAST_OF_A_TAG if at else _LEAST_SHARE):
                    replacement = ending[: len(ending) - len(each.cut)] + each.added
                    weight = round(math.log(odds), 1) + 0.0
                    yield Guess(ending, tag, each.feats, replacement, each.keeps_capital, weight)

    def is_right(self, word: RareWord) -> bool:
        form = small(word.form)
        best = next(self.guesses(self.longest(form)), None)
        lemma = best and form[: len(form) - len(best.affix)] + best.replacement
        return best is not None and (best.upos, best.feats, lemma) == (word.upos, word.feats, small(word.lemma))


def _by_tag(shares: Mapping[_Outcome, float]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for each, share in shares.items():
        totals[each.upos] = totals.get(each.upos, 0.0) + share
    return totals


def _smoothed(ending: str, own: Counter[_Outcome], shorter: _Shares) -> _Shares:
    """The more its own words disagree, the more the shorter ending counts, less what the new letter rules out."""
    backing = {each: share for each, share in shorter.items() if ending.endswith(each.cut) or each.cut.endswith(ending)}
    weight = (_BACKING + len({each.upos for each in own})) * bool(backing)
    scale, size = weight / (sum(backing.values()) or 1), own.total() + weight
    shares = ((each, (own.get(each, 0) + scale * backing.get(each, 0.0)) / size) for each in {**backing, **own})
    return {each: share for each, share in shares if share > 0.0003 or each in own}
