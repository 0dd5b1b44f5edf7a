"""Path generation and tree construction as a stage."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from ucp.ground.meter import Meter
from ucp.ground.results import Reading, Segment, Sentence, Word
from ucp.ground.scores import Scores
from ucp.ground.setup import Setup
from ucp.ground.showing.account import Account, Record
from ucp.stages.cuparse.choice import choose_tree, fallbacks
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.construction import Construction
from ucp.stages.cuparse.dtc.drafts import add_drafts
from ucp.stages.cuparse.dtc.easy_first import RankedConstruction
from ucp.stages.cuparse.dtc.offers import LEAST_PROBABILITY
from ucp.stages.cuparse.dtc.paths import possible_paths
from ucp.stages.cuparse.dtc.words import words_of
from ucp.stages.cuparse.ld.stage import LdStage
from ucp.stages.cuparse.nodes import release
from ucp.stages.cuparse.tries import RuleTry
from ucp.stages.cuparse.window_stage import WindowStage, add_warnings

_DEFAULT_PATHS = 8
_DEFAULT_WIDTH = 2.0
_MOST_TRUST = 1000


class DtcStage(WindowStage):
    name = phase = "dtc"
    other_keys = ("paths", "width")
    given_attributes = ("deprel",)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        table, ranking = self.table, setup.manifest.section("ranking")
        self.paths = table.count("paths", _DEFAULT_PATHS) if table else _DEFAULT_PATHS
        """How many paths PPG may offer."""
        self.width = table.number("width", _DEFAULT_WIDTH) if table else _DEFAULT_WIDTH
        """How far below the best path, in log-probability, a scorer's path may lie."""
        self._drafts = bool(table and ranking and ranking.flag("drafts"))
        self._trust = ranking.number("trust", 1.0) if ranking else 1.0
        if ranking and not 1 <= self._trust <= _MOST_TRUST:
            raise ranking.fault("trust", f"'trust' must be a number from 1 to {_MOST_TRUST}")

    def run(self, sentences: Sequence[Sentence], meter: Meter) -> None:
        """The scorer is much faster on many sentences at once."""
        if scorer := self.setup.scorer:
            meter.each("draft", sentences, self.draft)
            with meter.together("scorer", sentences):
                for sentence, scores in zip(
                    sentences, scorer.score([s.segments or [] for s in sentences]), strict=True
                ):
                    sentence.scores = scores
        meter.each(self.name, sentences, self.apply)

    def apply(self, sentence: Sentence) -> None:
        super().apply(sentence)
        sentence.scores = None

    def tries(self, sentence: Sentence, trace: Trace) -> Iterator[RuleTry]:
        if sentence.scores is None and (scorer := self.setup.scorer):
            self.draft(sentence)
            (sentence.scores,) = scorer.score([sentence.segments or []])
        return self.construct(sentence, sentence.scores, bool(trace) or self.setup.settings.keep_alternatives, trace)

    def explain(self, record: Record) -> Account:
        from ucp.stages.cuparse.dtc.explaining import DtcAccount

        return DtcAccount(record, self.rule_names)

    def draft(self, sentence: Sentence) -> None:
        """Between LD and the scorer: give each segment its `draft`, if the grammar asks for that."""
        if self._drafts and sentence.segments:
            ld = self.setup.shared(LdStage)
            add_drafts(sentence.segments, ld.program() if ld.table else None, self.program(), float(self._trust))

    def construct(
        self, sentence: Sentence, scores: Scores | None, keep_alternatives: bool, trace: Trace
    ) -> Iterator[RuleTry]:
        segments = sentence.segments
        if not self.table or not segments:
            return
        program = self.program(scores is not None)
        trees: dict[tuple[object, ...], tuple[float, list[Word]]] = {}
        for loss, readings in self._possible_paths(segments, scores):
            for order in program.orders:
                tree = (
                    Construction(program, segments, readings, trace)
                    if scores is None
                    else RankedConstruction(program, segments, readings, trace, scores, keep_alternatives)
                )
                tree.brackets = sorted((range(first, last + 1) for first, last in sentence.brackets), key=len)
                yield from tree.follow(order)
                add_warnings(sentence, tree)
                words = words_of(tree, self._shown_features, scores.heads if scores else None)
                trees.setdefault(_identity(words), (loss, words))
                release(tree.words)
        sentence.trees = _best_first(list(trees.values()), scores)
        choose_tree(sentence, sentence.trees[0])

    def _possible_paths(
        self, segments: Sequence[Segment], scores: Scores | None
    ) -> Iterator[tuple[float, list[Reading]]]:
        by_rank = ([-float(rank) for rank in range(len(segment.readings))] for segment in segments)
        merits = scores.readings if scores else list(by_rank)
        for loss, path in islice(possible_paths(merits), self.paths):
            if scores is not None and loss > self.width:
                return
            yield loss, [segment.readings[index] for segment, index in zip(segments, path, strict=True)]

    @cached_property
    def _shown_features(self) -> dict[str, str]:
        words = self.setup.manifest.section("words")
        return {name.lower(): name for name in words.texts("feats")} if words else {}


def _identity(words: Sequence[Word]) -> tuple[object, ...]:
    return tuple([(word.head, word.deprel, word.lemma, word.upos, *word.feats.items()) for word in words])


def _best_first(trees: list[tuple[float, list[Word]]], scores: Scores | None) -> list[list[Word]]:
    """Each tree comes with its path's loss. Without scores, partial trees are kept only if none is complete."""
    if scores is not None and len(trees) > 1:
        return [words for _, words in sorted(trees, key=lambda tree: tree[0] + _surprise(tree[1], scores))]
    ranking = sorted((words for _, words in trees), key=fallbacks)
    return [words for words in ranking if not fallbacks(words)] or ranking


def _surprise(words: Sequence[Word], scores: Scores) -> float:
    """The negative log-probability of a tree's arcs."""
    total = 0.0
    for word in words:
        head = word.head or 0
        label = scores.labels(head, word.id).get(word.deprel or "", 0) if head else 1
        total -= math.log(max(scores.heads[word.id - 1][head] * label, LEAST_PROBABILITY))
    return total
