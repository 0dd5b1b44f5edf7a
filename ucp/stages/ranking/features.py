"""What the network sees of a sentence: each word and each reading as a bag of named features.

A reading is described by its parts, so one that training never met is scored like those that it resembles. A feature
that is not in the vocabulary is left out, which is also what dropout teaches the network to expect.
"""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, groupby
from typing import NamedTuple, TypeAlias
from unicodedata import category, is_normalized, normalize

import numpy as np
from numpy.typing import NDArray

from ucp.ground.results import Reading, Segment

Indices: TypeAlias = NDArray[np.int64]
DraftKey: TypeAlias = tuple[str, str, str, str, int, frozenset[str]]

ROOT = "root"
WORD = "word"
READING = "reading"
DRAFTED = "drafted"
"""Added to the reading that the draft has."""
ALWAYS_PRESENT = (ROOT, WORD, READING, DRAFTED)
"""Every vocabulary begins with these."""
NO_HEAD = -1
IDENTIFYING = ("form ", "lemma ", "choice ")
"""The prefixes of the features that tell which word this is."""

_SUFFIX_LENGTHS = (1, 2, 3, 4)
_PREFIX_LENGTH = 3
_SHAPE_LENGTH = 4
_ALIKE = str.maketrans(dict.fromkeys("'‘’‚“”„«»‹›", '"') | dict.fromkeys("\u2010\u2011", "-"))
_ROOT_BAG, _EMPTY_BAG = 0, 1
_REMEMBERED = 5_000
_SCORE_LIMIT = 8
_OFFSET_LIMIT = 7


def _plain(text: str) -> str:
    """The same however it was typed or saved: composed, with one kind of blank, hyphen and quotation mark."""
    if text.isalpha() and is_normalized("NFC", text):
        return text
    visible = normalize("NFC", "".join([character for character in text if category(character) != "Cf"]))
    return " ".join(visible.translate(_ALIKE).split())


def word_features(form: str, tags: Iterable[str] = ()) -> list[str]:
    """`tags` are the parts of speech that the word may have. Only weights of format 1 read them."""
    form = _plain(form)
    lower = form.lower()
    features = [WORD, f"form {lower}", f"shape {_shape(form)}"]
    if tags:
        features.append(f"tags {' '.join(sorted(tags))}")
    features += [f"suffix {lower[-length:]}" for length in _SUFFIX_LENGTHS if len(lower) > length]
    if len(lower) > _PREFIX_LENGTH + 1:
        features.append(f"prefix {lower[:_PREFIX_LENGTH]}")
    return features


def reading_features(form: str, reading: Reading, attributes: Sequence[str], lemmas: Sequence[str]) -> list[str]:
    """`attributes` are the grammar's own that the network may read, and `lemmas` those whose values are lemmas."""
    upos, lower, lemma = reading.upos, _plain(form).lower(), _plain(reading.lemma).lower()
    tag, tag_features = _tag_features(upos, tuple(reading.feats.items()))
    stem = 0
    while stem < len(lower) and stem < len(lemma) and lower[stem] == lemma[stem]:
        stem += 1
    features = [
        *tag_features,
        f"choice {lower} {tag}",
        f"lemma {lemma} {upos}",
        f"inflection {upos} {lower[stem:]} {lemma[stem:]} {reading.lemma.islower()}",
        f"score {round(max(-_SCORE_LIMIT, min(_SCORE_LIMIT, reading.score)))}",
    ]
    said = reading.features
    for name in attributes:
        if name in said:
            features += [f"attribute {name}={atom}" for atom in sorted(said[name])]
    for name in lemmas:
        if name in said:
            features += [f"lemma {atom.lower()} {upos}" for atom in sorted(said[name])]
    return features


@lru_cache(1024)
def _tag_features(upos: str, pairs: tuple[tuple[str, str], ...]) -> tuple[str, list[str]]:
    feats = [f"{name}={value}" for name, value in sorted(pairs)]
    tag = " ".join([upos, *feats])
    return tag, [READING, f"upos {upos}", f"tag {tag}", *[f"feature {feature}" for feature in feats]]


def draft_keys(sentence: Sequence[Segment]) -> list[DraftKey | None]:
    """For each word, all that the network reads of its draft."""
    children: list[list[str]] = [[] for _ in range(len(sentence) + 1)]
    for segment in sentence:
        if segment.draft and segment.draft.head:
            children[segment.draft.head].append(segment.draft.deprel)
    keys: list[DraftKey | None] = []
    for number, segment in enumerate(sentence, 1):
        draft = segment.draft
        if draft is None:
            keys.append(None)
            continue
        above = sentence[draft.head - 1].draft if draft.head else None
        offset = max(-_OFFSET_LIMIT, min(_OFFSET_LIMIT, draft.head - number)) if draft.head else 0
        tags = draft.reading.upos, above.reading.upos if above else ""
        keys.append((draft.rule, draft.deprel, tags[0], tags[1], offset, frozenset(children[number])))
    return keys


def draft_features(key: DraftKey) -> list[str]:
    rule, label, upos, head_upos, offset, children = key
    return [
        f"draft rule {rule}",
        f"draft label {label}",
        f"draft upos {upos}",
        f"draft head {head_upos}",
        f"draft offset {offset}",
        *[f"draft child {child}" for child in sorted(children)],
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

    bags: Bags
    """Every distinct word and reading, once."""
    words: Indices
    """Each token's bag."""
    readings: Indices
    """The bags of each token's readings, token after token."""
    reading_counts: Indices
    """For each token."""
    lengths: Indices
    """The tokens of each sentence."""
    drafts: Indices
    """The bag of each token's draft, which is empty if it has none."""
    draft_heads: Indices
    """For each token, or NO_HEAD."""
    drafted: Indices
    """For each reading, 1 if the draft has it."""


class Encoder:
    """Turns segments into feature numbers. With `removed`, the readings that LD took away are read too."""

    def __init__(
        self,
        vocabulary: Sequence[str],
        attributes: Sequence[str],
        lemmas: Sequence[str],
        drafts: bool = True,
        removed: bool = False,
    ) -> None:
        self._drafts, self._removed = drafts, removed
        # Features are known by their hashes, which take a tenth of the room and are looked up all at once.
        hashes = np.fromiter(map(hash, vocabulary), np.int64, len(vocabulary))
        self._numbers = np.argsort(hashes, kind="stable")
        self._hashes = hashes[self._numbers]
        self._attributes, self._lemmas = attributes, lemmas
        self._word_bag = lru_cache(_REMEMBERED)(self._new_word_bag)
        self._reading_bag = lru_cache(_REMEMBERED)(self._new_reading_bag)

    def encode(self, sentences: Sequence[Sequence[Segment]]) -> Encoded:
        bags = [_hashed([ROOT]), b""]
        known: dict[Hashable, int] = {None: _EMPTY_BAG}
        words, readings, counts, drafts, draft_heads, drafted = [], [], [], [], [], []
        for sentence in sentences:
            words.append(_ROOT_BAG)
            readings.append(_ROOT_BAG)
            counts.append(1)
            drafts.append(_EMPTY_BAG)
            draft_heads.append(NO_HEAD)
            drafted.append(0)
            has_drafts = self._drafts and True in [segment.draft is not None for segment in sentence]
            keys = draft_keys(sentence) if has_drafts else [None] * len(sentence)
            for segment, draft_key in zip(sentence, keys, strict=True):
                form, draft = segment.form, segment.draft if self._drafts else None
                choices = segment.all_readings if self._removed else segment.readings
                tags = frozenset([reading.upos for reading in choices]) if self._removed else ()
                if (word := known.get((form, tags))) is None:
                    word = known[form, tags] = len(bags)
                    bags.append(self._word_bag(form, tags))
                words.append(word)
                for reading in choices:
                    if (number := known.get((form, reading))) is None:
                        number = known[form, reading] = len(bags)
                        bags.append(self._reading_bag(form, reading))
                    readings.append(number)
                    drafted.append(int(draft is not None and draft.reading is reading))
                if not choices:
                    readings.append(word)
                    drafted.append(0)
                counts.append(len(choices) or 1)
                if draft_key is not None and draft_key not in known:
                    known[draft_key] = len(bags)
                    bags.append(_hashed(draft_features(draft_key)))
                drafts.append(known[draft_key])
                draft_heads.append(NO_HEAD if draft is None or draft.head is None else draft.head)
        lengths = [len(sentence) + 1 for sentence in sentences]
        columns = words, readings, counts, lengths, drafts, draft_heads, drafted
        return Encoded(self._numbered(bags), *(np.array(numbers, np.int64) for numbers in columns))

    def _new_word_bag(self, form: str, tags: Iterable[str]) -> bytes:
        return _hashed(word_features(form, tags))

    def _new_reading_bag(self, form: str, reading: Reading) -> bytes:
        return _hashed(reading_features(form, reading, self._attributes, self._lemmas))

    def _numbered(self, bags: list[bytes]) -> Bags:
        hashes = np.frombuffer(b"".join(bags), np.int64)
        places = np.searchsorted(self._hashes, hashes, side="right") - 1
        is_known = self._hashes[places] == hashes
        owners = np.repeat(np.arange(len(bags)), np.fromiter(map(len, bags), np.int64) // hashes.itemsize)
        return Bags(self._numbers[places[is_known]], np.bincount(owners[is_known], minlength=len(bags)))


def _hashed(features: list[str]) -> bytes:
    return array("q", map(hash, features)).tobytes()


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
    if form.isalpha() and form.islower():
        return "a"
    kinds = ["A" if c.isupper() else "a" if c.isalpha() else "9" if c.isdigit() else c for c in form]
    shape = "".join([kind for kind, _ in groupby(kinds)])[:_SHAPE_LENGTH]
    return f"{shape} {min(len(form), 5)}" if shape in ("9", "A") else shape
