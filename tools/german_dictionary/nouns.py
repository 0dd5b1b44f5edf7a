"""Articles for the nouns and names of german-nouns."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from tools.german_dictionary.sources import Article, Sources

Row = Mapping[str, str]

_GENDERS = {"m": "Masc", "f": "Fem", "n": "Neut"}
_PARADIGMS = {"Masc": "masculine", "Fem": "feminine", "Neut": "neuter"}
_NAMES = {"Vorname": "first.name", "Toponym": "place.name", "Nachname": "surname", "Eigenname": "name($genders)"}
_INHERITED = re.compile(r"(?<![.'])\b(?:animate|time|title|with\.clause)\b|often\.(?:with\(|a\('(?!measure))[^)]*\)")
_WORD = re.compile(r"[A-ZÄÖÜ][A-Za-zäöüßé]+")
_LEAST_IF_SHORT = 3.0
"""Per million. A short rare noun is more often a false part of a compound than a word."""
_LEAST_IF_COMPOUND = 0.3
"""A rarer compound of two nouns is left to the grammar, as the dictionary would be slow to load."""
_SHORTEST_LAST_PART = 4


def nouns(
    sources: Sources, taken: Collection[str], traits: Iterable[Article], is_close: Callable[[str], bool]
) -> Iterator[Article]:
    """A compound takes over the `traits` of its last part."""
    inherited: dict[str, list[str]] = {}
    for article in traits:
        inherited.setdefault(article.headword, []).extend(_INHERITED.findall(article.body))
    lemmas = {row["lemma"] for row in sources.nouns}
    places = {row["lemma"] for row in sources.nouns if "Toponym" in row["pos"]}
    for row in _rows(sources, taken):
        lemma, kinds = row["lemma"], row["pos"].split(",")
        if any(kind in _NAMES for kind in kinds):
            continue
        if "adjektivische Deklination" in kinds:
            if (stem := re.sub("e[rs]?$", "", lemma)) != lemma:
                yield Article(f"{stem}|e", "adjectival")
            continue
        parts = (lemma[at:].capitalize() for at in range(3, len(lemma) - _SHORTEST_LAST_PART + 1))
        classes = next((inherited[part] for part in parts if part in inherited), [])
        is_person = (
            f"{lemma}in" in lemmas or f"{lemma[:-1]}in" in lemmas and f"{lemma}n" in _cells(row, "genitiv singular")
        )
        if is_person or f"{lemma}nen" in _cells(row, "nominativ plural"):
            classes = ["animate", *classes]
        if lemma.endswith("er") and not places.isdisjoint(
            {lemma[:-2], lemma[:-1], f"{lemma[:-2]}en", f"{lemma[:-3]}en"}
        ):
            classes = ["local", *classes]
        if is_close(lemma):
            classes = ["close", *classes]
        elif sources.frequency(lemma, *_cells(row, "nominativ plural")) < _LEAST_IF_COMPOUND and any(
            lemma[at:].capitalize() in lemmas and lemma[:at].removesuffix("s") in lemmas
            for at in range(4, len(lemma) - 3)
        ):
            continue
        for key, paradigm in _paradigms(row):
            yield Article(key, ", ".join([*dict.fromkeys(classes), paradigm]))


def names(sources: Sources, taken: Collection[str]) -> Iterator[Article]:
    """Of several kinds of name, the first in `_NAMES` stands for all."""
    kinds: dict[str, set[str]] = {}
    for row in _rows(sources, taken):
        kinds.setdefault(row["lemma"], set()).update(row["pos"].split(","))
    for lemma, found in kinds.items():
        if kind := next((kind for kind in _NAMES if kind in found), None):
            yield Article(lemma, _NAMES[kind])


def _rows(sources: Sources, taken: Collection[str]) -> Iterator[Row]:
    for row in sources.nouns:
        lemma = row.get("lemma", "")
        if _WORD.fullmatch(lemma) and lemma not in taken:
            frequency = sources.frequency(lemma, *_cells(row, "nominativ plural"))
            if frequency > (_LEAST_IF_SHORT if len(lemma) < 4 else 0) and (len(lemma) > 2 or lemma in ("Ei", "Öl")):
                yield row


def _cells(row: Row, column: str) -> list[str]:
    """The table numbers its variants. Those with a star are rare."""
    cells = (row.get(column + variant, "") for variant in ("", " 1", " 2", " 3"))
    return list(dict.fromkeys(cell for cell in cells if cell.isalpha()))


def _paradigms(row: Row) -> Iterator[tuple[str, str]]:
    lemma, plurals, genitives = row["lemma"], _cells(row, "nominativ plural"), _cells(row, "genitiv singular")
    genders = [_GENDERS[gender] for gender in _cells(row, "genus") if gender in _GENDERS][:2]
    if not genders and lemma in plurals:
        yield lemma, f"plural.in.n('{lemma}, $genders)" if lemma[-1] in "ns" else f"plural.of('{lemma}, $genders)"
    for gender in genders:
        if gender == "Masc" and genitives[:1] in ([f"{lemma}n"], [f"{lemma}en"]):
            yield lemma, f"weak.masculine({genitives[0].removeprefix(lemma)})"
            continue
        regular = next((form for form in plurals if _ending(lemma, form)), None)
        if regular:
            yield lemma, f"{_PARADIGMS[gender]}(plural.{_ending(lemma, regular)})"
        else:
            yield lemma, f"singular.stem('{gender})"
        for form in plurals[:2]:
            if form != regular:
                yield form, f"plural.{'in.n' if form[-1] in 'nsai' else 'of'}('{lemma}, '{gender})"
        for form in genitives[:1] if gender != "Fem" else ():
            if form not in (f"{lemma}s", f"{lemma}es"):
                yield form, f"genitive.of('{lemma}, '{gender})"


def _ending(lemma: str, plural: str) -> str | None:
    if plural == lemma:
        return "invariant" if lemma[-1] in "ns" else "same"
    ending = plural.removeprefix(lemma)
    return ending if ending in ("e", "er", "n", "en", "nen", "s") else None
