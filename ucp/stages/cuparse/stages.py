"""`parser.stages`: the three stages of windows, for a program that runs them one by one."""

from __future__ import annotations

from collections.abc import Iterator

from formalism.diagnostics import Diagnostic
from ucp.ground.results import Sentence
from ucp.ground.scores import Scores
from ucp.ground.setup import Setup
from ucp.stages.cuparse.cca.stage import CcaStage
from ucp.stages.cuparse.compiler.parts import WindowProgram
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.dtc.stage import DtcStage
from ucp.stages.cuparse.ld.stage import LdStage
from ucp.stages.cuparse.tries import Observer, RuleTry
from ucp.stages.cuparse.window_stage import WindowStage


class Stages:
    """Each changes a sentence in place, and does nothing if the grammar lacks it.

    Each has a generator of its steps, such as `disambiguation_steps`, and a method that runs it to the end.
    """

    def __init__(self, setup: Setup) -> None:
        self.ld, self.dtc, self.cca = setup.shared(LdStage), setup.shared(DtcStage), setup.shared(CcaStage)
        self._by_name: dict[str, WindowStage] = {stage.name: stage for stage in (self.ld, self.dtc, self.cca)}

    def __bool__(self) -> bool:
        return any(name in self for name in self._by_name)

    def __contains__(self, stage: str) -> bool:
        return self._by_name[stage].table is not None

    def definitions(self, stage: str) -> Definitions:
        return self._by_name[stage].definitions

    def program(self, stage: str, ranked: bool = False) -> WindowProgram:
        return self._by_name[stage].program(ranked)

    def check(self) -> list[Diagnostic]:
        return [fault for stage in self._by_name.values() for fault in stage.check()]

    def draft(self, sentence: Sentence) -> None:
        self.dtc.draft(sentence)

    def disambiguate(self, sentence: Sentence, ranked: bool = False, observer: Observer | None = None) -> None:
        """LD. With `ranked`, rules that are mere preferences leave their choice to the scorer."""
        _finish(self.disambiguation_steps(sentence, ranked, _trace_for(observer)), observer)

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
    ) -> Iterator[RuleTry]:
        return self.ld.disambiguate(sentence, ranked, trace)

    def construction_steps(
        self,
        sentence: Sentence,
        scores: Scores | None = None,
        keep_alternatives: bool = False,
        trace: Trace = Trace.FIRINGS,
    ) -> Iterator[RuleTry]:
        return self.dtc.construct(sentence, scores, keep_alternatives, trace)

    def case_steps(self, sentence: Sentence, trace: Trace = Trace.FIRINGS) -> Iterator[RuleTry]:
        return self.cca.tries(sentence, trace)


def _trace_for(observer: Observer | None) -> Trace:
    return Trace.NOTHING if observer is None else Trace.FIRINGS


def _finish(steps: Iterator[RuleTry], observer: Observer | None) -> None:
    for step in steps:
        if observer is not None:
            observer(step)
