"""Which attributes of `*` some rules can ever look at."""

from __future__ import annotations

from collections.abc import Iterable

from formalism.procedural import nodes
from ucp.engine.grammar import Grammar


def attributes_read_by(grammar: Grammar, rules: Iterable[str]) -> frozenset[str] | None:
    """Those of the rules, their filters, and all that they call or start. None if it could be any attribute."""
    attributes: set[str] = set()
    seen, pending = set(rules), list(rules)
    while pending:
        name = pending.pop()
        bodies = [book[name].body for book in (grammar.rules, grammar.filters) if name in book]
        for node in (node for body in bodies for node in nodes.walk(body)):
            if isinstance(node, nodes.Path) and node.root == nodes.INACTIVE:
                if not node.steps or node.steps[0][0] in "$:?":
                    return None
                attributes.add(node.steps[0])
            elif isinstance(node, nodes.Call):
                arguments = (atom for part in node.arguments if isinstance(part, nodes.Atoms) for atom in part.atoms)
                named = {node.name, *map(str.lower, arguments)} - seen
                if node.name == "merge" or not named.isdisjoint(grammar.dictionaries):
                    return None
                seen |= named
                pending += named
    return frozenset(attributes)
