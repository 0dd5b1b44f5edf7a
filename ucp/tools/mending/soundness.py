"""What is wrong with a tree, whatever the sentence means."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ucp.ground.results import FALLBACK, Sentence, Word
from ucp.tools.mending.conventions import Conventions, is_among, listed_for
from ucp.tools.mending.goals import ArcGoal, Goal

GIVEN = "given"
"""The rule of an arc that was forced, and that no rule offers."""
_GRAVE, _ODD, _UNASKED, _SLIGHT = 3.0, 2.0, 1.75, 1.0
_ON_FUNCTION_WORDS = ["fixed", "conj", "goeswith", "advmod", "punct", "cc"]


class Defect(NamedTuple):
    word: int
    what: str
    """Said of the word."""
    cost: float

    @property
    def is_slight(self) -> bool:
        return self.cost <= _SLIGHT


def defects_of(sentence: Sentence, conventions: Conventions) -> list[Defect]:
    tree = sentence.words or []
    found = [Defect(flaw.word, f"breaks the rule {flaw.rule}", min(flaw.cost, _GRAVE)) for flaw in sentence.relaxed]
    return found + [Defect(word.id, *defect) for word in tree for defect in _of_word(word, tree, conventions)]


def stranded_words(before: Sentence, after: Sentence, conventions: Conventions) -> Iterator[Defect]:
    """Those that have lost the function word which made their relation what it is, and still have the relation."""
    old, new = before.words or [], after.words or []
    had, have = ({word.head for word in tree if is_among(word.deprel, conventions.markers)} for tree in (old, new))
    for was, word in zip(old, new, strict=False):
        if word.id in had - have and word.head and (was.head, was.deprel) == (word.head, word.deprel):
            yield Defect(word.id, f"is still {word.deprel}, without its function word", _ODD)


def relabelled_words(
    before: Sequence[Sequence[Word]], after: Sentence, goals: Sequence[Goal], conventions: Conventions
) -> Iterator[Defect]:
    """Subjects and objects that both modes agreed on, and that have changed roles though no goal touches theirs."""
    arcs = [goal for goal in goals if isinstance(goal, ArcGoal)]
    for word, was, *others in zip(after.words or [], *before, strict=False):
        is_agreed = all((other.head, other.deprel) == (was.head, was.deprel) for other in others)
        is_stated = any(word.id == goal.word for goal in goals) or any(
            goal[1:3] == (was.head, was.deprel) for goal in arcs
        )
        is_core = is_among(was.deprel, conventions.unmarked) and word.head == was.head
        if arcs and is_agreed and is_core and not is_stated and word.deprel != was.deprel:
            yield Defect(word.id, f"has become {word.deprel}", _UNASKED)


def _of_word(word: Word, tree: Sequence[Word], conventions: Conventions) -> Iterator[tuple[str, float]]:
    relation = word.deprel or ""
    if word.rule == FALLBACK:
        yield "is attached by no rule", _GRAVE if word.head else _ODD
        if word.head:
            return
    elif word.rule == GIVEN:
        yield ("is attached by no rule", _GRAVE) if relation == "dep" else ("has an arc that no rule offers", _SLIGHT)
    if word.upos not in (listed_for(relation, conventions.dependents) or [word.upos]):
        yield f"is {relation}, but {word.upos}", _ODD
    if not word.head:
        return
    head, kind = tree[word.head - 1], relation.partition(":")[0]
    if head.upos not in (listed_for(relation, conventions.heads) or [head.upos]):
        yield f"is {relation} of {head.upos}", _ODD
    if is_among(head.deprel, conventions.leaves) and kind not in _ON_FUNCTION_WORDS:
        yield "depends on a function word", _ODD
    sisters = [other for other in tree if other.head == word.head and other is not word]
    if is_among(relation, conventions.single) and any(is_among(other.deprel, [kind]) for other in sisters):
        yield f"is not the only {kind}", _ODD
    marks = conventions.markers[:1]
    if is_among(relation, conventions.unmarked) and any(o.head == word.id and is_among(o.deprel, marks) for o in tree):
        yield f"is {relation}, but has a {marks[0]}", _ODD
    low, high = sorted((word.id, word.head))
    if any(not low <= (other.head or 0) <= high for other in tree[low : high - 1] if other.deprel != "punct"):
        yield "has an arc that crosses another", _SLIGHT / 2
