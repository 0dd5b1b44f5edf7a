"""CAP missions as a stage."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Sequence

from formalism.cap import nodes
from formalism.diagnostics import Diagnostic, Position
from formalism.outlines.outliner import Outliner
from ucp.engine.chart.edges import Edge
from ucp.ground.manifest import Section
from ucp.ground.results import Origin, Sentence
from ucp.ground.setup import Setup
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.steps import ReportedStep, Step
from ucp.ground.stage import AttributeUse, Evidence, Stage, Watch
from ucp.stages.missions.editing import CapNotation
from ucp.stages.missions.functions import FUNCTIONS
from ucp.stages.missions.parser import Missions
from ucp.stages.missions.program import Mission, Scout
from ucp.stages.missions.steps import Applied, Weeded


class MissionsStage(Stage):
    name = "missions"
    file_keys = ("rules",)
    own_files = "rules", "*.cap"

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.parser = setup.shared(Missions)
        self.notation = CapNotation(self.parser.program)

    @classmethod
    def outliner(cls, table: Section | None) -> Outliner:
        from formalism.outlines.cap import CapOutliner

        return CapOutliner(FUNCTIONS)

    def apply(self, sentence: Sentence) -> None:
        self.parser.build_trees(sentence)

    def steps(self, sentence: Sentence, watch: Watch) -> Iterator[Step]:
        reports = self.parser.steps(sentence, refusals=watch.every_task)
        return (ReportedStep(self.name, report, self.setup.sources, report.within) for report in reports)

    def explain(self, record: Record) -> Account:
        from ucp.stages.missions.explaining import MissionsAccount

        return MissionsAccount(record)

    @property
    def origins(self) -> Sequence[Origin]:
        """Its rules, scouts and missions."""
        return self.parser.origins

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        """Where every text gets a tree, only what the tree is made of takes part."""
        graph = self.parser.graph(sentence)
        steps = [step for step in self.parser.steps(sentence, graph) if isinstance(step, Applied | Weeded)]
        if "text" in self.setup.manifest:
            steps = _behind(steps, graph.results)
        for step in steps:
            origins = (step.rule, *(part.origin for part in step.trail))
            evidence.took_part.update(origin.position for origin in origins if origin)

    def check(self) -> Iterable[Diagnostic]:
        reached: list[Mission | Scout] = [self.parser.top]
        for problem in reached:
            reached += [p for p in problem.subproblems if p not in reached] if isinstance(problem, Mission) else []
        used = {use.rule.origin for scout in reached if isinstance(scout, Scout) for use in scout.uses}
        used.update(problem.origin for problem in reached)
        return self.idle(origin for origin in self.origins if origin not in used)

    def attributes(self) -> AttributeUse:
        assigned: set[str] = set()
        tested: dict[str, Position] = {}

        def add(part: object) -> None:
            match part:
                case nodes.CapCall(function="assign", arguments=(nodes.Property(name=name), value)):
                    assigned.add(name)
                    add(value)
                case nodes.Property():
                    tested.setdefault(part.name, part.position)
                case nodes.CapNode():
                    add(tuple(getattr(part, field.name) for field in dataclasses.fields(part)))
                case tuple():
                    for each in part:
                        add(each)

        add(tuple(self.parser.program.definitions))
        return AttributeUse(assigned, tested)


def _behind(steps: list[Applied | Weeded], results: Sequence[Edge]) -> list[Applied | Weeded]:
    """The steps that built the results or their parts, and those that weeded within the same missions."""
    building: dict[Edge, list[Applied]] = {}
    for step in steps:
        if isinstance(step, Applied):
            building.setdefault(step.result, []).append(step)
    found: list[Applied | Weeded] = []
    pending = list(results)
    while pending:
        for built in building.pop(pending.pop(), ()):
            found.append(built)
            pending += built.path
    missions = {problem for step in found for problem in step.trail}
    return found + [step for step in steps if isinstance(step, Weeded) and missions.issuperset(step.trail[:2])]
