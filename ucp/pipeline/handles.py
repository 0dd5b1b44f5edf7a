"""The attributes by which a program reaches single stages of a parser. The manual documents each with its stage."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ucp.ground.setup import Setup

if TYPE_CHECKING:
    from ucp.stages.casedependency.parser import CaseDependency
    from ucp.stages.cuparse.stages import Stages
    from ucp.stages.missions.parser import Missions
    from ucp.stages.spanning.parser import SpanningParser
    from ucp.stages.text.words.reader import Reader


class StageHandles:
    setup: Setup

    @cached_property
    def reader(self) -> Reader:
        from ucp.stages.text.words.reader import load_reader

        return self.setup.shared(load_reader)

    @cached_property
    def spanning(self) -> SpanningParser:
        from ucp.stages.spanning.parser import SpanningParser

        return self.setup.shared(SpanningParser)

    @cached_property
    def stages(self) -> Stages | None:
        from ucp.stages.cuparse.stages import Stages

        return Stages(self.setup) or None

    @cached_property
    def case_dependency(self) -> CaseDependency | None:
        from ucp.stages.casedependency.parser import CaseDependency

        return self.setup.shared(CaseDependency) if "case-dependency" in self.setup.manifest else None

    @cached_property
    def missions(self) -> Missions | None:
        from ucp.stages.missions.parser import Missions

        return self.setup.shared(Missions) if "missions" in self.setup.manifest else None
