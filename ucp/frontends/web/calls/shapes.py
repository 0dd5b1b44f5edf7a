"""Results as the page gets them. Only `picture` is markup: every other string is text."""

from __future__ import annotations

from collections.abc import Callable

from ucp.frontends.web.calls.registry import Json
from ucp.ground.results import Sentence
from ucp.ground.showing.page import Page
from ucp.textio.formats.doubts import relaxed_rules
from ucp.textio.formats.pictures.figures import analyses_of, figures_of
from ucp.tools.holding import forms_of, name_of


def drawn(sentence: Sentence, room: int) -> Json:
    """With no `room`, on one line."""
    figure, forms = next(figures_of(sentence, room or None), None), forms_of(sentence)
    return {
        "text": sentence.text,
        "start": sentence.start,
        "status": sentence.status,
        "confidence": sentence.confidence,
        "warnings": [*sentence.warnings, *relaxed_rules(sentence)],
        "words": [
            {"name": name_of(forms, word.id), "upos": word.upos, "head": word.head, "relation": word.deprel}
            for word in sentence.words or ()
        ],
        "picture": figure.picture if figure else None,
        "analyses": analyses_of(sentence),
    }


def written(show: Callable[[Page], object], columns: int = 100) -> str:
    """What the REPL would show. A page spells out the user's control characters, so those left are its colours."""
    show(page := Page(colour=True, width=max(columns, 40)))
    return str(page).strip("\n")
