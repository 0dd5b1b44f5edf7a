"""Trying out requirements and bans in a stage that is already compiled."""

from __future__ import annotations

from dataclasses import replace

from ucp.ground.stage import Amendment
from ucp.stages.cuparse.compiler.actions import ActionCompiler
from ucp.stages.cuparse.compiler.parts import RulePath, WindowProgram
from ucp.stages.cuparse.compiler.program import compile_stage
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.index import Requirement, RuleIndex


def amended(program: WindowProgram, amendment: Amendment) -> WindowProgram:
    """The added links can use no definition of the stage's own. `program` stays as it is."""
    rules = [(rule, program.compiler) for rule in program.standing.verdicts if rule.link.name not in amendment.dropped]
    if amendment.added:
        compiler = ActionCompiler(Definitions([[amendment.added]]), program.stage)
        compiler.bits, compiler.weighted = program.bits, program.compiler.weighted
        layer = max(program.compiler.definitions.layer_of.values(), default=0) + 1
        added = compile_stage(compiler, program.ranked).standing.verdicts
        rules += [(replace(rule, layer=layer), compiler) for rule in added]
    requirements = [_asked_of_focus(rule, compiler) for rule, compiler in rules]
    verdicts = [replace(rule, bit=1 << number) for number, (rule, _) in enumerate(rules)]
    index = RuleIndex(requirements, len(program.bits))
    return program._replace(standing=replace(program.standing, verdicts=verdicts, verdict_index=index))


def _asked_of_focus(rule: RulePath, compiler: ActionCompiler) -> dict[int, Requirement]:
    """The index only spares work, so it may know less than the stage's own."""
    if compiler.stage == "ld":
        asked = compiler.requirements([term for term in rule.conjuncts if term.kind == "match"])
    else:
        on_focus = [term for term in rule.conjuncts if term.kind == "match" and str(term.parts[0]) == "*"]
        asked = compiler.arc_requirements(on_focus)[0]
    return {0: asked[0]} if 0 in asked else {}
