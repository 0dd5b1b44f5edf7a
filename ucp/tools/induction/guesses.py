"""What the ending or the beginning of an unknown word tells, as learnt from the rare words."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ucp.tools.induction.lexemes import Feats, small

_LONGEST = 5
_BACKING = 2.5
"""A shorter affix counts for as much as so many words."""
_LEAST_GAIN = 1.6
_LEAST_SHARE = 0.02
_MOST_TAGS, _MOST_OF_A_TAG = 4, 3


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
    """An ending is listed if its words differ enough from those of the next shorter one."""

    def __init__(self, words: Iterable[RareWord]) -> None:
        counts: dict[str, Counter[_Outcome]] = {"": Counter()}
        for word in words:
            form, outcome = small(word.form), _outcome(word)
            for size in range(min(_LONGEST, len(form) - 1) + 1):
                if not size or form[-size].isalnum() or size > 1:
                    counts.setdefault(form[len(form) - size :], Counter())[outcome] += 1
        self._least_gain = _LEAST_GAIN * max(1.0, math.sqrt(counts[""].total() / 4000))
        self.shares = {"": {each: count / counts[""].total() for each, count in counts[""].items()}}
        for ending in sorted(counts, key=lambda each: (len(each), each))[1:]:
            own = counts[ending]
            if own.total() > 1 and " " not in ending:
                self._consider(ending, own)
        self.shares = dict(sorted(self.shares.items(), key=lambda pair: pair[0][::-1]))

    def longest(self, form: str) -> str:
        return next(
            form[at:] for at in range(max(len(form) - _LONGEST, bool(form)), len(form) + 1) if form[at:] in self.shares
        )

    def _consider(self, ending: str, own: Counter[_Outcome]) -> None:
        shorter, size, gain = self.longest(ending), own.total(), 0.0
        for each, count in own.items():
            before = self.shares[shorter].get(each, 0.0) * (len(each.cut) <= len(shorter))
            if len(each.cut) <= len(ending):  # each word is judged by the others alone
                others = (count - 1 + _BACKING * before) / (size - 1 + _BACKING)
                gain += count * math.log((others + 0.02) / (before + 0.02))
        if gain > self._least_gain:
            backing = {each: share for each, share in self.shares[shorter].items() if _may_hold(each.cut, ending)}
            scale = _BACKING / (sum(backing.values()) or 1)
            counts = ((each, own[each] + scale * backing.get(each, 0.0)) for each in {**backing, **own})
            self.shares[ending] = {each: count / (size + _BACKING) for each, count in counts if count > size / 1000}

    def guesses(self, ending: str) -> Iterator[Guess]:
        """The best reading of a tag has the weight of the whole tag."""
        possible = [(share, each) for each, share in self.shares[ending].items() if len(each.cut) <= len(ending)]
        tags: dict[str, list[tuple[float, _Outcome]]] = {}
        for share, each in sorted(possible, reverse=True):
            tags.setdefault(each.upos, []).append((share, each))
        totals = {tag: sum(share for share, _ in readings) for tag, readings in tags.items()}
        for tag in sorted(tags, key=lambda tag: -totals[tag])[:_MOST_TAGS]:
            of_tag, best = totals[tag] / max(totals.values()), tags[tag][0][0]
            for at, (share, each) in enumerate(tags[tag][:_MOST_OF_A_TAG]):
                if of_tag * share / best >= (_LEAST_SHARE * 8 if at else _LEAST_SHARE):
                    replacement = ending[: len(ending) - len(each.cut)] + each.added
                    weight = round(math.log(of_tag * share / best), 1) + 0.0
                    yield Guess(ending, tag, each.feats, replacement, each.keeps_capital, weight)

    def is_right(self, word: RareWord) -> bool:
        form = small(word.form)
        best = next(self.guesses(self.longest(form)), None)
        lemma = best and form[: len(form) - len(best.affix)] + best.replacement
        return best is not None and (best.upos, best.feats, lemma) == (word.upos, word.feats, small(word.lemma))


def _may_hold(cut: str, ending: str) -> bool:
    return ending.endswith(cut) or cut.endswith(ending)
