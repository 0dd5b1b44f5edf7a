"""The rules of LD as text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ucp.tools.induction import tagging
from ucp.tools.induction.articles import WIDTH
from ucp.tools.induction.conditions import SEARCHES, Tendency, Test, condition, pattern, weighing
from ucp.tools.induction.links import Rule
from ucp.tools.induction.naming import Names, tag_name, with_article
from ucp.tools.mending.edits import rule_name

_PLACES = {"*": "", "-": "after", "+": "before", "l": "two after", "r": "two before"}
_MARKS = {",": "comma", ".": "full stop", '"': "quote", ":": "colon", "(": "bracket", ")": "bracket", "-": "dash"}
_SETS = {"nominal": "nominal", "verbal": "verb or auxiliary"}
_SHAPES = {"lower": "lowercase", "capital": "capitalised", "upper": "uppercase", "other": "caseless"}
_TRAITS = {"starts": "the beginning {value}-", "ends": "the ending -{value}", "agrees": "its neighbour's {value}"}
_KIN = {"starts-like": "a beginning among the {value}", "ends-like": "an end among the {value}"}
_FILLERS = ("a", "an", "the", "with", "and", "among")


def _said(tests: Iterable[Test]) -> str:
    """What the tests of one word amount to, in words."""
    kinds = {test.kind: test.value for test in tests}
    noun = tag_name(kinds.pop("upos")) if "upos" in kinds else _SETS.get(kinds.get("set", ""), "word")
    if word := kinds.get("form") or kinds.get("lemma"):
        said = with_article(_MARKS[word]) if word in _MARKS else f"“{word}”"
        return said if noun == "word" or word in _MARKS else f"the {noun} {said}"
    traits = [
        (_TRAITS | _KIN).get(kind, "{kind}={value}").format(kind=kind, value=kinds[kind])
        for kind in kinds
        if kind not in ("set", "shape", "guessed")
    ]
    adjectives = [*["guessed"] * ("guessed" in kinds), *[_SHAPES.get(kinds.get("shape", ""), "")] * ("shape" in kinds)]
    return with_article(" ".join([*adjectives, noun])) + f" with {' and '.join(traits)}" * bool(traits)


def _search_said(test: Test) -> str:
    sought = f"no {tag_name(test.value)}" if test.kind[0] == "~" else with_article(tag_name(test.value))
    return f"with {sought} {'earlier' if 'lsearch' in test.kind else 'later'} in the clause"


def reading_rules(tendencies: Sequence[Tendency], file: str, link: str, names: Names) -> list[Rule]:
    """A rule for each context, with its weights for all readings."""
    contexts: dict[tuple[Test, ...], list[Tendency]] = {}
    for each in sorted(tendencies, key=lambda each: -each.weight):
        contexts.setdefault(tuple(sorted(test for test in each.tests if test.window != tagging.READING)), []).append(
            each
        )
    rules = []
    for context, weights in contexts.items():
        readings = [pattern(test for test in each.tests if test.window == tagging.READING) for each in weights]
        actions = [weighing(each.weight, "*", reading) for each, reading in zip(weights, readings, strict=True)]
        parts = []
        for window, place in _PLACES.items():
            if own := [test for test in context if test.window == window and test.kind not in SEARCHES]:
                is_edge = own[0].kind == "absent"
                parts.append(
                    f"{'first' if window == '-' else 'last'} in sentence"
                    if is_edge
                    else f"{place} {_said(own)}".strip()
                )
        parts += [_search_said(test) for test in context if test.kind in SEARCHES]
        said = ", ".join(parts) or ("anywhere" if link == "LContext" else "any word")
        wish = rule_name(*(word for word in said.split() if word not in _FILLERS)) or "mark"
        head = f": {condition(context, ('l', '-', '*', '+', 'r'))} ->".replace(":  ->", ": ->")
        name, words = names.free(wish), max(weights, key=lambda each: len(each.words)).words
        rules.append(Rule(file, link, name, _reading_comment(said, weights), _wrapped(head, actions, len(name)), words))
    return sorted(rules, key=lambda rule: rule.name)


def _reading_comment(context: str, weights: Sequence[Tendency]) -> str:
    """What its greatest weight says."""
    tests, weight, _ = max(weights, key=lambda each: abs(each.weight))
    reading = _said(test for test in tests if test.window == tagging.READING)
    others = f" ({len(weights) - 1} more below)" * (len(weights) > 1)
    return f"{context[0].upper()}{context[1:]}: it is {'likely to be' if weight > 0 else 'seldom'} {reading}{others}."


def _wrapped(head: str, actions: Sequence[str], taken: int) -> str:
    if taken + len(head) + len(", ".join(actions)) < WIDTH - 8:
        return f"{head} {', '.join(actions)}"
    return head + "\n      " + ",\n      ".join(actions)
