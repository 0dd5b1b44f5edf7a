"""What an editor is told about a stage's names beyond those that its files define."""

from __future__ import annotations

from formalism.outlines.cuparse import CuparseOutliner
from ucp.ground.manifest import Section
from ucp.stages.cuparse.compiler.actions import ACTIONS
from ucp.stages.cuparse.compiler.conditions import CONDITIONS
from ucp.stages.cuparse.compiler.patterns import FUNCTIONS


def outliner_of(stage: str, table: Section | None) -> CuparseOutliner:
    built_in = {
        **dict.fromkeys(FUNCTIONS, "a test in a pattern"),
        **dict.fromkeys(CONDITIONS[stage], f"a condition in {stage.upper()}"),
        **dict.fromkeys(ACTIONS[stage], f"an action in {stage.upper()}"),
    }
    renamings = (layer.table.get("renamed") for layer in (table.layers if table else ()))
    renamed = {old: str(new) for each in renamings if isinstance(each, dict) for old, new in each.items()}
    return CuparseOutliner(built_in, renamed)
