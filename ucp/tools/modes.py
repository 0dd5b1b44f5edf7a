"""One grammar in both its modes: as `ucp parse` has it, and with `--rules-only`."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ucp.ground.results import Sentence
from ucp.ground.settings import PHASES
from ucp.pipeline.pipeline import Pipeline
from ucp.stages.ranking import weights_path
from ucp.textio.parser import Parser

DEFAULT, RULES_ONLY = "in the default mode", "by rules alone"
OF_THE_CHART = PHASES[:2]


def pipelines_of(parser: Parser, **settings: Any) -> dict[str, Pipeline]:
    """By mode. A grammar with no figure of merit has only the default. The two share all that they can."""
    own = parser.settings
    has_beam = "beam" in parser.manifest or own.beam or own.edge_scorer
    has_merit = has_beam or own.scorer or weights_path(parser.manifest)

    def pipeline(rules_only: bool) -> Pipeline:
        wanted = replace(own, rules_only=rules_only, **settings)
        if has_beam and rules_only != own.rules_only:
            return Pipeline(parser.manifest, wanted)
        return parser.pipeline.variant(wanted, {})

    return {DEFAULT: pipeline(False), **({RULES_ONLY: pipeline(True)} if has_merit else {})}


def finished(pipeline: Pipeline, sentences: Sequence[Sentence], stop_after: str | None = None) -> list[Sentence]:
    """Copies of sentences that have their words and phrases, taken through the later stages."""
    copies = [copied(sentence) for sentence in sentences]
    for stage in pipeline.until(stop_after):
        if stage.phase not in OF_THE_CHART and (taken := [each for each in copies if stage.takes(each)]):
            stage.run(taken, pipeline.meter)
    return copies


def copied(sentence: Sentence) -> Sentence:
    """A sentence that has only its words so far, for later stages to change."""
    twin = copy.copy(sentence)
    twin.warnings = list(sentence.warnings)
    if sentence.segments is not None:
        twin.segments = [
            replace(segment, readings=list(segment.readings), removed=list(segment.removed))
            for segment in sentence.segments
        ]
    return twin
