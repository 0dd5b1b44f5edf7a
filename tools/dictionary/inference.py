"""Works out which paradigms a lemma follows from the forms that the sources give it."""

from __future__ import annotations

from collections.abc import Iterable

from tools.dictionary.paradigms import Article, Language
from tools.dictionary.sources import Sources

# So many unexplained forms call for a paradigm even when its required forms stand under other lemmas.
_ENOUGH_FORMS = 2
# A spelling entry with fewer forms is often an inflected form itself.
_FULL_ENTRY = 4
_SHORTEST_PART = 3


def candidate_lemmas(language: Language, sources: Sources) -> list[str]:
    """The table's lemmas, and the spelling entries that are in use or that the grammar could only guess at."""

    def is_compound(entry: str) -> bool:
        cuts = range(_SHORTEST_PART, len(entry) - _SHORTEST_PART + 1)
        return any(entry[:cut] in sources.first_parts and entry[cut:] in sources.lemma_of for cut in cuts)

    entries = (
        entry
        for entry, forms in sources.spelled.items()
        if not sources.frequency.keys().isdisjoint(forms) or (len(forms) >= _FULL_ENTRY and not is_compound(entry))
    )
    return sorted(lemma for lemma in {*sources.listed, *entries} if language.word.fullmatch(lemma))


def infer(lemma: str, language: Language, sources: Sources, taken: Iterable[Article] = ()) -> list[Article]:
    """The fewest articles that explain the lemma's forms, chosen greedily.

    A paradigm is possible if each of its required forms is a word, under whichever lemma. It is chosen only if it
    explains forms that belong to this lemma. `taken` are articles that the lemma has already; they settle their class.
    """
    own = sources.forms_of(lemma) | {lemma}
    unexplained = own - {lemma}
    # A form that the table gives to a homograph often leaves its genitive behind.
    own |= {form.removesuffix(language.genitive) for form in own}
    settled = {name for name in language.classes if (lemma, name) in language.left_out}
    if lemma in sources.lemma_of and lemma not in sources.listed:
        settled |= {name for name, word_class in language.classes.items() if not word_class.hides_in_table}
    for article in taken:
        unexplained -= article.shares.keys() | _genitives(article, language)
        settled.add(article.word_class)

    possible = []
    for paradigm in language.paradigms:
        if paradigm.infer and paradigm.word_class.name not in settled and (candidate := paradigm.inflect(lemma)):
            attested = sources.listed.get(lemma, ()) if paradigm.strict else sources.words
            if all(form in attested for form in candidate.required):
                possible.append(candidate)

    def merit(article: Article) -> tuple[int, float, bool, bool, int]:
        new = unexplained & (article.forms | (set(article.required) - _genitives(article, language)))
        tokens = sum(sources.frequency.get(form, 0.0) for form in sorted(new))
        return len(new), tokens, own.issuperset(article.required), article.is_full, -len(article.forms - sources.words)

    def is_called_for(article: Article) -> bool:
        # A second paradigm of one class is often made of a longer word's forms, so it needs all its evidence.
        if any(other.word_class == article.word_class for other in chosen) and not own.issuperset(article.required):
            return False
        return not unexplained.isdisjoint(article.required) or len(unexplained & article.forms) >= _ENOUGH_FORMS

    chosen = [article for article in possible if not article.required]
    possible = [article for article in possible if article.required]
    while possible := list(filter(is_called_for, possible)):
        chosen.append(max(possible, key=merit))
        unexplained -= chosen[-1].shares.keys() | _genitives(chosen[-1], language)
    return chosen


def _genitives(article: Article, language: Language) -> set[str]:
    return {form + language.genitive for form in article.forms}
