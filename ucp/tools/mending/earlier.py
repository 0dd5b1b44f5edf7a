"""The mends that a grammar already has, and which of them an edit would undo."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from formalism.examples import Example, examples_in
from formalism.facts import read_fact
from formalism.source import Source
from ucp.ground.notation import Definition, Place
from ucp.ground.showing.page import quoted
from ucp.textio.parser import Parser
from ucp.tools.editing.definitions import definitions_at
from ucp.tools.editing.revision import is_installed
from ucp.tools.holding import Findings, holds
from ucp.tools.mending.bench import Bench, Outcome
from ucp.tools.mending.corpus import Corpus
from ucp.tools.mending.edits import ARTICLE_MARK, LINK_PREFIX, STAGES, Edit


class EarlierMend(NamedTuple):
    definitions: tuple[Definition, ...]
    """An article, or the links of one name."""
    sentence: str
    facts: tuple[str, ...]

    def holds(self, outcome: Outcome) -> bool:
        return all(holds(read_fact(fact), [Findings(each)]) for fact in self.facts for each in outcome.values())


class EarlierMends:
    """One gives way to a new mend if its example would no longer hold. Otherwise the new one is an exception to it."""

    def __init__(self, bench: Bench) -> None:
        self._sources, self._all = bench.parser.setup.sources, _earlier_mends(bench.parser)
        self._examples = Corpus(bench, "\n".join(dict.fromkeys(each.sentence for each in self._all)), "lines")
        self.gone: list[EarlierMend] = []

    @property
    def replaced(self) -> tuple[Definition, ...]:
        return tuple(definition for each in self.gone for definition in each.definitions)

    def give_way(self, sentence: str, before: Outcome, forced: Outcome, facts: Collection[str]) -> None:
        """Those of the same sentence that the facts contradict. `forced` is its parse given the facts."""
        for each in self._all:
            is_denied = any(f"not {fact}" in facts for fact in each.facts)
            if each.sentence == sentence and each.holds(before) and (is_denied or not each.holds(forced)):
                self.gone.append(each)

    def undone_by(self, edit: Edit) -> list[EarlierMend]:
        return [
            each
            for before, after in self._examples.outcomes(edit)
            for each in self._all
            if each not in self.gone and each.sentence == next(iter(before.values())).text
            if each.holds(before) and not each.holds(after)
        ]

    def notes(self) -> Iterator[str]:
        for (first, *_), sentence, facts in self.gone:
            which = f"{first.name} ({self._sources.place(first.position)}), of {quoted(sentence)}: {'; '.join(facts)}"
            yield f"This contradicts the earlier mend {which}. That one is taken away."


def _earlier_mends(parser: Parser) -> list[EarlierMend]:
    """Those in the user's own files."""
    links: dict[str, list[Definition]] = {}
    for stage in parser.pipeline:
        if stage.name in STAGES and stage.notation:
            for name in sorted(name for name in stage.rule_names if name.startswith(LINK_PREFIX)):
                links.setdefault(name, []).extend(stage.notation.find(name))
    mends = []
    for definitions in [*links.values(), *([article] for article in _articles(parser))]:
        examples = [example for each in definitions for example in _examples(each)]
        if examples and not any(is_installed(each.path) for each in definitions):
            facts = (fact for example in examples if example.text == examples[0].text for fact in example.facts)
            mends.append(EarlierMend(tuple(definitions), examples[0].text, tuple(dict.fromkeys(facts))))
    return mends


def _examples(definition: Definition) -> list[Example]:
    return [example for example in examples_in(Source("", definition.with_comment)) if example.is_accepted]


def _articles(parser: Parser) -> Iterator[Definition]:
    main = parser.grammar.main_dictionary
    for file in parser.grammar.dictionaries[main].files if main else ():
        if not is_installed(Path(file.source.name)) and ARTICLE_MARK in file.source.text:
            for example in examples_in(file.source):
                key = "".join(file.source.line(example.subject.line).split()[:1]).replace("|", "").strip('"')
                for article in definitions_at(parser, Place("dictionaries", main or ""), key):
                    if article.position == example.subject and article.with_comment.startswith(ARTICLE_MARK):
                        yield article
