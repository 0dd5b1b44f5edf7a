"""What there is to say about the name under the cursor."""

from __future__ import annotations

import re
import textwrap
from typing import NamedTuple

from formalism.diagnostics import UcpError
from formalism.outlines.outliner import ARTICLE, Name
from ucp.ground.showing.page import Page
from ucp.ground.showing.sources import Sources
from ucp.textio.parser import Parser
from ucp.tools.assistance.draft import Draft, File
from ucp.tools.assistance.loading import Loader
from ucp.tools.assistance.names import Occurrence, definitions
from ucp.tools.authoring.inflection import Form, Inflector, forms, in_order
from ucp.tools.authoring.lexemes import articles_about, lemmas_named_by, word_dictionaries
from ucp.tools.authoring.table import show_forms

_MOST_LINES = 20
_MOST_ARTICLES = 8
_EXAMPLE = re.compile(r"#[-+>]\s")


class Passage(NamedTuple):
    text: str
    language: str | None = None
    """None for prose; otherwise its lines are to be kept, and "" is for those in no notation."""


def hover(draft: Draft, file: File, name: Name, loader: Loader) -> list[Passage]:
    """For an article, its forms and its namesakes; for any other name, its comment, examples and definition."""
    found = definitions(draft, file, name)
    if name.kind == ARTICLE or (found and found[0].name.kind == ARTICLE):
        others = [each for each in found if (each.source.name, each.name) != (str(file.path), name)]
        forms = _forms(draft, Occurrence(name, draft.source(file.path)), loader) if name.extent else []
        return forms + _articles(draft, others)
    if name.extent:
        found = [Occurrence(name, draft.source(file.path))]
    if not found:
        about = file.outliner.built_in.get(name.text.lower())
        return [Passage(about, "")] if about else []
    home = draft.files.get(found[0].definition.path)
    passages = described(found[0], home.outliner.language if home else "toml")
    return [*passages, Passage(f"{found[0].name.kind} at {_place(draft, found[0])}")]


def described(occurrence: Occurrence, language: str = "") -> list[Passage]:
    """The comment above a definition, and then its examples and its text."""
    definition = occurrence.definition
    above = [line.strip() for line in definition.source.text[definition.comment_start : definition.start].splitlines()]
    examples = [line for line in above if _EXAMPLE.match(line)]
    comment = "\n".join(line[1:].removeprefix(" ") for line in above if line and line not in examples)
    lines = textwrap.dedent(" " * (definition.position.column - 1) + definition.text).split("\n")
    code = [*examples, *lines[:_MOST_LINES], *["…"] * (len(lines) > _MOST_LINES)]
    return [*[Passage(comment)] * bool(comment), Passage("\n".join(code), language)]


def _articles(draft: Draft, articles: list[Occurrence]) -> list[Passage]:
    lines = [f"{each.definition.text}    # {_place(draft, each)}" for each in articles[:_MOST_ARTICLES]]
    return [Passage("\n".join(lines), "ucp-dict")] * bool(lines)


def _forms(draft: Draft, article: Occurrence, loader: Loader) -> list[Passage]:
    try:
        parser = loader.parser(draft)
        found = _forms_of(parser, article)
    except UcpError:
        return [Passage("Its forms are shown once the grammar has no faults.")]
    if not found:
        return [Passage("This article gives no form.")] * (found is not None)
    show_forms(page := Page(), found)
    return [Passage(str(page), "")]


def _forms_of(parser: Parser, article: Occurrence) -> list[Form] | None:
    """Its own forms, not its homographs'. An article that only adds to a word, or is a stem of one, has that word's.

    None, if its dictionary holds no words.
    """
    grammar, headword, file = parser.grammar, article.name.text, article.source.name
    if all(each.source.name != file for dictionary in word_dictionaries(grammar) for each in dictionary.files):
        return None
    about, position = articles_about(grammar, headword), article.definition.position
    here = [each for each in about if each.position == position]
    stems = [each for each in about if each.lemma != headword]
    inflector = Inflector(parser)
    if own := inflector.given_by(here, headword):
        classes, every = {each.upos for each in own}, inflector.given_by(here + stems, headword) if stems else own
        return in_order([each for each in every if each.upos in classes])
    given = (inflector.form_of(*word, headword).lemma for word in (inflector.generator.words(here) if here else ()))
    named = {lemma for each in here for lemma in lemmas_named_by(each, grammar)}
    return forms(parser, next((lemma for lemma in given if lemma in named), headword))


def _place(draft: Draft, occurrence: Occurrence) -> str:
    position = occurrence.source.position(occurrence.name.start)
    return Sources(draft.manifest).place(position) if draft.manifest else str(position)
