"""The plain tests that mined rules are made of, and how they are spelled."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ucp.ground.results import Reading, Segment
from ucp.tools.mending.edits import atoms

CLASSES = {"nominal": ("NOUN", "PROPN", "PRON"), "verbal": ("VERB", "AUX")}
"""Named sets of universal tags, by which a rule can hold of several."""
CLASS_OF = {tag: name for name, tags in CLASSES.items() for tag in tags}
CLAUSE_EDGES = ("PUNCT", "CCONJ", "SCONJ")
SEARCHES = ("lsearch", "~lsearch", "rsearch", "~rsearch")
MOST_FEATURES = 6
LEAST_WEIGHT = 0.25
_TESTABLE = re.compile(r"(?!(?:form|shape|side|distance|rule|deprel|set|marker|has)$)[a-z0-9]+")
"""Other features are only handed on: their names are taken, or have a layer."""


class Test(NamedTuple):
    window: str
    kind: str
    """A feature, or one of: upos, set, absent, lhas, rhas, has, ~has, marker, agrees, differs, starts, ends,
    starts-like, ends-like; or one of the SEARCHES."""
    value: str = ""
    other: str = ""
    """The marker's relation, the window that is agreed with, or the one that a search starts from."""

    @property
    def item(self) -> str:
        """As it stands in a pattern."""
        value = atoms(self.value.split("|") if self.kind == "distance" else [self.value])
        match self.kind:
            case "upos":
                return value
            case "set":
                return f"${self.value}"
            case "lhas" | "rhas" | "has" | "~has":
                return f"{self.kind}({value})"
            case "marker":
                return f"has({atoms([self.other])}, [lemma={value}])"
            case "agrees":
                return f"{self.value}={self.other}.{self.value}"
            case "differs":
                return f"~{self.value}~={self.other}.{self.value}"
            case "starts" | "ends":
                return f"{self.kind}(form, {value})"
            case "starts-like" | "ends-like":
                return f"{self.kind.removesuffix('-like')}(form, ${self.value})"
        return f"{self.kind}={value}"

    @property
    def search(self) -> str:
        """In LD it keeps within the clause."""
        if self.other:
            return f"{self.kind}({self.other}, A, [{self.value}])"
        return f"{self.kind}(*, A, [{self.value}], [$clause-edge])"


class Tendency(NamedTuple):
    tests: list[Test]
    weight: float
    words: list[int]
    """Where it had a part in a right choice: the numbers of those words in the treebank."""


class Tagged(NamedTuple):
    """What rules see of a reading."""

    upos: str
    lemma: str
    feats: Mapping[str, str]
    """Under the names that the rules use."""
    rivals: tuple[str, ...] = ()
    """The other tags that the word could have had."""
    guessed: str = ""

    def tests(self, is_common: bool) -> list[tuple[str, str]]:
        """Kinds and values. Only a common lemma is worth a test."""
        pairs = [(name, value) for name, values in self.feats.items() for value in values.split(",")]
        named = [("set", CLASS_OF[self.upos])] if self.upos in CLASS_OF else []
        named += [("guessed", self.guessed)] * bool(self.guessed)
        return [("upos", self.upos), *named, *[("lemma", self.lemma)] * is_common, *pairs[:MOST_FEATURES]]


def pattern(tests: Iterable[Test]) -> str:
    tests = sorted(tests, key=lambda test: (test.kind not in ("upos", "set"), test.kind != "deprel", test))
    has_tag = any(test.kind == "upos" for test in tests)
    return f"[{' '.join(dict.fromkeys(test.item for test in tests if not (has_tag and test.kind == 'set')))}]"


def condition(tests: Sequence[Test], order: Iterable[str]) -> str:
    """The tests, gathered by their windows."""
    searches, parts = [test.search for test in tests if test.kind in SEARCHES], []
    for window in order:
        if own := [test for test in tests if test.window == window and test.kind not in SEARCHES]:
            parts.append(f"~wbind({window})" if own[0].kind == "absent" else window + pattern(own))
    return " & ".join([*parts, *searches])


def weighing(weight: float, *arguments: str) -> str:
    return f"{'favour' if weight > 0 else 'disfavour'}({', '.join(arguments)}, {abs(weight):.1f})"


def tagged(reading: Reading, segment: Segment) -> Tagged:
    feats = {name.lower(): value for name, value in reading.feats.items() if _TESTABLE.fullmatch(name.lower())}
    rivals = tuple(sorted({each.upos for each in segment.readings} - {reading.upos}))
    return Tagged(reading.upos, reading.lemma, feats, rivals, min(reading.features.get("guessed", [""])))
