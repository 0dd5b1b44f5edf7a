"""Lexical disambiguation as a stage."""

from __future__ import annotations

from collections.abc import Iterator

from ucp.ground.results import Sentence
from ucp.ground.showing.account import Account, Record
from ucp.ground.stage import Evidence
from ucp.stages.cuparse.additions import walk
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.ld.disambiguation import Disambiguation
from ucp.stages.cuparse.tries import RuleTry
from ucp.stages.cuparse.window_stage import WindowStage, add_warnings


class LdStage(WindowStage):
    name = phase = "ld"

    def tries(self, sentence: Sentence, trace: Trace) -> Iterator[RuleTry]:
        return self.disambiguate(sentence, self.is_ranked, trace)

    def disambiguate(self, sentence: Sentence, ranked: bool, trace: Trace) -> Iterator[RuleTry]:
        """With `ranked`, rules that are mere preferences leave their choice to the scorer."""
        if self.table and sentence.segments:
            run = Disambiguation(self.program(ranked), sentence.segments, trace)
            yield from run.run()
            add_warnings(sentence, run)

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        """The children after an `@` act in one step, so their weights tell which of them took part."""
        super().examine(sentence, evidence, traces_charts)
        weighed = (terms for segment in sentence.segments or () for terms in (segment.terms or {}).values())
        names = {term.name for terms in weighed for term in terms}
        nodes = (node for link in self.definitions.links.values() for node in walk(link.nodes)) if names else ()
        evidence.took_part.update(node.position for node in nodes if node.name in names)

    def explain(self, record: Record) -> Account:
        """What it removed is shown with the words."""
        from ucp.stages.cuparse.explaining import WindowAccount

        return WindowAccount(record, self.rule_names)
