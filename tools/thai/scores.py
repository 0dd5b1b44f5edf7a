"""Fits each word's score, so that the cheapest cut of the treebank's text is the treebank's.

The model is a conditional random field over words. Each tenth of the text is cut with the counts of the other nine,
as new text will be.
"""

from __future__ import annotations

import math
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

from tools.thai.sources import IS_THAI, Sources
from ucp.ground.annotation import TreebankSentence
from ucp.tools.weighing.contests import minimised

_FOLDS = 10
_LONGEST = 24
_LEAST_FREQUENCY = 3
_OWN_WEIGHT_FROM = 4
"""A word that is met so often, whole or in pieces, has a weight of its own."""
_STIFFNESS = 0.6


class Counts(NamedTuple):
    whole: Counter[str]
    in_pieces: Counter[str]


class Fitted(NamedTuple):
    scores: dict[str, float]
    unknown: float
    character: float
    """The scores of an unknown word, and of each of its characters."""


def runs_of(treebank: Sequence[TreebankSentence]) -> Iterator[list[str]]:
    """The Thai words that stand together with no blank."""
    for sentence in treebank:
        numbers = accumulate((bool(spaces) for spaces in sentence.spaces_after), initial=0)
        places = zip(numbers, sentence.forms, strict=False)
        for (_, is_thai), words in groupby(places, lambda pair: (pair[0], bool(IS_THAI(pair[1])))):
            if is_thai:
                yield [word for _, word in words]


def counts_of(runs: Sequence[list[str]]) -> Counts:
    spans = ("".join(run[at : at + size]) for run in runs for size in (2, 3, 4) for at in range(len(run) - size + 1))
    return Counts(Counter(word for run in runs for word in run), Counter(spans))


def listed_words(sources: Sources) -> set[str]:
    common = {word for word, count in sources.frequencies.items() if count >= _LEAST_FREQUENCY}
    tagged = {word for word in common if sources.votes.get(word)}
    return {word for word in (sources.words & common) | tagged | sources.names | sources.places if len(word) > 1}


def _traits(word: str, counts: Counts, sources: Sources) -> list[float]:
    whole, pieces, frequency = counts.whole[word], counts.in_pieces[word], sources.frequencies.get(word, 0)
    common = [1, math.log(frequency + 1) / 5, not frequency, word in sources.words, word in sources.names]
    common += [word in sources.places, len(word) / 5, len(word) <= 2, len(word) == 3, math.log(pieces + 1), pieces > 0]
    common += [word.startswith(("การ", "ความ")), word.startswith(("ผู้", "นัก", "ชาว", "อย่าง", "น่า"))]
    votes = sources.votes.get(word, Counter())
    common += [votes["PROPN"] > 0, votes["VERB"] > 0, votes.total() / 2]
    absent = [0.0] * len(common)
    return [*(common + absent if whole else absent + common), math.log(whole or 1), whole == 1, 0, 0]


def _may_cut(text: str, at: int) -> bool:
    """As the character types of grammars/unspaced have it."""
    if not 0 < at < len(text):
        return True
    return not (text[at - 1] in "เแโใไั" or text[at] in "ะาำๅ" or unicodedata.category(text[at]) == "Mn")


def fit_scores(treebank: Sequence[TreebankSentence], sources: Sources) -> Fitted:
    runs, listed = list(runs_of(treebank)), listed_words(sources)
    counts = counts_of(runs)
    frequent = (
        word
        for word in sorted({*counts.whole, *listed})
        if counts.whole[word] + counts.in_pieces[word] >= _OWN_WEIGHT_FROM
    )
    own = {word: number for number, word in enumerate(frequent, 1)}
    width = len(_traits("", counts, sources))
    rows = [[0.0] * (width - 2) + [1, size] for size in range(200)]
    owners, arcs, ends, origin = [0] * len(rows), [], [], 0
    for fold in range(_FOLDS):
        first, last = len(runs) * fold // _FOLDS, len(runs) * (fold + 1) // _FOLDS
        others, row_of = counts_of(runs[:first] + runs[last:]), dict[str, int]()
        for run in runs[first:last]:
            text, offsets = "".join(run), list(accumulate(map(len, run), initial=0))
            right = set(pairwise(offsets))
            stops = [at for at in range(len(text) + 1) if at in offsets or _may_cut(text, at)]
            for place, start in enumerate(stops):
                for end in stops[place + 1 : place + _LONGEST]:
                    word, row = text[start:end], end - start
                    if word in others.whole or word in listed:
                        if word not in row_of:
                            row_of[word] = len(rows)
                            rows.append(_traits(word, others, sources))
                            owners.append(own.get(word, 0))
                        row = row_of[word]
                    elif row > 12 and (start, end) not in right:
                        continue
                    arcs.append((origin + start, origin + end, row, (start, end) in right, start, len(ends)))
            ends.append((origin, origin + len(text)))
            origin += len(text) + 1
    weights = _fitted(np.array(rows, float), np.array(owners), len(own) + 1, np.array(arcs), np.array(ends))
    scores = {
        word: float(np.dot(_traits(word, counts, sources), weights[:width]) + weights[width + own.get(word, 0)])
        for word in sorted({*counts.whole, *listed})
    }
    return Fitted(scores, float(weights[width - 2]), float(weights[width - 1]))


def _fitted(traits: np.ndarray, owners: np.ndarray, owned: int, arcs: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Sums over all cuts go through all the runs in step, a character at a time."""
    start, end, row, is_right, place, run = arcs[np.argsort(arcs[:, 4], kind="stable")].T
    steps = [slice(*pair) for pair in pairwise(np.searchsorted(place, range(place[-1] + 2)))]
    width, seen = traits.shape[1], np.bincount(row, is_right, len(traits))
    spread = 1 / np.sqrt(1 + np.concatenate([seen @ traits**2, np.bincount(owners, seen, owned)]) / 20)
    spread[width] = 0

    def loss(point: np.ndarray) -> tuple[float, np.ndarray]:
        weights = point * spread
        scores = (traits @ weights[:width] + weights[width:][owners])[row]
        ahead, behind = np.full((2, ends.max() + 1), -np.inf)
        ahead[ends[:, 0]] = behind[ends[:, 1]] = 0
        for step in steps:
            ahead[end[step]] = np.logaddexp(ahead[end[step]], ahead[start[step]] + scores[step])
        for step in reversed(steps):
            np.logaddexp.at(behind, start[step], behind[end[step]] + scores[step])
        totals = ahead[ends[:, 1]]
        excess = np.bincount(row, np.exp(ahead[start] + scores + behind[end] - totals[run]), len(traits)) - seen
        slope = np.concatenate([excess @ traits, np.bincount(owners, excess, owned)]) + _STIFFNESS * weights
        return float(totals.sum() - scores @ is_right + _STIFFNESS * weights @ weights / 2), slope * spread

    return minimised(loss, np.zeros(width + owned), 150) * spread
