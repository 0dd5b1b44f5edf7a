"""Path generation and tree construction as a stage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

from formalism.diagnostics import Position
from ucp.ground.meter import Meter
from ucp.ground.results import Sentence
from ucp.ground.scores import Scores
from ucp.ground.setup import Setup
from ucp.ground.showing.account import Account, Record
from ucp.ground.stage import Evidence
from ucp.stages.cuparse.additions import walk
from ucp.stages.cuparse.compiler.arc_weights import ARC_FEATURES
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.drafts import add_drafts
from ucp.stages.cuparse.dtc.search import Search
from ucp.stages.cuparse.dtc.settings import read_search_settings
from ucp.stages.cuparse.ld.stage import LdStage
from ucp.stages.cuparse.tries import RuleTry
from ucp.stages.cuparse.window_stage import WindowStage

_MOST_TRUST = 1000


class DtcStage(WindowStage):
    name = phase = "dtc"
    other_keys = ("paths", "width", "horizon", "confidence")
    given_attributes = ARC_FEATURES

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        table, ranking = self.table, setup.manifest.section("ranking")
        self.settings = read_search_settings(setup.manifest, table)
        self._drafts = bool(table and ranking and ranking.flag("drafts"))
        self._trust = ranking.number("trust", 1.0) if ranking else 1.0
        if ranking and not 1 <= self._trust <= _MOST_TRUST:
            raise ranking.fault("trust", f"'trust' must be a number from 1 to {_MOST_TRUST}")

    def run(self, sentences: Sequence[Sentence], meter: Meter) -> None:
        """The scorer is much faster on many sentences at once, so their searches wait for each other."""
        scorer = self.setup.scorer
        if scorer is None or not self.table:
            meter.each(self.name, sentences, self.apply)
            return
        meter.each("draft", sentences, self.draft)
        searches: dict[int, Search] = {}
        unscored = [sentence.segments or [] for sentence in sentences]
        while sentences:
            with meter.together("scorer", sentences):
                for sentence, scores in zip(sentences, scorer.score(unscored), strict=True):
                    sentence.scores = scores
            meter.each(self.name, sentences, partial(self._advance, searches))
            sentences = [sentence for sentence in sentences if id(sentence) in searches]
            unscored = [searches[id(sentence)].unscored or [] for sentence in sentences]

    def _advance(self, waiting: dict[int, Search], sentence: Sentence) -> None:
        scores, sentence.scores = sentence.scores, None
        if sentence.segments:
            in_full = self.setup.settings.keep_alternatives
            search = waiting.pop(id(sentence), None) or self._search(sentence, scores, True, in_full, Trace.NOTHING)
            for _ in search.advance(scores):
                pass
            if search.unscored:
                waiting[id(sentence)] = search

    def _search(self, sentence: Sentence, scores: Scores | None, rescores: bool, in_full: bool, trace: Trace) -> Search:
        return Search(self.program(scores is not None), self.settings, sentence, scores, rescores, trace, in_full)

    def apply(self, sentence: Sentence) -> None:
        super().apply(sentence)
        sentence.scores = None

    def tries(self, sentence: Sentence, trace: Trace) -> Iterator[RuleTry]:
        if sentence.scores is None and (scorer := self.setup.scorer):
            self.draft(sentence)
            (sentence.scores,) = scorer.score([sentence.segments or []])
        return self.construct(sentence, sentence.scores, bool(trace) or self.setup.settings.keep_alternatives, trace)

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        """A rule that weighs arcs takes part if it had a say in some word's choice. So does an offer of a rare one."""
        super().examine(sentence, evidence, traces_charts)
        words = sentence.words or []
        names = {term.name for word in words for term in word.terms}
        names.update(term.name for word in words for lost in word.alternatives for term in lost.terms)
        evidence.took_part.update(place for name in names for place in self._weighing_rules.get(name, ()))
        rare = {rule.origin for rule in self.program(self.is_ranked).rules if self.weighted and rule.best_weight <= 0}
        evidence.assisted.update(
            lost.rule.position for word in words for lost in word.alternatives if lost.rule in rare
        )

    @cached_property
    def _weighing_rules(self) -> dict[str, tuple[Position, ...]]:
        """By name, the place of each and of its link."""
        names = {weigher.weight.name for weigher in self.program(self.is_ranked).standing.arc_weights.weighers}
        links = self.definitions.links.values()
        places = {node.name: (node.position, link.position) for link in links for node in walk(link.nodes)}
        return {name: places.get(name) or (self.definitions.links[name].position,) for name in names}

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
        if self.table and sentence.segments:
            rescorer = self.setup.scorer if scores is not None and scores is sentence.scores else None
            search = self._search(sentence, scores, rescorer is not None, keep_alternatives, trace)
            yield from search.advance(scores)
            while rescorer and search.unscored:
                yield from search.advance(rescorer.score([search.unscored])[0])
