"""What a grammar says about one word."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Literal

from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.watching.sources import ChartSources
from ucp.ground.results import Origin, Reading
from ucp.ground.showing.page import Cell, Page, counted
from ucp.stages.text.provenance import provenance_of
from ucp.stages.text.readings import make_reading
from ucp.textio.parser import Parser
from ucp.tools.authoring.lexemes import is_spelled
from ucp.tools.authoring.word_edges import plain_form, word_edges

Standing = Literal["known", "composed", "guessed", "unknown"]
_STANDINGS: tuple[Standing, ...] = ("known", "composed", "guessed", "unknown")
_REMARKS = {"known": "", "composed": "not listed, but composed of known parts", "guessed": "guessed"}
_SEVERAL_TOKENS = "several tokens; this is the reading of the longest"
_ADDED_TO_ALL = ("form", "shape")


@dataclass(frozen=True)
class Entry:
    """A word's readings, best first. Printing it gives what `ucp lookup` shows."""

    form: str
    readings: list[Reading]
    sources: ChartSources = field(repr=False, compare=False)
    cut: tuple[str, ...] = ()
    """If it has no reading, the several tokens that a text would have in its place."""

    @property
    def standing(self) -> Standing:
        """That of its best-founded reading."""
        return min(map(self.standing_of, self.readings), key=_STANDINGS.index, default="unknown")

    def standing_of(self, reading: Reading) -> Standing:
        """A word that is not listed is composed if articles account for its stem, and guessed if not."""
        grammar = self.sources.grammar
        main = grammar.dictionaries.get(grammar.main_dictionary or "")
        files = {file.source.name for file in main.files} if main else set()
        listed = [morph.article for morph in reading.morphs if morph.article]
        guessers = {f"{name}:otherwise" for name, each in grammar.dictionaries.items() if is_spelled(each)}
        fell_back = any(origin.name in guessers for origin in reading.origins)
        if "guessed" in reading.features:
            return "guessed"
        if not reading.morphs:  # no word spans the form, which takes after its longest word
            return "guessed"
        stem = reading.morphs[0]
        fell_back |= (
            "cut" in grammar.manifest and stem.article is None and reading.upos != "NUM" and stem.text.isalpha()
        )
        if stem.article is None and any(map(str.isalpha, stem.text)) and (fell_back or (listed and _falls_back(main))):
            return "guessed"
        has_later_stem = any(each.position.file in files and each.name != reading.lemma for each in listed[1:])
        return "composed" if fell_back or (has_later_stem and _falls_back(main)) else "known"

    def articles(self, reading: Reading) -> list[Origin]:
        """The articles behind a reading: those of its morphs, then those that were consulted."""
        rules = self.sources.grammar.rules
        started = {Origin(each.name, rules[each.name].position) for each in reading.origins if each.name in rules}
        return [origin for origin in reading.origins if origin not in started and not _is_fallback(origin)]

    def show(self, page: Page, suggest: str = "'ucp suggest'") -> None:
        """`suggest` is the command to recommend for a word that is not listed."""
        page.gap()
        page.line((self.form, "bold"), ": ", counted(len(self.readings), "reading") if self.readings else "unknown")
        for number, reading in enumerate(self.readings, 1):
            self._show_reading(page, f"{number:>3}  ", reading)
        if self.cut:
            page.wrap("     ", f"In a text it is cut as {' | '.join(self.cut)}.")
        if not self.readings:
            self._show_articles(page, self._unused_articles(), "No reading comes of this article:")
        is_one_token = all(reading.morphs for reading in self.readings)
        if self.standing in ("guessed", "unknown") and is_one_token and self.sources.grammar.main_dictionary:
            page.line((f"     {suggest} finds an article for a new word from its forms.", "dim"))

    def __str__(self) -> str:
        self.show(page := Page())
        return str(page)

    def _show_reading(self, page: Page, number: str, reading: Reading) -> None:
        indent = " " * len(number)
        hidden = {*_ADDED_TO_ALL, "lemma", "upos", *map(str.lower, reading.feats)}
        others = [f"{name}={','.join(sorted(atoms))}" for name, atoms in reading.features.items() if name not in hidden]
        feats = [f"{name}={value}" for name, value in reading.feats.items()]
        tag = "" if reading.upos == "X" else f"{reading.upos}  "
        page.wrap(number, (reading.lemma, "bold"), "  ", tag, " ".join(feats or others))
        if feats and others:
            page.wrap(indent, (" ".join(others), "dim"))
        remark = _REMARKS[self.standing_of(reading)] if reading.morphs else _SEVERAL_TOKENS
        morphs = " + ".join(morph.text for morph in reading.morphs if morph.text) or self.form
        if remark or morphs != self.form:
            page.line(indent, morphs, "  ", (remark and f"({remark})", "yellow"))
        self._show_articles(page, self.articles(reading) or list(reading.origins))

    def _show_articles(self, page: Page, origins: list[Origin], heading: str = "") -> None:
        if origins and heading:
            page.line("     ", heading)
        for origin in origins:
            place: Cell = (self.sources.place(origin.position), "dim")
            page.clipped_line("     ", place, "  ", self.sources.statement(origin.position))

    def _unused_articles(self) -> list[Origin]:
        keys = [self.form[:length] for length in range(len(self.form), 0, -1)]
        found = (each for book in self.sources.grammar.dictionaries.values() for k in keys for each in book.articles(k))
        return list(dict.fromkeys(article.origin for article in found if article.headword == self.form))


def lookup(parser: Parser, word: str) -> Entry:
    """The readings of a word out of context, with their morphs and articles."""
    form = plain_form(parser, word)
    readings = parser.reader.readings(form) if "words" in parser.manifest else _chart_readings(parser, form)
    readings = [reading for reading in readings if reading.origins and not _only_holds_place(reading)]
    tokens = parser.reader.line(form).segments or [] if not readings and "cut" in parser.manifest else []
    return Entry(form, readings, ChartSources(parser.grammar), tuple(each.form for each in tokens if len(tokens) > 1))


def _only_holds_place(reading: Reading) -> bool:
    """A guess with no tag."""
    return reading.upos == "X" and "guessed" in reading.features and all(map(_is_fallback, reading.origins))


def _falls_back(dictionary: Dictionary | None) -> bool:
    return bool(dictionary and dictionary.otherwise)


def _is_fallback(origin: Origin) -> bool:
    return origin.name.endswith(":otherwise")


def _chart_readings(parser: Parser, form: str) -> list[Reading]:
    if parser.grammar.reads_tokens:
        tokens = list(re.finditer(r"\S+", form))
        starts, ends = [*(t.start() for t in tokens), len(form)], [0, *(t.end() for t in tokens), len(form)]
    else:
        starts = ends = [*range(len(form) + 1), len(form)]
    found = [(provenance_of(edge, parser.grammar, form, starts, ends), edge) for edge in word_edges(parser, form)]
    found.sort(key=lambda pair: (pair[0].rank, str(pair[1].structure)))
    return [
        make_reading(form, edge.structure.features(), {}, behind.score, behind.morphs, behind.origins)
        for behind, edge in found
    ]
