"""What the network sees of a sentence: each word and each reading as a bag of named features.

A reading is described by its parts, so one that training never met is scored like those that it resembles. A feature
that is not in the vocabulary is left out, which is also what dropout teaches the network to expect. The
readings that LD removed are read too, as they were in training, where no LD rule runs.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain, groupby
from os.path import commonprefix
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ucp.results import Reading, Segment

Indices: TypeAlias = NDArray[np.int64]

ROOT = "root"
WORD = "word"
READING = "reading"
ALWAYS_PRESENT = (ROOT, WORD, READING)
"""One of these is in every bag, so that no bag is empty."""
IDENTIFYING = ("form ", "lemma ", "choice ")
"""The prefixes of the features that tell which word this is."""

_SUFFIX_LENGTHS = (1, 2, 3, 4)
_PREFIX_LENGTH = 3
_SHAPE_LENGTH = 4
_SCORE_LIMIT = 8


def word_features(form: str, tags: Iterable[str]) -> list[str]:
    """`tags` are the parts of speech that the word may have."""
    lower = form.lower()
    features = [WORD, f"form {lower}", f"shape {_shape(form)}", f"tags {' '.join(sorted(tags))}"]
    features += [f"suffix {lower[-length:]}" for length in _SUFFIX_LENGTHS if len(lower) > length]
    if len(lower) > _PREFIX_LENGTH + 1:
        features.append(f"prefix {lower[:_PREFIX_LENGTH]}")
    return features


def reading_features(form: str, reading: Reading, attributes: Sequence[str], lemmas: Sequence[str]) -> list[str]:
    """`attributes` are the grammar's own that the network may read, and `lemmas` those whose values are lemmas."""
    upos, lower, lemma = reading.upos, form.lower(), reading.lemma.lower()
    feats = [f"{name}={value}" for name, value in sorted(reading.feats.items())]
    tag = " ".join([upos, *feats])
    stem = len(commonprefix([lower, lemma]))
    return [
        READING,
        f"upos {upos}",
        f"tag {tag}",
        f"choice {lower} {tag}",
        f"lemma {lemma} {upos}",
        f"inflection {upos} {lower[stem:]} {lemma[stem:]} {reading.lemma.islower()}",
        f"score {round(max(-_SCORE_LIMIT, min(_SCORE_LIMIT, reading.score)))}",
        *[f"feature {feature}" for feature in feats],
        *[f"attribute {name}={atom}" for name in attributes for atom in sorted(reading.features.get(name, ()))],
        *[f"lemma {atom.lower()} {upos}" for name in lemmas for atom in sorted(reading.features.get(name, ()))],
    ]


class Bags(NamedTuple):
    """Lists of feature numbers, laid end to end."""

    features: Indices
    sizes: Indices

    @classmethod
    def of(cls, bags: Sequence[Sequence[int]]) -> Bags:
        return cls(np.fromiter(chain.from_iterable(bags), np.int64), np.fromiter(map(len, bags), np.int64))


class Encoded(NamedTuple):
    """Sentences as numbers. Each sentence begins with a token for the root, and every token has a reading."""

    bags: list[list[int]]
    """Every distinct word and reading, once."""
    words: Indices
    """Each token's bag."""
    readings: Indices
    """The bags of each token's readings, token after token."""
    reading_counts: Indices
    """For each token."""
    lengths: Indices
    """The tokens of each sentence."""


class Encoder:
    """Turns segments into feature numbers."""

    def __init__(self, vocabulary: Sequence[str], attributes: Sequence[str], lemmas: Sequence[str]) -> None:
        self._numbers: Mapping[str, int] = {feature: number for number, feature in enumerate(vocabulary)}
        self._attributes, self._lemmas = attributes, lemmas
        self._names_read = (*attributes, *lemmas)

    def encode(self, sentences: Sequence[Sequence[Segment]]) -> Encoded:
        bags = [self._bag([ROOT])]
        known: dict[Hashable, int] = {}
        words, readings, counts = [], [], []
        for sentence in sentences:
            words.append(0)
            readings.append(0)
            counts.append(1)
            for segment in sentence:
                form, choices = segment.form, segment.all_readings
                tags = frozenset([reading.upos for reading in choices])
                if (form, tags) not in known:
                    known[form, tags] = len(bags)
                    bags.append(self._bag(word_features(form, tags)))
                words.append(known[form, tags])
                for reading in choices:
                    values = map(reading.features.get, self._names_read)
                    key = (form, reading.lemma, reading.upos, reading.score, *values, *reading.feats.items())
                    if (number := known.get(key)) is None:
                        number = known[key] = len(bags)
                        bags.append(self._bag(reading_features(form, reading, self._attributes, self._lemmas)))
                    readings.append(number)
                if not choices:
                    readings.append(words[-1])
                counts.append(len(choices) or 1)
        lengths = [len(sentence) + 1 for sentence in sentences]
        return Encoded(bags, *(np.array(numbers, np.int64) for numbers in (words, readings, counts, lengths)))

    def _bag(self, features: Iterable[str]) -> list[int]:
        return [number for number in map(self._numbers.get, features) if number is not None]


def starts(sizes: Indices) -> Indices:
    """Where each of several runs begins when they are laid end to end."""
    return np.cumsum(sizes) - sizes


_DISTANCE_BOUNDS = np.array([1, 2, 3, 4, 5, 6, 8, 11, 15, 21, 31])
DISTANCES = 2 * len(_DISTANCE_BOUNDS) + 1


def distances(heads: Indices, dependents: Indices) -> Indices:
    """Each arc's direction and rough length, as a number below DISTANCES. An arc from the root has 0."""
    length = np.searchsorted(_DISTANCE_BOUNDS, np.abs(heads - dependents), side="right")
    return np.where(heads == 0, 0, length + len(_DISTANCE_BOUNDS) * (heads > dependents))


def _shape(form: str) -> str:
    kinds = ("A" if c.isupper() else "a" if c.isalpha() else "9" if c.isdigit() else c for c in form)
    shape = "".join(kind for kind, _ in groupby(kinds))[:_SHAPE_LENGTH]
    return f"{shape} {min(len(form), 5)}" if shape in ("9", "A") else shape
