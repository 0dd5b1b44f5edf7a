"""Where a run is to stop."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from formalism.diagnostics import UcpError, did_you_mean
from ucp.ground.showing.attempts import Span
from ucp.ground.showing.steps import Step
from ucp.operators import OPERATORS
from ucp.textio.parser import Parser
from ucp.tools.editing.definitions import articles_of

KINDS = ("span", "stage", "operator", "rule", "word", "article")
"""A bare name is taken for the first of these that it can be."""


@dataclass(frozen=True)
class Breakpoint:
    kind: str
    name: str

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"

    def matches(self, step: Step, previous: Step | None) -> bool:
        """A stage or a word matches only the first of its steps."""
        if self.kind in ("stage", "word"):
            return self._is_in(step) and not (previous and self._is_in(previous))
        if self.kind == "span":
            return step.span == parse_span(self.name)
        if self.kind == "article":
            return self.name in step.articles
        return self.name.lower() in (step.rules if self.kind == "rule" else step.operators)

    def _is_in(self, step: Step) -> bool:
        if self.kind == "stage":
            return step.stage == self.name.lower()
        return _is_word_of(self.name, step.chunk)


def read_breakpoint(text: str, parser: Parser, sentence: str) -> Breakpoint:
    """A name or a span, perhaps after its kind: `np`, `article hus`, `0-2`."""
    kind, _, rest = text.strip().partition(" ")
    kinds, name = ((kind,), rest.strip()) if kind in KINDS and rest else (KINDS, text.strip())
    fits: dict[str, Callable[[], object]] = {
        "span": lambda: parse_span(name),
        "stage": lambda: name.lower() in parser.pipeline.pass_names,
        "operator": lambda: name.lower() in OPERATORS,
        "rule": lambda: name.lower() in map(str.lower, parser.rule_names),
        "word": lambda: parser.hands_words_on and _is_word_of(name, sentence),
        "article": lambda: any(articles_of(each, name) for each in parser.grammar.dictionaries.values()),
    }
    for each in kinds:
        if name and fits[each]():
            return Breakpoint(each, name)
    wanted = kinds[0] if len(kinds) == 1 else "rule, article, operator, stage or span"
    hint = did_you_mean(name, [*parser.rule_names, *OPERATORS, *parser.pipeline.pass_names])
    raise UcpError(f"there is no {wanted} '{name}'. {hint}".rstrip())


def parse_span(text: str) -> Span | None:
    found = re.fullmatch(r"(\d+(?:\.\d+)?)-(\d+(?:\.\d+)?)", text)
    return (float(found[1]), float(found[2])) if found else None


def _is_word_of(word: str, text: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(word)}(?!\w)", text))
