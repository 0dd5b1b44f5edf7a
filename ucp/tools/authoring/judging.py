"""Whether one example holds: by rules alone, and in the default mode."""

from __future__ import annotations

from typing import NamedTuple

from formalism.diagnostics import Diagnostic
from formalism.examples import Example
from formalism.facts import HOW_TO_WRITE, Fact, read_fact
from formalism.source import Source
from ucp.ground.results import Sentence
from ucp.ground.settings import PHASES
from ucp.ground.stage import Evidence, Subject
from ucp.textio.parser import Parser
from ucp.tools.authoring.subjects import article_at, subjects_of
from ucp.tools.authoring.trial import Trial, try_example
from ucp.tools.holding import Findings, holds
from ucp.tools.modes import DEFAULT, OF_THE_CHART, RULES_ONLY, finished, pipelines_of

_LD, _DTC = PHASES[2:4]
_MOST_SHOWN = 6


class _Complaint(NamedTuple):
    message: str
    hint: str = ""


class Judge:
    """That a definition takes part is asked only of the rules alone: a scorer may have another build the same."""

    def __init__(self, parser: Parser, quick: bool, rules_only: bool) -> None:
        self._parser, self._quick = parser, quick
        self.subjects = sorted(subjects_of(parser), key=lambda subject: subject.origin.position)
        self._by_line = {subject.origin.position[:2]: subject for subject in reversed(self.subjects)}
        self._steps_show_parts = any(subject.shows_in_steps for subject in self.subjects)
        pipelines = {} if rules_only else pipelines_of(parser)
        self._alone = pipelines.get(RULES_ONLY, parser.pipeline)
        self._default = pipelines[DEFAULT] if RULES_ONLY in pipelines else None

    def verdict(self, source: Source, example: Example) -> tuple[Evidence, Diagnostic | None]:
        """What took part in it, and its failure if it has one."""
        subject = self._by_line.get(example.subject[:2]) or article_at(self._parser, source, example.subject)
        facts = [read_fact(fact) for fact in example.facts]
        phase = subject.phase if subject else PHASES[-1]
        shows_in_steps = subject is not None and subject.shows_in_steps
        partaker = subject if shows_in_steps or "text" in self._parser.manifest else None
        is_word = "analyses" in self._parser.manifest and len(example.text.split()) == 1 and phase in OF_THE_CHART
        if is_word and example.is_accepted:  # it need only have an analysis, as in a grammar of one word a line
            partaker = None
        needs_tree = phase in (*OF_THE_CHART, _LD) and any(fact.is_about_arcs for fact in facts)
        if needs_tree or not (self._steps_show_parts or partaker or is_word):
            phase = PHASES[-1]
        traces_charts = not self._quick or (partaker is not None and not shows_in_steps and partaker.phase != _DTC)
        trial, words = try_example(self._alone, example.text, phase, traces_charts)
        if malformed := [fact.text for fact in facts if not fact.senses]:
            return trial.evidence, source.diagnostic(example.position, f"'{malformed[0]}' is not a fact", HOW_TO_WRITE)
        findings = [Findings(sentence, phase not in OF_THE_CHART) for sentence in trial.sentences]
        complaints = {RULES_ONLY: _complaint(example, facts, findings, *_acceptance(example, trial, partaker))}
        # If the rules alone reject it for the rule's taking no part, its facts prove nothing with a scorer.
        by_facts = facts and (example.is_accepted or not all(holds(fact, findings) for fact in facts))
        if (by_facts or not partaker) and (ranked := self._in_default_mode(example.text, words, phase)) is not None:
            findings = [Findings(sentence, phase not in OF_THE_CHART, phase == _LD) for sentence in ranked]
            acceptance = (True, "its facts hold") if partaker else _acceptance(example, Trial(ranked, Evidence()), None)
            complaints[DEFAULT] = _complaint(example, facts, findings, *acceptance)
        failed = {mode: complaint for mode, complaint in complaints.items() if complaint}
        if not failed:
            return trial.evidence, None
        message, hint = next(iter(failed.values()))
        if self._default and (len(complaints) > 1 or phase not in OF_THE_CHART):
            modes = "in both modes" if len(failed) > 1 else next(iter(failed))
            message += f" (fails {modes}{', that is with --rules-only' * (modes == RULES_ONLY)})"
        return trial.evidence, source.diagnostic(example.position, message, hint)

    def _in_default_mode(self, text: str, words: list[Sentence], phase: str) -> list[Sentence] | None:
        """None where it cannot differ. A scorer chooses among the readings only when the tree is built."""
        if self._default is None:
            return None
        phase = _DTC if phase == _LD else phase
        if self._default.first() is not self._alone.first():
            return self._default.complete(list(self._default.first().from_text([text], 0)), phase)
        return None if phase in OF_THE_CHART else finished(self._default, words, phase)


def _acceptance(example: Example, trial: Trial, partaker: Subject | None) -> tuple[bool, str]:
    """Whether it is accepted, apart from its facts; and that in words."""
    is_rejected_word = any(each.status == "no-parse" and len(each.segments or ()) == 1 for each in trial.sentences)
    if partaker is None or (is_rejected_word and partaker.phase in OF_THE_CHART):
        return trial.parses, "it parses" if trial.parses else "it does not parse"
    places = trial.evidence.took_part | trial.evidence.assisted if example.is_accepted else trial.evidence.took_part
    takes_part = not places.isdisjoint(partaker.places)
    return takes_part, f"'{partaker.origin.name}' takes {'part' if takes_part else 'no part'} in it"


def _complaint(
    example: Example, facts: list[Fact], findings: list[Findings], is_accepted: bool, said: str
) -> _Complaint | None:
    missing = [fact for fact in facts if not holds(fact, findings)]
    if not example.is_accepted:
        return _Complaint(f"this should be rejected, but {said}") if is_accepted and not missing else None
    if not is_accepted:
        warnings = "; ".join(warning for each in findings for warning in each.sentence.warnings)
        return _Complaint(f"this should be accepted, but {said}", warnings or "'ucp explain' shows why.")
    if not missing:
        return None
    near = list(dict.fromkeys(found for each in findings for found in each.about(missing[0])))
    hint = f"Found: {'; '.join(near[:_MOST_SHOWN])}" if near else "Nothing of that kind was found for this word."
    return _Complaint(f"expected {missing[0].text}", hint)
