"""What a grammar's `[mend]` table says of its constructions. The defaults are those of Universal Dependencies."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from formalism.diagnostics import did_you_mean
from ucp.ground.manifest import Manifest, Section

UNIVERSAL_RELATIONS = (
    "acl", "advcl", "advmod", "amod", "appos", "aux", "case", "cc", "ccomp", "clf", "compound", "conj", "cop", "csubj",
    "dep", "det", "discourse", "dislocated", "expl", "fixed", "flat", "goeswith", "iobj", "list", "mark", "nmod",
    "nsubj", "nummod", "obj", "obl", "orphan", "parataxis", "punct", "reparandum", "vocative", "xcomp",
)  # fmt: skip
UNIVERSAL_CLASSES = (
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM",
    "VERB", "X",
)  # fmt: skip
PLACEHOLDER = re.compile(r"\{([a-z-]+)\}")
OF_ARCS = ("head", "head-class", "dependent", "dependent-class", "marker")
OF_WORDS = ("form", "lemma", "class")

_LISTS = {
    "markers": "case mark cc",
    "features": "Case Voice",
    "boundaries": "VERB SCONJ CCONJ PUNCT",
    "nouns": "NOUN PROPN",
    "pronouns": "PRON",
    "modifiers": "ADJ ADV DET NUM",
    "function-words": "ADP AUX CCONJ DET PART SCONJ PUNCT",
    "leaves": "aux case cc cop det mark punct",
    "single": "nsubj csubj obj iobj cop",
    "unmarked": "nsubj obj iobj",
}
_NOMINAL, _PREDICATE = "NOUN PROPN PRON NUM ADJ SYM X", "VERB ADJ ADV NOUN PROPN PRON NUM AUX SYM X"
_DEPENDENTS = {
    **dict.fromkeys(["nsubj", "obj", "iobj", "obl", "nmod", "appos", "vocative"], _NOMINAL),
    **dict.fromkeys(["acl", "advcl", "ccomp", "csubj", "xcomp"], _PREDICATE),
    "root": f"{_PREDICATE} INTJ",
    "advmod": "ADV PART ADJ",
    "amod": "ADJ VERB",
    "aux": "AUX",
    "cop": "AUX",
    "case": "ADP SCONJ PART",
    "cc": "CCONJ",
    "det": "DET PRON",
    "expl": "PRON",
    "mark": "SCONJ PART ADP ADV",
    "nummod": "NUM",
    "punct": "PUNCT",
    "compound:prt": "ADV ADP ADJ NOUN PART",
}
_HEADS = {
    **dict.fromkeys(["nsubj", "csubj", "advcl", "aux", "mark", "obl", "expl"], _PREDICATE),
    **dict.fromkeys(["nmod", "amod", "det", "nummod", "acl", "appos"], _NOMINAL),
    **dict.fromkeys(["obj", "iobj", "ccomp", "xcomp"], "VERB ADJ"),
    "cop": "ADJ ADV NOUN PROPN PRON NUM SYM X",
    "compound:prt": "VERB ADJ",
}


@dataclass(frozen=True)
class Conventions:
    """docs/mending.md describes each key. A relation stands for its subtypes too, unless they are listed."""

    markers: list[str]
    features: list[str]
    boundaries: list[str]
    nouns: list[str]
    pronouns: list[str]
    modifiers: list[str]
    function_words: list[str]
    leaves: list[str]
    single: list[str]
    unmarked: list[str]
    dependents: Mapping[str, list[str]]
    heads: Mapping[str, list[str]]
    arcs: Mapping[str, list[str]]
    """For a relation, the articles that can say it."""
    words: Mapping[str, list[str]]
    """For a word class, the articles that give an uninflected word."""
    readings: Mapping[str, list[str]]
    """Under `require` and `forbid`, the articles that do so to a reading everywhere."""

    @property
    def nominals(self) -> list[str]:
        return [*self.nouns, *self.pronouns]


def is_among(relation: str | None, relations: list[str]) -> bool:
    return relation in relations or (relation or "").partition(":")[0] in relations


def listed_for(relation: str, table: Mapping[str, list[str]]) -> list[str]:
    return table.get(relation, table.get(relation.partition(":")[0], []))


def read_conventions(manifest: Manifest) -> Conventions:
    table = manifest.section("mend", [*_LISTS, "dependents", "heads", "arcs", "words", "readings"])
    table = table or Section("mend", [])
    lists = (table.texts(key) if key in table else default.split() for key, default in _LISTS.items())
    return Conventions(
        **dict(zip((key.replace("-", "_") for key in _LISTS), lists, strict=True)),
        dependents=_classes(table, "dependents", _DEPENDENTS),
        heads=_classes(table, "heads", _HEADS),
        arcs=_templates(table.section("arcs"), OF_ARCS),
        words=_templates(table.section("words"), OF_WORDS),
        readings=_templates(table.section("readings", ["require", "forbid"]), OF_WORDS),
    )


def _classes(table: Section, key: str, defaults: Mapping[str, str]) -> dict[str, list[str]]:
    own = table.section(key)
    given = {relation: own.texts(relation) for relation in own.names()} if own else {}
    return {relation: classes.split() for relation, classes in defaults.items()} | given


def _templates(table: Section | None, known: tuple[str, ...]) -> dict[str, list[str]]:
    templates = {key: table.texts(key) for key in table.names()} if table else {}
    for key, texts in templates.items():
        for name in PLACEHOLDER.findall(" ".join(texts)):
            if table and name not in known:
                hint = did_you_mean(name, known) or f"There are: {', '.join(known)}."
                raise table.fault(key, f"an article here cannot have {{{name}}}", hint)
    return templates
