"""The articles that the build must respect, and the irregular stems that it hands on to longer words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from formalism.procedural import nodes
from formalism.procedural.reader import read_dictionary
from formalism.source import Source
from tools.dictionary.inference import infer
from tools.dictionary.paradigms import Article, Language
from tools.dictionary.sources import Sources

Families = dict[tuple[str, str], list[Article]]
"""The articles of each lemma and word class: one for each stem."""

# The first argument of a rule whose name ends so is the lemma that the article belongs to.
_OF_LEMMA = ".of"
# Too many words end by chance in one this short.
_SHORT_WORD = 3


def read_articles(paths: Iterable[Path]) -> Iterator[tuple[nodes.ArticleEntry, str]]:
    """Each article in the files, with the text of its body."""
    for path in paths:
        text = path.read_text(encoding="utf-8")
        lines = text.splitlines(keepends=True)
        for entry in read_dictionary(Source(str(path), text)):
            if isinstance(entry, nodes.ArticleEntry):
                start = entry.position
                written = "".join(lines[start.line - 1 :])[start.column - 1 :][: entry.width]
                yield entry, written.removesuffix(";").split(maxsplit=1)[1]


def read_families(paths: Iterable[Path], language: Language) -> Families:
    """A file's stems with no paradigm of their own belong to the class that most of its paradigms have."""
    families: Families = defaultdict(list)
    for path in paths:
        entries = list(read_articles([path]))
        named = [name for entry, _ in entries if (name := _word_class(entry, language))]
        usual = max(named, key=named.count, default="")
        for entry, body in entries:
            word_class = _word_class(entry, language) or usual
            article = Article(entry.key, entry.headword, body, word_class, _shares(entry, language))
            article.stem_of = _lemma(entry) if is_second_stem(article) else ""
            families[_lemma(entry), word_class].append(article)
    return dict(families)


def derived_families(families: Families, lemmas: Iterable[str], language: Language, sources: Sources) -> Families:
    """Families for the lemmas that end in an irregular word and are attested with one of its other stems.

    A stem is no evidence if a regular paradigm explains it.
    """
    by_headword = defaultdict(list)
    for (base, word_class), articles in families.items():
        if any(map(is_second_stem, articles)):
            for headword in {article.headword for article in articles if not is_second_stem(article)}:
                by_headword[headword].append((base, word_class))

    derived: Families = {}
    for lemma in lemmas:
        for cut in range(1, len(lemma) - 1):
            prefix = lemma[:cut]
            for base, word_class in by_headword.get(lemma[cut:], ()):
                name, articles = (prefix + base, word_class), families[base, word_class]
                own = sources.forms_of(lemma) | sources.forms_of(prefix + base)
                regular = {name[0]}.union(
                    *(article.shares for article in infer(lemma, language, sources) if article.word_class == word_class)
                )
                stems = {prefix + article.headword for article in articles if is_second_stem(article)} - regular
                # The table may give a stem to another lemma, most often to the participle.
                is_telling = len(stems) > 1 or (bool(stems) and len(base) > _SHORT_WORD)
                attested = not stems.isdisjoint(own) or (is_telling and stems <= sources.words)
                if attested and name not in families and name not in derived:
                    derived[name] = [_prefixed(article, prefix, base) for article in articles]
    return derived


def is_second_stem(article: Article) -> bool:
    """Whether the headword is an inflected form, and not a way to cite the lemma."""
    return article.body.partition("(")[0].endswith(_OF_LEMMA)


def _prefixed(article: Article, prefix: str, base: str) -> Article:
    body = article.body.replace(f"{_OF_LEMMA}('{base}", f"{_OF_LEMMA}('{prefix}{base}")
    shares = {prefix + form: share for form, share in article.shares.items()}
    stem_of = article.stem_of and prefix + article.stem_of
    return Article(prefix + article.key, prefix + article.headword, body, article.word_class, shares, stem_of=stem_of)


def _calls(entry: nodes.ArticleEntry) -> list[nodes.Call]:
    parts = [entry.body] if isinstance(entry.body, nodes.Call) else nodes.children(entry.body)
    return [part for part in parts if isinstance(part, nodes.Call)]


def _word_class(entry: nodes.ArticleEntry, language: Language) -> str:
    prefixes = (call.name.partition(".")[0] for call in _calls(entry))
    known = {*language.classes, language.name_paradigm.partition(".")[0]}
    return next((prefix for prefix in prefixes if prefix in known), "")


def _lemma(entry: nodes.ArticleEntry) -> str:
    for call in _calls(entry):
        if call.name.endswith(_OF_LEMMA) and isinstance(lemma := call.arguments[0], nodes.Atoms):
            return lemma.atoms[0]
    return entry.headword


def _shares(entry: nodes.ArticleEntry, language: Language) -> dict[str, float]:
    names = {call.name for call in _calls(entry)}
    for paradigm in language.paradigms:
        if paradigm.name in names and (article := paradigm.inflect(entry.headword)):
            return article.shares
    return {entry.headword: 1.0}
