"""The word lists that the build reads: simplemma's table of forms, a Hunspell dictionary and wordfreq."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

# Hunspell's directives for flags that mark an entry as no word of its own, or as one not to be offered.
_BARRING = ("FORBIDDENWORD", "ONLYINCOMPOUND", "NEEDAFFIX")
_BEGINNING = ("COMPOUNDBEGIN", "COMPOUNDMIDDLE")


@dataclass(frozen=True)
class Sources:
    lemma_of: Mapping[str, str]
    """One lemma for each form, so a homograph is missing from all its other paradigms."""
    spelled: Mapping[str, set[str]]
    """The forms that the spelling dictionary derives from each entry. An entry need not be a lemma."""
    frequency: Mapping[str, float]
    """Of lower-case forms, per million words."""
    first_parts: Mapping[str, set[str]] = field(default_factory=dict)
    """The forms that the spelling dictionary lets a compound begin with, and the entries that each comes of."""

    @cached_property
    def listed(self) -> dict[str, set[str]]:
        """The forms that the table gives each lemma."""
        forms = defaultdict(set)
        for form, lemma in self.lemma_of.items():
            forms[lemma].add(form)
        return dict(forms)

    @cached_property
    def words(self) -> set[str]:
        return set(self.lemma_of).union(*self.spelled.values())

    def forms_of(self, lemma: str) -> set[str]:
        return self.listed.get(lemma, set()) | self.spelled.get(lemma, set())


def read_sources(language: str, hunspell: Path) -> Sources:
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory
    from wordfreq import get_frequency_dict

    spelled, first_parts = read_hunspell(hunspell)
    table = DefaultDictionaryFactory().get_dictionary(language)
    frequency = {form: share * 1e6 for form, share in get_frequency_dict(language, "large").items()}
    return Sources(dict(table.items()), spelled, frequency, first_parts)


class Spelling(NamedTuple):
    spelled: dict[str, set[str]]
    first_parts: dict[str, set[str]]


def read_hunspell(stem: Path) -> Spelling:
    """Expands `stem`.dic by the suffix rules of `stem`.aff. Flags are single characters."""
    barring, beginning = set(), set()
    suffixes = defaultdict(list)
    for line in stem.with_suffix(".aff").read_text(encoding="utf-8").splitlines():
        match line.split():
            case [directive, flag] if directive in _BARRING:
                barring.add(flag)
            case [directive, flag] if directive in _BEGINNING:
                beginning.add(flag)
            case ["SFX", flag, strip, added, condition]:
                add, _, own_flags = added.partition("/")
                suffixes[flag].append((strip.strip("0"), add.strip("0"), own_flags, re.compile(f"(?:{condition})$")))
    spelled, first_parts = defaultdict(set), defaultdict(set)
    for line in stem.with_suffix(".dic").read_text(encoding="utf-8").splitlines()[1:]:
        entry, _, flags = line.partition("/")
        derived = [
            (entry.removesuffix(strip) + add, own_flags)
            for flag in flags
            for strip, add, own_flags, condition in suffixes.get(flag, ())
            if condition.search(entry)
        ]
        # A suffix with flags of its own makes a part of compounds, and no word.
        if barring.isdisjoint(flags):
            spelled[entry].update([entry], (form for form, own_flags in derived if not own_flags))
        for form, own_flags in [(entry, flags), *derived]:
            if not beginning.isdisjoint(own_flags):
                first_parts[form].add(entry)
    return Spelling(dict(spelled), dict(first_parts))
