"""The `[words]`, `[text]` and `[phrases]` tables of a grammar's manifest."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ucp.engine.grammar import Grammar
from ucp.ground.features import shown_features
from ucp.ground.manifest import Section


@dataclass(frozen=True)
class Division:
    """How words are divided at the end of a line."""

    marks: str = ""
    not_before: frozenset[str] = frozenset()
    """Tags and classes of the words before which a mark may stand for a part that is left out."""
    least_score: float = 0.0
    """What the whole word must score, for such a word to be its last part."""
    keeping_cost: float = 0.0
    """How much better the word must score with the mark in it, for the mark to be part of its spelling."""


@dataclass(frozen=True)
class WordSettings:
    test: str
    """The rule that tells a word's edge from other edges."""
    feats: Mapping[str, str]
    """Attribute names and the Universal Dependencies features that they become, in output order."""
    ignored: str
    read_as: Mapping[str, str]
    sentence: str | None
    """The rule that finds the end of a sentence, if the grammar reads running text."""
    division: Division = Division()


def read_word_settings(grammar: Grammar) -> WordSettings:
    manifest = grammar.manifest
    manifest.section("phrases", ("rules", "longest"))
    section = manifest.section("words", ("test", "feats", "ignore", "read-as", "divided", "endings", "common"))
    if section is None:
        raise manifest.fault("format", "this grammar does not say what a word is", "Add a table [words] with a test.")
    test = grammar.rule_named(section, "test")
    if test is None:
        raise section.fault("test", "the key 'test' is missing", "It names the rule that a word's edge passes.")
    feats = shown_features(section)
    ignored = section.text("ignore", "")
    return WordSettings(test, feats, ignored, _read_as(section), _sentence_rule(grammar), _division(section))


def _division(words: Section) -> Division:
    table = words.section("divided", ("marks", "not-before", "least-score", "keeping-cost"))
    if table is None:
        return Division()
    marks, not_before = table.text("marks", "-"), frozenset(table.texts("not-before"))
    return Division(marks, not_before, table.number("least-score", 0), table.number("keeping-cost", 0))


def _sentence_rule(grammar: Grammar) -> str | None:
    section = grammar.manifest.section("text", ("sentence",))
    if section is not None and "sentence" not in section:
        raise section.fault("sentence", "the key 'sentence' is missing", "It names the rule that finds a sentence.")
    return grammar.rule_named(section, "sentence") if section else None


def _read_as(words: Section) -> dict[str, str]:
    table = words.section("read-as")
    pairs = {written: table.text(written, "") for written in table.names()} if table else {}
    for written, seen in pairs.items():
        if len(written) != 1 or not seen or any(map(str.isspace, written + seen)):
            raise words.fault("read-as", "'read-as' maps one character to one or more, and none may be blank")
    return pairs
