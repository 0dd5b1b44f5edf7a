"""Running the examples that stand beside rules and articles."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from formalism.diagnostics import Diagnostic, Position
from formalism.source import Source
from ucp.ground.manifest import Manifest, read_manifest
from ucp.ground.results import Origin, Sentence
from ucp.ground.settings import PHASES, Settings
from ucp.ground.stage import Subject
from ucp.textio.parser import Parser
from formalism.examples import Example, examples_in
from ucp.tools.authoring.subjects import article_at, files_of, subjects_of
from ucp.tools.authoring.trial import Trial, try_example

_BEFORE_TREES = PHASES[:3]
_MOST_SHOWN = 6


@dataclass
class ExampleReport:
    examples: list[Example] = field(default_factory=list)
    failures: list[Diagnostic] = field(default_factory=list)
    """One for each example that does not hold."""
    unexercised: list[Origin] = field(default_factory=list)
    """The rules that take part in no accepted example."""


def run_examples(
    grammar: str | Path, dictionaries: Iterable[str | Path] = (), inherited: bool = False, quick: bool = False
) -> ExampleReport:
    """Run a grammar's examples with rules only. With `inherited`, those of the grammars that it extends run too.

    `quick` does not look for unexercised rules, which spares tracing the charts of most examples.
    """
    parser = Parser(read_manifest(grammar), Settings(dictionaries=list(dictionaries), rules_only=True))
    skipped = set() if inherited else _inherited_files(parser.manifest)
    subjects = sorted(subjects_of(parser), key=lambda subject: subject.origin.position)
    by_line = {subject.origin.position[:2]: subject for subject in reversed(subjects)}
    report = ExampleReport()
    steps_show_parts = any(subject.shows_in_steps for subject in subjects)
    exercised: set[Position] = set()
    for source in files_of(parser):
        for example in examples_in(source) if source.name not in skipped else ():
            subject = by_line.get(example.subject[:2]) or article_at(parser, source, example.subject)
            trial, complaint = _judge(parser, example, subject, quick, steps_show_parts)
            report.examples.append(example)
            if example.is_accepted:
                exercised |= trial.evidence.took_part | trial.evidence.assisted
            if complaint:
                report.failures.append(source.diagnostic(example.position, *complaint))
    if quick:
        return report
    report.unexercised = [
        origin
        for origin, _, places, is_rule, _ in subjects
        if is_rule and origin.position.file not in skipped and exercised.isdisjoint(places)
    ]
    return report


def verdicts(parser: Parser, source: Source) -> Iterator[Diagnostic | None]:
    """The failure of each example in one file, or None if it holds. Each is run when it is asked for."""
    subjects = sorted(subjects_of(parser), key=lambda subject: subject.origin.position)
    by_line = {subject.origin.position[:2]: subject for subject in reversed(subjects)}
    steps_show_parts = any(subject.shows_in_steps for subject in subjects)
    for example in examples_in(source):
        subject = by_line.get(example.subject[:2]) or article_at(parser, source, example.subject)
        _, complaint = _judge(parser, example, subject, True, steps_show_parts)
        yield source.diagnostic(example.position, *complaint) if complaint else None


def _inherited_files(manifest: Manifest) -> set[str]:
    if len(manifest.layers) == 1:
        return set()
    base = Parser(Manifest("", manifest.layers[:-1], manifest.edits, manifest.encoding), Settings(rules_only=True))
    return {source.name for source in files_of(base)}


def _judge(
    parser: Parser, example: Example, subject: Subject | None, quick: bool, steps_show_parts: bool
) -> tuple[Trial, tuple[str, str] | None]:
    """The trial, and what is wrong with a hint, if anything is."""
    phase = subject.phase if subject else PHASES[-1]
    shows_in_steps = subject is not None and subject.shows_in_steps
    must_take_part = subject is not None and (shows_in_steps or "text" in parser.manifest)
    needs_all_stages = not steps_show_parts and not must_take_part
    if needs_all_stages or (phase in _BEFORE_TREES and any(map(_is_arc, example.facts))):
        phase = PHASES[-1]
    trial = try_example(parser, example.text, phase, traces_charts=not quick or (must_take_part and not shows_in_steps))
    if subject and must_take_part:
        places = trial.evidence.took_part | trial.evidence.assisted if example.is_accepted else trial.evidence.took_part
        holds, name = not places.isdisjoint(subject.places), subject.origin.name
        success, failure = f"'{name}' takes part in it", f"'{name}' takes no part in it"
    else:
        holds, success, failure = trial.parses, "it parses", "it does not parse"
    found = list(dict.fromkeys(fact for sentence in trial.sentences for fact in _facts(sentence, phase)))
    missing = [fact for fact in example.facts if " ".join(fact.split()) not in found]
    if malformed := [fact for fact in missing if not _is_arc(fact) and fact.count("/") < 2]:
        return trial, (f"'{malformed[0]}' is not a fact", "Write form/lemma/UPOS, or head relation dependent.")
    if not example.is_accepted:
        return trial, (f"this should be rejected, but {success}", "") if holds and not missing else None
    if not holds:
        warnings = "; ".join(warning for sentence in trial.sentences for warning in sentence.warnings)
        return trial, (f"this should be accepted, but {failure}", warnings or "'ucp explain' shows why.")
    return trial, (f"expected {missing[0]}", _instead(missing[0], found)) if missing else None


def _is_arc(fact: str) -> bool:
    return len(fact.split()) >= 3 and fact.count("/") < 2


def _facts(sentence: Sentence, phase: str) -> Iterator[str]:
    """Out of the chart every reading counts, after LD the first, and from DTC on those in the trees."""
    trees = sentence.trees or ()
    for segment in () if trees else sentence.segments or ():
        for reading in segment.readings[:1] if phase == _BEFORE_TREES[-1] else segment.readings:
            yield f"{segment.form}/{reading.lemma}/{reading.upos}"
    for tree in trees:
        yield from (f"{word.form}/{word.lemma}/{word.upos}" for word in tree)
        yield from (f"{tree[word.head - 1].form} {word.deprel} {word.form}" for word in tree if word.head)
    words = sentence.words or []
    yield from (
        f"{words[arc.head - 1].form} {arc.case} {words[arc.dependent - 1].form}" for arc in sentence.network or ()
    )


def _instead(fact: str, found: list[str]) -> str:
    """What was found about the same word."""
    if _is_arc(fact):
        near = [each for each in found if _is_arc(each) and each.split()[-1] == fact.split()[-1]]
    else:
        near = [each for each in found if each.startswith(fact.partition("/")[0] + "/")]
    return f"Found: {'; '.join(near[:_MOST_SHOWN])}" if near else "Nothing of that kind was found for this word."
