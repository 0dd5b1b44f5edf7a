"""What LD, DTC and CCA have in common as stages: their definitions, and the programs compiled from them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from formalism.cuparse.syntax import LinkNode
from formalism.diagnostics import Diagnostic, GrammarError
from formalism.outlines.outliner import Outliner
from ucp.ground.manifest import Section
from ucp.ground.results import Origin, Sentence
from ucp.ground.setup import Setup
from ucp.ground.showing.steps import Step
from ucp.ground.stage import Amendment, AttributeUse, Evidence, Stage, Subject, Watch
from ucp.stages.cuparse.amending import amended
from ucp.stages.cuparse.attribute_use import attributes_in
from ucp.stages.cuparse.compiler.actions import ActionCompiler
from ucp.stages.cuparse.compiler.parts import WindowProgram
from ucp.stages.cuparse.compiler.program import compile_stage
from ucp.stages.cuparse.control import Trace, WindowRun
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.editing import WindowNotation
from ucp.stages.cuparse.tries import RuleTry, StageName


class WindowStage(Stage):
    """It is read and compiled when it is first used. Without its table, it has no rules."""

    name: StageName
    file_keys = ("rules", "links", "orders")
    other_keys: tuple[str, ...] = ()
    given_attributes: tuple[str, ...] = ()

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.table = setup.manifest.section(self.name, (*self.file_keys, "renamed", *self.other_keys))
        self.own_files = "links", f"{self.name}/*.links"
        self.notation = WindowNotation(self.name, setup.manifest, lambda: self.definitions, self._compile)
        self.weighted = self.name != "cca" and setup.manifest.format_of(self.name) > 1
        """Whether a rule means the same with and without a scorer. In format 1 the two modes have a program each."""
        self._programs: dict[bool, WindowProgram] = {}

    @classmethod
    def outliner(cls, table: Section | None) -> Outliner:
        from ucp.stages.cuparse.outlining import outliner_of

        return outliner_of(cls.name, table)

    @cached_property
    def definitions(self) -> Definitions:
        by_key = [self.table.layered_sources(key) for key in self.file_keys] if self.table else []
        layers = [[source for sources in layer for source in sources] for layer in zip(*by_key, strict=True)]
        libraries = sum(self.name in layer.table for layer in self.setup.manifest.libraries)
        definitions = Definitions(layers, self.table, libraries)
        formats = {layer.source.name: layer.table["format"] for layer in self.setup.manifest.layers}
        is_old = [formats[layer.source.name] == 1 for layer in self.table.layers] if self.table else []
        definitions.old_files = {file for file, at in definitions.layer_of.items() if is_old[at]}
        return definitions

    @cached_property
    def _compiler(self) -> ActionCompiler:
        compiler = ActionCompiler(self.definitions, self.name)
        compiler.weighted = self.weighted
        if self.table and "horizon" in self.other_keys:
            compiler.horizon = self.table.count("horizon", compiler.horizon)
        return compiler

    def program(self, ranked: bool = False) -> WindowProgram:
        ranked = ranked or self.weighted
        if ranked not in self._programs:
            without = self.definitions.with_present_names(self.setup.settings.without)
            self._programs[ranked] = compile_stage(self._compiler, ranked, without)
        return self._programs[ranked]

    @property
    def is_ranked(self) -> bool:
        return self.weighted or self.setup.scorer is not None

    def variant(self, setup: Setup, amendment: Amendment | None) -> Stage:
        """It shares the compiled programs."""
        if self.name != "cca":
            self.program(self.is_ranked)
        stage = super().variant(setup, amendment)
        assert isinstance(stage, WindowStage)
        if amendment:
            modes = {self.weighted, stage.is_ranked}
            stage._programs = {ranked: amended(self.program(ranked), amendment) for ranked in modes}
        return stage

    def tries(self, sentence: Sentence, trace: Trace) -> Iterator[RuleTry]:
        """Do the stage's work as the parser's settings have it."""
        raise NotImplementedError

    def apply(self, sentence: Sentence) -> None:
        for _ in self.tries(sentence, Trace.NOTHING):
            pass

    def steps(self, sentence: Sentence, watch: Watch) -> Iterator[Step]:
        from ucp.stages.cuparse.stepping import WindowStep

        program = self.program(self.is_ranked)
        rules = {rule.origin: rule for rule in [*program.rules, *program.standing.verdicts]}
        forms = [segment.form for segment in sentence.segments or ()]
        tries = self.tries(sentence, Trace.FAILURES if watch.every_task else Trace.FIRINGS)
        return (WindowStep(tried, rules.get(tried.rule), forms, self.setup.sources) for tried in tries)

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        for tried in self.tries(sentence, Trace.FIRINGS):
            evidence.took_part.update((tried.link.position, tried.rule.position))

    @cached_property
    def rule_names(self) -> Collection[str]:
        return frozenset(self.definitions.rule_names())

    def subjects(self) -> Iterator[Subject]:
        for link in self.definitions.links.values():
            below = list(_subjects(link.nodes, self.phase))
            has_rules = any(subject.is_rule for subject in below)
            yield Subject(Origin(link.name, link.position), self.phase, frozenset([link.position]), not has_rules, True)
            yield from below

    def check(self) -> list[Diagnostic]:
        """Its faults with and without a scorer; if it has none, what it never uses."""
        found: list[Diagnostic] = []
        for ranked in (False, True):
            try:
                self.program(ranked)
            except GrammarError as error:
                found += error.diagnostics
        # A stray run of brackets begins a definition at each of them, and is still one slip.
        slips = {(fault.position[:2], fault.message): fault for fault in reversed(found)}
        return list(slips.values())[::-1] or [*self.definitions.unused(), *self._shared_names()]

    def attributes(self) -> AttributeUse:
        return attributes_in(self.definitions, self.given_attributes)

    def _shared_names(self) -> list[Diagnostic]:
        """Format 1 let several rules have one name."""
        definitions = self.definitions
        return definitions.shared_names(definitions.layer_of.keys() - definitions.old_files) if self.weighted else []

    def _compile(self) -> None:
        for ranked in (False, True) if "ranking" in self.setup.manifest else (False,):
            self.program(ranked)


def add_warnings(sentence: Sentence, run: WindowRun) -> None:
    sentence.warnings += [warning for warning in run.warnings if warning not in sentence.warnings]


def _subjects(nodes: Sequence[LinkNode], phase: str) -> Iterator[Subject]:
    """A node that only a scorer can choose is left to `ucp evaluate`: examples run with rules only."""
    for node in nodes:
        below = list(_subjects(node.children, phase))
        places = frozenset([node.position]).union(*(subject.places for subject in below))
        is_ranked = "ranked-only" in node.options
        origin = Origin(node.name or "this node", node.position)
        yield Subject(origin, phase, places, bool(node.name) and not is_ranked, True)
        yield from (subject._replace(is_rule=subject.is_rule and not is_ranked) for subject in below)
