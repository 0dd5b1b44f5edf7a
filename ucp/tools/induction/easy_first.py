"""What DTC does in an `at-once` group, done for all the sentences of a treebank in step, on arrays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ucp.ground.annotation import TreebankSentence
from ucp.tools.induction.conditions import CLASSES, MOST_FEATURES, SEARCHES, Tagged, Test
from ucp.tools.induction.constructions import Construction
from ucp.tools.weighing.at_once import LOST, MISLABELLED, WAITING_STAKE
from ucp.tools.weighing.contests import Numbers
from ucp.tools.weighing.mining import Indexes, Model, Numbering, Table, Trials

WORD, HEAD = "*", "head(*)"
OUTER = {1: "prev(*)", -1: "next(*)"}
BEYOND = {1: "next(head(*))", -1: "prev(head(*))"}
"""The words on either side of the two, by the direction from the word to its head."""
BESIDE = (
    "first(*)",
    "first(head(*))",
    "before(first(*))",
    "before(*)",
    "after(*)",
    "before(head(*))",
    "after(head(*))",
)
"""Of these it sees only the tag, and of the first three the lemma too."""
WINDOWS = (WORD, HEAD, *OUTER.values(), *BEYOND.values(), *BESIDE)
_DISTANCES = ("", "1", "2", *["3|4"] * 2, *["5|6|7|8|9"] * 5, "far")
_LACKED = ("case", "nsubj", "mark", "cc", "cop")
_MARKERS = ("case", "mark", "cc")
_OFFSETS = np.array([1, -1, 2, -2])
_OWN, _DEPENDENTS, _AGREEING = MOST_FEATURES + 4, 6, 4


def with_side(tests: list[Test]) -> list[Test]:
    """A test of the words on either side holds only of arcs in one direction, and a rule has to say so."""
    steps = [step for step in (1, -1) if any(test.window in (OUTER[step], BEYOND[step]) for test in tests)]
    steps += [1 if ("lsearch" in test.kind) == (test.other == WORD) else -1 for test in tests if test.kind in SEARCHES]
    return [*tests, *(Test(WORD, "side", "before" if step > 0 else "after") for step in dict.fromkeys(steps))]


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
        self._search(words)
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
        self._brief = np.zeros((len(words) + 1, 2), np.int32)
        self._brief[0, 0] = self._own[0, 0]
        self._lacked = np.array([labels.index(each) for each in _LACKED if each in labels], np.intp)
        self._lacks = np.array([fact(("~has", labels[at])) for at in self._lacked], np.int32)
        for row, word in enumerate(words, 1):
            self._brief[row] = fact(("upos", word.upos)), fact(("lemma", word.lemma)) if word.lemma in common else 0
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

    def _search(self, words: list[Tagged]) -> None:
        """For each word as a dependent and as a head: whether a verb stands somewhere to its left, and to its right."""
        verbs, sentence = np.array([False, *(word.upos in CLASSES["verbal"] for word in words)]), self._sentence + 1
        passed, totals = np.cumsum(verbs), np.bincount(sentence, verbs)
        end = np.cumsum(totals)[sentence]
        self._verbs = {
            (kind, window): np.where(
                found, *(self.number(Test(WORD, no + kind, "$verbal", window)) for no in ("", "~"))
            )
            for kind, found in (("lsearch", passed - verbs > end - totals[sentence]), ("rsearch", end > passed))
            for window in (WORD, HEAD)
        }

    def _offer(self, words: list[Tagged], labels: list[str], constructions: Sequence[Construction]) -> None:
        tag, number = Numbering[str](), self.number
        self._tag = np.array([0, *(tag(word.upos) for word in words)])
        keys = [
            (list(_OFFSETS).index(each.offset), tag(head), at)
            for at, each in enumerate(constructions)
            for head in each.heads
        ]
        self._takes_head = np.zeros((len(_OFFSETS), len(tag.numbers) + 1, len(constructions)), bool)
        self._takes_head[tuple(np.array(keys).T)] = True
        takes = {
            (upos, rivals): [each.tag == upos or (upos in each.slips and each.tag in rivals) for each in constructions]
            for upos, rivals in {(word.upos, word.rivals) for word in words}
        }
        self._takes = np.array([[False] * len(constructions), *(takes[word.upos, word.rivals] for word in words)])
        self._label_of = np.array([labels.index(each.label) for each in constructions])
        self.of_construction = np.array([
            [number(Test(WORD, "rule", str(at))), number(Test(WORD, "deprel", each.label)),
             number(Test(WORD, "side", "before" if each.offset > 0 else "after"))]
            for at, each in enumerate(constructions)
        ], np.int32)  # fmt: skip
        """The tests that every offer of a construction passes."""
        way = (self._head < np.arange(len(self._head))).astype(int)
        is_offered = (self._takes & self._takes_head[way, self._tag[self._head]]).any(axis=1)
        self._wanted = np.where(is_offered | (self._head == 0), self._head, -1)
        """As `_head`, but -1 where a wrong tag has put the right arc out of reach. No word waits for those."""

    def run(self, model: Model, straying: float) -> Outcome:
        """That share of the sentences goes the model's way, and the others its best way to the right tree."""
        size = len(self._head)
        prev, following, is_active = self._before.copy(), self._after.copy(), np.arange(size) > 0
        lacks = np.outer(is_active, self._lacks)
        facts = np.hstack([self._own, np.zeros((size, _DEPENDENTS), np.int32), lacks, np.zeros((size, 1), np.int32)])
        first = np.arange(size)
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
            site, rule = np.nonzero(self._takes[word[row]] & self._takes_head[way, self._tag[head[row, way]]])
            row, way = row[site], way[site]
            new = np.stack([len(merits) + np.arange(len(row)), word[row], way, head[row, way], rule], axis=1)
            around = (each[row, way] for each in (head, outer, beyond))
            tables.append(self._table(facts, first, rule, word[row], *around))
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
            first[head] = np.minimum(first[head], first[word])
            following[prev[word]], prev[following[word]] = following[word], prev[word]
            prev[0] = following[0] = 0
            is_active[word] = False
            waiting[np.maximum(self._wanted[word], 0)] -= 1
            version[head] += size

    def _note_dependent(self, facts: Table, word: Indexes, head: Indexes, label: Indexes) -> None:
        has, present = self._has[(word > head).astype(int), label], facts[head, _OWN : _OWN + _DEPENDENTS]
        is_free = (present == has[:, None]) | (present == 0)
        facts[head, _OWN + is_free.argmax(axis=1)] = has
        facts[head, _OWN + _DEPENDENTS : -1] *= label[:, None] != self._lacked
        facts[head, -1] = np.where(self._marks[word, label] > 0, self._marks[word, label], facts[head, -1])

    def _table(
        self, facts: Table, first: Indexes, rule: Indexes, word: Indexes, head: Indexes, outer: Indexes,
        beyond: Indexes,
    ) -> Table:  # fmt: skip
        within, is_before = self._in, (word < head)[:, None]
        ours, theirs = self._values[word], self._values[head]
        before, after = self._before, self._after
        beside = first[word], first[head], before[first[word]], before[word], after[word], before[head], after[head]
        parts = [
            self.of_construction[rule],
            self._distance[np.minimum(abs(word - head), len(_DISTANCES) - 1)][:, None],
            within[WORD][facts[word]],
            within[HEAD][facts[head]],
            np.where(is_before, within[OUTER[1]][facts[outer]], within[OUTER[-1]][facts[outer]]),
            np.where(is_before, within[BEYOND[1]][facts[beyond]], within[BEYOND[-1]][facts[beyond]]),
            *(within[BESIDE[at]][self._brief[other, : 1 + (at < 3)]] for at, other in enumerate(beside)),
            np.where(is_before, self._verbs["lsearch", WORD][word, None], self._verbs["lsearch", HEAD][head, None]),
            np.where(is_before, self._verbs["rsearch", HEAD][head, None], self._verbs["rsearch", WORD][word, None]),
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
