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
    """What that would replace: for an article, all with its headword, and for a nested rule its link."""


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
            part = next((each for each in parts if each.start <= offset < each.end), whole)
            if part is not whole and part.position.line < position.line:  # a rule inside another
                text, part = _around(_with_comment(part), source.text[offset : part.end].partition("\n")[0]), whole
            else:
                text = _with_comment(part)
            return Quotation(name, sources.place(position), text, whole.place.name, _with_comment(part))
    return Quotation(name, sources.place(position), source.line(position.line).strip())


def _around(text: str, line: str) -> str:
    """The first paragraph, whose conditions the rule shares, and that of the rule itself."""
    first, *rest = text.split("\n\n")
    return "\n  …\n".join([first, *(each for each in rest if line in each)])


def _with_comment(definition: Definition) -> str:
    indent = " " * (definition.source.position(definition.comment_start).column - 1)
    return dedent(indent + definition.with_comment)
