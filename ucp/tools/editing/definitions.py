"""Finding the text of a rule, an article or a link: in a grammar, and in what the user typed."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from formalism.diagnostics import UcpError, did_you_mean
from formalism.procedural import nodes
from formalism.source import Source
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.procedures.checks import Checker
from ucp.engine.procedures.declarations import declared
from ucp.ground.notation import Definition, Notation, Place
from ucp.ground.results import Origin
from ucp.textio.parser import Parser

RULES, FILTER, PHRASES = Place("", "rules"), Place("", "filter"), Place("phrases", "rules")


def notations_of(parser: Parser) -> dict[Place, Notation]:
    """Those of the later stages. Chart rules and articles are the engine's."""
    return {stage.notation.place: stage.notation for stage in parser.pipeline if stage.notation}


def places_of(parser: Parser) -> list[Place]:
    """Where a grammar keeps definitions, in the order in which a name is looked for."""
    manifest, main = parser.manifest, parser.grammar.main_dictionary
    table = manifest.section("dictionaries")
    dictionaries = sorted(table.names() if table else [], key=lambda name: name.lower() != main)
    return [
        RULES,
        *[PHRASES] * ("phrases" in manifest),
        *notations_of(parser),
        *(Place("dictionaries", name) for name in dictionaries),
        FILTER,
    ]


def place_named(parser: Parser, name: str) -> Place:
    places = {place.name.lower(): place for place in reversed(places_of(parser))}
    if name.lower() not in places:
        hint = did_you_mean(name, places) or f"There are: {', '.join(reversed(places))}."
        raise UcpError(f"there is no dictionary or stage '{name}'. {hint}")
    return places[name.lower()]


def find_definitions(parser: Parser, name: str) -> list[Definition]:
    """All that has this name. A rule inside a link is found as the whole link."""
    name = unicodedata.normalize("NFC", name)
    return [definition for place in places_of(parser) for definition in definitions_at(parser, place, name)]


def other_rule(parser: Parser, name: str) -> Origin | None:
    """A rule of a stage whose rules are edited only in their files."""
    origins = (origin for stage in parser.pipeline if stage.notation is None for origin in stage.origins)
    return next((origin for origin in origins if origin.name == name), None)


def definitions_at(parser: Parser, place: Place, name: str) -> list[Definition]:
    grammar = parser.grammar
    if notation := notations_of(parser).get(place):
        return notation.find(name)
    found: Sequence[Article | nodes.RuleDefinition]
    if place.table == "dictionaries":
        found = articles_of(grammar.dictionaries[place.key.lower()], name)
    else:
        book, name = grammar.filters if place == FILTER else grammar.rules, name.lower()
        is_here = name in book and (place == FILTER or (name in grammar.phrase_rules) == (place == PHRASES))
        found = [book[name]] if is_here else []
    return [definition_of(name, place, grammar.rules.sources[each.position.file], each) for each in found]


def definition_of(name: str, place: Place, source: Source, node: Article | nodes.ProceduralNode) -> Definition:
    start = source.offset(node.position)
    return Definition(name, place, source, start, start + node.width)


def articles_of(dictionary: Dictionary, headword: str) -> list[Article]:
    """A headword's key is the whole of it or a beginning."""
    keys = (headword[:length] for length in range(len(headword), 0, -1))
    found = (article for key in keys for article in dictionary.articles(key) if article.headword == headword)
    return list({article.position: article for article in found}.values())


def is_amendment(parser: Parser, article: Definition) -> bool | None:
    """Whether an article in the main dictionary would add to other words. None if the grammar cannot tell."""
    from formalism.procedural.reader import read_dictionary

    grammar = parser.grammar
    main = grammar.dictionaries.get(grammar.main_dictionary or "")
    if main is None or main.meta.new_word is None:
        return None
    (entry,) = read_dictionary(Source(article.source.name, article.source.text[article.start : article.end]))
    if not Checker(grammar).passes(entry.body):
        return None
    body = grammar.rules.bound(entry.body, {})
    words = {str(number): frozenset([word]) for number, word in enumerate(article.name.split(), 1)}
    given = {main.meta.words_attribute: words} if main.meta.words_attribute and len(words) > 1 else {}
    return not declared(body, given, main, grammar.compiler, grammar.memory).is_word
