"""Which stage each table of a manifest asks for. A stage is imported only for a grammar that has it."""

from __future__ import annotations

from collections.abc import Callable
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
    if later or "text" in manifest:
        return [_bundled("text.words", "WordsStage"), *later]
    return [_bundled("spanning", "SpanningStage"), *[_bundled("text.words", "ReadingsStage")] * ("words" in manifest)]


def _bundled(folder: str, name: str) -> Maker:
    return lambda setup: setup.shared(getattr(import_module(f"ucp.stages.{folder}.stage"), name))


register_stage("phrases", _bundled("text.phrases", "PhrasesStage"))
register_stage("ld", _bundled("cuparse.ld", "LdStage"))
register_stage("dtc", _bundled("cuparse.dtc", "DtcStage"))
register_stage("cca", _bundled("cuparse.cca", "CcaStage"))
register_stage("case-dependency", _bundled("casedependency", "CaseDependencyStage"))
register_stage("missions", _bundled("missions", "MissionsStage"))
