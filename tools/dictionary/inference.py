"""Works out which paradigms a lemma follows from the forms that the sources give it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from tools.dictionary.paradigms import Article, Language
from tools.dictionary.sources import Sources


def candidate_lemmas(language: Language, sources: Sources) -> list[str]:
    """The table's lemmas, and those spelling entries that it lacks and that are in use."""
    entries = (entry for entry in sources.spelled if entry not in sources.lemma_of and entry in sources.frequency)
    return sorted(lemma for lemma in {*sources.listed, *entries} if language.word.fullmatch(lemma))


def infer(lemma: str, language: Language, sources: Sources, taken: Iterable[Article] = ()) -> list[Article]:
    """The fewest articles that explain the lemma's forms, chosen greedily.

    A paradigm is possible if each of its required forms is a word, under whichever lemma. It is chosen only if one
    of them belongs to this lemma and is not yet explained. `taken` are the articles that the lemma already has.
    """
    own = sources.forms_of(lemma)
    unexplained = own - {lemma}
    closed_classes = set()
    for article in taken:
        unexplained -= article.shares.keys()
        closed_classes.add(article.word_class)

    possible = []
    for paradigm in language.paradigms:
        name = paradigm.word_class.name
        if paradigm.infer and name not in closed_classes and (lemma, name) not in language.left_out:
            candidate = paradigm.inflect(lemma)
            if candidate and all(form in sources.words for form in candidate.required):
                possible.append(candidate)

    def merit(article: Article) -> tuple[int, int]:
        new = sum(form in unexplained for form, share in article.shares.items() if share or form in article.required)
        return new, sum(form in sources.words for form, share in article.shares.items() if share)

    chosen: list[Article] = []
    while possible := [article for article in possible if not unexplained.isdisjoint(article.required)]:
        best = max(possible, key=merit)
        chosen.append(best)
        genitive = language.classes[best.word_class].genitive
        unexplained -= {form + ending for form in best.shares for ending in ("", genitive)}
    return chosen


def without_inflected_forms(articles: list[Article], others: list[Article]) -> list[Article]:
    """Leaves out a headword that is only part of another lemma's paradigm, as a plural is."""
    with_form = defaultdict(list)
    for article in (*articles, *others):
        for form in article.shares:
            with_form[form].append(article)
    return [
        article
        for article in articles
        if not any(
            other.word_class == article.word_class
            and other.headword != article.headword
            and _forms(article) < other.shares.keys()
            for other in with_form[article.headword]
        )
    ]


def _forms(article: Article) -> set[str]:
    return {form for form, share in article.shares.items() if share}
