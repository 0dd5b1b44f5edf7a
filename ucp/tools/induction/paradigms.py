"""Paradigms, and what an article says of a word."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ucp.tools.induction.lexemes import Change, Feats, Inflected, Lexeme, change_of, fits

Cell = tuple[Feats, Change]
PLAIN = Change()
_MANY_FORMS = 4


@dataclass(eq=False)
class Paradigm:
    upos: str
    inherent: Feats
    cells: Counter[Cell] = field(default_factory=Counter)
    """With the number of words that show each."""
    members: list[Lexeme] = field(default_factory=list)
    """The first is the model word."""
    lead: str = ""
    tail: str = ""
    """What all its lemmas begin and end with, and some of its forms lack."""
    name: str = ""
    slots: set[Feats] = field(default_factory=set)

    def forms(self, lemma: str) -> set[Inflected]:
        return {Inflected(change.applied(lemma), feats) for feats, change in self.cells}

    def take(self, cells: Iterable[Cell]) -> None:
        for cell in cells:
            self.cells[cell] += 1
            self.slots.add(cell[0])
            self.lead, self.tail = max(self.lead, cell[1].lead, key=len), max(self.tail, cell[1].tail, key=len)


class Entry(NamedTuple):
    """What an article says."""

    lexeme: Lexeme
    paradigm: Paradigm | None
    listed: list[Inflected]
    """The forms that the paradigm does not give."""


def entry_of(lexeme: Lexeme, paradigm: Paradigm | None) -> Entry:
    given = paradigm.forms(lexeme.lemma) if paradigm else ()
    return Entry(lexeme, paradigm, [each for each, _ in lexeme.forms.most_common() if each not in given])


def exact_paradigms(lexemes: Sequence[Lexeme], can_be_made: Callable[[Change], bool] = lambda _: True) -> list[Entry]:
    """No word gets a form that it does not show, and so it shares a paradigm only with its exact likes."""
    return [entry for words in by_tag(lexemes) for entry in _exact(words, can_be_made)]


def by_tag(lexemes: Sequence[Lexeme]) -> Iterable[list[Lexeme]]:
    classes: dict[str, list[Lexeme]] = {}
    for lexeme in lexemes:
        classes.setdefault(lexeme.upos, []).append(lexeme)
    return classes.values()


def cells_of(lexeme: Lexeme) -> list[Cell]:
    changes = ((each.feats, change_of(lexeme.lemma, each.form)) for each, _ in lexeme.forms.most_common())
    return [(feats, change) for feats, change in changes if change is not None]


def _exact(lexemes: list[Lexeme], can_be_made: Callable[[Change], bool]) -> list[Entry]:
    """A word with no likes gets a paradigm of its own only if it has many forms."""
    found: dict[frozenset[Cell], Paradigm] = {}
    for lexeme in lexemes:
        cells = [cell for cell in cells_of(lexeme) if can_be_made(cell[1])]
        shared = tuple(pair for feats, _ in cells[:1] for pair in feats if all(pair in each for each, _ in cells))
        paradigm = found.setdefault(frozenset(cells), Paradigm(lexeme.upos, shared))
        paradigm.take(cells)
        if fits(lexeme.lemma, paradigm.lead, paradigm.tail):
            paradigm.members.append(lexeme)
    paradigm_of: dict[Lexeme, Paradigm] = {}
    for each in found.values():
        changes = {change for _, change in each.cells}
        if PLAIN in changes and len(changes) > 1 and (len(each.members) > 1 or len(each.cells) >= _MANY_FORMS):
            paradigm_of.update(dict.fromkeys(each.members, each))
    return [entry_of(lexeme, paradigm_of.get(lexeme)) for lexeme in lexemes]
