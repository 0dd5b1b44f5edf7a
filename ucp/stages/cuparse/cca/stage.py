"""Conceptual case assignment as a stage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ucp.ground.meter import Meter
from ucp.ground.results import Network, Sentence, Word
from ucp.ground.showing.account import Account, Record
from ucp.stages.cuparse.cca.assignment import CaseAssignment
from ucp.stages.cuparse.choice import choose_tree
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.tries import RuleTry
from ucp.stages.cuparse.window_stage import WindowStage, add_warnings


class CcaStage(WindowStage):
    name = phase = "cca"
    given_attributes = ("deprel", "case", "required")

    @property
    def is_ranked(self) -> bool:
        return False

    def takes(self, sentence: Sentence) -> bool:
        return bool(sentence.words) and super().takes(sentence)

    def run(self, sentences: Sequence[Sentence], meter: Meter) -> None:
        """Where no network is wanted, the cases still choose between several trees."""
        wanted = self.setup.settings.networks
        super().run([sentence for sentence in sentences if wanted or len(self._rivals(sentence)) > 1], meter)

    def _rivals(self, sentence: Sentence) -> list[list[Word]]:
        """Trees that weights have ranked are no rivals, unless they tie."""
        if sentence.ties:
            return sentence.ties
        trees = sentence.trees or [sentence.words or []]
        return trees[:1] if sentence.confidence is not None and self.setup.manifest.format_of("dtc") > 1 else trees

    def explain(self, record: Record) -> Account:
        from ucp.stages.cuparse.cca.explaining import CcaAccount

        return CcaAccount(record, self.rule_names)

    def tries(self, sentence: Sentence, trace: Trace) -> Iterator[RuleTry]:
        """Fills the networks, and puts first the first tree of which some link order maps every relation."""
        if not self.table or not sentence.words or not sentence.segments:
            return
        program, chosen = self.program(), None
        for words in self._rivals(sentence):
            networks, maps_wholly = [], False
            for name, order in zip(program.order_names, program.orders, strict=True):
                assignment = CaseAssignment(program, words, sentence.segments, trace)
                yield from assignment.follow(order)
                add_warnings(sentence, assignment)
                maps_wholly |= not assignment.unmapped()
                networks.append(Network(name, assignment.network()))
                assignment.release()
            if chosen is None or maps_wholly:
                chosen, sentence.network = words, networks[0].arcs
                sentence.networks = networks if len(networks) > 1 else None
            if maps_wholly:
                break
        if chosen is not None and chosen is not sentence.words:
            choose_tree(sentence, chosen)
