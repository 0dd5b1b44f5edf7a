"""Tries many candidate articles at once, in the real grammar."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

from formalism.decoding import as_source
from formalism.source import Source
from ucp.engine.chart.edges import Edge, Link, parts
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.dictionary.index import FileIndex, progress, read_index
from ucp.textio.parser import Parser
from ucp.tools.authoring.inflection import Form, Inflector
from ucp.tools.authoring.lexemes import is_spelled
from ucp.tools.authoring.word_edges import word_edges

_DRAFT = "<candidates>"
_NO_CANDIDATE = 0
"""Stands in place of a candidate's line, for a derivation that uses none."""

Fits = dict[str, dict[str, float]]
"""For each article, the forms that it analyses, with their scores."""


class Drafts:
    """A parser whose main dictionary also has the candidates, one a line, and where nothing is guessed."""

    def __init__(self, parser: Parser, lines: Sequence[str]) -> None:
        """`parser` is not changed."""
        self._original = parser
        self._lines = list(dict.fromkeys(lines))

    def fits(self, forms: Sequence[str], lemma: str | None, upos: str | None = None) -> Fits:
        """A form counts only with this lemma and part of speech, if they are given."""
        fits: Fits = {line: {} for line in self._lines}
        strangers: set[int] = set()
        for form in forms if self._lines else ():
            every = word_edges(self._parser, form)
            edges = [edge for edge in every if _has(edge, "lemma", lemma)]
            strangers.update(_candidate_scores(edge for edge in every if edge not in edges))
            for number, score in _candidate_scores(edge for edge in edges if _has(edge, "upos", upos)).items():
                if number != _NO_CANDIDATE:
                    fits[self._lines[number - 1]][form] = score
        kept = [line for number, line in enumerate(self._lines, 1) if fits[line] or number not in strangers]
        if len(kept) < len(fits) and any(each.otherwise for each in self._parser.grammar.dictionaries.values()):
            # A candidate that gives another word may have kept a dictionary from its last resort.
            fits.update(Drafts(self._original, kept).fits(forms, lemma, upos))
        return fits

    def forms(self, line: str, lemma: str) -> list[Form]:
        """What the line gives, less the longer forms of a very large paradigm."""
        own = self._articles[line]
        found = self._inflector.given_by(own, lemma, in_full=False)
        if not found:  # it builds on other articles, as the frame of a verb with a prefix does
            others = [each for each in self._inflector.articles_for(lemma) if each.position.file != _DRAFT]
            found = self._inflector.given_by([*own, *others], lemma, in_full=False)
        return self._inflector.in_order(found)

    def further_readings(self, line: str, forms: Sequence[str], lemma: str) -> list[Form]:
        """What the line's further keys make of some forms."""
        inflector, stems = self._inflector, [article for article in self._articles[line] if article.stem]
        reached = (form for form in forms if any(form.startswith(article.key) for article in stems))
        found = (
            inflector.form_of(f, edge, lemma) for f in reached for edge in inflector.generator.word_edges(f, stems)
        )
        return [each for each in found if each.lemma == lemma]

    @cached_property
    def _index(self) -> FileIndex:
        return _quiet_index(as_source(_DRAFT, "\n".join(self._lines)))

    @cached_property
    def _parser(self) -> Parser:
        parser = Parser(self._original.manifest, self._original.settings)
        grammar, main = parser.grammar, parser.grammar.main_dictionary
        assert main is not None
        grammar.rules.sources[_DRAFT] = self._index.source
        drafts = Dictionary(main, [], [self._index], grammar.rules, [])
        for dictionary in grammar.dictionaries.values():
            if dictionary.name == main or any(call.name == main for call in dictionary.includes):
                dictionary.include(drafts)
            if is_spelled(dictionary):
                dictionary.otherwise.clear()
        return parser

    @cached_property
    def _inflector(self) -> Inflector:
        return Inflector(self._parser)

    @cached_property
    def _articles(self) -> dict[str, list[Article]]:
        main = self._parser.grammar.dictionaries[self._parser.grammar.main_dictionary or ""]
        found: dict[str, list[Article]] = {line: [] for line in self._lines}
        for article in (article for key in self._index.keys for article in main.articles(key)):
            if article.position.file == _DRAFT:
                found[self._lines[article.position.line - 1]].append(article)
        return found


def _quiet_index(source: Source) -> FileIndex:
    """The notice that a large file is indexed once would name a file that the user does not have."""
    was_disabled, progress.disabled = progress.disabled, True
    try:
        return read_index(source, [])
    finally:
        progress.disabled = was_disabled


def _has(edge: Edge, attribute: str, value: str | None) -> bool:
    return value is None or value in (edge.structure.atoms(attribute) or (value,))


def _candidate_scores(edges: Iterable[Edge]) -> dict[int, float]:
    """For each candidate behind one of the edges, by its line, the best score of such a derivation."""
    known: dict[Edge, dict[int, float]] = {}

    def scores(edge: Edge) -> dict[int, float]:
        if edge not in known:
            best = known[edge] = {}
            for link in edge.links:
                found = {_candidate_of(link): link[2].score}
                for part in parts(link):
                    found = {a or b: x + y for a, x in found.items() for b, y in scores(part).items()}
                _keep_best(best, found)
        return known[edge]

    result: dict[int, float] = {}
    for edge in edges:
        _keep_best(result, scores(edge))
    return result


def _candidate_of(link: Link) -> int:
    article = link[2].article
    return article.position.line if article and article.position.file == _DRAFT else _NO_CANDIDATE


def _keep_best(best: dict[int, float], more: dict[int, float]) -> None:
    for line, score in more.items():
        best[line] = max(score, best.get(line, -math.inf))
