"""Rules of LD that require or forbid a reading. They run first, so they see all the readings of every word."""

from __future__ import annotations

from collections.abc import Collection
from typing import Literal

from ucp.ground.results import Word
from ucp.ground.showing.page import quoted
from ucp.tools.mending.arc_rules import Scene
from ucp.tools.mending.edits import Rule, atoms, rule_name
from ucp.tools.mending.goals import ReadingGoal

Context = Literal["both", "words", "either", "clause", "classes", "none"]
"""What a reading is tied to: the words that it goes with in the tree, the classes next to it, or nothing.

With "clause" it is either, and the words may be anywhere on their side of the clause.
"""
_MOST_PARTNERS = 3


def reading_rule(
    goal: ReadingGoal, scene: Scene, context: Context, stated: Collection[int], is_companion: bool
) -> Rule:
    """`stated` are the words that the facts tie it to. A companion needs them all; otherwise any partner will do."""
    form = scene.forms[goal.word - 1].lower()
    ids = [*stated, *(word.id for word in _partners(goal.word, scene) if not is_companion)]
    words = [scene.wanted[word - 1] for word in dict.fromkeys(ids)] if context not in ("classes", "none") else []
    sides = [[word for word in words if (word.id < goal.word) == is_left] for is_left in (True, False)]
    ways = [_search(goal.word, side, scene, context == "clause") for side in sides if side]
    left, right = _neighbour(goal.word - 1, "-", scene), _neighbour(goal.word + 1, "+", scene)
    frame = f"{left[0]} & {right[0]}", f"between {left[1]} and {right[1]}"
    is_implied = any(f"[lemma={atoms([word.lemma])}]" in frame[0] for word in words)
    if context != "none" and (not ways or (context in ("either", "clause") and not is_implied)):
        ways.append(frame)
    if len(ways) > 1 and not is_companion:
        ways = [("(" + "\n         ; ".join(test for test, _ in ways) + ")", ", or ".join(said for _, said in ways))]
    ways += [frame] * (context == "both" and frame not in ways)
    conditions, places = [f"*[form={atoms([form])}]", *(test for test, _ in ways)], [said for _, said in ways]
    pattern = [atoms([goal.upos]), f"lemma={atoms([goal.lemma])}"]
    pattern += [f"{name.lower()}={atoms(value.split(','))}" for name, value in goal.feats]
    action = f"{'forbid' if goal.is_denied else 'require'}(*, [{' '.join(pattern)}])"
    verb = ("is not" if places else "is never") if goal.is_denied else ("is" if places else "is always")
    reading = " ".join([quoted(goal.lemma), goal.upos, *map("=".join, goal.feats)])
    comment = " ".join([quoted(form), verb, reading, " and ".join(places)]).rstrip() + "."
    name = rule_name(form, "not" if goal.is_denied else "as", goal.upos)
    return Rule("ld", name, comment, (goal.text(scene.forms),), tuple(conditions), (action,), (frozenset([form]),))


def _partners(number: int, scene: Scene) -> list[Word]:
    """Its head and dependents, as far as only small words stand between; or else the nearest of them."""
    conventions, word = scene.conventions, scene.wanted[number - 1]
    related = [other for other in scene.wanted if number == other.head or other.id == word.head]
    related = sorted((other for other in related if other.upos != "PUNCT"), key=lambda other: abs(other.id - number))

    def is_close(other: Word) -> bool:
        passed = scene.wanted[min(number, other.id) : max(number, other.id) - 1]
        return all(each.upos in conventions.modifiers for each in passed)

    return list(filter(is_close, related))[:_MOST_PARTNERS] or related[:1]


def _search(start: int, words: list[Word], scene: Scene, reaches_far: bool) -> tuple[str, str]:
    """A condition, and what it says."""
    small = [*scene.conventions.function_words, *scene.conventions.modifiers]
    farthest = max(words, key=lambda word: abs(word.id - start)).id
    between = scene.wanted[min(start, farthest) : max(start, farthest) - 1]
    passed = [*scene.conventions.modifiers, *(word.upos for word in between)]
    barrier = f"[~some({atoms(passed)})]" if passed else "[]"
    boundaries = [upos for upos in scene.conventions.boundaries if upos not in passed]
    if reaches_far and boundaries and not any(word.upos in small for word in words):
        barrier = f"[all({atoms(boundaries)})]"
    target = f"[lemma={atoms([word.lemma for word in words])}]"
    search, side = ("lsearch", "after") if farthest < start else ("rsearch", "before")
    named = " or ".join(dict.fromkeys(quoted(word.lemma) for word in words))
    return f"{search}(*, A, {target}, {barrier})", f"{side} {named}"


def _neighbour(number: int, window: str, scene: Scene) -> tuple[str, str]:
    if not 0 < number <= len(scene.wanted):
        return f"~wbind({window})", "the start" if window == "-" else "the end"
    word, conventions = scene.wanted[number - 1], scene.conventions
    if word.upos in conventions.function_words and word.upos != "PUNCT":
        return f"{window}[lemma={atoms([word.lemma])}]", quoted(word.lemma)
    if word.upos in conventions.nominals:
        return f"{window}[{atoms(conventions.nominals)}]", "a nominal"
    return f"{window}[{atoms([word.upos])}]", word.upos
