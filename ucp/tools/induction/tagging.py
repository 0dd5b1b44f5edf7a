"""Mines the weights by which LD chooses among a word's readings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ucp.ground.annotation import TreebankWord
from ucp.ground.results import Reading, Segment
from ucp.tools.induction import kinship
from ucp.tools.induction.conditions import CLAUSE_EDGES, LEAST_WEIGHT, MOST_FEATURES, Tagged, Tendency, Test, tagged
from ucp.tools.weighing.contests import Numbers
from ucp.tools.weighing.mining import Conjunction, Indexes, Model, Numbering, Table, Trials, matches

READING, WORD = "reading", "*"
NEIGHBOURS = {"l": -2, "-": -1, "+": 1, "r": 2}
_SEARCHED = ("VERB", "AUX")
_OF_READING = MOST_FEATURES + 4
_AGREEING = 4
_FEATURES_STAKE = 0.6
_STIFFNESS = 3.5
_LEAST_GAIN = 1.5
_MOST_ALONE, _MOST_IN_CONTEXT = 110, 280


class Tagging(NamedTuple):
    alone: list[Tendency]
    in_context: list[Tendency]
    chosen: list[list[Tagged]]
    sets: dict[str, list[str]]
    """The beginnings and the ends of words that its tests name."""


def fit_tagging(sentences: Sequence[Sequence[Segment]], gold: Sequence[TreebankWord]) -> Tagging:
    """The words should have been read by a dictionary that was made without them, as new text will be."""
    text = _Text(sentences, gold)
    alone, table = Model(stiffness=_STIFFNESS, longest=3), text.table(None)
    for _ in range(3):
        text.improve(alone, table, text.offsets, _MOST_ALONE)
    offsets = text.offsets + alone.merits(table)
    first, model = text.best(offsets), Model(stiffness=_STIFFNESS, longest=3)
    chosen = text.best(offsets + 100 * text.likeness)
    for number in range(6):
        table = text.table((chosen, first))
        text.improve(model, table, offsets, _MOST_IN_CONTEXT)
        if number >= 3:
            chosen = text.best(offsets + model.merits(table))
    readings = iter(text.readings[at] for at in chosen)
    tendencies = text.tendencies(alone, text.table(None), chosen), text.tendencies(model, table, chosen)
    return Tagging(*tendencies, [[next(readings) for _ in each] for each in sentences], kinship.Kinship(gold).sets)


def _likeness(reading: Reading, word: TreebankWord) -> float:
    """Above 1 only with the right tag."""
    differences = len(reading.feats.items() ^ word.feats.items()) + 2 * (reading.lemma != word.lemma)
    return (reading.upos == word.upos) * (1 + 1 / (1 + differences))


class _Text:
    """Every reading of every word is an option. Only those of words with several are rows of a table."""

    def __init__(self, sentences: Sequence[Sequence[Segment]], gold: Sequence[TreebankWord]) -> None:
        self._number = Numbering[Test]()
        segments = [segment for sentence in sentences for segment in sentence]
        readings = [reading for segment in segments for reading in segment.readings]
        counts = np.array([len(segment.readings) for segment in segments])
        self._word, self._starts = np.repeat(np.arange(len(segments)), counts), np.cumsum(counts) - counts
        self._sentence = np.repeat(np.arange(len(sentences)), [len(each) for each in sentences])
        self.readings = [tagged(reading, segment) for segment in segments for reading in segment.readings]
        self.likeness = np.array(
            [_likeness(each, gold[at]) for each, at in zip(readings, self._word.tolist(), strict=True)]
        )
        self.offsets = np.array([float(min(each.features.get("weight", ["0"]))) for each in readings])
        self._is_open = counts[self._word] > 1
        forms = Counter(segment.form.lower() for segment in segments)
        self._common = {form for form, count in forms.most_common(400) if count >= 4}
        self._facts = Numbering[tuple[str, str]]()
        own = [self._of_reading(each) for each in self.readings]
        spelled = map(self._of_word, segments, kinship.tests_as_new(gold))
        self._own, self._spelled = np.array(own, np.int32), np.array(list(spelled), np.int32)
        self._tags = np.array([each.upos for each in self.readings])
        absent = self._facts(("absent", ""))
        facts = self._facts.tests(tuple(range(1, absent + 1)))
        self._in = {
            window: np.array([0, *(self._number(Test(window, *each)) for each in facts)], np.int32)
            for window in (READING, WORD, *NEIGHBOURS)
        }
        self._names = [
            name for name, _ in Counter(n for each in self.readings for n in each.feats).most_common(_AGREEING)
        ]
        values = Numbering[str]()
        rows = [
            [values(each.feats[name]) if name in each.feats else 0 for name in self._names] for each in self.readings
        ]
        self._values = np.array(rows, np.int32).reshape(len(rows), len(self._names))

    def _of_reading(self, reading: Tagged) -> list[int]:
        tests = reading.tests(reading.lemma.lower() in self._common)
        return [self._facts(each) for each in tests] + [0] * (_OF_READING - len(tests))

    def _of_word(self, segment: Segment, kin: list[tuple[str, str]]) -> list[int]:
        """Its shape and its form, which its neighbours see too; then its affixes, and the words that it is like."""
        form, features = segment.form.lower(), segment.readings[0].features
        tests = [("ends", form[-size:]) for size in (1, 2, 3) if size <= len(form)]
        tests += [("starts", form[:size]) for size in (2, 3) if size <= len(form)]
        tests = [*tests, *kin] if form.isprintable() else []
        own = self._facts(("form", form)) if form in self._common and form.isprintable() else 0
        shape = self._facts(("shape", min(features["shape"])))
        return [shape, own, *map(self._facts, tests), *[0] * (5 + kinship.WIDTH - len(tests))]

    def best(self, merits: Numbers) -> Indexes:
        """For each word, the first of its options with most merit."""
        return np.array(np.lexsort((-merits.round(6), self._word))[self._starts])

    def table(self, seen: tuple[Indexes, Indexes] | None) -> Table:
        """`seen` has the option that each word shows to the words after it, and to those before it."""
        word, count = self._word, len(self._starts)
        parts = [self._in[READING][self._own], self._in[WORD][self._spelled[word]]]
        for window, step in NEIGHBOURS.items() if seen else ():
            assert seen is not None
            other = np.clip(word + step, 0, count - 1)
            is_there = ((other == word + step) & (self._sentence[other] == self._sentence[word]))[:, None]
            option, is_next = seen[step > 0][other], abs(step) == 1
            facts = np.hstack([self._own[option][:, : _OF_READING if is_next else 1], self._spelled[other][:, :2]])
            parts.append(self._in[window][facts * is_there])
            if is_next:
                parts.append(self._searches(self._tags[seen[step > 0]], step)[word])
                agrees = np.array(
                    [self._number(Test(READING, "agrees", name, window)) for name in self._names], np.int32
                )
                parts.append(agrees * ((self._values == self._values[option]) & (self._values > 0) & is_there))
                parts.append(self._in[window][-1] * ~is_there)
        return np.concatenate(parts, axis=1, dtype=np.int32) * self._is_open[:, None]

    def _searches(self, tags: np.ndarray, step: int) -> Table:
        """For each word, whether the rest of its clause has a verb on that side, and whether an auxiliary."""
        tags, sentence, at = tags[::-step], self._sentence[::-step], np.arange(len(tags))
        is_edge = np.isin(tags, CLAUSE_EDGES) | (sentence != np.roll(sentence, -1))
        kind, columns = "rsearch" if step > 0 else "lsearch", []
        for tag in _SEARCHED:
            stop = np.roll(np.maximum.accumulate(at * (is_edge | (tags == tag))), 1)
            is_found = (tags[stop] == tag) & (sentence[stop] == sentence) & (stop < at)
            tests = [self._number(Test(WORD, sign + kind, tag)) for sign in ("", "~")]
            columns.append(np.where(is_found, *tests)[::-step])
        return np.stack(columns, axis=1).astype(np.int32)

    def improve(self, model: Model, table: Table, offsets: Numbers, most: int) -> None:
        """Each word has a contest for its tag, and one for its whole reading."""
        top = np.maximum.reduceat(self.likeness, self._starts)[self._word]
        rows = np.flatnonzero(self._is_open & (top > 0))
        if not len(rows):
            return
        words, contest = np.unique(self._word[rows], return_inverse=True)
        is_right = np.concatenate([self.likeness[rows] > 0, self.likeness[rows] == top[rows]])
        option, stakes = np.tile(np.arange(len(rows)), 2), np.repeat([1.0, _FEATURES_STAKE], len(words))
        trials = Trials(table[rows], offsets[rows], option, np.append(contest, contest + len(words)), is_right, stakes)
        seeds: list[Conjunction] = [(int(test),) for test in np.unique(trials.table[:, :_OF_READING]) if test]
        model.grow(trials, model.fit(trials, 5), seeds, most // 3, _LEAST_GAIN)
        model.prune(trials, model.fit(trials, 12), most, _LEAST_GAIN / 2)
        model.fit(trials, 10)

    def tendencies(self, model: Model, table: Table, chosen: Indexes) -> list[Tendency]:
        which, rows = matches(table, model.conjunctions)
        is_chosen = chosen[self._word[rows]] == rows
        helps = (is_chosen == (model.weights[which] > 0)) & (self.likeness[chosen] == 2)[self._word[rows]]
        words = np.split(self._word[rows[helps]], np.searchsorted(which[helps], np.arange(1, len(model.weights))))
        return [
            Tendency(self._number.tests(tests), weight, np.unique(own).tolist())
            for (tests, weight), own in zip(model.mined(), words, strict=False)
            if abs(weight) >= LEAST_WEIGHT
        ]
