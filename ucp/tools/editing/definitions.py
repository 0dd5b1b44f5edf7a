"""Finding the text of a rule, an article or a link: in a grammar, and in what the user typed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from formalism.diagnostics import Position, UcpError, did_you_mean
from formalism.procedural import nodes
from formalism.source import Source
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.ground.results import Origin
from ucp.textio.parser import Parser

if TYPE_CHECKING:
    from formalism.cap.nodes import Definition as CapDefinition
    from formalism.cuparse.syntax import LinkNode
    from ucp.stages.cuparse.steps import StageName

WINDOW_STAGES: tuple[StageName, ...] = ("ld", "dtc", "cca")
_COMMENT_LINES = re.compile(r"[ \t]*#.*\n")


class Place(NamedTuple):
    """A list of files in `grammar.toml`. The top level is the table ""."""

    table: str
    key: str

    @property
    def name(self) -> str:
        """What the user calls it."""
        return self.key if self.table in ("", "dictionaries") else self.table

    @property
    def noun(self) -> str:
        return "article" if self.table == "dictionaries" else "rule"


RULES, FILTER, PHRASES = Place("", "rules"), Place("", "filter"), Place("phrases", "rules")
MISSIONS = Place("missions", "rules")


@dataclass(frozen=True)
class Definition:
    """The characters from `start` to `end` of a source.

    An article's name is its headword. In CAP a rule and a scout may share a name, so there it has their keyword too.
    """

    name: str
    place: Place
    source: Source
    start: int
    end: int

    @property
    def path(self) -> Path:
        return Path(self.source.name)

    @property
    def position(self) -> Position:
        return self.source.position(self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def comment_start(self) -> int:
        """Where the comment lines just above it begin."""
        text, start = self.source.text, self.start
        begin = text.rfind("\n", 0, start) + 1
        if text[begin:start].strip():
            return start
        while begin and _COMMENT_LINES.match(text, above := text.rfind("\n", 0, begin - 1) + 1):
            start, begin = text.index("#", above), above
        return start

    @property
    def with_comment(self) -> str:
        return self.source.text[self.comment_start : self.end]


def places_of(parser: Parser) -> list[Place]:
    """Where a grammar keeps definitions, in the order in which a name is looked for."""
    manifest, main = parser.manifest, parser.grammar.main_dictionary
    table = manifest.section("dictionaries")
    dictionaries = sorted(table.names() if table else [], key=lambda name: name.lower() != main)
    return [
        RULES,
        *[PHRASES] * ("phrases" in manifest),
        *(Place(stage, "links") for stage in WINDOW_STAGES if stage in manifest),
        *[MISSIONS] * ("missions" in manifest),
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
    """A rule of the dependency dictionary, which is edited only in its files."""
    origins = parser.case_dependency.origins if parser.case_dependency else ()
    return next((origin for origin in origins if origin.name == name), None)


def definitions_at(parser: Parser, place: Place, name: str) -> list[Definition]:
    grammar = parser.grammar
    if place.table in WINDOW_STAGES:
        return list(_window_definitions(parser, place, name))
    if place == MISSIONS:
        return _cap_definitions(parser, name)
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


def cap_definition(source: Source, node: CapDefinition) -> Definition:
    start = source.offset(node.position)
    return Definition(f"{node.keyword} {node.name.text.upper()}", MISSIONS, source, start, start + node.width)


def _cap_definitions(parser: Parser, name: str) -> list[Definition]:
    assert parser.missions is not None
    program = parser.missions.program
    every = (cap_definition(program.sources[node.position.file], node) for node in program.definitions)
    return [each for each in every if name.upper() in (each.name.upper(), each.name.partition(" ")[2])]


def articles_of(dictionary: Dictionary, headword: str) -> list[Article]:
    """A headword's key is the whole of it or a beginning."""
    keys = (headword[:length] for length in range(len(headword), 0, -1))
    return [article for key in keys for article in dictionary.articles(key) if article.headword == headword]


def window_extent(source: Source, start: int) -> int:
    """Where the CUPARSE definition, or the node in braces, that starts at an offset ends."""
    from formalism.cuparse.lexer import CuparseLexer
    from formalism.cuparse.reader import split_definitions

    tokens = next(split_definitions(list(CuparseLexer().tokenize(source.text, index=start))))
    depth = 0
    for token in tokens if tokens[0].type == "{" else ():
        depth += (token.type == "{") - (token.type == "}")
        if not depth:
            return int(token.end)
    return int(tokens[-1].end)


def parts_named(parser: Parser, whole: Definition, name: str) -> list[Definition]:
    """Of a link that was found by the name of a rule in it, the top nodes that hold the rule. Of others, the whole."""
    tops = (node for node in top_nodes(parser, whole) if any(nodes_named(name, [node])))
    starts = [whole.source.offset(node.position) for node in tops]
    parts = [Definition(name, whole.place, whole.source, start, window_extent(whole.source, start)) for start in starts]
    return parts or [whole]


def top_nodes(parser: Parser, link: Definition) -> Sequence[LinkNode]:
    """None, unless the definition is a link."""
    if parser.stages is None or link.place.table not in WINDOW_STAGES:
        return ()
    return getattr(parser.stages.definitions(stage_of(link.place)).by_name[link.name], "nodes", ())


def nodes_named(name: str, among: Sequence[LinkNode]) -> Iterator[LinkNode]:
    for node in among:
        if node.name == name:
            yield node
        yield from nodes_named(name, node.children)


def _window_definitions(parser: Parser, place: Place, name: str) -> Iterator[Definition]:
    assert parser.stages is not None
    for item in parser.stages.definitions(stage_of(place)).by_name.values():
        if item.name == name or any(nodes_named(name, getattr(item, "nodes", ()))):
            source = parser.manifest.read(Path(item.position.file))
            start = source.offset(item.position)
            yield Definition(item.name, place, source, start, window_extent(source, start))


def stage_of(place: Place) -> StageName:
    return next(stage for stage in WINDOW_STAGES if stage == place.table)
