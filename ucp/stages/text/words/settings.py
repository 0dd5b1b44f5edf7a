"""The `[words]`, `[text]` and `[phrases]` tables of a grammar's manifest."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ucp.engine.grammar import Grammar
from ucp.ground.manifest import Section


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


def read_word_settings(grammar: Grammar) -> WordSettings:
    manifest = grammar.manifest
    manifest.section("phrases", ("rules",))
    section = manifest.section("words", ("test", "feats", "ignore", "read-as"))
    if section is None:
        raise manifest.fault("format", "this grammar does not say what a word is", "Add a table [words] with a test.")
    test = grammar.rule_named(section, "test")
    if test is None:
        raise section.fault("test", "the key 'test' is missing", "It names the rule that a word's edge passes.")
    feats = {name.lower(): name for name in sorted(section.texts("feats"), key=str.lower)}
    return WordSettings(test, feats, section.text("ignore", ""), _read_as(section), _sentence_rule(grammar))


def _sentence_rule(grammar: Grammar) -> str | None:
    section = grammar.manifest.section("text", ("sentence",))
    if section is not None and "sentence" not in section:
        raise section.fault("sentence", "the key 'sentence' is missing", "It names the rule that finds a sentence.")
    return grammar.rule_named(section, "sentence") if section else None


def _read_as(words: Section) -> dict[str, str]:
    table = words.section("read-as")
    pairs = {written: table.text(written, "") for written in table.names()} if table else {}
    if any(len(character) != 1 or character.isspace() for pair in pairs.items() for character in pair):
        raise words.fault("read-as", "'read-as' maps one character to one character, and neither may be blank")
    return pairs
