"""One example's text taken through the stages, with a record of the definitions that took part."""

from __future__ import annotations

from typing import NamedTuple

from ucp.ground.results import CaseArc, Sentence, Word
from ucp.ground.stage import Evidence, Stage
from ucp.pipeline.pipeline import Pipeline
from ucp.tools.modes import OF_THE_CHART, copied


class Trial(NamedTuple):
    sentences: list[Sentence]
    evidence: Evidence

    @property
    def parses(self) -> bool:
        segments = [segment for each in self.sentences for segment in each.segments or ()]
        is_known = all(any(reading.origins for reading in segment.readings) for segment in segments)
        return bool(self.sentences) and all(each.status == "ok" for each in self.sentences) and is_known


def try_example(pipeline: Pipeline, text: str, phase: str, traces_charts: bool) -> tuple[Trial, list[Sentence]]:
    """Also gives the sentences as they were when their words had been read, for another mode to go on from."""
    evidence, words = Evidence(), []
    sentences = pipeline.first().examined(text, evidence, traces_charts)
    for sentence in sentences:
        stages = pipeline.until(phase) if sentence.status == "ok" else []
        early = [stage for stage in stages if stage.phase in OF_THE_CHART]
        _examine(sentence, early, evidence, traces_charts)
        words.append(copied(sentence))
        _examine(sentence, stages[len(early) :], evidence, traces_charts)
        arcs: list[Word | CaseArc] = [
            *(word for tree in sentence.trees or () for word in tree),
            *sentence.every_case_arc,
        ]
        evidence.took_part.update(arc.rule_position for arc in arcs if arc.rule_position)
    return Trial(sentences, evidence), words


def _examine(sentence: Sentence, stages: list[Stage], evidence: Evidence, traces_charts: bool) -> None:
    for stage in stages:
        if stage.takes(sentence):
            stage.examine(sentence, evidence, traces_charts)
