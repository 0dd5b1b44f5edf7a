"""What a definition would do, while it is still being typed."""

from __future__ import annotations

from typing import NamedTuple

from ucp.ground.results import Sentence
from ucp.textio.parser import Parser
from ucp.tools.authoring.inflection import Form, forms, why_no_forms
from ucp.tools.diffing import Difference, difference
from ucp.tools.editing.definitions import articles_of
from ucp.tools.editing.typed import claimants, is_complete, read_typed
from ucp.tools.editing.workspace import Change, Workspace
from ucp.tools.modes import finished

_MOST_LEMMAS = 5


class Preview(NamedTuple):
    forms: list[Form]
    notes: list[str]
    """Why a lemma has no forms."""
    sentences: list[Sentence]
    differences: list[Difference]


def typed_change(parser: Parser, text: str, place: str | None, keeps_old: bool) -> Change:
    """An article or a chart rule may still lack its last `;`."""
    text = text.strip()
    is_open = bool(text) and not claimants(parser, text) and not is_complete(parser, text)
    return Change(text + ";" * is_open, place, keeps_old)


def preview(workspace: Workspace, change: Change, text: str) -> Preview:
    """The forms of its articles, and the parse of a text with it. The workspace stays as it is."""
    old, new = workspace.parser, workspace.previewed(change)
    typed = read_typed(old, change.text, change.place)
    headwords = [each for each in typed if each.place.noun == "article"]
    lemmas = dict.fromkeys(
        article.lemma
        for each in headwords
        for article in articles_of(new.grammar.dictionaries[each.place.key.lower()], each.name)
    )
    found = {lemma: forms(new, lemma) for lemma in list(lemmas)[:_MOST_LEMMAS]}
    # Articles leave the later stages as they were, and the old parser has those compiled.
    sentences = finished((old if headwords == typed else new).pipeline, new.parse(text, stop_after="phrases"))
    pairs = zip(old.parse(text), sentences, strict=False)
    return Preview(
        [form for each in found.values() for form in each],
        [why_no_forms(new, lemma) for lemma, each in found.items() if not each],
        sentences,
        [changed for before, after in pairs if (changed := difference(before, after))],
    )
