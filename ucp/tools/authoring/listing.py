"""The forms of a whole dictionary.

Most words inflect like one that has been met: they have the same article, and the same last letters. Such a word takes
that model's forms with its own beginning, once the longest of them has been parsed to see that it does.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ucp.engine.dictionary.dictionary import Article
from ucp.engine.watching.sources import ChartSources
from ucp.textio.parser import Parser
from ucp.tools.authoring.inflection import Form, Inflector, distinct
from ucp.tools.authoring.lexemes import is_spelled, lemmas_named_by
from ucp.tools.authoring.patterns import general_body

_SHARED_LETTERS = 3


def all_forms(parser: Parser, lemmas: Collection[str] | None = None) -> Iterator[Form]:
    """The forms of every headword, or of the given ones, in alphabetical order of their lemmas."""
    inflector, analogy = Inflector(parser), _Analogy(parser)
    own: dict[str, list[Article]] = defaultdict(list)
    stems: dict[str, list[Article]] = defaultdict(list)
    named: dict[str, list[str]] = {}
    seen: set[object] = set()
    for dictionary in inflector.generator.dictionaries:
        files = [file for file in dictionary.files if file.source.name not in seen]
        seen.update(file.source.name for file in files)
        for article in (
            each for key in sorted({key for f in files for key in f.keys}) for each in dictionary.read(key)
        ):
            if (article.key, article.position) not in seen:
                seen.add((article.key, article.position))
                own[article.lemma].append(article)
                if article.wording not in named:
                    named[article.wording] = list(lemmas_named_by(article, parser.grammar))
                for lemma in named[article.wording]:
                    stems[lemma].append(article)
    for lemma in sorted(own if lemmas is None else own.keys() & lemmas):
        articles = own[lemma] + stems.get(lemma, [])
        if not all(is_spelled(parser.grammar.dictionaries[each.dictionary]) for each in articles):
            yield from inflector.in_order(
                inflector.forms(lemma)
            )  # it is found by a lemma that may be made of several pieces
        elif lemma in stems or any(article.stem for article in articles):
            yield from inflector.in_order(inflector.given_by(articles, lemma))
        else:
            yield from distinct(each for article in articles for each in analogy.forms(inflector, article))


class _Model(NamedTuple):
    endings: list[Form]
    """Each form less the model's beginning."""
    probe: Form


class _Analogy:
    def __init__(self, parser: Parser) -> None:
        self._grammar = parser.grammar
        self._sources = ChartSources(parser.grammar)
        self._bodies: dict[str, str] = {}
        self._models: dict[tuple[object, ...], list[_Model]] = defaultdict(list)

    def forms(self, inflector: Inflector, article: Article) -> list[Form]:
        lemma, beginning = article.lemma, article.key[:-_SHARED_LETTERS]
        if not beginning or article.is_own:
            return inflector.in_order(inflector.given_by([article], lemma))
        models = self._models[self._body(article), article.dictionary, lemma[len(beginning) :], lemma[0].isupper()]
        for endings, probe in models:
            probe = probe._replace(form=beginning + probe.form, lemma=lemma)
            if inflector.gives(article, probe):
                return [Form(beginning + each.form, lemma, each.upos, each.feats) for each in endings]
        found = inflector.in_order(inflector.given_by([article], lemma))
        if found and all(each.form.startswith(beginning) for each in found):
            endings = [each._replace(form=each.form[len(beginning) :]) for each in found]
            models.append(_Model(endings, max(endings, key=lambda each: len(each.form))))
        return found

    def _body(self, article: Article) -> str:
        if article.wording not in self._bodies:
            spelling = self._sources.spelling(article.body)
            dictionary = self._grammar.dictionaries[article.dictionary]
            self._bodies[article.wording] = general_body(spelling, self._grammar, dictionary)
        return self._bodies[article.wording]
