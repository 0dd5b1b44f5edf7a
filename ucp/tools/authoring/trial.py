"""One example's text taken through the stages, with a record of the definitions that took part."""

from __future__ import annotations

from typing import NamedTuple

from ucp.ground.results import Sentence
from ucp.ground.stage import Evidence
from ucp.textio.parser import Parser


class Trial(NamedTuple):
    sentences: list[Sentence]
    evidence: Evidence

    @property
    def parses(self) -> bool:
        segments = [segment for each in self.sentences for segment in each.segments or ()]
        is_known = all(any(reading.origins for reading in segment.readings) for segment in segments)
        return bool(self.sentences) and all(each.status == "ok" for each in self.sentences) and is_known


def try_example(parser: Parser, text: str, phase: str, traces_charts: bool) -> Trial:
    evidence = Evidence()
    sentences = parser.pipeline.first().examined(text, evidence, traces_charts)
    for sentence in sentences:
        for stage in parser.pipeline.until(phase) if sentence.status == "ok" else ():
            if stage.takes(sentence):
                stage.examine(sentence, evidence, traces_charts)
        arcs = [*(word for tree in sentence.trees or () for word in tree), *(sentence.network or ())]
        evidence.took_part.update(arc.rule_position for arc in arcs if arc.rule_position)
    return Trial(sentences, evidence)
