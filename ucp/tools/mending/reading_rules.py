"""Rules of LD that require or forbid a reading. They run first, so they see all the readings of every word."""

from __future__ import annotations

from collections.abc import Collection
from typing import Literal

from ucp.ground.results import Word
from ucp.ground.showing.page import quoted
from ucp.tools.mending.arc_rules import Scene
from ucp.tools.mending.edits import Rule, atoms, rule_name
from ucp.tools.mending.goals import ReadingGoal

Context = Literal["both", "words", "classes", "none"]
"""What a reading is tied to: the words that it goes with in the tree, the classes next to it, both, or nothing."""
_MOST_PARTNERS = 3


def reading_rule(goal: ReadingGoal, scene: Scene, context: Context, stated: Collection[int], is_companion: bool) -> Rule:
    """`stated` are words that the facts tie it to. A companion holds only among those; otherwise any partner will do."""
    form = scene.forms[goal.word - 1].lower()
    conditions, places, needs = [f"*[form={atoms([form])}]"], [], [frozenset([form])]
    ids = [*stated, *(word.id for word in _partners(goal.word, scene) if not is_companion)]
    words = [scene.wanted[word - 1] for word in dict.fromkeys(ids)]
    if context in ("words", "both") and words:
        sides = [[word for word in words if (word.id < goal.word) == is_left] for is_left in (True, False)]
        searches = [_search(goal.word, side, scene) for side in sides if side]
        conditions += searches if is_companion or len(searches) == 1 else [f"({searches[0]}\n         ; {searches[1]})"]
        named = (" or ".join(dict.fromkeys(quoted(word.lemma) for word in side)) for side in sides)
        joint = " and " if is_companion else ", or "
        places.append(joint.join(f"{at} {each}" for at, each in zip(("after", "before"), named, strict=True) if each))
    if context in ("classes", "both") or (context == "words" and not words):
        left, right = _neighbour(goal.word - 1, "-", scene), _neighbour(goal.word + 1, "+", scene)
        conditions += [left[0], right[0]]
        places.append(f"between {left[1]} and {right[1]}")
    pattern = [atoms([goal.upos]), f"lemma={atoms([goal.lemma])}"]
    pattern += [f"{name.lower()}={atoms(value.split(','))}" for name, value in goal.feats]
    action = f"{'forbid' if goal.is_denied else 'require'}(*, [{' '.join(pattern)}])"
    verb = ("is not" if places else "is never") if goal.is_denied else ("is" if places else "is always")
    reading = " ".join([quoted(goal.lemma), goal.upos, *map("=".join, goal.feats)])
    comment = " ".join([quoted(form), verb, reading, " and ".join(places)]).rstrip() + "."
    name = rule_name(form, "not" if goal.is_denied else "as", goal.upos)
    return Rule("ld", name, comment, (goal.text(scene.forms),), tuple(conditions), (action,), tuple(needs))


def _partners(number: int, scene: Scene) -> list[Word]:
    """Its head and dependents, as far as only small words stand between; or else the nearest of them."""
    conventions, word = scene.conventions, scene.wanted[number - 1]
    related = [other for other in scene.wanted if number == other.head or other.id == word.head]
    related = sorted((other for other in related if other.upos != "PUNCT"), key=lambda other: abs(other.id - number))

    def is_close(other: Word) -> bool:
        passed = scene.wanted[min(number, other.id) : max(number, other.id) - 1]
        return all(each.upos in conventions.modifiers for each in passed)

    return list(filter(is_close, related))[:_MOST_PARTNERS] or related[:1]


def _search(start: int, words: list[Word], scene: Scene) -> str:
    farthest = max(words, key=lambda word: abs(word.id - start)).id
    between = scene.wanted[min(start, farthest) : max(start, farthest) - 1]
    passed = [*scene.conventions.modifiers, *(word.upos for word in between)]
    barrier = f"[~some({atoms(passed)})]" if passed else "[]"
    target = f"[lemma={atoms([word.lemma for word in words])}]"
    return f"{'l' if farthest < start else 'r'}search(*, A, {target}, {barrier})"


def _neighbour(number: int, window: str, scene: Scene) -> tuple[str, str]:
    """A condition, and what it says."""
    if not 0 < number <= len(scene.wanted):
        return f"~wbind({window})", "the start" if window == "-" else "the end"
    word, conventions = scene.wanted[number - 1], scene.conventions
    if word.upos in conventions.function_words and word.upos != "PUNCT":
        return f"{window}[lemma={atoms([word.lemma])}]", quoted(word.lemma)
    if word.upos in conventions.nominals:
        return f"{window}[{atoms(conventions.nominals)}]", "a nominal"
    return f"{window}[{atoms([word.upos])}]", word.upos
