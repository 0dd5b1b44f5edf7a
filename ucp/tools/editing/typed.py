"""Reads what the user typed after `define`: which notation it is in, and where each definition belongs."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from formalism.cuparse.syntax import LinkNode
from formalism.decoding import as_source
from formalism.diagnostics import GrammarError, UcpError
from formalism.procedural import nodes
from formalism.source import Source
from ucp.engine.watching.sources import without_comments
from ucp.textio.parser import Parser
from ucp.tools.editing.definitions import (
    FILTER,
    MISSIONS,
    PHRASES,
    RULES,
    WINDOW_STAGES,
    Definition,
    Place,
    cap_definition,
    definition_of,
    definitions_at,
    nodes_named,
    place_named,
    places_of,
    top_nodes,
    window_extent,
)

TYPED = "<definition>"
_RULE = re.compile(r"[\w.+\-]+\s*(\([\w.+\-,\s]*\))?\s*:(?![=:])|\$")
_CAP = re.compile(r"(rule|scout|mission)\s[^;]*$")
_STRING = re.compile(r'"(?:[^"\\\n]|\\.)*"')


def is_cap(parser: Parser, text: str) -> bool:
    return parser.missions is not None and bool(_CAP.match(_code_of(text)))


def _code_of(text: str) -> str:
    return _STRING.sub("_", without_comments(text)).strip()


def is_complete(text: str, in_cap: bool = False) -> bool:
    """Whether a definition has been typed to its end."""
    code = _code_of(text)
    if in_cap:
        return code.split()[-1:] == ["end"]
    if not code.startswith(("<", "{")):
        return code.endswith(";")
    return sum(map(code.count, "([{")) <= sum(map(code.count, ")]}")) and not code.endswith(">")


def read_typed(parser: Parser, text: str, place_name: str | None) -> list[Definition]:
    """Without a place, a definition goes where its name already is, or else to the rules or the main dictionary."""
    source, code = as_source(TYPED, text), without_comments(text).strip()
    if not code:
        raise UcpError("there is nothing to define")
    if code.startswith("{"):
        return [_link_with_node(parser, source, place_name)]
    places = [place_named(parser, place_name)] if place_name else _places_for(parser, code)
    if places[0] == MISSIONS:
        from formalism.cap.reader import read_definitions

        return [cap_definition(source, node) for node in read_definitions(source)]
    if places[0].table in WINDOW_STAGES:
        return _window_definitions(parser, source, places)
    from formalism.procedural.reader import read_dictionary, read_rules

    definitions = []
    for item in read_dictionary(source) if places[0].table == "dictionaries" else read_rules(source):
        if isinstance(item, nodes.MetaEntry):
            raise UcpError(f":{item.name} steers a whole dictionary, so it is changed in the dictionary's file")
        name = item.headword if isinstance(item, nodes.ArticleEntry) else item.name
        definitions.append(definition_of(name, _home(parser, name, places) or places[0], source, item))
    return definitions


def _places_for(parser: Parser, code: str) -> list[Place]:
    def having(test: Callable[[Place], bool], missing: str) -> list[Place]:
        if found := list(filter(test, places_of(parser))):
            return found
        raise UcpError(f"this looks like {missing}, and the grammar has no place for one. A rule is `name: body;`")

    if is_cap(parser, code):
        return [MISSIONS]
    named_set = re.match(r"\$[^\s=]+", code)
    home = _home(parser, named_set[0], places_of(parser)) if named_set else None
    if code.startswith("<") or (home and home.table in WINDOW_STAGES):
        return having(lambda place: place.table in WINDOW_STAGES, "a link")
    if _RULE.match(code):
        return having(lambda place: place in (RULES, PHRASES), "a rule")
    return having(lambda place: place.table == "dictionaries", "an article")


def _home(parser: Parser, name: str, places: list[Place]) -> Place | None:
    return next((place for place in places if place != FILTER and definitions_at(parser, place, name)), None)


def _window_definitions(parser: Parser, source: Source, places: list[Place]) -> list[Definition]:
    from formalism.cuparse.reader import read

    items = read(source)
    if len(places) > 1:
        places = [
            place for place in places if any(definitions_at(parser, place, item.name) for item in items)
        ] or places
    if len(places) > 1:
        choices = " or ".join(f"`define in {place.name}`" for place in places)
        raise UcpError(f"say which stage '{items[0].name}' is for, with {choices}")
    starts = [source.offset(item.position) for item in items]
    return [
        Definition(item.name, places[0], source, start, window_extent(source, start))
        for item, start in zip(items, starts, strict=True)
    ]


def _link_with_node(parser: Parser, typed: Source, within: str | None) -> Definition:
    """A node takes the place of its namesake, or goes last in the link that `within` names."""
    name = _node_name(typed)
    stages = [place for place in places_of(parser) if place.table in WINDOW_STAGES]
    link_name = within if within and within.lower() not in WINDOW_STAGES else None
    if within and not link_name:
        stages = [place_named(parser, within)]
    links = [link for place in stages for link in definitions_at(parser, place, link_name or name)]
    if not links:
        wanted = f"link '{link_name}'" if link_name else f"rule '{name}' to replace"
        raise UcpError(f"there is no {wanted}. A new rule needs its link: define in LINK {{ … }}")
    link, text = links[0], typed.text.strip()
    siblings = top_nodes(parser, link)
    if not siblings:
        raise UcpError(f"'{link.name}' is not a link, so it cannot hold a rule in braces")
    namesakes = list(nodes_named(name, siblings)) if name else []
    if len(links) > 1 or len(namesakes) > 1:
        raise UcpError(f"several rules are called '{name}'; `edit {name}` opens them")
    source = link.source
    start = source.offset((namesakes[0] if namesakes else siblings[-1]).position)
    old = Definition(name, link.place, source, start, window_extent(source, start))
    indented = text.replace("\n", "\n" + " " * (old.position.column - 1))
    if not namesakes:
        start, indented = old.end, "\n" + " " * (old.position.column - 1) + indented
    elif text.startswith("#"):
        start = old.comment_start
    end = old.end
    if not namesakes and (remark := re.compile(r"[ \t]*#.*").match(source.text, end)):
        start = end = remark.end()
    whole = source.text[link.start : start] + indented + source.text[end : link.end]
    return Definition(link.name, link.place, Source(TYPED, whole), 0, len(whole))


def _node_name(typed: Source) -> str:
    """A node can be read only inside a link, so it is given one on a line of its own."""
    from formalism.cuparse.reader import read

    try:
        links = read(Source(TYPED, f"<L> [\n{typed.text}\n]"))
    except GrammarError as error:
        places = ((each, each.position._replace(line=max(each.position.line - 1, 1))) for each in error.diagnostics)
        raise GrammarError(*(typed.diagnostic(at, each.message, each.hint) for each, at in places)) from None
    found: Sequence[LinkNode] = getattr(links[0], "nodes", ())
    if len(links) != 1 or len(found) != 1:
        raise UcpError("define one rule in braces at a time, or their whole link")
    return found[0].name
