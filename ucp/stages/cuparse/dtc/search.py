"""The search for a tree: over paths of readings, and anew for as long as a tree goes against a verdict."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice

from ucp.ground.results import Flaw, Reading, Segment, Sentence, Word
from ucp.ground.scores import Scores
from ucp.stages.cuparse.choice import choose_tree, fallbacks
from ucp.stages.cuparse.compiler.parts import OrderStep, WindowProgram
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.confidence import sentence_confidence, word_confidence
from ucp.stages.cuparse.dtc.construction import Construction
from ucp.stages.cuparse.dtc.easy_first import RankedConstruction
from ucp.stages.cuparse.dtc.finishing import hang_loose_words, hasten, judge, offenders, warn_of_conflicts
from ucp.stages.cuparse.dtc.opinion import LEAST_PROBABILITY, Opinion
from ucp.stages.cuparse.dtc.paths import possible_paths
from ucp.stages.cuparse.dtc.settings import SearchSettings
from ucp.stages.cuparse.dtc.verdicts import Verdicts
from ucp.stages.cuparse.dtc.words import words_of
from ucp.stages.cuparse.nodes import release
from ucp.stages.cuparse.tries import RuleTry
from ucp.stages.cuparse.window_stage import add_warnings

FALLBACK_COST = 4.0
"""Of a word that no rule attached."""
PER_RANK = 0.25
"""What a reading loses for each that the dictionary puts before it."""
_PATIENCE = 6
"""After so many trees for one path, bans are taken more broadly."""


class _Built:
    """`loss` is how far its readings fall short of the best."""

    def __init__(self, words: list[Word], flaws: list[Flaw], loss: float) -> None:
        self.words = words
        self.flaws = flaws
        self.loss = loss
        self.flawed = float(sum([flaw.cost for flaw in flaws]))
        self.fallbacks = fallbacks(words)
        self.cost = loss + self.flawed + FALLBACK_COST * self.fallbacks


class Search:
    """Where weights choose, a worse path is tried only while it could make up for the flaws of the best tree."""

    def __init__(
        self, program: WindowProgram, settings: SearchSettings, sentence: Sentence, scores: Scores | None,
        rescores: bool, trace: Trace, in_full: bool,
    ) -> None:  # fmt: skip
        """With `rescores`, the arcs of each later path are to be scored given its readings."""
        self._program, self._settings, self._trace, self._in_full = program, settings, trace, in_full
        self._sentence, self._segments = sentence, sentence.segments or []
        self._is_weighted = program.compiler.weighted
        self._scores, self._rescores = scores, rescores and self._is_weighted
        self._paths = islice(possible_paths(self._merits(scores)), settings.paths)
        self._trees: list[_Built] = []
        self._loss = 0.0
        self._readings: list[Reading] = []
        self._take_path()
        self._first = self._readings
        self.unscored: list[Segment] | None = None
        """Set when it has stopped to wait for the scores of these."""

    def advance(self, scores: Scores | None) -> Iterator[RuleTry]:
        """Goes on, with the scores of the path in hand, until it has chosen a tree or waits for more."""
        self.unscored = None
        opinion = Opinion(scores, self._settings.scale, self._is_weighted) if scores else None
        while True:
            for order in self._program.orders:
                yield from self._build(order, self._readings, opinion, self._loss)
            if not self._take_path():
                self._choose()
                return
            if self._rescores:
                self.unscored = self._narrowed(self._readings, self._first)
                return

    def _take_path(self) -> bool:
        if self._is_weighted and self._trees and min([tree.cost for tree in self._trees]) <= 0:
            return False
        for loss, path in self._paths:
            self._loss = loss
            self._readings = [segment.readings[path[index]] for index, segment in enumerate(self._segments)]
            return not self._trees or self._is_worth(loss, self._trees, self._scores)
        return False

    def _choose(self) -> None:
        trees, scores = self._trees, self._scores
        if len(trees) > 1:
            distinct: dict[object, _Built] = {}
            for tree in trees:
                distinct.setdefault(_identity(tree.words), tree)
            trees = list(distinct.values())
        ranking = self._best_first(trees, scores)
        sentence = self._sentence
        sentence.trees, sentence.relaxed = [tree.words for tree in ranking], ranking[0].flaws
        choose_tree(sentence, ranking[0].words)
        if self._is_weighted or scores is not None:
            sentence.confidence = sentence_confidence(ranking[0].words, ranking[0].flaws)
        if self._is_weighted and len(ranking) > 1 and self._has_alternatives():
            best = ranking[0]
            ties = [tree for tree in ranking if (tree.cost, tree.flaws) == (best.cost, best.flaws)]
            sentence.ties = [tree.words for tree in ties]

    def _has_alternatives(self) -> bool:
        """Whether the grammar has several link orders, not counting those of an extension of format 1."""
        definitions = self._program.compiler.definitions
        files = [definitions.orders[name].position.file for name in self._program.order_names if name]
        return len([file for file in files if file not in definitions.old_files]) > 1

    def _merits(self, scores: Scores | None) -> list[list[float]]:
        """Of each reading: the rules' weights, the dictionary's order and the scorer's term."""
        per_rank, scale = PER_RANK if self._is_weighted else float(scores is None), self._settings.scale
        return [
            [
                segment.weight_of(reading) - per_rank * rank + (scale * scores.readings[index][rank] if scores else 0.0)
                for rank, reading in enumerate(segment.readings)
            ]
            if len(segment.readings) > 1
            else [0.0]
            for index, segment in enumerate(self._segments)
        ]

    def _is_worth(self, loss: float, trees: list[_Built], scores: Scores | None) -> bool:
        if self._is_weighted:
            return loss < min([tree.cost for tree in trees])
        return scores is None or loss <= self._settings.width

    def _narrowed(self, readings: list[Reading], first: list[Reading]) -> list[Segment]:
        """The segments, with no choice left where a path departs from the first."""
        return [
            segment if reading is best else replace(segment, readings=[reading], removed=[])
            for segment, reading, best in zip(self._segments, readings, first, strict=True)
        ]

    def _build(
        self, order: list[OrderStep], readings: list[Reading], opinion: Opinion | None, loss: float
    ) -> Iterator[RuleTry]:
        verdicts, heads = Verdicts(self._segments), opinion.heads if opinion else None
        for attempt in count():
            tree, known = self._construction(readings, verdicts, opinion), verdicts.changes
            yield from tree.follow(order)
            waiting = [] if tree.is_free else [word for word in tree.active_path() if tree.required_head(word)]
            # Outside a ranked group, a requirement makes its arc when all the links have failed to.
            for word in waiting:
                if tree.make_required(word) and (step := tree.noted(verdicts.required[word.id].rule, word)):
                    yield step
            if waiting:
                yield from tree.follow(order)
            hang_loose_words(tree, heads)
            yield from judge(tree)
            wrong = offenders(tree)
            hasten(tree, wrong, heads, attempt >= _PATIENCE)
            if not wrong or verdicts.changes == known:
                break
            release(tree.words)
        warn_of_conflicts(tree, wrong)
        add_warnings(self._sentence, tree)
        words = words_of(tree, self._settings.shown_features)
        if self._is_weighted or opinion:
            self._add_confidence(words, tree, opinion)
        release(tree.words)
        self._trees.append(_Built(words, sorted(tree.flaws.values(), key=lambda flaw: flaw.word), loss))

    def _add_confidence(self, words: list[Word], tree: Construction, opinion: Opinion | None) -> None:
        for index, node in enumerate(tree.words):
            decision = tree.choices.get(node)
            weight = self._program.weight_of.get(node.origin, 0.0) if decision is None else decision.weight
            words[index].confidence = word_confidence(words[index], weight, opinion, self._settings.calibration)

    def _construction(self, readings: list[Reading], verdicts: Verdicts, opinion: Opinion | None) -> Construction:
        program, segments, trace = self._program, self._segments, self._trace
        if program.ranked:
            tree: Construction = RankedConstruction(
                program, segments, readings, trace, verdicts, opinion, self._in_full
            )
        else:
            tree = Construction(program, segments, readings, trace, verdicts)
        tree.brackets = sorted((range(first, last + 1) for first, last in self._sentence.brackets), key=len)
        return tree

    def _best_first(self, trees: list[_Built], scores: Scores | None) -> list[_Built]:
        """Without a scorer, and wherever weights choose, partial trees are kept only if the best is one."""
        if scores is not None and len(trees) > 1 and not self._is_weighted:
            return sorted(trees, key=lambda tree: tree.loss + _surprise(tree.words, scores) + tree.flawed)
        if self._is_weighted:
            ranking = sorted(trees, key=lambda tree: tree.cost)
        else:
            ranking = sorted(trees, key=lambda tree: (tree.fallbacks, tree.flawed))
        return ranking if ranking[0].fallbacks else [tree for tree in ranking if not tree.fallbacks]


def _identity(words: Sequence[Word]) -> tuple[object, ...]:
    arcs = [(word.head, word.deprel, word.lemma, word.upos, *word.feats.items()) for word in words]
    return (*arcs, *[(word.id, *sorted(word.case_node.items())) for word in words if word.case_node])


def _surprise(words: Sequence[Word], scores: Scores) -> float:
    """The negative log-probability of a tree's arcs."""
    total = 0.0
    for word in words:
        head = word.head or 0
        label = scores.labels(head, word.id).get(word.deprel or "", 0) if head else 1
        total -= math.log(max(scores.heads[word.id - 1][head] * label, LEAST_PROBABILITY))
    return total
