"""Why a fact does not hold."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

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
_OFFERED = " offers it, but "
_MOST_READINGS = 6


def causes_of(goal: Goal, before: Outcome, forced: Outcome, sources: Sources) -> Iterator[str]:
    """A sentence for each mode in which the goal fails. `forced` is the parse given the goal.

    Where the same thing wins a choice in both, the details of the default mode stand for both.
    """
    causes: dict[str, tuple[str, list[str]]] = {}
    for mode, sentence in before.items():
        if not goal.holds(sentence.words or []):
            has_scorer = mode != RULES_ONLY and len(before) > 1
            found = _Inquiry(sentence, forced[mode], sources, has_scorer).cause(goal)
            causes.setdefault(found.winner or found.text, (found.text, []))[1].append(mode)
    offerer = ""
    for cause, modes in causes.values():
        cause = cause.removeprefix(offerer)
        offerer = "".join(cause.partition(_OFFERED)[:2]) if _OFFERED in cause else ""
        said = cause if len(modes) == len(before) else f"{modes[0]}, {cause}"
        yield f"{said[0].upper()}{said[1:]}."
    if causes and (right := [mode for mode, sentence in before.items() if goal.holds(sentence.words or [])]):
        yield f"{right[0].capitalize()} it holds."


def overruled(before: Outcome, after: Outcome) -> list[str]:
    """The rules that lose a conflict only after an edit."""
    old, new = ([warning for each in outcome.values() for warning in each.warnings] for outcome in (before, after))
    conflicts = filter(None, (_CONFLICT.match(warning) for warning in new if warning not in old))
    return list(dict.fromkeys(found["loser"] for found in conflicts))


class _Cause(NamedTuple):
    text: str
    winner: str = ""
    """What was chosen instead, if the goal merely lost a choice."""


class _Inquiry:
    def __init__(self, sentence: Sentence, forced: Sentence, sources: Sources, has_scorer: bool) -> None:
        self._sentence, self._forced, self._sources, self._has_scorer = sentence, forced, sources, has_scorer
        self._tree, self._forms = sentence.words or [], forms_of(sentence)

    def cause(self, goal: Goal) -> _Cause:
        found = self._of_reading(goal) if isinstance(goal, ReadingGoal) else self._of_arc(goal)
        return _Cause(found) if isinstance(found, str) else found

    def _of_reading(self, goal: ReadingGoal) -> str | _Cause:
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
        return _Cause(f"the ranking prefers {chosen} for {form}, {reason}", chosen)

    def _of_arc(self, goal: ArcGoal) -> str | _Cause:
        word, wanted = self._tree[goal.word - 1], (self._forced.words or [])[goal.word - 1]
        present = quoted(arc_text(self._forms, word.head, word.deprel, word.id))
        if word.required_by:
            return f"{self._rule(*word.required_by)} requires {present}"
        if goal.is_denied:
            is_built = word.rule != FALLBACK
            return _Cause(f"{self._rule_of(word)} builds it", present) if is_built else "no rule attaches the word"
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
        merits = ""
        if lost and word.score is not None:
            merits = f", with a merit of {word.score:.2f} against {lost[0].score:.2f}"
        winner = f"{present} by {self._rule_of(word)}"
        if word.score is None or (lost and lost[0].score > word.score):
            return _Cause(f"{self._rule_of(wanted)}{_OFFERED}{winner} comes first in the link order", present)
        return _Cause(f"{self._rule_of(wanted)}{_OFFERED}the ranking prefers {winner}{merits}", present)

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
