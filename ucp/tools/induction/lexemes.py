"""Words with their forms, and how a form differs from its lemma."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple
from unicodedata import east_asian_width

from formalism.procedural.spelling import needs_no_quotes

Feats = tuple[tuple[str, str], ...]
_INHERENT = 0.85


class Inflected(NamedTuple):
    form: str
    feats: Feats


@dataclass(eq=False)
class Lexeme:
    lemma: str
    upos: str
    forms: Counter[Inflected] = field(default_factory=Counter)
    """Spelled as a dictionary's keys are: with a capital only where the lemma has one."""


class Change(NamedTuple):
    """The lemma is `lead`, a stem and `tail`. The form is `prefix`, the same stem and `ending`."""

    lead: str = ""
    tail: str = ""
    prefix: str = ""
    ending: str = ""

    def applied(self, lemma: str) -> str:
        return self.prefix + lemma[len(self.lead) : len(lemma) - len(self.tail)] + self.ending


def fits(lemma: str, lead: str, tail: str) -> bool:
    """A key in quotes can have no bar, and so no tail."""
    has_both = len(lemma) > len(lead) + len(tail) and lemma.startswith(lead) and lemma.endswith(tail)
    return has_both and (not tail or needs_no_quotes(lemma))


def small(text: str) -> str:
    """Letter by letter, as a dictionary search folds a text."""
    return "".join(map(str.lower, text))


def feats_of(feats: Mapping[str, str]) -> Feats:
    return tuple(sorted(feats.items(), key=lambda pair: pair[0].lower()))


def as_listed(form: str, lemma: str) -> str:
    """Less the capitals that are due to its place in a text."""
    if lemma == small(lemma):
        return small(form)
    same = 0
    while same < min(len(form), len(lemma)) and lemma[same] in (form[same], form[same].lower()):
        same += 1
    return lemma[:same] + (small(form[same:]) if same else form)


@lru_cache(100_000)
def change_of(lemma: str, form: str) -> Change | None:
    """None if the two have no stem in common."""
    start = at = size = 0
    while size < min(len(lemma), len(form)) and lemma[size] == form[size]:
        size += 1
    if size < min(len(lemma), len(form)) / 2 + 1:
        longest = SequenceMatcher(None, lemma, form, autojunk=False).find_longest_match()
        if longest.size > size + (size > 0):
            start, at, size = longest
    if size < min(1 if east_asian_width(lemma[0]) == "W" else 2, len(lemma), len(form)):
        return None
    return Change(lemma[:start], lemma[start + size :], form[:at], form[at + size :])


def lexemes_of(words: Iterable[tuple[str, str, str, Feats]]) -> list[Lexeme]:
    """From each word's form, lemma, tag and features."""
    found: dict[tuple[str, str], Lexeme] = {}
    for (form, lemma, upos, feats), count in Counter(words).items():
        lexeme = found.setdefault((lemma, upos), Lexeme(lemma, upos))
        lexeme.forms[Inflected(as_listed(form, lemma), feats)] += count
    return list(found.values())


def inherent_features(lexemes: Iterable[Lexeme]) -> set[str]:
    """Those that a word of the class has in all its forms, as a noun has its gender."""
    steady, varying = Counter[str](), Counter[str]()
    for lexeme in lexemes:
        if len({each.form for each in lexeme.forms}) > 1:
            for name in {name for each in lexeme.forms for name, _ in each.feats}:
                values = {dict(each.feats).get(name) for each in lexeme.forms}
                (steady if len(values) == 1 else varying)[name] += 1
    return {name for name, count in steady.items() if count >= _INHERENT * (count + varying[name])}
