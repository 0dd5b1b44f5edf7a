"""Gathers words that inflect alike into paradigms. A treebank shows few forms of each, and they fill the gaps."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial

from formalism.procedural.spelling import needs_no_quotes
from ucp.tools.induction.lexemes import Change, Feats, Lexeme, fits, inherent_features
from ucp.tools.induction.paradigms import PLAIN, Cell, Entry, Paradigm, by_tag, cells_of, entry_of

_RHYME = 3
_FOR_EACH_CLASS, _MOST_FOUNDERS = 40, 2_000
_SELDOM = 0.08
"""In a class where fewer words inflect, each must show that it does."""


def induce_paradigms(lexemes: Sequence[Lexeme]) -> list[Entry]:
    return [entry for words in by_tag(lexemes) for entry in _Class(words).entries()]


def _with_conditions(cells: dict[Lexeme, list[Cell]]) -> dict[Lexeme, list[Cell]]:
    """An ending that always follows the same letter takes it in, and so is given to no other words."""
    letters: dict[Change, Counter[str]] = {}
    for lexeme, own in cells.items():
        for change in dict.fromkeys(change for _, change in own if change.ending and not change.tail):
            letters.setdefault(change, Counter())[lexeme.lemma[-1]] += 1

    def widened(lemma: str, change: Change) -> Change:
        found, last = letters.get(change), lemma[-1]
        if found and len(lemma) > len(change.lead) + 1 and found[last] >= max(2, 0.85 * found.total()):
            return change._replace(tail=last, ending=last + change.ending)
        return change

    return {each: [(feats, widened(each.lemma, change)) for feats, change in own] for each, own in cells.items()}


def _merged(drafts: Sequence[Paradigm]) -> list[Paradigm]:
    """One that differs from a larger one only by a few irregular words goes into that. The largest come first."""
    kept: list[Paradigm] = []
    for draft in drafts:
        alike = (
            each for each in kept if (each.inherent, each.lead, each.tail) == (draft.inherent, draft.lead, draft.tail)
        )
        if host := next((each for each in alike if _is_variant(draft, each)), None):
            host.cells.update(draft.cells)
            host.members += draft.members
        else:
            kept.append(draft)
    return sorted(kept, key=lambda each: -len(each.members))


def _is_variant(draft: Paradigm, other: Paradigm) -> bool:
    shared = sum(count for (_, change), count in (draft.cells & other.cells).items() if change != PLAIN)
    own, theirs = Counter[Feats](), Counter[Feats]()
    for slots, one, two in (own, draft, other), (theirs, other, draft):
        slots.update(feats for feats, change in one.cells.elements() if (feats, change) not in two.cells)
    return shared > 5 * (own & theirs).total()


def _unfitness_as_model(paradigm: Paradigm, lexeme: Lexeme) -> tuple[bool, int]:
    shown = {each.form for each in paradigm.forms(lexeme.lemma) & lexeme.forms.keys()}
    return not needs_no_quotes(lexeme.lemma), len(entry_of(lexeme, paradigm).listed) - len(shown)


class _Class:
    """The words of one tag."""

    def __init__(self, lexemes: list[Lexeme]) -> None:
        self._lexemes = sorted(lexemes, key=lambda each: (-len(each.forms), -each.forms.total(), len(each.lemma)))
        self._inherent = inherent_features(lexemes)
        self._all_cells = _with_conditions({lexeme: cells_of(lexeme) for lexeme in self._lexemes})
        self._common = Counter(cell for cells in self._all_cells.values() for cell in cells)
        self._slots = Counter(feats for cells in self._all_cells.values() for feats, _ in cells)
        self._least = max(3, round(math.sqrt(min(len(lexemes), _MOST_FOUNDERS)) / 10))
        self._cells = {each: [c for c in cells if self._common[c] > 1] for each, cells in self._all_cells.items()}
        inflected = [each for each, cells in self._cells.items() if any(change != PLAIN for _, change in cells)]
        self._inflecting = set(inflected if len(inflected) < _SELDOM * len(lexemes) else lexemes)
        self._rhymes: Counter[tuple[Paradigm, str]] = Counter()

    def entries(self) -> list[Entry]:
        """Words that show most come first, and found the paradigms. Then each word chooses among those that last."""
        drafts: list[Paradigm] = []
        for lexeme in self._lexemes[:_MOST_FOUNDERS]:
            self._draft(lexeme, drafts)
        drafts.sort(key=lambda each: -len(each.members))
        kept = [each for each in map(self._cleaned, _merged(drafts)) if each][:_FOR_EACH_CLASS]
        self._rhymes.clear()
        chosen = {lexeme: self._choose(lexeme, kept) for lexeme in self._lexemes}
        kept = [each for each in kept if len(each.members) >= self._least - 1]
        chosen |= {lexeme: self._choose(lexeme, kept) for lexeme, each in chosen.items() if each and each not in kept}
        for paradigm in kept:
            paradigm.members.sort(key=partial(_unfitness_as_model, paradigm))
        return [entry_of(lexeme, each) for lexeme, each in chosen.items()]

    def _own(self, lexeme: Lexeme) -> Feats:
        return tuple(pair for pair in lexeme.forms.most_common(1)[0][0].feats if pair[0] in self._inherent)

    def _draft(self, lexeme: Lexeme, drafts: list[Paradigm]) -> None:
        inherent = self._own(lexeme)
        cells = [cell for cell in self._cells[lexeme] if set(inherent) <= set(cell[0])]
        lead, tail = (max([getattr(change, part) for _, change in cells] or [""], key=len) for part in ("lead", "tail"))
        if not cells or lexeme not in self._inflecting or not fits(lexeme.lemma, lead, tail):
            return
        fitting = [
            each
            for each in drafts
            if each.inherent == inherent
            and self._judged(lexeme, cells, each)[1] == 0
            and (tail in each.tail and lead in each.lead or all(fits(m.lemma, lead, tail) for m in each.members))
            and fits(lexeme.lemma, max(lead, each.lead, key=len), max(tail, each.tail, key=len))
        ]
        if not fitting:
            drafts.append(Paradigm(lexeme.upos, inherent))
        best = max(fitting or drafts[-1:], key=lambda each: self._merit(lexeme, cells, each))
        best.take(cells)
        self._join(lexeme, best)

    def _cleaned(self, draft: Paradigm) -> Paradigm | None:
        """Without the cells that seem to be slips, and with one for the lemma itself."""
        if len(draft.members) < self._least:
            return None
        clean = Paradigm(draft.upos, draft.inherent)
        most: dict[Feats, int] = {}
        alike: dict[Change, int] = {}
        for cell, count in draft.cells.most_common():
            is_shown = count > 1 or self._common[cell] >= max(self._least, 0.8 * self._slots[cell[0]])
            is_usual = count * 3 >= most.setdefault(cell[0], count) and count * 20 >= alike.setdefault(cell[1], count)
            if is_shown and is_usual and count * 150 >= len(draft.members):
                clean.take([cell])
        if all(change == PLAIN for _, change in clean.cells):
            return None
        if all(change != PLAIN for _, change in clean.cells):
            plain = (c for c, _ in self._common.most_common() if c[1] == PLAIN and set(draft.inherent) <= set(c[0]))
            clean.take([next(plain, (draft.inherent, PLAIN))])
        return clean

    def _choose(self, lexeme: Lexeme, paradigms: list[Paradigm]) -> Paradigm | None:
        cells, inherent = self._all_cells[lexeme], self._own(lexeme)
        fitting = []
        for each in paradigms if lexeme in self._inflecting else ():
            if each.inherent == inherent and fits(lexeme.lemma, each.lead, each.tail):
                shared, clashing = self._judged(lexeme, cells, each)
                fitting += [each] * (shared > clashing and 2 * shared >= len(lexeme.forms))
        best = max(fitting, key=lambda each: self._merit(lexeme, cells, each), default=None)
        if best is not None:
            self._join(lexeme, best)
        return best

    def _judged(self, lexeme: Lexeme, cells: list[Cell], paradigm: Paradigm) -> tuple[int, int]:
        """How many of the word's cells the paradigm has, and how many of its slots it fills otherwise."""
        shared = {feats for feats, change in cells if (feats, change) in paradigm.cells}
        return len(shared), len({feats for _, feats in lexeme.forms if feats in paradigm.slots} - shared)

    def _merit(self, lexeme: Lexeme, cells: list[Cell], paradigm: Paradigm) -> tuple[float, ...]:
        """What it explains; then how many words that rhyme with this one it has, the longest rhymes counting most."""
        shared, clashing = self._judged(lexeme, cells, paradigm)
        rhymes = [self._rhymes[paradigm, rhyme] for rhyme in _rhymes(lexeme.lemma)]
        return shared - clashing, sum(count * 8 ** (at // 2) for at, count in enumerate(rhymes)) + len(
            paradigm.members
        ) / 50

    def _join(self, lexeme: Lexeme, paradigm: Paradigm) -> None:
        paradigm.members.append(lexeme)
        if any(change != PLAIN for _, change in self._cells[lexeme]):  # a bare lemma tells nothing
            self._rhymes.update((paradigm, rhyme) for rhyme in _rhymes(lexeme.lemma, paradigm))


def _rhymes(lemma: str, paradigm: Paradigm | None = None) -> list[str]:
    """Its ends and its beginnings, in turn. A paradigm is known by those on the side where it inflects."""
    has_prefixes = paradigm and sum(bool(change.prefix) - bool(change.ending) for _, change in paradigm.cells) > 0
    both = [each for size in range(1, _RHYME + 1) for each in (f"-{lemma[-size:]}", f"{lemma[:size]}-")]
    return both if paradigm is None else both[bool(has_prefixes) :: 2]
