"""From the forms of a new word to its article: every candidate is tried in the real grammar."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from formalism.decoding import read_source
from formalism.diagnostics import InputError, UcpError
from ucp.engine.procedures.checks import Checker
from ucp.ground.files import replacing
from ucp.ground.showing.sources import one_line
from ucp.textio.parser import Parser
from ucp.tools.authoring.analogy import likelihoods
from ucp.tools.authoring.candidates import try_articles
from ucp.tools.authoring.patterns import ArticlePattern, Written
from ucp.tools.authoring.stems import with_several_stems
from ucp.tools.authoring.word_edges import plain_form
from ucp.tools.editing.revision import is_installed
from ucp.tools.editing.saving import encoded_like_file

_LONGEST_TAIL = 3


class Suggestion(NamedTuple):
    article: str
    """One line, ready for a dictionary file. A word with several stems has an article for each on it."""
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
    forms, written = list(dict.fromkeys(forms)), Written(grammar, grammar.dictionaries[grammar.main_dictionary])
    scores = (
        _single(parser, forms, likelihoods(written, forms[0]))
        or _single(parser, forms, _idle_paradigms(parser, forms[0]))
        or with_several_stems(parser, written, forms)
    )
    return sorted(map(Suggestion._make, scores.items()), key=lambda each: (-round(each.score, 9), each.article))


def why_nothing_fits(parser: Parser, forms: Sequence[str]) -> str:
    """What to tell a user for whom `suggest` found nothing."""
    grammar = parser.grammar
    main = grammar.dictionaries[grammar.main_dictionary or ""]
    if grammar.reads_tokens and len(forms) > 1:
        return "this grammar reads whole words, so each form needs its own article: ask for one at a time"
    advice = f"Is the base form first? It must inflect like some word in the dictionary '{main.name}'."
    return f"no article gives {', '.join(forms)} the lemma {forms[0]}. {advice}"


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


def _idle_paradigms(parser: Parser, headword: str) -> dict[ArticlePattern, float]:
    """The rules that nothing calls yet: a new paradigm has no articles to learn from."""
    checker, rules = Checker(parser.grammar), parser.grammar.rules
    checker.run()
    names = [name for name in rules if name not in checker.used and not rules[name].parameters]
    tails = [headword[len(headword) - size :] for size in range(min(_LONGEST_TAIL + 1, len(headword)))]
    return {
        ArticlePattern(tail, name): 0.5 ** len(tail) for name in names for tail in tails if name != parser.grammar.start
    }


def _single(parser: Parser, forms: list[str], shares: dict[ArticlePattern, float]) -> dict[str, float]:
    """The articles that analyse all the forms alone, with their scores."""
    articles = {pattern.article(forms[0]): share for pattern, share in shares.items() if pattern.suits(forms[0])}
    return {
        article: math.log(articles[article]) + sum(fit.values()) / len(forms)
        for article, fit in try_articles(parser, list(articles), forms).items()
        if len(fit) == len(forms)
    }
