"""What there is to say about the name under the cursor."""

from __future__ import annotations

import re
import textwrap
from typing import NamedTuple

from formalism.outlines.outliner import ARTICLE, Name
from ucp.ground.showing.sources import Sources
from ucp.tools.assistance.draft import Draft, File
from ucp.tools.assistance.loading import Loader
from ucp.tools.assistance.names import Occurrence, definitions

_MOST_LINES = 20
_MOST_ARTICLES = 8
_EXAMPLE = re.compile(r"#[+-]\s")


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
    return []


def _place(draft: Draft, occurrence: Occurrence) -> str:
    position = occurrence.source.position(occurrence.name.start)
    return Sources(draft.manifest).place(position) if draft.manifest else str(position)
