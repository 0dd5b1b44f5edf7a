"""The word lists that the build reads: simplemma's table of forms, a Hunspell dictionary and wordfreq."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

# Hunspell's directives for flags that mark an entry as no word of its own, or as one not to be offered.
_BARRING = ("FORBIDDENWORD", "ONLYINCOMPOUND", "NEEDAFFIX")


@dataclass(frozen=True)
class Sources:
    lemma_of: Mapping[str, str]
    """One lemma for each form, so a homograph is missing from all its other paradigms."""
    spelled: Mapping[str, set[str]]
    """The forms that the spelling dictionary derives from each entry. An entry need not be a lemma."""
    frequency: Mapping[str, float]
    """Of lower-case forms, per million words."""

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

    spelled = read_hunspell(hunspell)
    table = DefaultDictionaryFactory().get_dictionary(language)
    frequency = {form: share * 1e6 for form, share in get_frequency_dict(language, "large").items()}
    return Sources(dict(table.items()), spelled, frequency)


def read_hunspell(stem: Path) -> dict[str, set[str]]:
    """Expands `stem`.dic by the suffix rules of `stem`.aff. Flags are single characters."""
    barring = set()
    suffixes = defaultdict(list)
    for line in stem.with_suffix(".aff").read_text(encoding="utf-8").splitlines():
        match line.split():
            case [directive, flag] if directive in _BARRING:
                barring.add(flag)
            # A suffix with flags of its own makes a first part of compounds.
            case ["SFX", flag, strip, add, condition] if "/" not in add:
                suffixes[flag].append((strip.strip("0"), add.strip("0"), re.compile(f"(?:{condition})$")))
    spelled = defaultdict(set)
    for line in stem.with_suffix(".dic").read_text(encoding="utf-8").splitlines()[1:]:
        entry, _, flags = line.partition("/")
        if barring.isdisjoint(flags):
            spelled[entry].add(entry)
            spelled[entry].update(
                entry.removesuffix(strip) + add
                for flag in flags
                for strip, add, condition in suffixes.get(flag, ())
                if condition.search(entry)
            )
    return dict(spelled)
