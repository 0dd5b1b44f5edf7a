"""A derivation as a bracketed tree."""

from __future__ import annotations

import re

from ucp.engine.chart.derivation import Derivation


def bracketed(derivation: Derivation, attribute: str) -> str:
    """`(S (NP she) (VP runs))`: an edge with the attribute is a node, and an input edge is a leaf."""
    parts: list[str] = []
    pending: list[Derivation | None] = [derivation]
    while pending:
        step = pending.pop()
        if step is None:
            parts[-1] += ")"
            continue
        structure = step.edge.structure
        label = "|".join(sorted(structure.atoms(attribute)))
        if label:
            parts.append("(" + _escaped(label))
            pending.append(None)
        if step.parts:
            pending += reversed(step.daughters)
        elif leaf := "".join(structure.atoms("word") or structure.atoms("char")).strip():
            parts.append(_escaped(leaf))
    return " ".join(parts)


def _escaped(text: str) -> str:
    """Brackets are written as in the Penn Treebank."""
    return re.sub(r"\s", "_", text).replace("(", "-LRB-").replace(")", "-RRB-")
