"""From the forms of a new word to its article: every candidate is tried in the real grammar."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from formalism.decoding import as_source, read_source
from formalism.diagnostics import InputError, UcpError
from formalism.procedural.spelling import spell_key
from ucp.chart.edges import Edge, Link, parts
from ucp.dictionary.dictionary import Dictionary
from ucp.dictionary.index import read_index
from ucp.files import replacing
from ucp.pipeline import Parser
from ucp.procedures.checks import Checker
from ucp.workbench.authoring.analogy import Pattern, likelihoods
from ucp.workbench.authoring.word_edges import plain_form, word_edges
from ucp.workbench.editing.draft import is_installed
from ucp.workbench.editing.saving import encoded_like_file
from ucp.workbench.sources import one_line

_DRAFT = "<candidates>"
_LONGEST_TAIL = 3
_NO_CANDIDATE = 0
"""Stands in place of a candidate's line, for a derivation that uses none."""


class Suggestion(NamedTuple):
    article: str
    """One line, ready for a dictionary file."""
    score: float
    """The log-likelihood of the paradigm for such a headword, plus the mean score of the forms."""


def suggest(parser: Parser, forms: Sequence[str]) -> list[Suggestion]:
    """The articles under which every form has the first as its lemma, best first. `parser` is not changed."""
    forms = [plain_form(parser, form) for form in ([forms] if isinstance(forms, str) else forms)]
    if not forms:
        raise InputError("give the forms of a word, the base form first")
    grammar = parser.grammar
    if grammar.main_dictionary is None:
        raise UcpError("this grammar has no dictionary to suggest articles for")
    in_use = likelihoods(grammar, grammar.dictionaries[grammar.main_dictionary], forms[0])
    return _fitting(parser, forms, in_use) or _fitting(parser, forms, _idle_paradigms(parser, forms[0]))


def add_article(path: str | Path, article: str) -> bool:
    """Append an article to a dictionary file, which is made if need be. False if it was there already."""
    path = Path(path)
    if is_installed(path):
        raise UcpError(f"{path} is installed or read-only: add to a file of your own, and give it as --dictionary")
    if not path.parent.is_dir():
        raise UcpError(f"{path}: there is no folder {path.parent}")
    text = read_source(path).text if path.exists() else ""
    if article in map(one_line, text.split("\n")):
        return False
    data = encoded_like_file(path, text + "\n" * (text[-1:] not in "\n") + article + "\n")
    with replacing(path) as stream:
        stream.write(data)
    return True


def _idle_paradigms(parser: Parser, headword: str) -> dict[Pattern, float]:
    """The rules that nothing calls yet: a new paradigm has no articles to learn from."""
    checker, rules = Checker(parser.grammar), parser.grammar.rules
    checker.run()
    names = [name for name in rules if name not in checker.used and not rules[name].parameters]
    tails = [headword[len(headword) - size :] for size in range(min(_LONGEST_TAIL + 1, len(headword)))]
    return {Pattern(tail, name): 0.5 ** len(tail) for name in names for tail in tails if name != parser.grammar.start}


def _fitting(parser: Parser, forms: list[str], shares: dict[Pattern, float]) -> list[Suggestion]:
    headword = forms[0]
    is_plain = spell_key(headword) == headword  # a quoted key cannot be split
    patterns = [pattern for pattern in shares if is_plain or not pattern.tail]
    if not patterns:
        return []
    articles = [f"{spell_key(headword.removesuffix(tail))}{tail and '|'}{tail} {body};" for tail, body in patterns]
    trial = _with_candidates(parser, articles)
    fits = [_candidate_scores(_with_lemma(word_edges(trial, form), headword)) for form in dict.fromkeys(forms)]
    found = [
        Suggestion(article, math.log(shares[pattern]) + sum(fit[line] for fit in fits) / len(fits))
        for line, (article, pattern) in enumerate(zip(articles, patterns, strict=True), 1)
        if all(line in fit for fit in fits)
    ]
    return sorted(found, key=lambda suggestion: (-round(suggestion.score, 9), suggestion.article))


def _with_candidates(parser: Parser, articles: list[str]) -> Parser:
    """A parser whose main dictionary also has the candidates, one a line, and where nothing is guessed."""
    trial = Parser(parser.manifest, parser.settings)
    grammar = trial.grammar
    assert grammar.main_dictionary is not None
    source = grammar.rules.sources[_DRAFT] = as_source(_DRAFT, "\n".join(articles))
    grammar.dictionaries[grammar.main_dictionary].include(
        Dictionary(grammar.main_dictionary, [], [read_index(source, [])], grammar.rules, [])
    )
    for dictionary in grammar.dictionaries.values():
        dictionary.otherwise.clear()
    return trial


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
