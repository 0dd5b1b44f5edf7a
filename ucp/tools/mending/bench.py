"""Parsing in both modes under an edit that is only being tried. Nothing is read or compiled twice."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from formalism.diagnostics import Position, UcpError
from formalism.source import Source
from ucp.ground.results import Origin, Sentence, Word
from ucp.ground.stage import Amendment
from ucp.pipeline.pipeline import Pipeline
from ucp.textio.parser import Parser
from ucp.tools.editing.workspace import Patch, Workspace
from ucp.tools.mending.edits import STAGES, Edit, addition
from ucp.tools.mending.goals import ANY, ArcGoal, Goal, ReadingGoal
from ucp.tools.modes import copied, finished, pipelines_of

Outcome: TypeAlias = dict[str, Sentence]
"""One sentence's result in each mode."""
_TRIED = "<mend>"
_FORCED = Origin("given", Position(_TRIED, 1))


def can_mend(parser: Parser) -> bool:
    """Whether some stage builds a tree."""
    return any(stage.phase == "dtc" for stage in parser.pipeline)


class Bench:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace, parser = workspace, workspace.parser
        if not can_mend(parser):
            name = parser.manifest.grammar_name
            raise UcpError(f"mend changes trees, and the grammar '{name}' builds none: it has no [dtc] table")
        if missing := [addition(stage, "") for stage in STAGES if stage not in parser.manifest]:
            parser = workspace.previewed(Patch("", additions=tuple(missing)))
        self.parser = parser
        self._pipelines = pipelines_of(parser, networks=False, statistics=False, keep_alternatives=True)
        self._readers: dict[object, Parser] = {((), ()): parser}
        self._amended: dict[object, dict[str, Pipeline]] = {}

    def reader(self, edit: Edit) -> Parser:
        """A parser that has the edit's articles."""
        words = edit.for_words()
        key = words.articles, tuple(each.position for each in words.replaces)
        if key not in self._readers:
            self._readers[key] = self.workspace.previewed(words.patch())
        return self._readers[key]

    def read(self, text: str, edit: Edit, input: str = "lines") -> list[Sentence]:
        """The sentences of a text as they are before LD."""
        parser = self.reader(edit)
        cut = map(parser.pipeline.chosen, parser.read([text], input, None, "<input>"))
        return parser.complete(list(cut), "phrases")

    def parse(self, sentences: Sequence[Sentence], edit: Edit) -> list[Outcome]:
        """`sentences` are from `read`, and stay as they are."""
        outcomes: list[Outcome] = [{} for _ in sentences]
        for mode, pipeline in self._under(edit).items():
            for outcome, sentence in zip(outcomes, finished(pipeline, sentences), strict=True):
                outcome[mode] = sentence
                sentence.network = sentence.networks = None  # made only to choose between trees
        return outcomes

    def probe(self, sentence: Sentence, goals: Iterable[Goal], edit: Edit) -> Outcome:
        """The parse if the goals were given with the input. Bans on arcs cannot be, so the edit must have them."""
        sentence = copied(sentence)
        for goal in goals:
            segment = (sentence.segments or [])[goal.word - 1]
            if isinstance(goal, ArcGoal) and not goal.is_denied:
                segment.required_arc = goal.head, None if goal.relation == ANY else goal.relation
            elif isinstance(goal, ReadingGoal) and (kept := list(filter(goal.allows, segment.readings))):
                segment.readings, segment.required_by = kept, _FORCED
        return self.parse([sentence], edit)[0]

    def _under(self, edit: Edit) -> dict[str, Pipeline]:
        links, dropped = edit.links(), frozenset(each.name for each in edit.replaces)
        key = *links.items(), dropped
        if key not in self._amended:
            amendments = {
                stage: Amendment(Source(_TRIED, links[stage]) if stage in links else None, dropped)
                for stage in STAGES
                if stage in links or dropped
            }
            self._amended[key] = {
                mode: pipeline.variant(pipeline.setup.settings, amendments)
                for mode, pipeline in self._pipelines.items()
            }
        return self._amended[key]


def trees_of(outcome: Outcome) -> list[list[Word]]:
    if not all(sentence.words for sentence in outcome.values()):
        warnings = "; ".join(warning for sentence in outcome.values() for warning in sentence.warnings)
        raise UcpError(f"the sentence gets no tree to mend. {warnings}".rstrip())
    return [sentence.words or [] for sentence in outcome.values()]


def all_hold(goals: Iterable[Goal], outcome: Outcome) -> bool:
    return all(goal.holds(tree) for goal in goals for tree in trees_of(outcome))
