"""Case dependency as a stage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formalism.diagnostics import Position
from formalism.outlines.outliner import Outliner
from ucp.ground.manifest import Section
from ucp.ground.results import Origin, Sentence
from ucp.ground.setup import Setup
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.steps import ReportedStep, Step
from ucp.ground.stage import AttributeUse, Evidence, Stage, Watch
from ucp.stages.casedependency.parser import CaseDependency


class CaseDependencyStage(Stage):
    name = "case-dependency"
    file_keys = ("dictionary",)
    own_files = "dictionary", "*.dep"

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.parser = setup.shared(CaseDependency)

    @classmethod
    def outliner(cls, table: Section | None) -> Outliner:
        from formalism.outlines.casedependency import CaseDependencyOutliner

        return CaseDependencyOutliner()

    def apply(self, sentence: Sentence) -> None:
        self.parser.build_trees(sentence, keep_alternatives=self.setup.settings.keep_alternatives)

    def steps(self, sentence: Sentence, watch: Watch) -> Iterator[Step]:
        return (ReportedStep(self.name, report, self.setup.sources) for report in self.parser.steps(sentence))

    def explain(self, record: Record) -> Account:
        from ucp.stages.casedependency.explaining import DependencyAccount

        return DependencyAccount(record, self.parser.dictionary)

    @property
    def origins(self) -> Sequence[Origin]:
        return self.parser.origins

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        """Only the rules in its trees take part, not all that entered an item; and the preferences in the first."""
        self.parser.build_trees(sentence, keep_alternatives=True)
        for word in sentence.words or ():
            terms = [*word.terms[1:], *(term for each in word.alternatives for term in each.terms[1:])]
            evidence.took_part.update(term.position for term in terms if term.position)

    def attributes(self) -> AttributeUse:
        tested: dict[str, Position] = {}
        for rule in self.parser.dictionary.rules:
            for requirement in (*rule.dependent.requirements, *rule.governor.requirements):
                tested.setdefault(requirement.attribute, rule.origin.position)
        for each in self.parser.dictionary.preferences:
            for name in (*(test.attribute for test in each.first.requirements + each.second.requirements), *each.same):
                tested.setdefault(name, each.origin.position)
        return AttributeUse(tested=tested)
