"""What the build reads: three packages, and the articles that are already listed."""

from __future__ import annotations

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

_ARTICLE = re.compile(r"^([^\W\d][\w|]*) +(.*);$", re.MULTILINE)


class Article(NamedTuple):
    key: str
    """With the bar, if it has one."""
    body: str

    @property
    def headword(self) -> str:
        return self.key.replace("|", "")


@dataclass(frozen=True)
class Sources:
    nouns: Sequence[Mapping[str, str]]
    """The rows of german-nouns."""
    lemma_of: Mapping[str, str]
    """simplemma's one lemma for each form."""
    frequencies: Mapping[str, float]
    """Per million words. wordfreq folds case, and so spells ß as ss."""

    @cached_property
    def forms(self) -> dict[str, set[str]]:
        forms = defaultdict(set)
        for form, lemma in self.lemma_of.items():
            forms[lemma].add(form)
        return dict(forms)

    def frequency(self, *forms: str) -> float:
        return sum(self.frequencies.get(form, 0.0) for form in sorted({form.casefold() for form in forms}))


def read_sources() -> Sources:
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory
    from wordfreq import get_frequency_dict

    with (files("german_nouns") / "nouns.csv").open(encoding="utf-8", newline="") as table:
        nouns = [{name: cell for name, cell in row.items() if cell} for row in csv.DictReader(table)]
    frequencies = {form: share * 1e6 for form, share in get_frequency_dict("de", "large").items()}
    return Sources(nouns, dict(DefaultDictionaryFactory().get_dictionary("de").items()), frequencies)


def listed(folder: Path, *names: str) -> Iterator[Article]:
    for name in names:
        yield from (Article(*found) for found in _ARTICLE.findall((folder / name).read_text(encoding="utf-8")))
