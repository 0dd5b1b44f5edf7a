"""The way into the stages of a grammar."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from formalism.diagnostics import Diagnostic, GrammarError
from ucp.ground.manifest import Manifest, Section
from ucp.ground.results import FALLBACK, Origin, Reading, Segment, Sentence, Word
from ucp.stages.cuparse.cca.assignment import CaseAssignment
from ucp.stages.cuparse.compiler.actions import ActionCompiler
from ucp.stages.cuparse.compiler.program import Program, compile_stage
from ucp.stages.cuparse.control import Run, Trace
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.dtc.construction import Construction
from ucp.stages.cuparse.dtc.drafts import add_drafts
from ucp.stages.cuparse.dtc.easy_first import RankedConstruction
from ucp.stages.cuparse.dtc.offers import LEAST_PROBABILITY
from ucp.stages.cuparse.dtc.paths import possible_paths
from ucp.stages.cuparse.dtc.words import words_of
from ucp.stages.cuparse.ld.disambiguation import Disambiguation
from ucp.stages.cuparse.nodes import release
from ucp.stages.cuparse.steps import Observer, StageName, Step

if TYPE_CHECKING:
    from ucp.ground.scores import Scores

_FILES = ("rules", "links", "orders")
_KEYS: dict[StageName, tuple[str, ...]] = {
    "ld": _FILES,
    "dtc": (*_FILES, "paths", "width"),
    "cca": _FILES,
}
_DEFAULT_PATHS = 8
_DEFAULT_WIDTH = 2.0
_MOST_TRUST = 1000


class Stages:
    """LD, PPG with DTC, and CCA. Each changes a sentence in place, and does nothing if the grammar lacks it.

    Each has a generator of its steps, such as `disambiguation_steps`, and a method that runs it to the end.
    A stage is read and compiled when it is first used. `without` names rules to leave out.
    """

    def __init__(self, manifest: Manifest, without: Collection[str] = ()) -> None:
        self._manifest = manifest
        self._without = frozenset(without)
        sections = {stage: manifest.section(stage, keys) for stage, keys in _KEYS.items()}
        self._sections: dict[StageName, Section] = {stage: table for stage, table in sections.items() if table}
        self._definitions: dict[StageName, Definitions] = {}
        self._compilers: dict[StageName, ActionCompiler] = {}
        self._programs: dict[tuple[StageName, bool], Program] = {}
        dtc = self._sections.get("dtc")
        self.paths = dtc.count("paths", _DEFAULT_PATHS) if dtc else _DEFAULT_PATHS
        """How many paths PPG may offer."""
        self.width = dtc.number("width", _DEFAULT_WIDTH) if dtc else _DEFAULT_WIDTH
        """How far below the best path, in log-probability, a scorer's path may lie."""
        ranking = manifest.section("ranking")
        self._drafts = bool(dtc and ranking and ranking.flag("drafts"))
        self._trust = ranking.number("trust", 1.0) if ranking else 1.0
        if ranking and not 1 <= self._trust <= _MOST_TRUST:
            raise ranking.fault("trust", f"'trust' must be a number from 1 to {_MOST_TRUST}")

    def __contains__(self, stage: str) -> bool:
        return stage in self._sections

    def definitions(self, stage: StageName) -> Definitions:
        if stage not in self._definitions:
            by_key = [self._sections[stage].layered_sources(key) for key in _FILES] if stage in self else []
            layers = [[source for sources in layer for source in sources] for layer in zip(*by_key, strict=True)]
            self._definitions[stage] = Definitions(layers)
        return self._definitions[stage]

    def program(self, stage: StageName, ranked: bool = False) -> Program:
        if (stage, ranked) not in self._programs:
            if stage not in self._compilers:
                self._compilers[stage] = ActionCompiler(self.definitions(stage), stage)
            self._programs[stage, ranked] = compile_stage(self._compilers[stage], ranked, self._without)
        return self._programs[stage, ranked]

    @cached_property
    def rule_names(self) -> frozenset[str]:
        """Every name that `without` can take."""
        return frozenset(name for stage in self._sections for name in self.definitions(stage).rule_names())

    def rules(self, stage: StageName) -> list[Origin]:
        """The name and place of every path through the stage's links, in either mode."""
        pending = [rule for ranked in (False, True) for rule in self.program(stage, ranked).rules]
        for rule in pending:
            pending += [child for branch in rule.branches for child in branch]
        return sorted({rule.origin for rule in pending}, key=lambda origin: origin.position)

    def check(self) -> list[Diagnostic]:
        """Every fault of every stage, with and without a scorer; in a stage with none, what it never uses."""
        faults: list[Diagnostic] = []
        for stage in self._sections:
            found: list[Diagnostic] = []
            for ranked in (False, True):
                try:
                    self.program(stage, ranked)
                except GrammarError as error:
                    found += error.diagnostics
            faults += dict.fromkeys(found) or self.definitions(stage).unused()
        return faults

    def disambiguate(self, sentence: Sentence, ranked: bool = False, observer: Observer | None = None) -> None:
        """LD. With `ranked`, rules that are mere preferences leave their choice to the scorer."""
        _finish(self.disambiguation_steps(sentence, ranked, _trace_for(observer)), observer)

    def draft(self, sentence: Sentence) -> None:
        """Between LD and the scorer: give each segment its `draft`, if the grammar asks for that."""
        if self._drafts and sentence.segments:
            ld = self.program("ld") if "ld" in self else None
            add_drafts(sentence.segments, ld, self.program("dtc"), float(self._trust))

    def build_trees(
        self,
        sentence: Sentence,
        scores: Scores | None = None,
        keep_alternatives: bool = False,
        observer: Observer | None = None,
    ) -> None:
        """PPG and DTC: fills `trees`, `words` and `status`. `scores` are for the readings that LD left."""
        _finish(self.construction_steps(sentence, scores, keep_alternatives, _trace_for(observer)), observer)

    def assign_cases(self, sentence: Sentence, observer: Observer | None = None) -> None:
        """CCA: fills `network`, and puts first the first tree whose relations all map, if there is one."""
        _finish(self.case_steps(sentence, _trace_for(observer)), observer)

    def disambiguation_steps(
        self, sentence: Sentence, ranked: bool = False, trace: Trace = Trace.FIRINGS
    ) -> Iterator[Step]:
        if "ld" in self and sentence.segments:
            yield from Disambiguation(self.program("ld", ranked), sentence.segments, trace).run()

    def construction_steps(
        self,
        sentence: Sentence,
        scores: Scores | None = None,
        keep_alternatives: bool = False,
        trace: Trace = Trace.FIRINGS,
    ) -> Iterator[Step]:
        segments = sentence.segments
        if "dtc" not in self or not segments:
            return
        program = self.program("dtc", scores is not None)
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
                _add_warnings(sentence, tree)
                words = words_of(tree, self._shown_features, scores.heads if scores else None)
                trees.setdefault(_identity(words), (loss, words))
                release(tree.words)
        sentence.trees = _best_first(list(trees.values()), scores)
        _choose_tree(sentence, sentence.trees[0])

    def case_steps(self, sentence: Sentence, trace: Trace = Trace.FIRINGS) -> Iterator[Step]:
        if "cca" not in self or not sentence.words or not sentence.segments:
            return
        chosen = None
        for words in sentence.trees or [sentence.words]:
            assignment = CaseAssignment(self.program("cca"), words, sentence.segments, trace)
            yield from assignment.run()
            _add_warnings(sentence, assignment)
            maps_wholly = not assignment.unmapped()
            if chosen is None or maps_wholly:
                chosen, sentence.network = words, assignment.network()
            assignment.release()
            if maps_wholly:
                break
        if chosen is not None and chosen is not sentence.words:
            _choose_tree(sentence, chosen)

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
        words = self._manifest.section("words")
        return {name.lower(): name for name in words.texts("feats")} if words else {}


def _trace_for(observer: Observer | None) -> Trace:
    return Trace.NOTHING if observer is None else Trace.FIRINGS


def _finish(steps: Iterator[Step], observer: Observer | None) -> None:
    for step in steps:
        if observer is not None:
            observer(step)


def _add_warnings(sentence: Sentence, run: Run) -> None:
    sentence.warnings += [warning for warning in run.warnings if warning not in sentence.warnings]


def _identity(words: Sequence[Word]) -> tuple[object, ...]:
    return tuple([(word.head, word.deprel, word.lemma, word.upos, *word.feats.items()) for word in words])


def _fallbacks(words: Sequence[Word]) -> int:
    return sum(word.rule == FALLBACK for word in words)


def _best_first(trees: list[tuple[float, list[Word]]], scores: Scores | None) -> list[list[Word]]:
    """Each tree comes with its path's loss. Without scores, partial trees are kept only if none is complete."""
    if scores is not None and len(trees) > 1:
        return [words for _, words in sorted(trees, key=lambda tree: tree[0] + _surprise(tree[1], scores))]
    ranking = sorted((words for _, words in trees), key=_fallbacks)
    return [words for words in ranking if not _fallbacks(words)] or ranking


def _surprise(words: Sequence[Word], scores: Scores) -> float:
    """The negative log-probability of a tree's arcs."""
    total = 0.0
    for word in words:
        head = word.head or 0
        label = scores.labels(head, word.id).get(word.deprel or "", 0) if head else 1
        total -= math.log(max(scores.heads[word.id - 1][head] * label, LEAST_PROBABILITY))
    return total


def _choose_tree(sentence: Sentence, words: list[Word]) -> None:
    sentence.words = words
    sentence.trees = [words, *(other for other in sentence.trees or () if other is not words)]
    if sentence.status in ("ok", "partial"):
        sentence.status = "partial" if _fallbacks(words) else "ok"
