"""Names the last part of listed compounds, so that they inherit its valency and meaning as new compounds do."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import sqrt
from typing import NamedTuple

from tools.dictionary.homographs import Estimate
from tools.dictionary.paradigms import Article, Compounding
from tools.dictionary.sources import Sources

_SHORTEST_PART = 3
# A part with more letters is no accident of spelling, however rare it is.
_SHORT_PART = 4
# Per million words: a short part that is rarer is more likely an accident.
_RAREST_PART = 0.3
# The share of the words that end in a short last part, or begin with a short modifier, that must split there.
# Few of those in "gram" do, and few of those in "kom".
_PURE_LAST_PART, _PURE_MODIFIER = 0.4, 0.15
# A word with a particle has its last part's sense if it is rarer than this, and that many times rarer than the part.
_RARE_WORD, _TRANSPARENT_ODDS = 1.0, 10.0
# Two short parts must be more frequent than the whole: a "fartyg" is no "tyg". Others may be this many times rarer.
_LONG_ODDS = 3.0


class _Split(NamedTuple):
    first: str
    last: str
    merit: float
    """The geometric mean of the parts' frequencies."""


def name_last_parts(
    articles: Sequence[Article], everyone: Sequence[Article], rules: Compounding, sources: Sources, estimate: Estimate
) -> None:
    """Of the splits into a modifier and a word of the same paradigm, takes the one with the most frequent parts.

    A frequency is the article's, not its headword's: the noun "var" gains nothing from the verb.
    """
    last_parts = {(each.headword, each.body): estimate.weight(each) for each in everyone}
    modifiers = _modifiers(everyone, rules, sources, estimate)
    splits = {article: list(_splits(article, modifiers, last_parts, rules)) for article in articles}
    likeliest = {article.headword: max(found, key=_merit) for article, found in splits.items() if found}
    prefixed = {article: found for article in articles if (found := _prefixed(article, last_parts, rules))}
    plain = {article.headword for article in articles if article not in prefixed}
    beginning = _purities({word: likeliest[word].first if word in likeliest else "" for word in plain})
    ending = _purities({word[::-1]: likeliest[word].last[::-1] if word in likeliest else "" for word in plain})

    def is_sound(split: _Split, whole: float) -> bool:
        short_first, short_last = len(split.first) <= _SHORT_PART, len(split.last) <= _SHORT_PART
        if short_first and beginning.get(split.first, 0.0) < _PURE_MODIFIER:
            return False
        if short_last and ending.get(split.last[::-1], 0.0) < _PURE_LAST_PART:
            return False
        return split.merit * (1.0 if short_first and short_last else _LONG_ODDS) > whole

    for article in articles:
        whole = estimate.weight(article)
        sound = [split for split in splits[article] if is_sound(split, whole)]
        if article in prefixed:
            prefix, rest = prefixed[article]
            sound = [split for split in sound if len(split.first) > max(len(prefix) + 1, _SHORT_PART)]
            is_plain = whole < _RARE_WORD and last_parts[rest, article.body] > _TRANSPARENT_ODDS * whole
            if prefix in rules.particles and is_plain and len(rest) > _SHORT_PART + 1:
                sound.append(_Split(prefix, rest, 0.0))
        article.last_part = max(sound, key=_merit).last if sound else ""


def _merit(split: _Split) -> float:
    return split.merit


def _modifiers(
    everyone: Sequence[Article], rules: Compounding, sources: Sources, estimate: Estimate
) -> dict[str, float]:
    """The forms that begin compounds, each with the frequency of its word."""
    weights: dict[str, float] = defaultdict(float)
    shapes = defaultdict(set)
    for article in everyone:
        if not article.stem_of:
            weights[article.headword] += estimate.weight(article)
            joints = rules.joints.get(article.headword.removeprefix(article.key), ())
            shapes[article.headword].update([article.headword], (article.key + joint for joint in joints))
    found: dict[str, float] = {}
    for word, weight in weights.items():
        for shape in shapes[word] & sources.first_parts.keys() or (shapes[word] if len(word) > _SHORT_PART else ()):
            found[shape] = max(weight, found.get(shape, 0.0))
    for shape, entries in sources.first_parts.items():
        if shape not in found:
            found[shape] = max(weights.get(entry) or sources.frequency.get(entry, 0.0) for entry in entries)
    return {shape: weight for shape, weight in found.items() if shape not in rules.prefixes | rules.particles}


def _splits(
    article: Article, modifiers: Mapping[str, float], last_parts: Mapping[tuple[str, str], float], rules: Compounding
) -> Iterator[_Split]:
    word = article.headword
    for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
        last = word[cut:]
        if (last, article.body) not in last_parts or last in rules.suffixes or word[cut - 1 :] in rules.suffixes:
            continue
        first = word[:cut].removesuffix("-")
        # Three like consonants are written as two.
        for shape in (first, first + last[0]) if first[-1] == last[0] else (first,):
            counts = {shape: modifiers.get(shape, 0.0), last: last_parts[last, article.body]}
            if all(count >= _RAREST_PART or (count and len(part) > _SHORT_PART) for part, count in counts.items()):
                yield _Split(first, last, sqrt(counts[shape] * counts[last]))


def _purities(part_of: Mapping[str, str]) -> dict[str, float]:
    """For each short part that words begin with, the share of those with its letters that have it as their part.

    A word with a longer part says nothing about it.
    """
    parts = Counter(part for part in part_of.values() if 0 < len(part) <= _SHORT_PART)
    lengths = range(1, _SHORT_PART + 1)
    begun = Counter(word[:size] for word, part in part_of.items() for size in lengths if len(part) <= size < len(word))
    return {part: count / begun[part] for part, count in parts.items()}


def _prefixed(
    article: Article, last_parts: Mapping[tuple[str, str], float], rules: Compounding
) -> tuple[str, str] | None:
    """The longest prefix or particle that leaves a word of the same paradigm, and that word."""
    word = article.headword
    for cut in range(len(word) - _SHORTEST_PART, 0, -1):
        if (word[:cut] in rules.prefixes or word[:cut] in rules.particles) and (word[cut:], article.body) in last_parts:
            return word[:cut], word[cut:]
    return None
