"""The chart grammar of one parser, which its stages share."""

from __future__ import annotations

import dataclasses
from functools import cached_property
from typing import TYPE_CHECKING

from ucp.engine.chart.options import ChartOptions
from ucp.engine.grammar import Grammar
from ucp.ground.manifest import Manifest
from ucp.ground.settings import Beam
from ucp.ground.setup import Setup

if TYPE_CHECKING:
    from ucp.engine.watching.sources import ChartSources


class Engine:
    """Stages get it by `setup.shared(Engine)`."""

    def __init__(self, setup: Setup, grammar: Grammar | None = None) -> None:
        manifest, settings = setup.manifest, setup.settings
        self.grammar = grammar or Grammar(manifest, settings.dictionaries, settings.without)
        beam = None if settings.rules_only else settings.beam or _declared_beam(manifest)
        scorer = None if settings.rules_only else settings.edge_scorer
        self.options = ChartOptions(settings.agenda, settings.seed, beam, scorer)

    @cached_property
    def sources(self) -> ChartSources:
        from ucp.engine.watching.sources import ChartSources

        return ChartSources(self.grammar)

    def watched_options(self, every_task: bool) -> ChartOptions:
        return dataclasses.replace(self.options, shortcuts=not every_task)

    def work(self) -> tuple[int, int]:
        """The edges and tasks of all charts so far."""
        return self.grammar.edges_made, self.grammar.tasks_run


def _declared_beam(manifest: Manifest) -> Beam | None:
    table = manifest.section("beam", [field.name for field in dataclasses.fields(Beam)])
    if table is None:
        return None
    widenings = int(min(max(0.0, table.number("widenings", Beam.widenings)), 64))
    return Beam(table.count("count", Beam.count), table.number("width", Beam.width), widenings)
