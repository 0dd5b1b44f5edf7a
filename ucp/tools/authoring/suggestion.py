"""From the forms of a new word to its article: every candidate is tried in the real grammar."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from formalism.decoding import read_source
from formalism.diagnostics import InputError, UcpError
from formalism.procedural import nodes
from ucp.engine.procedures.checks import Checker
from ucp.ground.files import replacing
from ucp.ground.showing.sources import one_line
from ucp.textio.parser import Parser
from ucp.tools.authoring.analogy import Analogy
from ucp.tools.authoring.candidates import Drafts, Fits
from ucp.tools.authoring.irregular import as_one_article, with_listed_forms
from ucp.tools.authoring.patterns import ArticlePattern, written_in
from ucp.tools.authoring.stems import with_several_stems
from ucp.tools.authoring.table import summary
from ucp.tools.authoring.usage import sample_articles
from ucp.tools.authoring.word_edges import plain_form
from ucp.tools.editing.revision import is_installed
from ucp.tools.editing.saving import encoded_like_file

_LONGEST_TAIL = 3
_FORMS_SHOWN = 8
_UNIVERSAL_TAGS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()  # noqa: SIM905


class Suggestion(NamedTuple):
    article: str
    """One line, ready for a dictionary file."""
    score: float
    """The log-likelihood of the paradigm for such a headword, plus the mean score of the forms."""


def suggest(parser: Parser, forms: Sequence[str], upos: str | None = None) -> list[Suggestion]:
    """The articles under which every form has the first as its lemma, best first. `parser` is not changed."""
    forms = list(dict.fromkeys(plain_form(parser, form) for form in ([forms] if isinstance(forms, str) else forms)))
    if not forms:
        raise InputError("give the forms of a word, the base form first")
    scores = _scores(parser, forms, known_upos(upos))
    return sorted(map(Suggestion._make, scores.items()), key=lambda each: (-round(each.score, 9), each.article))


def forms_given(parser: Parser, articles: Sequence[str], lemmas: Sequence[str]) -> list[str]:
    """For each article with its lemma, some of the forms that it would give, on one line."""
    drafts = Drafts(parser, articles)
    found = (drafts.forms(line, plain_form(parser, lemma)) for line, lemma in zip(articles, lemmas, strict=True))
    return [summary(each, _FORMS_SHOWN) if each else "" for each in found]


def known_upos(upos: str | None) -> str | None:
    """A grammar may have tags of its own, so only the case of a universal one is mended."""
    return upos.upper() if upos and upos.upper() in _UNIVERSAL_TAGS else upos


def _scores(parser: Parser, forms: list[str], upos: str | None) -> dict[str, float]:
    """Each way is tried only if the ones before it have failed."""
    for written in written_in(parser.grammar):
        scores, fits = _single(parser, forms, Analogy(written).likelihoods(forms[0]), upos)
        if whole := _for_all(scores, fits, forms):
            return whole
    if whole := _for_all(*_single(parser, forms, _idle_paradigms(parser, forms[0]), upos), forms):
        return whole
    if lines := with_several_stems(parser, written, forms, upos):
        joined = as_one_article(parser, list(lines), forms[0])
        return {joined[line]: lines[line] for line in sorted(lines, key=lines.__getitem__)}
    return with_listed_forms(parser, forms, scores, fits)


def why_nothing_fits(parser: Parser, forms: Sequence[str], upos: str | None = None) -> str:
    """What to tell a user for whom `suggest` found nothing."""
    grammar = parser.grammar
    main = grammar.dictionaries[grammar.main_dictionary or ""]
    if grammar.reads_tokens and len(forms) > 1:
        return "this grammar reads whole words, so each form needs its own article: ask for one at a time"
    advice = f"Is the base form first? It must inflect like some word in the dictionary '{main.name}'."
    return f"no article gives {', '.join(forms)} the lemma {forms[0]}{f' as {upos}' * bool(upos)}. {advice}"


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
    shown = {
        node.name
        for each in sample_articles(parser.grammar)
        for node in nodes.walk(each)
        if isinstance(node, nodes.Call)
    }
    names = [name for name in rules if name not in checker.used | shown and not rules[name].parameters]
    tails = [headword[len(headword) - size :] for size in range(min(_LONGEST_TAIL + 1, len(headword)))]
    return {
        ArticlePattern(tail, name): 0.5 ** len(tail) for name in names for tail in tails if name != parser.grammar.start
    }


def _single(
    parser: Parser, forms: list[str], shares: dict[ArticlePattern, float], upos: str | None
) -> tuple[dict[str, float], Fits]:
    """The scores of the articles that analyse the base form, and which forms each analyses."""
    articles = {pattern.article(forms[0]): share for pattern, share in shares.items() if pattern.suits(forms[0])}
    fits = Drafts(parser, list(articles)).fits(forms, forms[0], upos)
    found = ((article, fit) for article, fit in fits.items() if forms[0] in fit)
    return {article: math.log(articles[article]) + sum(fit.values()) / len(fit) for article, fit in found}, fits


def _for_all(scores: dict[str, float], fits: Fits, forms: list[str]) -> dict[str, float]:
    return {article: score for article, score in scores.items() if len(fits[article]) == len(forms)}
