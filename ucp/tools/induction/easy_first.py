"""What DTC does in an `at-once` group, done for all the sentences of a treebank in step, on arrays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ucp.ground.annotation import TreebankSentence
from ucp.tools.induction.conditions import MOST_FEATURES, Tagged, Test
from ucp.tools.induction.constructions import Construction
from ucp.tools.weighing.at_once import LOST, MISLABELLED, WAITING_STAKE
from ucp.tools.weighing.contests import Numbers
from ucp.tools.weighing.mining import Indexes, Model, Numbering, Table, Trials

WORD, HEAD = "*", "head(*)"
OUTER = {1: "prev(*)", -1: "next(*)"}
BEYOND = {1: "next(head(*))", -1: "prev(head(*))"}
"""The words on either side of the two, by the direction from the word to its head."""
BESIDE = ("before(*)", "after(*)")
WINDOWS = (WORD, HEAD, *OUTER.values(), *BEYOND.values(), *BESIDE)
_DISTANCES = ("", "1", "2", *["3|4"] * 2, *["5|6|7|8|9"] * 5, "far")
_MARKERS = ("case", "mark", "cc")
_OFFSETS = np.array([1, -1, 2, -2])
_OWN, _DEPENDENTS, _AGREEING = MOST_FEATURES + 3, 6, 4


def with_side(tests: list[Test]) -> list[Test]:
    """A test of the words on either side holds only of arcs in one direction, and a rule has to say so."""
    steps = [step for step in (1, -1) if any(test.window in (OUTER[step], BEYOND[step]) for test in tests)]
    return [*tests, *(Test(WORD, "side", "before" if step > 0 else "after") for step in steps)]


class Outcome(NamedTuple):
    trials: Trials
    merits: Numbers
    words: Indexes
    options: Indexes
    """The words that got their head and relation, counted from 0, and the option that each took."""


class Simulation:
    """Word 0 stands for no word. A word's *facts* become tests once it is known which window holds it."""

    def __init__(
        self,
        gold: Sequence[TreebankSentence],
        tagged: Sequence[Sequence[Tagged]],
        constructions: Sequence[Construction],
    ) -> None:
        self.number = Numbering[Test]()
        self._facts = Numbering[tuple[str, ...]]()
        words = [word for sentence in tagged for word in sentence]
        lengths = [len(sentence) for sentence in tagged]
        starts = np.cumsum([0, *lengths])
        self._sentence = np.repeat(np.arange(-1, len(lengths)), [1, *lengths])
        pairs = [(word, start) for sentence, start in zip(gold, starts, strict=False) for word in sentence.words]
        self._head = np.array([0, *(word.head + start if word.head else 0 for word, start in pairs)])
        self._before, self._after = np.arange(-1, len(words)), np.arange(1, len(words) + 2)
        self._before[[0, *(starts[:-1] + 1)]] = self._after[starts] = 0
        labels = list(dict.fromkeys(each.label for each in constructions))
        self._label = np.array([-1, *(labels.index(w.deprel) if w.deprel in labels else -1 for w, _ in pairs)])
        self._describe(words, labels)
        self._offer(words, labels, constructions)
        facts = self._facts.tests(tuple(range(1, len(self._facts.numbers) + 1)))
        self._in = {
            name: np.array([0, *(self.number(Test(name, *each)) for each in facts)], np.int32) for name in WINDOWS
        }

    def _describe(self, words: list[Tagged], labels: list[str]) -> None:
        lemmas, fact = Counter(word.lemma for word in words), self._facts
        common = {lemma for lemma, count in lemmas.most_common(250) if count >= 6}
        self._own = np.zeros((len(words) + 1, _OWN), np.int32)
        self._own[0, 0] = fact(("absent",))
        self._marks = np.zeros((len(words) + 1, len(labels)), np.int32)
        markers = [(at, label) for at, label in enumerate(labels) if label in _MARKERS]
        for row, word in enumerate(words, 1):
            tests = word.tests(word.lemma in common)
            self._own[row, : len(tests)] = [fact(test) for test in tests]
            for at, label in markers if word.lemma in common else ():
                self._marks[row, at] = fact(("marker", word.lemma, label))
        self._has = np.array([[fact((kind, label)) for label in labels] for kind in ("lhas", "rhas")], np.int32)
        names = [name for name, _ in Counter(name for word in words for name in word.feats).most_common(_AGREEING)]
        values = Numbering[str]()
        rows = [[values(word.feats[name]) if name in word.feats else 0 for name in names] for word in words]
        self._values = np.array([[0] * len(names), *rows], np.int32)
        self._agreement = [
            np.array([self.number(Test(WORD, kind, name, HEAD)) for name in names], np.int32)
            for kind in ("agrees", "differs")
        ]
        self._distance = np.array([0, *(self.number(Test(WORD, "distance", each)) for each in _DISTANCES[1:])])

    def _offer(self, words: list[Tagged], labels: list[str], constructions: Sequence[Construction]) -> None:
        tag, number = Numbering[str](), self.number
        self._tag = np.array([0, *(tag(word.upos) for word in words)])
        keys = [
            (list(_OFFSETS).index(each.offset), tag(each.tag), tag(head), at)
            for at, each in enumerate(constructions)
            for head in each.heads
        ]
        self._allows = np.zeros((len(_OFFSETS), len(tag.numbers) + 1, len(tag.numbers) + 1, len(constructions)), bool)
        self._allows[tuple(np.array(keys).T)] = True
        self._label_of = np.array([labels.index(each.label) for each in constructions])
        self.of_construction = np.array([
            [number(Test(WORD, "rule", str(at))), number(Test(WORD, "deprel", each.label)),
             number(Test(WORD, "side", "before" if each.offset > 0 else "after"))]
            for at, each in enumerate(constructions)
        ], np.int32)  # fmt: skip
        """The tests that every offer of a construction passes."""
        way = (self._head < np.arange(len(self._head))).astype(int)
        is_offered = self._allows.sum(axis=3)[way, self._tag, self._tag[self._head]] > 0
        self._wanted = np.where(is_offered | (self._head == 0), self._head, -1)
        """As `_head`, but -1 where a wrong tag has put the right arc out of reach. No word waits for those."""

    def run(self, model: Model, straying: float) -> Outcome:
        """That share of the sentences goes the model's way, and the others its best way to the right tree."""
        size = len(self._head)
        prev, following, is_active = self._before.copy(), self._after.copy(), np.arange(size) > 0
        facts = np.concatenate([self._own, np.zeros((size, _DEPENDENTS + 1), np.int32)], axis=1)
        waiting, version = np.bincount(self._wanted + 1, minlength=size + 1)[1:], np.arange(size)
        stamps = np.full((size, len(_OFFSETS), 5), -1)
        strays = np.arange(self._sentence[-1] + 1) * 0.618 % 1 < straying
        live = np.zeros((0, 5), np.intp)  # option, word, offset's index, head, construction
        entries: list[tuple[np.ndarray, ...]] = []
        tables, merits, costs, right = list[Table](), np.zeros(0), np.zeros(0), [np.zeros((0, 5), np.intp)]
        while True:
            word = np.flatnonzero(is_active & ((prev > 0) | (following > 0)))
            one = np.stack([following[word], prev[word]], axis=1)
            two = np.stack([following[one[:, 0]], prev[one[:, 1]]], axis=1)
            three = np.stack([following[two[:, 0]], prev[two[:, 1]]], axis=1)
            head, beyond, outer = np.hstack([one, two]), np.hstack([two, three]), np.tile(one[:, ::-1], 2)
            state = np.broadcast_arrays(version[word, None], (2 * waiting + is_active[self._head])[word, None], head)
            stamp = np.stack([*state[:2], version[head], version[outer], version[beyond]], axis=2)
            is_stale = np.ones((size, len(_OFFSETS)), bool)
            is_stale[word], stamps[word] = (stamp != stamps[word]).any(axis=2), stamp
            row, way = np.nonzero(is_stale[word] & (head > 0))
            site, rule = np.nonzero(self._allows[way, self._tag[word[row]], self._tag[head[row, way]]])
            row, way = row[site], way[site]
            new = np.stack([len(merits) + np.arange(len(row)), word[row], way, head[row, way], rule], axis=1)
            tables.append(self._table(facts, word[row], head[row, way], outer[row, way], beyond[row, way], rule))
            merits = np.concatenate([merits, model.merits(tables[-1])])
            costs = np.concatenate([costs, self._costs(word[row], head[row, way], rule, waiting, is_active)])
            live = np.concatenate([live[~is_stale[live[:, 1], live[:, 2]]], new])
            if not len(live):
                table = np.concatenate([*tables, np.zeros((1, tables[0].shape[1]), np.int32)])
                tables.clear()
                return self._outcome(table, merits, costs, entries, np.concatenate(right))
            sentence, cost = self._sentence[live[:, 1]], costs[live[:, 0]]
            least = np.full(len(strays), np.inf)
            np.minimum.at(least, sentence, cost)
            is_best = cost == least[sentence]
            entries.append((live[:, 0], sentence + len(entries) * len(strays), is_best))
            order = np.lexsort((-merits[live[:, 0]], ~(is_best | strays[sentence]), sentence))
            taken = live[order[np.diff(sentence[order], prepend=-1) > 0]]
            _, word, _, head, rule = taken.T
            label = self._label_of[rule]
            right.append(taken[(self._head[word] == head) & (self._label[word] == label)])
            self._note_dependent(facts, word, head, label)
            following[prev[word]], prev[following[word]] = following[word], prev[word]
            prev[0] = following[0] = 0
            is_active[word] = False
            waiting[np.maximum(self._wanted[word], 0)] -= 1
            version[head] += size

    def _note_dependent(self, facts: Table, word: Indexes, head: Indexes, label: Indexes) -> None:
        has, present = self._has[(word > head).astype(int), label], facts[head, _OWN : _OWN + _DEPENDENTS]
        is_free = (present == has[:, None]) | (present == 0)
        facts[head, _OWN + is_free.argmax(axis=1)] = has
        facts[head, -1] = np.where(self._marks[word, label] > 0, self._marks[word, label], facts[head, -1])

    def _table(
        self, facts: Table, word: Indexes, head: Indexes, outer: Indexes, beyond: Indexes, rule: Indexes
    ) -> Table:
        within, is_before = self._in, (word < head)[:, None]
        ours, theirs = self._values[word], self._values[head]
        beside = self._before[word], self._after[word]
        parts = [
            self.of_construction[rule],
            self._distance[np.minimum(abs(word - head), len(_DISTANCES) - 1)][:, None],
            within[WORD][facts[word]],
            within[HEAD][facts[head]],
            np.where(is_before, within[OUTER[1]][facts[outer]], within[OUTER[-1]][facts[outer]]),
            np.where(is_before, within[BEYOND[1]][facts[beyond]], within[BEYOND[-1]][facts[beyond]]),
            *(within[name][facts[other, :1]] for name, other in zip(BESIDE, beside, strict=True)),
            np.where(ours == theirs, *self._agreement) * (ours * theirs > 0),
        ]
        return np.concatenate(parts, axis=1, dtype=np.int32)

    def _costs(self, word: Indexes, head: Indexes, rule: Indexes, waiting: Indexes, is_active: np.ndarray) -> Numbers:
        """The right arcs that an option puts out of reach. One that is wrong in any case still costs a little."""
        wanted = self._wanted[word]
        is_own, is_lost = self._head[word] == head, (wanted < 0) | ((wanted > 0) & ~is_active[wanted])
        is_mislabelled = self._label[word] != self._label_of[rule]
        costs: Numbers = (
            waiting[word] + np.where(is_own, 0.0, np.where(is_lost, LOST, 1.0)) + MISLABELLED * is_mislabelled
        )
        return costs

    def _outcome(
        self, table: Table, merits: Numbers, costs: Numbers, entries: list[tuple[np.ndarray, ...]], right: Indexes
    ) -> Outcome:
        nothing = np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0, bool)
        option, step, is_best = (np.concatenate(each) for each in zip(nothing, *entries, strict=True))
        steps, contest = np.unique(step, return_inverse=True)
        count = len(table) - 1  # the last row passes no test, and stands for waiting
        each, waits = np.arange(count), np.full(count, count)
        trials = Trials(
            table,
            np.zeros(count + 1),
            np.concatenate([option, each, waits]),
            np.concatenate([contest, len(steps) + each, len(steps) + each]),
            np.concatenate([is_best, costs == 0, costs > 0]),
            np.concatenate([np.ones(len(steps)), np.full(count, WAITING_STAKE)]),
        )
        return Outcome(trials, np.append(merits, 0.0), right[:, 1] - 1, right[:, 0])
