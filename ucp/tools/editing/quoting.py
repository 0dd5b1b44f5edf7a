"""The text of the rule or article behind something."""

from __future__ import annotations

from textwrap import dedent
from typing import NamedTuple

from ucp.ground.notation import Definition
from ucp.ground.results import GIVEN, Origin
from ucp.textio.parser import Parser
from ucp.tools.editing.definitions import find_definitions, notations_of


class Quotation(NamedTuple):
    name: str
    at: str
    """Its file and line."""
    text: str
    place: str | None = None
    """The dictionary or stage in which `Workspace.define` can replace it, if it can."""
    whole: str = ""
    """What that would replace: for an article, all with its headword."""


def quote(parser: Parser, origin: Origin) -> Quotation:
    """Of something that is not a definition of its own, such as a weight, the line is quoted."""
    (name, position), sources = origin, parser.setup.sources
    if origin == GIVEN:
        return Quotation(name, "", "")
    source, found = sources.source(position.file), find_definitions(parser, name)
    offset = source.offset(position)
    for whole in found:
        if whole.source.name == position.file and whole.start <= offset < whole.end:
            if whole.place.noun == "article":
                namesakes = "\n".join(each.text for each in found if each.place == whole.place)
                return Quotation(name, sources.place(position), whole.text, whole.place.name, namesakes)
            notation = notations_of(parser).get(whole.place)
            parts = notation.parts_named(whole, name) if notation else []
            text = _with_comment(next((each for each in parts if each.start <= offset < each.end), whole))
            return Quotation(name, sources.place(position), text, whole.place.name, text)
    return Quotation(name, sources.place(position), source.line(position.line).strip())


def _with_comment(definition: Definition) -> str:
    indent = " " * (definition.source.position(definition.comment_start).column - 1)
    return dedent(indent + definition.with_comment)
