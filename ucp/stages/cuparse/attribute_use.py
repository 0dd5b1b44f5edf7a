"""Which features the rules of a stage set and test."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable

from formalism.cuparse.syntax import Term
from formalism.diagnostics import GrammarError, Position
from ucp.ground.stage import AttributeUse
from ucp.stages.cuparse.definitions import Definitions

_SETTERS = ("add", "copy")


def attributes_in(definitions: Definitions, given: Iterable[str]) -> AttributeUse:
    assigned = set(given)
    tested: dict[str, Position] = {}

    def add(term: Term) -> None:
        parts, command = term.parts, term.text.lower() if term.kind == "call" and term.parts else ""
        if command in _SETTERS and parts[0].kind == "feature":
            assigned.add(parts[0].text.lower())
        elif term.kind == "feature":
            tested.setdefault(term.text.lower(), term.position)
        elif term.kind == "compare" or (command in ("starts", "ends") and parts[0].kind == "name"):
            tested.setdefault(parts[0].text.lower(), parts[0].position)
        for part in parts:
            add(part)

    nodes = [node for link in definitions.links.values() for node in link.nodes]
    for node in nodes:
        nodes += node.children
        for command in filter(None, [node.condition, *node.actions]):
            with contextlib.suppress(GrammarError):  # the stage's own check reports it
                add(definitions.expand(command))
    return AttributeUse(assigned, tested)
