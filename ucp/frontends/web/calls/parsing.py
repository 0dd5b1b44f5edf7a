"""Calls that show a parse, and why it is as it is."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from formalism.diagnostics import UcpError
from ucp.frontends.web.calls.registry import Json, call
from ucp.frontends.web.calls.shapes import drawn, written
from ucp.frontends.web.desk import Desk
from ucp.ground.results import Origin
from ucp.textio.formats import render
from ucp.textio.formats.pictures.figures import figures_of
from ucp.tools.editing.quoting import quote
from ucp.tools.stepping.decisions import Choice, Decisions, attachment_fact

_MOST_ATTACHMENTS = 20


@call
def parse(desk: Desk, text: str, room: int = 0, most: int = 20) -> Json:
    sentences = desk.sentences(text)
    return {"count": len(sentences), "sentences": [drawn(each, room) for each in sentences[:most]]}


@call
def figures(desk: Desk, text: str, start: int, room: int = 0) -> Json:
    """Those after the first, which `parse` gave."""
    return {"figures": [each._asdict() for each in figures_of(desk.sentence(text, start), room or None)][1:]}


@call
def word(desk: Desk, text: str, start: int, id: int) -> Json:
    explanation = desk.explanation(text, start)
    decisions = Decisions(explanation.sentence, id)
    quoted = cache(lambda origin: quote(desk.parser, origin)._asdict())
    attachments = list(decisions.attachments())
    return {
        "form": decisions.form,
        "unknown": decisions.form in explanation.unknown_words,
        "confidence": decisions.word.confidence if decisions.word else None,
        "readings": [_choice(each, quoted) for each in decisions.readings()],
        "attachments": [_choice(each, quoted) for each in attachments[:_MOST_ATTACHMENTS]],
        "more": len(attachments[_MOST_ATTACHMENTS:]),
        "cases": [_choice(each, quoted) for each in decisions.cases()],
    }


@call
def explain(desk: Desk, text: str, start: int, id: int = 0, columns: int = 100) -> Json:
    explanation = desk.explanation(text, start)
    return {"page": written(lambda page: explanation.show(page, [id] if id else []), columns)}


@call
def attachment(desk: Desk, text: str, start: int, id: int, head: int, relation: str = "") -> Json:
    return {"fact": attachment_fact(desk.parser, desk.explanation(text, start).sentence, id, head, relation.strip())}


@call
def conllu(desk: Desk, text: str) -> Json:
    return {"content": render(desk.sentences(text), "conllu")}


@call
def svg(desk: Desk, text: str, start: int, room: int = 0) -> Json:
    for figure in figures_of(desk.sentence(text, start), room or None):
        return {"content": figure.picture + "\n"}
    raise UcpError("this sentence has no picture")


def _choice(choice: Choice, quoted: Callable[[Origin], Json]) -> Json:
    terms = [
        {
            "value": term.value,
            "about": term.about or term.name,
            "rule": quoted(Origin(term.name, term.position)) if term.position else None,
        }
        for term in choice.terms
    ]
    origins, ruled_by = list(map(quoted, choice.origins)), quoted(choice.ruled_by) if choice.ruled_by else None
    return choice._asdict() | {"origins": origins, "terms": terms, "ruled_by": ruled_by}
