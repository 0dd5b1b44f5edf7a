"""The `[forms]` table of a manifest: which forms are listed only on request, and in what order the others stand."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ucp.engine.grammar import Grammar


class Presentation(NamedTuple):
    unusual: str | None
    """A rule that is run as a test on a word, also while it is being built."""
    order: Mapping[str, Sequence[str]]
    """Features in the order that they are sorted by, each with its values."""


def read_presentation(grammar: Grammar) -> Presentation:
    table = grammar.manifest.section("forms", ("unusual", "order"))
    if table is None:
        return Presentation(None, {})
    order = table.section("order")
    return Presentation(
        grammar.rule_named(table, "unusual"), {name: order.texts(name) for name in order.names()} if order else {}
    )
