"""Finds the articles that are no words: accidents of the sources, made of other words' forms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from tools.dictionary.homographs import Estimate
from tools.dictionary.paradigms import Article, Language
from tools.dictionary.sources import Sources

# So many wrong readings for each use of a form of its own are too high a price for a word that may not exist.
_HOPELESS_ODDS = 1_000.0
# Per million words: what a form counts for that the frequency list lacks.
_UNSEEN = 0.01
# How many times too high the estimate of an article may be, when nearly all its forms are shared.
_DOUBT = 5.0
# The inflected forms of a word in real use are at least this frequent beside its headword.
_OFTEN_INFLECTED = 0.25


def inflected_forms(articles: Sequence[Article], others: Sequence[Article], language: Language) -> set[Article]:
    """The articles of defective paradigms that are only a part of a fuller one, as a plural is: "fladdermöss"."""
    defective = {paradigm.name for paradigm in language.paradigms if paradigm.defective}
    with_form = defaultdict(list)
    for article in (*articles, *others):
        for form in article.forms:
            with_form[form].append(article)

    def is_part_of(article: Article, other: Article) -> bool:
        related = other.word_class in (article.word_class, language.classes[article.word_class].yields_to)
        # An irregular stem's article has only some of its word's forms.
        return related and (article.forms <= other.forms if other.stem_of else article.forms < other.forms)

    return {
        article
        for article in articles
        if article.body in defective and any(is_part_of(article, other) for other in with_form[article.headword])
    }


def strays(
    articles: Sequence[Article], others: Sequence[Article], language: Language, sources: Sources
) -> set[Article]:
    """The nouns that were inferred from stray forms of a homograph, such as a verb's old plural imperative.

    Both sources give every noun's forms with their genitives, and these have none.
    """
    classes = defaultdict(set)
    for article in (*articles, *others):
        classes[article.headword].add(article.word_class)
    for lemma, word_class in language.left_out:
        classes[lemma].add(word_class)

    def lacks_genitives(article: Article) -> bool:
        own = sources.forms_of(article.headword)
        return all(form + language.genitive not in own for form in article.shares.keys() - {article.headword})

    return {
        article
        for article in articles
        if language.classes[article.word_class].has_genitives
        and len(classes[article.headword]) > 1
        and len(article.forms) > 1
        and lacks_genitives(article)
    }


def unproven(articles: Sequence[Article], sources: Sources) -> set[Article]:
    """The articles that only the shape of a lemma called for, where another class accounts for its use.

    So "rättsväsende" is no adjective, though it ends like a participle.
    """
    inflected: dict[str, float] = defaultdict(float)
    for article in (article for article in articles if article.required):
        forms = sorted(article.forms - {article.headword})
        inflected[article.headword] += sum(sources.frequency.get(form, 0.0) for form in forms)
    return {
        article
        for article in articles
        if not article.required
        and inflected[article.headword] > _OFTEN_INFLECTED * sources.frequency.get(article.headword, 0.0)
    }


def ghosts(articles: Sequence[Article], estimate: Estimate, language: Language, sources: Sources) -> set[Article]:
    """The articles that give frequent words a reading, are hardly ever met themselves, and have only one source.

    An article is known by the forms that no other has. So a second paradigm can be a ghost of a word that is none.
    """

    def tokens(forms: set[str]) -> float:
        return sum(sources.frequency.get(form, 0.0) for form in sorted(forms))

    def is_ghost(article: Article) -> bool:
        rivals = {form: {rival.word for rival in estimate.rivals(article, form)} for form in article.forms}
        own = {form for form, words in rivals.items() if not words}
        wrong = tokens({form for form, words in rivals.items() if words and article.word not in words})
        if wrong < _HOPELESS_ODDS * max(tokens(own), estimate.weight(article) / _DOUBT, _UNSEEN):
            return False
        return own.isdisjoint(
            sources.listed.get(article.headword, set()) & sources.spelled.get(article.headword, set())
        )

    return {article for article in articles if article.word not in language.kept and is_ghost(article)}
