"""The forms of a lemma, by the articles and rules that parse them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from ucp.engine.chart.edges import Edge
from ucp.engine.dictionary.dictionary import Article
from ucp.ground.features import shown_features
from ucp.ground.results import UNKNOWN, Reading
from ucp.textio.parser import Parser
from ucp.tools.authoring.entry import lookup
from ucp.tools.authoring.generation import Generator
from ucp.tools.authoring.lexemes import articles_about, articles_at
from ucp.tools.authoring.presentation import read_presentation
from ucp.tools.authoring.word_edges import plain_form


class Form(NamedTuple):
    """One reading of one form."""

    form: str
    lemma: str
    upos: str
    feats: Mapping[str, str]


def forms(parser: Parser, lemma: str, unusual: bool = False) -> list[Form]:
    """Every form that has this lemma, in the order of a paradigm. None if the grammar could only guess at it.

    Those that the grammar calls unusual are listed only on request.
    """
    inflector = Inflector(parser, unusual)
    return inflector.in_order(inflector.forms(plain_form(parser, lemma)))


def why_no_forms(parser: Parser, lemma: str) -> str:
    """What to tell a user for whom `forms` found nothing."""
    entry = lookup(parser, lemma)
    if articles_about(parser.grammar, entry.form) and entry.standing in ("guessed", "unknown"):
        return f"the article for '{entry.form}' gives no form; 'ucp check' says why"
    others = dict.fromkeys(each.lemma for each in entry.readings if entry.standing_of(each) != "guessed")
    others.pop(entry.form, None)
    advice = f"It is a form of {', '.join(others)}." if others else "'ucp suggest' finds one from its forms."
    return f"no article has the lemma '{entry.form}'. {advice}"


class Inflector:
    def __init__(self, parser: Parser, unusual: bool = False) -> None:
        self.parser = parser
        self._presentation = read_presentation(parser.grammar)
        self.generator = Generator(parser, None if unusual else self._presentation.unusual)
        words = parser.manifest.section("words")
        self._feats = shown_features(words) if words else None
        self._endings = words.texts("endings") if words else []

    def forms(self, lemma: str) -> list[Form]:
        found = self.given_by(self.articles_for(lemma), lemma)
        if not found and " " in lemma:
            return self._of_several_words(lemma)
        return found or self._of_compound(lemma)

    def in_order(self, found: Sequence[Form]) -> list[Form]:
        """In the grammar's own order, as far as it gives one. A form that lacks a feature comes first."""
        ordered, order = in_order(found), self._presentation.order
        classes = list(dict.fromkeys(each.upos for each in ordered))

        def rank(each: Form) -> list[int]:
            values = ((["", *known], each.feats.get(name, "")) for name, known in order.items())
            return [classes.index(each.upos), *(known.index(v) if v in known else len(known) for known, v in values)]

        return sorted(ordered, key=rank)

    def articles_for(self, lemma: str) -> list[Article]:
        """A participle that is its own lemma, or a verb with a prefix, is made of the articles of other words."""
        grammar, entry = self.parser.grammar, lookup(self.parser, lemma)
        articles = articles_about(grammar, lemma)
        for reading in entry.readings:
            if reading.lemma == lemma and entry.standing_of(reading) == "known":
                for piece in self._pieces(reading):
                    if piece not in articles:
                        articles += [piece, *articles_about(grammar, piece.lemma)]
        return list(dict.fromkeys(articles))

    def given_by(self, articles: Sequence[Article], lemma: str, in_full: bool = True) -> list[Form]:
        """The forms of the lemma that need no other words' articles."""
        if self._endings and articles:
            # A word that is a suffix too would follow itself without end.
            articles = [each for each in articles if each.dictionary == self.parser.grammar.main_dictionary] or articles
            spellings = (stem + end for stem in sorted(self.generator.stems(articles)) for end in ("", *self._endings))
            return distinct(each for form in spellings for each in self._read(form) if each.lemma == lemma)
        words = self.generator.words(articles, in_full) if articles else ()
        found = (self.form_of(form, edge, lemma) for form, edge in words if not _is_mark(form, edge, lemma))
        return distinct(each for each in found if each.lemma == lemma)

    def gives(self, article: Article, form: Form) -> bool:
        if self._endings:
            return form in self._read(form.form)
        edges = self.generator.word_edges(form.form, [article])
        return any(self.form_of(form.form, edge, form.lemma) == form for edge in edges)

    def _read(self, form: str) -> list[Form]:
        return [
            Form(form, each.lemma, each.upos, each.feats) for each in self.parser.reader.readings(form) if each.morphs
        ]

    def form_of(self, form: str, edge: Edge, lemma: str) -> Form:
        """`lemma` stands in where the edge has none. Without a `[words]` table, every attribute is a feature."""
        features = edge.structure.features()
        lemmas, upos = features.pop("lemma", {lemma}), min(features.pop("upos", {UNKNOWN}))
        names = {name: name for name in features} if self._feats is None else self._feats
        feats = {name: ",".join(sorted(features[key])) for key, name in names.items() if key in features}
        return Form(form, lemma if lemma in lemmas else min(lemmas), upos, feats)

    def _of_several_words(self, lemma: str) -> list[Form]:
        """An article of several words is found at the first, which alone is inflected."""
        first, _, rest = lemma.partition(" ")
        if all(article.headword != lemma for article in articles_about(self.parser.grammar, first)):
            return []
        origins = ((each, lookup(self.parser, each.form).readings) for each in self.forms(first))
        return [
            each._replace(form=f"{each.form} {rest}", lemma=lemma)
            for each, readings in origins
            if any(is_reading(each, one) and lemma in (origin.name for origin in one.origins) for one in readings)
        ]

    def _pieces(self, reading: Reading) -> list[Article]:
        return [each for origin in reading.origins for each in articles_at(self.generator.dictionaries, *origin)]

    def _of_compound(self, lemma: str) -> list[Form]:
        """An unlisted compound has the forms of its last part, as far as they parse."""
        entry = lookup(self.parser, lemma)
        readings = [each for each in entry.readings if each.lemma == lemma and entry.standing_of(each) == "composed"]
        parts = (article.lemma for reading in readings for article in self._pieces(reading))
        found: list[Form] = []
        for last in dict.fromkeys(part for part in parts if lemma.endswith(part.lower()) or lemma.endswith(part)):
            for each in self.forms(last) if last != lemma else ():
                ending = each.form if lemma.endswith(last) else each.form.lower()
                longer = each._replace(form=lemma[: -len(last)] + ending, lemma=lemma)
                found += [longer] * any(is_reading(longer, one) for one in lookup(self.parser, longer.form).readings)
        return distinct(found)


def is_reading(form: Form, reading: Reading) -> bool:
    return (form.lemma, form.upos, form.feats) == (reading.lemma, reading.upos, reading.feats)


def distinct(found: Iterable[Form]) -> list[Form]:
    return list({(each.form, each.upos, *each.feats.items()): each for each in found}.values())


def in_order(found: Sequence[Form]) -> list[Form]:
    """Of two values, the one with the shorter forms comes first: singular before plural, active before passive."""
    lengths: dict[tuple[str, str, str], list[int]] = {}
    for each in found:
        for name, value in (("", ""), *each.feats.items()):
            lengths.setdefault((each.upos, name, value), []).append(len(each.form))
    mean = {key: fmean(values) for key, values in lengths.items()}
    spread: dict[tuple[str, str], list[int]] = {}
    for (upos, name, _), values in lengths.items():
        spread.setdefault((upos, name), []).append(len(values))
    # The feature that most forms have, and that parts them in the fewest groups, is sorted by first.
    order = sorted(spread, key=lambda key: (-sum(spread[key]), len(spread[key]), key[1]))

    cited = {each.upos for each in found if each.form == each.lemma}

    def rank(each: Form) -> tuple[object, ...]:
        values = [(name, each.feats.get(name, "")) for upos, name in order if upos == each.upos]
        ranks = [(mean.get((each.upos, name, value), 0), value) for name, value in values if name]
        return each.upos not in cited, -len(lengths[each.upos, "", ""]), each.upos, ranks, len(each.form), each.form

    return sorted(found, key=rank)


def _is_mark(form: str, edge: Edge, lemma: str) -> bool:
    """A mark that one of the forms is spelled with is a token too, and has no lemma to tell it by."""
    return form != lemma and not edge.structure.atoms("lemma") and not any(map(str.isalnum, form))
