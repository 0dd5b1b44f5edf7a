"""Tries many candidate articles at once, in the real grammar."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from formalism.decoding import as_source
from formalism.source import Source
from ucp.engine.chart.edges import Edge, Link, parts
from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.dictionary.index import FileIndex, progress, read_index
from ucp.textio.parser import Parser
from ucp.tools.authoring.word_edges import word_edges

_DRAFT = "<candidates>"
_NO_CANDIDATE = 0
"""Stands in place of a candidate's line, for a derivation that uses none."""

Fits = dict[str, dict[str, float]]
"""For each article, the forms that it analyses, with their scores."""


def try_articles(parser: Parser, articles: Sequence[str], forms: Sequence[str]) -> Fits:
    """A form counts only if its lemma is the first form. `parser` is not changed."""
    fits: Fits = {article: {} for article in articles}
    if articles:
        trial = _with_candidates(parser, articles)
        for form in forms:
            for line, score in _candidate_scores(_with_lemma(word_edges(trial, form), forms[0])).items():
                if line != _NO_CANDIDATE:
                    fits[articles[line - 1]][form] = score
    return fits


def _with_candidates(parser: Parser, articles: Sequence[str]) -> Parser:
    """A parser whose main dictionary also has the candidates, one a line, and where nothing is guessed."""
    trial = Parser(parser.manifest, parser.settings)
    grammar = trial.grammar
    assert grammar.main_dictionary is not None
    source = grammar.rules.sources[_DRAFT] = as_source(_DRAFT, "\n".join(articles))
    drafts = Dictionary(grammar.main_dictionary, [], [_quiet_index(source)], grammar.rules, [])
    grammar.dictionaries[grammar.main_dictionary].include(drafts)
    for dictionary in grammar.dictionaries.values():
        dictionary.otherwise.clear()
    return trial


def _quiet_index(source: Source) -> FileIndex:
    """The notice that a large file is indexed once would name a file that the user does not have."""
    was_disabled, progress.disabled = progress.disabled, True
    try:
        return read_index(source, [])
    finally:
        progress.disabled = was_disabled


def _with_lemma(edges: list[Edge], lemma: str) -> Iterable[Edge]:
    return (edge for edge in edges if lemma in (edge.structure.atoms("lemma") or (lemma,)))


def _candidate_scores(edges: Iterable[Edge]) -> dict[int, float]:
    """For each candidate that begins one of the edges, by its line, the best score of such a derivation."""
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
    active, _, effect = link
    if active and not active.start.position and effect.article and effect.article.position.file == _DRAFT:
        return effect.article.position.line
    return _NO_CANDIDATE


def _keep_best(best: dict[int, float], more: dict[int, float]) -> None:
    for line, score in more.items():
        best[line] = max(score, best.get(line, -math.inf))
