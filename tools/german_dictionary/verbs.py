"""Articles for the stems of the verbs in simplemma's table. A separable prefix is left to the grammar."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from tools.german_dictionary.sources import Article, Sources

_INSEPARABLE = (
    "be",
    "ent",
    "er",
    "ge",
    "miss",
    "ver",
    "zer",
    "über",
    "unter",
    "um",
    "durch",
    "wider",
    "hinter",
    "voll",
)
_DOUBLE_PREFIXES = ("aufer", "vorent", "anver", "einbe", "aner", "missver")
_ALSO_WEAK = ("schaffen", "bewegen", "senden", "wenden", "hängen", "schleifen", "erschrecken", "hauen", "wiegen")
_UMLAUTS = str.maketrans("aou", "äöü")
_LEAST = 0.03
"""Per million, of the forms that only a verb has."""


def verbs(sources: Sources, taken: Collection[str], prefixes: Collection[str]) -> Iterator[Article]:
    strong = dict(_strong_verbs(sources))
    for lemma, stems in strong.items():
        if lemma not in taken:
            yield from _strong(lemma, *stems)
        elif lemma in _ALSO_WEAK:
            yield from _strong(lemma, *stems, only_past=True)
        if not stems[1].endswith("te") and (changed := stems[1].translate(_UMLAUTS)) != stems[1]:
            is_common = sources.frequency(f"{changed}e") > 1 and sources.lemma_of.get(f"{changed}e") == lemma
            yield from [Article(f"{changed}e", f"subjunctive('{lemma})")] * is_common
    for lemma, forms in sources.forms.items():
        found = re.fullmatch(r"([a-zäöüß]{2,}?)(en|(?<=e[lr])n)", lemma)
        if not found or lemma in taken or (lemma in strong and not lemma.endswith(_ALSO_WEAK)):
            continue
        stem, ending = found.groups()
        third = next((f"{stem}{e}t" for e in ("", "e") if {f"{stem}{e}te", f"{stem}{e}test"} & forms), None)
        if third is None or sources.frequency(third, f"{third}e", f"{third}en", f"ge{third}") < _LEAST:
            continue
        has_ge = f"ge{third}" in sources.lemma_of or sources.frequency(f"ge{third}") > 0
        splits = [(each, lemma.removeprefix(each)) for each in prefixes if lemma.startswith(each)]
        is_separable = any(f"{each}zu{rest}" in forms and rest in sources.forms for each, rest in splits)
        if is_separable and not has_ge and not lemma.startswith(_INSEPARABLE):
            continue
        yield Article(f"{stem}|{ending}", "weak" if has_ge else "weak.without.ge")


def _strong_verbs(sources: Sources) -> Iterator[tuple[str, tuple[str, str, str]]]:
    lines = (Path(__file__).parent / "strong-verbs.txt").read_text(encoding="utf-8").splitlines()
    for lemma, present, past, participle in (line.split() for line in lines if not line.startswith("#")):
        present = present.strip("-")
        yield lemma, (present, past, participle)
        bare = participle.removeprefix("ge")
        for prefix in (*_INSEPARABLE, *_DOUBLE_PREFIXES):
            forms = sources.forms.get(prefix + lemma, set())
            if {prefix + past, f"{prefix}{past}st", f"{prefix}{past}est"} & forms and sources.frequency(prefix + bare):
                yield prefix + lemma, (present and prefix + present, prefix + past, prefix + bare)


def _strong(lemma: str, present: str, past: str, participle: str, only_past: bool = False) -> Iterator[Article]:
    is_raised = present.count("i") > lemma.count("i")
    if not only_past:
        yield Article(f"{lemma[:-2]}|en", "strong" if not present else "raising" if is_raised else "umlauting")
        if present:
            yield Article(present, f"{'raised' if is_raised else 'umlauted'}('{lemma})")
    yield Article(past, f"{'past.in.e' if past.endswith('te') else 'past'}('{lemma})")
    yield Article(participle, f"participle.of('{lemma})")
