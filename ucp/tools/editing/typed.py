"""Reads what the user typed after `define`: which notation it is in, and where each definition belongs."""

from __future__ import annotations

import re
from collections.abc import Callable

from formalism.decoding import as_source
from formalism.diagnostics import UcpError
from formalism.procedural import nodes
from formalism.source import Source
from ucp.ground.notation import TYPED, Definition, Notation, NotHere, Place
from ucp.ground.showing.sources import without_comments
from ucp.textio.parser import Parser
from ucp.tools.editing.definitions import (
    FILTER,
    PHRASES,
    RULES,
    definition_of,
    definitions_at,
    is_amendment,
    notations_of,
    place_named,
    places_of,
)

_RULE = re.compile(r"[\w.+\-]+\s*(\([\w.+\-,\s]*\))?\s*:(?![=:])|\$")
_STRING = re.compile(r'"(?:[^"\\\n]|\\.)*"')


def _code_of(text: str) -> str:
    return _STRING.sub("_", without_comments(text)).strip()


def claimants(parser: Parser, text: str) -> list[Notation]:
    """The stages in whose notation the text is. None, if it is a chart rule or an article."""
    code = _code_of(text)
    if (named_value := re.match(r"\$[^\s=]+", code)) and named_value[0].lower() in parser.grammar.rules:
        return []
    return [notation for notation in notations_of(parser).values() if notation.claims(code)]


def is_complete(parser: Parser, text: str) -> bool:
    """Whether a definition has been typed to its end."""
    notations, code = claimants(parser, text), _code_of(text)
    return notations[0].is_complete(code) if notations else code.endswith(";")


def read_typed(parser: Parser, text: str, place_name: str | None) -> list[Definition]:
    """Without a place, a definition goes where its name already is, or else to the rules or the main dictionary."""
    source, code = as_source(TYPED, text), without_comments(text).strip()
    if not code:
        raise UcpError("there is nothing to define")
    named = [each for place, each in notations_of(parser).items() if place.name == (place_name or "").lower()]
    if notations := named or claimants(parser, text):
        return _read_by_stage(notations, source, None if named else place_name)
    places = [place_named(parser, place_name)] if place_name else _places_for(parser, code)
    from formalism.procedural.reader import read_dictionary, read_rules

    definitions = []
    for item in read_dictionary(source) if places[0].table == "dictionaries" else read_rules(source):
        if isinstance(item, nodes.MetaEntry):
            raise UcpError(f":{item.name} steers a whole dictionary, so it is changed in the dictionary's file")
        name = item.headword if isinstance(item, nodes.ArticleEntry) else item.name
        definition = definition_of(name, _home(parser, name, places) or places[0], source, item)
        is_stray = (
            definition.place != places[0] and definition.place.noun == "article" and _is_stray(parser, definition)
        )
        definitions.append(definition_of(name, places[0], source, item) if is_stray else definition)
    return definitions


def _is_stray(parser: Parser, article: Definition) -> bool:
    """Whether it works only in the main dictionary: an amendment among words, or a word among facts."""
    amends, home = is_amendment(parser, article), parser.grammar.dictionaries[article.place.key.lower()]
    if home.headword_attribute:
        return bool(amends)
    return amends is False and not (home.on_match or home.after)


def _places_for(parser: Parser, code: str) -> list[Place]:
    def having(test: Callable[[Place], bool], missing: str) -> list[Place]:
        if found := list(filter(test, places_of(parser))):
            return found
        raise UcpError(f"this looks like {missing}, and the grammar has no place for one. A rule is `name: body;`")

    if code.startswith(("<", "{")):
        return having(lambda _: False, "a link")
    if _RULE.match(code):
        return having(lambda place: place in (RULES, PHRASES), "a rule")
    return having(lambda place: place.table == "dictionaries", "an article")


def _home(parser: Parser, name: str, places: list[Place]) -> Place | None:
    return next((place for place in places if place != FILTER and definitions_at(parser, place, name)), None)


def _read_by_stage(notations: list[Notation], source: Source, within: str | None) -> list[Definition]:
    """Of several stages with one notation, the one that has the name."""
    readings, missing = {}, NotHere()
    for notation in notations:
        try:
            readings[notation] = notation.read(source, within)
        except NotHere as error:
            missing = error
    if not readings:
        raise missing
    homes = [each for each, typed in readings.items() if any(each.find(one.name) for one in typed)] or list(readings)
    if len(homes) > 1:
        choices = " or ".join(f"`define in {each.place.name}`" for each in homes)
        raise UcpError(f"say which stage '{readings[homes[0]][0].name}' is for, with {choices}")
    return readings[homes[0]]
