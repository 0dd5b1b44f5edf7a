"""Calls that try, make and save changes to the grammar."""

from __future__ import annotations

import re
import shlex

from formalism.diagnostics import UcpError
from ucp.frontends.web.calls.registry import Json, call, change
from ucp.frontends.web.calls.shapes import drawn, written
from ucp.frontends.web.desk import LARGEST_REQUEST, Desk
from ucp.ground.manifest import bundled_grammars
from ucp.tools import authoring, drafting, mending
from ucp.tools.authoring.suggestion import why_nothing_fits
from ucp.tools.authoring.table import show_forms
from ucp.tools.diffing import difference
from ucp.tools.editing.definitions import places_of
from ucp.tools.editing.workspace import shown_path
from ucp.tools.mending.bench import can_mend
from ucp.tools.mending.conventions import UNIVERSAL_RELATIONS

_MOST_CHANGED = 50
_MOST_SUGGESTIONS = 8


@call
def state(desk: Desk) -> Json:
    workspace, manifest = desk.workspace, desk.parser.manifest
    return {
        "grammar": manifest.grammar_name,
        "description": manifest.text("description") or "",
        "folder": shown_path(workspace.folder),
        "text": desk.text,
        "can_mend": can_mend(desk.parser),
        "relations": sorted(UNIVERSAL_RELATIONS),
        "places": list(dict.fromkeys(place.name for place in places_of(desk.parser))),
        "changes": [each.text for each in workspace.changes],
        "diff": list(workspace.differences()),
        "changed_on_disk": list(map(shown_path, desk.guard.changed())),
        "corpus": desk.review.name if desk.review else None,
        "largest_request": LARGEST_REQUEST,
    }


@call
def mend(desk: Desk, sentence: str, facts: list[str], with_corpus: bool = True, room: int = 0) -> Json:
    review = desk.review if with_corpus else None
    corpus, kind = (review.text, review.input) if review else (None, "text")
    found = mending.mend(desk.workspace, sentence, facts, corpus=corpus, corpus_input=kind)
    desk.mending = (desk.mending[0] + 1 if desk.mending else 1), desk.parser, found
    return {
        "number": desk.mending[0],
        "causes": list(found.causes.items()),
        "notes": found.notes,
        "is_needed": found.is_needed,
        "corpus_size": found.corpus_size,
        "proposals": [_proposal(found, each, room) for each in found.proposals],
    }


@change
def take(desk: Desk, number: int, proposal: int) -> Json:
    if desk.mending is None or desk.mending[:2] != (number, desk.parser):
        raise UcpError("that proposal is out of date: ask for it again")
    desk.mending[2].apply(proposal)
    return _changed(desk, f"Took proposal {proposal} (not saved yet).")


@call
def draft(
    desk: Desk, definition: str, place: str = "", keeps_old: bool = False, sentence: str = "", room: int = 0
) -> Json:
    typed = drafting.typed_change(desk.parser, definition, place or None, keeps_old)
    preview = drafting.preview(desk.workspace, typed, sentence)
    return {
        "forms": written(lambda page: show_forms(page, preview.forms)),
        "notes": preview.notes,
        "sentences": [drawn(each, room) for each in preview.sentences],
        "differences": [each.to_json() for each in preview.differences],
    }


@call
def suggest(desk: Desk, forms: list[str]) -> Json:
    if found := authoring.suggest(desk.parser, forms):
        return {"articles": [each.article for each in found[:_MOST_SUGGESTIONS]]}
    raise UcpError(why_nothing_fits(desk.parser, forms))


@change
def define(desk: Desk, definition: str, place: str = "", keeps_old: bool = False) -> Json:
    report = "; ".join(desk.workspace.make(drafting.typed_change(desk.parser, definition, place or None, keeps_old)))
    return _changed(desk, f"{report[:1].upper()}{report[1:]} (not saved yet).")


@change
def undo(desk: Desk) -> Json:
    return _changed(desk, f"Took back: {' '.join(desk.workspace.undo().text.split())}")


@change
def reload(desk: Desk) -> Json:
    desk.guard.reload()
    return _changed(desk, "Read the grammar's files again.")


@change
def save(desk: Desk) -> Json:
    paths = ", ".join(map(shown_path, desk.guard.save()))
    folder = shown_path(desk.workspace.folder)
    command = shlex.join(["ucp", "parse", "--grammar", f"./{folder}" if folder in bundled_grammars() else folder])
    return _changed(desk, f"Wrote {paths}. Use it with: {command}")


def _changed(desk: Desk, message: str) -> Json:
    desk.guard.note()
    return {"message": message, "state": state(desk)}


def _proposal(found: mending.Mending, proposal: mending.Proposal, room: int) -> Json:
    effects = {mode: difference(found.before[mode], after) for mode, after in proposal.outcome.items()}
    return {
        "gist": " ".join(re.findall(r"^ *# (?:Mend: )?(.*)", proposal.text, re.MULTILINE)),
        "text": proposal.text,
        "sentence": drawn(proposal.sentence, room),
        "effects": [{"mode": mode, **each.to_json()} for mode, each in effects.items() if each],
        "changed_count": None if proposal.changed is None else len(proposal.changed),
        "changed": [each.to_json() for each in (proposal.changed or [])[:_MOST_CHANGED]],
    }
