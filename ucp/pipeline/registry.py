"""Which stage each table of a manifest asks for. A stage is imported only for a grammar that has it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from ucp.ground.manifest import KEYS
from ucp.ground.setup import Setup
from ucp.ground.stage import Stage

Maker = Callable[[Setup], Stage]
_LATER: dict[str, Maker] = {}


def register_stage(table: str, make: Maker, before: str | None = None) -> None:
    """Let a manifest's table ask for a stage, which runs last or else before the stage of another table."""
    entries = [entry for entry in _LATER.items() if entry[0] != table]
    entries.insert([name for name, _ in entries].index(before) if before else len(entries), (table, make))
    _LATER.clear()
    _LATER.update(entries)
    if table not in KEYS:
        KEYS.append(table)


def makers_for(setup: Setup) -> list[Maker]:
    """A grammar with no later stage and no sentence rule parses each input in one chart."""
    manifest = setup.manifest
    later = [make for table, make in _LATER.items() if table in manifest]
    if "dtc" in manifest and any(table in manifest for table in _OTHER_TREES):
        later = [*(make for make in later if make != _LATER["dtc"]), _OVERRULING]
    if later or "text" in manifest:
        return [_Bundled("text.words", "WordsStage"), *later]
    return [_Bundled("spanning", "SpanningStage"), *[_Bundled("text.words", "ReadingsStage")] * ("words" in manifest)]


def stage_classes() -> dict[str, type[Stage]]:
    """The class for each table, where it is known without making the stage."""
    found = {table: make.stage_class if isinstance(make, _Bundled) else make for table, make in _LATER.items()}
    return {table: make for table, make in found.items() if isinstance(make, type) and issubclass(make, Stage)}


@dataclass(frozen=True)
class _Bundled:
    folder: str
    name: str
    module: str = "stage"

    @property
    def stage_class(self) -> type[Stage]:
        found: type[Stage] = getattr(import_module(f"ucp.stages.{self.folder}.{self.module}"), self.name)
        return found

    def __call__(self, setup: Setup) -> Stage:
        return setup.shared(self.stage_class)


_OTHER_TREES = ("case-dependency", "missions")
_OVERRULING = _Bundled("cuparse.dtc", "OverrulingStage", "overruling")
"""What `[dtc]` asks for where one of those stages builds the tree."""
register_stage("analyses", _Bundled("spanning", "AnalysesStage", "analyses"))
register_stage("phrases", _Bundled("text.phrases", "PhrasesStage"))
register_stage("ld", _Bundled("cuparse.ld", "LdStage"))
register_stage("dtc", _Bundled("cuparse.dtc", "DtcStage"))
register_stage("cca", _Bundled("cuparse.cca", "CcaStage"))
register_stage("case-dependency", _Bundled("casedependency", "CaseDependencyStage"))
register_stage("missions", _Bundled("missions", "MissionsStage"))
