"""Readable names for the tags, features and relations of Universal Dependencies, and the files that they go in."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable

_TAGS = {
    "ADJ": "adjective", "ADP": "adposition", "ADV": "adverb", "AUX": "auxiliary", "CCONJ": "conjunction",
    "DET": "determiner", "INTJ": "interjection", "NUM": "numeral", "PART": "particle", "PRON": "pronoun",
    "PROPN": "name", "PUNCT": "mark", "SCONJ": "subjunction", "SYM": "symbol", "X": "other word",
}  # fmt: skip
_WORD_FILES = {"NOUN": "nouns", "PROPN": "names", "VERB": "verbs", "ADJ": "adjectives", "ADV": "adverbs"}
_FUNCTION_WORDS = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ")
TOPICS = {
    "noun-phrases": {
        "det": "determiner", "amod": "attribute", "nummod": "number", "clf": "classifier", "nmod": "modifier",
        "appos": "apposition",
    },
    "adpositions": {"case": "case marker"},
    "compounds": {"compound": "compound part", "flat": "name part", "fixed": "fixed part", "goeswith": "broken part"},
    "verb-groups": {"aux": "auxiliary", "cop": "copula"},
    "subjects": {"nsubj": "subject", "expl": "expletive", "csubj": "subject clause"},
    "objects": {"obj": "object", "iobj": "indirect object"},
    "adverbials": {"advmod": "adverbial", "obl": "oblique"},
    "clauses": {
        "mark": "clause marker", "acl": "attribute clause", "advcl": "adverbial clause", "ccomp": "complement clause",
        "xcomp": "open complement",
    },
    "coordination": {"cc": "coordinator", "conj": "conjunct", "orphan": "orphan", "list": "list item"},
    "periphery": {"parataxis": "juxtaposed clause", "discourse": "discourse word", "dep": "dependent"},
    "punctuation": {"punct": "punctuation"},
}  # fmt: skip
_SUBTYPES = {"acl:relcl": "relative clause", "nmod:poss": "possessor", "compound:prt": "verb particle"}


def tag_name(upos: str) -> str:
    return _TAGS.get(upos, upos.lower())


def word_file(upos: str) -> str:
    return _WORD_FILES.get(upos, "function-words" if upos in _FUNCTION_WORDS else "other-words")


def topic_of(label: str) -> str:
    return next((topic for topic, labels in TOPICS.items() if label.partition(":")[0] in labels), "periphery")


def relation_name(label: str) -> str:
    main, _, subtype = label.partition(":")
    return _SUBTYPES.get(label) or f"{subtype} {TOPICS[topic_of(label)].get(main, main)}".strip()


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def listing(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} or {last}" if first else last


class Names:
    """Gives out names that no other definition has."""

    def __init__(self, taken: Collection[str], joint: str) -> None:
        self._taken, self._joint = {name.lower() for name in taken}, joint

    def free(self, *wishes: str) -> str:
        names = (*wishes, *(f"{wishes[-1]}{self._joint}{number}" for number in range(2, len(self._taken) + 3)))
        name = next(each for each in names if each.lower() not in self._taken)
        self._taken.add(name.lower())
        return name


def feature_rules(pairs: Collection[tuple[str, str]], names: Names) -> dict[tuple[str, str], str]:
    """A rule for each value of a feature is named after the value, if that tells which feature is meant."""
    uses, rules = Counter(value.lower() for _, value in pairs), {}
    for feature, value in sorted(pairs):
        full = ".".join(re.findall(r"\w+", f"{feature} {value}".lower()))
        is_clear = uses[value.lower()] == 1 and value.isalpha()
        short = full.removesuffix(".yes") if value == "Yes" else value.lower() if is_clear else full
        rules[feature, value] = names.free(short, full)
    return rules
