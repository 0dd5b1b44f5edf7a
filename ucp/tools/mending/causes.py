"""Why a fact does not hold."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from formalism.diagnostics import Position
from ucp.ground.results import FALLBACK, Sentence, Word
from ucp.ground.showing.page import quoted
from ucp.ground.showing.sources import Sources
from ucp.tools.holding import arc_text, forms_of
from ucp.tools.mending.bench import Outcome
from ucp.tools.mending.goals import ArcGoal, Goal, ReadingGoal
from ucp.tools.mending.soundness import GIVEN
from ucp.tools.modes import RULES_ONLY

_CONFLICT = re.compile(
    r"the rules '(?P<winner>.*?)' \(.*?\) and '(?P<loser>.*?)' \((?P<file>.*):(?P<line>\d+):\d+\) "
    r"conflict over the \w+ of '(?P<form>.*)';"
)
_MERITS = ", with a merit of"
"""Causes that differ only from here on are one, with the figures of the default mode."""
_MOST_READINGS = 6


def causes_of(goal: Goal, before: Outcome, forced: Outcome, sources: Sources) -> Iterator[str]:
    """A sentence for each mode in which the goal fails, or one for both. `forced` is the parse given the goal."""
    causes: dict[str, list[str]] = {}
    for mode, sentence in before.items():
        if not goal.holds(sentence.words or []):
            has_scorer = mode != RULES_ONLY and len(before) > 1
            cause = _Inquiry(sentence, forced[mode], sources, has_scorer).cause(goal)
            alike = (other for other in causes if other.partition(_MERITS)[0] == cause.partition(_MERITS)[0])
            causes.setdefault(next(alike, cause), []).append(mode)
    for cause, modes in causes.items():
        said = cause if len(modes) == len(before) else f"{modes[0]}, {cause}"
        yield f"{said[0].upper()}{said[1:]}."
    if causes and (right := [mode for mode, sentence in before.items() if goal.holds(sentence.words or [])]):
        yield f"{right[0].capitalize()} it holds."


def overruled(before: Outcome, after: Outcome) -> list[str]:
    """The rules that lose a conflict only after an edit."""
    old, new = ([warning for each in outcome.values() for warning in each.warnings] for outcome in (before, after))
    conflicts = filter(None, (_CONFLICT.match(warning) for warning in new if warning not in old))
    return list(dict.fromkeys(found["loser"] for found in conflicts))


class _Inquiry:
    def __init__(self, sentence: Sentence, forced: Sentence, sources: Sources, has_scorer: bool) -> None:
        self._sentence, self._forced, self._sources, self._has_scorer = sentence, forced, sources, has_scorer
        self._tree, self._forms = sentence.words or [], forms_of(sentence)

    def cause(self, goal: Goal) -> str:
        return self._of_reading(goal) if isinstance(goal, ReadingGoal) else self._of_arc(goal)

    def _of_reading(self, goal: ReadingGoal) -> str:
        segment, word = (self._sentence.segments or [])[goal.word - 1], self._tree[goal.word - 1]
        form, chosen = quoted(segment.form), f"{word.lemma}/{word.upos}"
        if not any(reading.upos == word.upos for reading in segment.readings):
            return f"a rule of DTC retags {form} as {chosen}"
        if not any(map(goal.allows, segment.all_readings)):
            kinds = sorted({f"{each.lemma}/{each.upos}" for each in segment.all_readings if each.origins})
            has = f"has only {', '.join(kinds[:_MOST_READINGS])}" if kinds else "is unknown"
            return f"the reading is missing: {form} {has}"
        if not any(map(goal.allows, segment.readings)):
            rule = next(rule for reading, rule in reversed(segment.removed) if goal.allows(reading))
            what = "the other readings" if goal.is_denied else "the reading"
            return f"{self._rule(*rule)} removes {what}, and {form} becomes {chosen}"
        wanted, weights = max(filter(goal.allows, segment.readings), key=segment.weight_of), segment.terms or {}
        terms = [term for term in weights.get(word.reading, ()) if term.value > 0]
        terms += [term for term in weights.get(wanted, ()) if term.value < 0]
        reason = "by the scorer" if self._has_scorer else "by the order of the readings"
        if terms and segment.weight_of(word.reading) > segment.weight_of(wanted):
            term = max(terms, key=lambda term: abs(term.value))
            reason = f"chiefly by {self._rule(term.name, term.position)}"
        elif not self._has_scorer and goal.allows(segment.readings[0]):
            reason = "since the rules build a better tree of it"
        return f"the ranking prefers {chosen} for {form}, {reason}"

    def _of_arc(self, goal: ArcGoal) -> str:
        word, wanted = self._tree[goal.word - 1], (self._forced.words or [])[goal.word - 1]
        present = quoted(arc_text(self._forms, word.head, word.deprel, word.id))
        if word.required_by:
            return f"{self._rule(*word.required_by)} requires {present}"
        if goal.is_denied:
            return "no rule attaches the word" if word.rule == FALLBACK else f"{self._rule_of(word)} builds it"
        for found in filter(None, map(_CONFLICT.match, self._forced.warnings)):
            if (found["winner"], found["form"]) == (GIVEN, word.form):
                return f"{self._rule(found['loser'], Position(found['file'], int(found['line'])))} forbids it"
        if misread := list(self._misread(sorted(goal.words))):
            return f"it needs another reading: {', and '.join(misread)}"
        if wanted.rule == GIVEN:
            return f"no rule offers the arc; the parse has {present}"
        if self._sentence.confidence is None and any(map(goal.holds, self._sentence.trees or ())):
            return f"{self._rule_of(wanted)} builds it in another tree, but the one that is chosen has {present}"
        if word.rule == FALLBACK:
            return f"{self._rule_of(wanted)} could build it, but other arcs get in its way"
        lost = [each for each in word.alternatives if (each.head, each.deprel) == (goal.head, goal.relation)]
        merits = f"{_MERITS} {word.score:.2f} against {lost[0].score:.2f}" if lost and word.score is not None else ""
        winner = f"{present} by {self._rule_of(word)}"
        if word.score is None or (lost and lost[0].score > word.score):
            return f"{self._rule_of(wanted)} offers it, but {winner} comes first in the link order"
        return f"{self._rule_of(wanted)} offers it, but the ranking prefers {winner}{merits}"

    def _misread(self, ids: Sequence[int]) -> Iterator[str]:
        for number in ids:
            word, wanted = self._tree[number - 1], (self._forced.words or [])[number - 1]
            readings = (self._sentence.segments or [])[number - 1].all_readings
            if word.upos != wanted.upos and any(reading.upos == wanted.upos for reading in readings):
                yield f"{quoted(word.form)} is taken as {word.lemma}/{word.upos}, not {wanted.lemma}/{wanted.upos}"

    def _rule_of(self, word: Word) -> str:
        return self._rule(word.rule or "", word.rule_position)

    def _rule(self, name: str, position: Position | None) -> str:
        return f"the rule {name}" + (f" ({self._sources.place(position)})" if position else "")
