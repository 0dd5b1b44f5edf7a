"""Facts about a parse, as examples and `ucp mend` state them."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

ROOT = "root"
HOW_TO_WRITE = "Write form/lemma/UPOS, head relation dependent, or root form; 'not' may stand before each."
_NOT = "not "
_ABOVE_THE_ROOT = (ROOT, "ROOT", "0")
_NUMBERED = re.compile(r"(.+)#([1-9][0-9]{0,5})")
_FEATURES = re.compile(r"(.+)/((?:[\w\[\]]+=[\w,]+\|?)+)")
_LONGEST = 1000
_MOST_SLASHES = 20


class Arc(NamedTuple):
    head: str | None
    """None above the root."""
    relation: str
    dependent: str


class Tagging(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: tuple[tuple[str, str], ...] = ()


class Fact(NamedTuple):
    """A form may hold spaces and slashes, so the text can have several senses. Only the sentence tells which is meant.

    With no sense, it is not a fact.
    """

    text: str
    is_denied: bool
    senses: tuple[Arc | Tagging, ...]

    @property
    def is_about_arcs(self) -> bool:
        return any(isinstance(sense, Arc) for sense in self.senses)


def read_fact(text: str) -> Fact:
    text = " ".join(unicodedata.normalize("NFC", text).split())
    denied = _senses(text.removeprefix(_NOT)) if text.startswith(_NOT) else ()
    return Fact(text, bool(denied), denied or _senses(text))


def numbered(name: str) -> tuple[str, int] | None:
    """`form#2` is the second word with that form."""
    found = _NUMBERED.fullmatch(name)
    return (found[1], int(found[2])) if found else None


def _senses(text: str) -> tuple[Arc | Tagging, ...]:
    if len(text) > _LONGEST:
        return ()
    words = text.split()
    senses: list[Arc | Tagging] = []
    for at in range(len(words) - 1):
        head, relation, dependent = " ".join(words[:at]), words[at], " ".join(words[at + 1 :])
        if relation == ROOT and head in ("", *_ABOVE_THE_ROOT):
            return (Arc(None, ROOT, dependent),)
        if head and "/" not in relation:
            senses.append(Arc(head, relation, dependent))
    with_features = _FEATURES.fullmatch(text)
    pairs = (pair.partition("=") for pair in with_features[2].split("|") if pair) if with_features else ()
    feats = tuple((name, value) for name, _, value in pairs)
    rest, _, upos = (with_features[1] if with_features else text).rpartition("/")
    slashes = [at for at in range(1, len(rest) - 1) if rest[at] == "/"] if upos and " " not in upos else []
    return (*senses, *(Tagging(rest[:at], rest[at + 1 :], upos, feats) for at in slashes[:_MOST_SLASHES]))
