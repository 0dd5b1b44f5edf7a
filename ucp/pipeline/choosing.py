"""Lets the later stages choose among the cuts of a text, or the paths of a lattice."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from ucp.ground.results import FALLBACK, Cut, Rival, Segment, Sentence
from ucp.ground.showing.page import counted

_UNATTACHED = 4.0
"""What a word costs that no rule attached, as when DTC chooses among readings."""
_DOUBT = 2.0
"""What a unit of the negative logarithm of a sentence's confidence costs."""
_LEAST_CONFIDENCE = 1e-4
_LOOKED_AT = 4
"""For each rival that may be parsed, so many are looked at."""


def result_cost(sentence: Sentence) -> float:
    """How bad the later stages found it."""
    if sentence.status not in ("ok", "partial"):
        return math.inf
    doubt = 0.0 if sentence.confidence is None else -math.log(max(sentence.confidence, _LEAST_CONFIDENCE))
    flaws = sum(flaw.cost for flaw in sentence.relaxed)
    return max(sentence.cost + flaws + _UNATTACHED * len(_unattached(sentence)) + _DOUBT * doubt, 0.0)


class Choice:
    """Made before the later stages have changed the sentence. `parse` takes a sentence through them."""

    def __init__(self, sentence: Sentence, most: int, parse: Callable[[Sentence], object]) -> None:
        assert sentence.rivals is not None
        self._rivals, sentence.rivals = sentence.rivals, None
        self._first, self._most, self._parse = unshared(sentence), most, parse
        self._results: list[tuple[Rival, Sentence | None]] = []

    def best(self, first: Sentence, in_full: bool = False) -> tuple[Sentence, Sentence]:
        """The winner before and after the later stages, given the first one after them.

        A rival is parsed only if it could make up for what it loses. Those that recut where the trouble is go first.
        With `in_full`, rivals that stand no chance are listed too.
        """
        winner: tuple[Rival, Sentence] = Rival(0.0, self._first), first
        lowest, rivals = result_cost(first), []
        for rival in islice(self._rivals(), _LOOKED_AT * self._most) if lowest or in_full else ():
            if rival.loss >= lowest and not in_full:
                break
            loss = rival.loss + _UNATTACHED * _swallowed(self._first, rival.sentence)
            rivals.append(Rival(loss, self._in_place(rival.sentence)))
        self._results, tries = [winner], self._most - 1
        trouble = _trouble(first)
        for rival in sorted(rivals, key=lambda rival: trouble <= _spans(rival.sentence)):
            if rival.loss >= lowest or not tries:
                self._results.append((rival, None))
                continue
            tries -= 1
            self._parse(parsed := unshared(rival.sentence))
            self._results.append((rival, parsed))
            if rival.loss + result_cost(parsed) < lowest:
                winner, lowest = (rival, parsed), rival.loss + result_cost(parsed)
        self._results.sort(key=lambda each: (each[0] is not winner[0], each[1] is None, each[0].loss))
        return winner[0].sentence, winner[1]

    @property
    def cuts(self) -> list[Cut]:
        """What `best` looked at, the winner first."""
        return [
            Cut(rival.sentence.segments or [], rival.loss, result_cost(parsed) if parsed else None, _faults(parsed))
            for rival, parsed in self._results
        ]

    def _in_place(self, rival: Sentence) -> Sentence:
        """With all that is known of the sentence's place in the input."""
        return replace(
            self._first, text=rival.text, status=rival.status, warnings=rival.warnings, segments=rival.segments,
            brackets=rival.brackets, constraints=rival.constraints,
        )  # fmt: skip


def unshared(sentence: Sentence) -> Sentence:
    """A copy for the later stages to change."""
    segments = [replace(each, readings=each.readings[:], removed=[]) for each in sentence.segments or ()]
    return replace(sentence, segments=segments, warnings=sentence.warnings[:], relaxed=[], statistics=None)


def _unattached(sentence: Sentence) -> list[int]:
    return [word.id for word in sentence.words or () if word.rule == FALLBACK]


def _swallowed(first: Sentence, rival: Sentence) -> int:
    """The known words that a rival hides in unknown ones. That must be no way to be rid of an unattached word."""
    own = _spans(first)
    unknown = [each for each in rival.segments or () if not _is_known(each) and (each.start, each.form) not in own]
    known = [each for each in first.segments or () if _is_known(each)] if unknown else []
    return sum(word.start <= each.start and each.end <= word.end for word in unknown for each in known)


def _is_known(segment: Segment) -> bool:
    return any(reading.origins for reading in segment.readings)


def _spans(sentence: Sentence) -> set[tuple[int, str]]:
    return {(segment.start, segment.form) for segment in sentence.segments or ()}


def _trouble(sentence: Sentence) -> set[tuple[int, str]]:
    """The words that are unattached or flawed, and their neighbours."""
    at_fault = [*_unattached(sentence), *(flaw.word for flaw in sentence.relaxed)]
    segments = sentence.segments or []
    return {(each.start, each.form) for word in at_fault for each in segments[max(word - 2, 0) : word + 1]}


def _faults(sentence: Sentence | None) -> str:
    if sentence is None:
        return ""
    if sentence.status not in ("ok", "partial"):
        return "; ".join(sentence.warnings) or sentence.status
    loose = len(_unattached(sentence))
    return ", ".join([f"{counted(loose, 'word')} unattached"] * bool(loose) + [flaw.rule for flaw in sentence.relaxed])
