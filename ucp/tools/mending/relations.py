"""Whether the relations in some facts are relations at all."""

from __future__ import annotations

import re
from collections.abc import Sequence

from formalism.diagnostics import InputError, did_you_mean
from ucp.ground.showing.sources import without_comments
from ucp.tools.mending.bench import Bench, trees_of
from ucp.tools.mending.conventions import UNIVERSAL_RELATIONS, is_among, read_conventions
from ucp.tools.mending.goals import ArcGoal, Goal
from ucp.tools.mending.report import Mending


def check_relations(goals: Sequence[Goal], bench: Bench, mending: Mending) -> None:
    """A slip of the pen must not become a rule."""
    texts = {stage.name: [source.text for source in stage.files()] for stage in bench.parser.pipeline}

    def is_used(relation: str, stage: str) -> bool:
        pattern = re.compile(rf'[,|=]\s*"?{re.escape(relation)}"?\s*[,|);]')
        return any(relation in text and pattern.search(without_comments(text)) for text in texts.get(stage, ()))

    def is_declared(relation: str, stage: str) -> bool:
        pattern = re.compile(rf"(^|;)\s*relation\s+{re.escape(relation)}[\s,;]", re.MULTILINE)
        return any(map(pattern.search, texts[stage]))

    present = {word.deprel or "" for tree in trees_of(mending.before) for word in tree}
    declared = [*UNIVERSAL_RELATIONS, *read_conventions(bench.parser.manifest).dependents]
    for relation in {goal.relation for goal in goals if isinstance(goal, ArcGoal)} - present - {*declared}:
        if is_used(relation, "dtc") or any(is_declared(relation, stage) for stage in texts):
            continue
        if is_among(relation, declared):
            mending.notes.append(f"No rule of the grammar has the relation '{relation}' so far.")
        elif is_used(relation, "cca") or relation in _cases(bench, mending):
            raise InputError(
                f"'{relation}' is a conceptual case. Mend changes readings and trees, which cases come from."
            )
        else:
            hint = did_you_mean(relation, declared) or "To bring in a new one, list it under [mend.dependents]."
            raise InputError(
                f"'{relation}' is a relation neither of this grammar nor of Universal Dependencies. {hint}"
            )


def _cases(bench: Bench, mending: Mending) -> set[str]:
    return {arc.case for sentence in bench.parser.parse(mending.text) for arc in sentence.every_case_arc}
