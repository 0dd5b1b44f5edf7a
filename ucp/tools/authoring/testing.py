"""Running the examples that stand beside rules and articles."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from formalism.diagnostics import Diagnostic, Position
from formalism.examples import Example, examples_in
from formalism.source import Source
from ucp.ground.manifest import Manifest, read_manifest
from ucp.ground.results import Origin
from ucp.ground.settings import Settings
from ucp.textio.parser import Parser
from ucp.tools.authoring.judging import Judge
from ucp.tools.authoring.subjects import files_of


@dataclass
class ExampleReport:
    examples: list[Example] = field(default_factory=list)
    failures: list[Diagnostic] = field(default_factory=list)
    """One for each example that does not hold."""
    unexercised: list[Origin] = field(default_factory=list)
    """The rules that take part in no accepted example."""


def run_examples(
    grammar: str | Path, dictionaries: Iterable[str | Path] = (), inherited: bool = False, quick: bool = False,
    rules_only: bool = False,
) -> ExampleReport:  # fmt: skip
    """Run a grammar's examples in both modes. With `inherited`, those of the grammars that it extends run too.

    `quick` does not look for unexercised rules, which spares tracing the charts of most examples.
    """
    parser = Parser(read_manifest(grammar), Settings(dictionaries=list(dictionaries), rules_only=True))
    skipped = set() if inherited else _inherited_files(parser.manifest)
    judge, report = Judge(parser, quick, rules_only), ExampleReport()
    exercised: set[Position] = set()
    for source in files_of(parser):
        for example in examples_in(source) if source.name not in skipped else ():
            evidence, failure = judge.verdict(source, example)
            report.examples.append(example)
            if example.is_accepted:
                exercised |= evidence.took_part | evidence.assisted
            if failure:
                report.failures.append(failure)
    if quick:
        return report
    report.unexercised = [
        origin
        for origin, _, places, is_rule, _ in judge.subjects
        if is_rule and origin.position.file not in skipped and exercised.isdisjoint(places)
    ]
    return report


def verdicts(parser: Parser, source: Source) -> Iterator[Diagnostic | None]:
    """The failure of each example in one file, or None if it holds. Each is run when it is asked for."""
    judge = Judge(parser, quick=True, rules_only=False)
    for example in examples_in(source):
        yield judge.verdict(source, example)[1]


def _inherited_files(manifest: Manifest) -> set[str]:
    if len(manifest.layers) == 1:
        return set()
    base = Parser(read_manifest(Path(manifest.layers[-2].source.name)), Settings(rules_only=True))
    return {source.name for source in files_of(base)}
