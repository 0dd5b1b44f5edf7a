"""The features of a case node, as text."""

from __future__ import annotations

from ucp.ground.results import Features


def pairs_of(case_node: Features | None) -> list[tuple[str, str]]:
    return [(name, ",".join(sorted(atoms))) for name, atoms in sorted((case_node or {}).items())]


def labelled(label: str, case_node: Features | None) -> str:
    """`obl[marker=in|role=place]`, or the label alone."""
    return f"{label}[{'|'.join(map('='.join, pairs_of(case_node)))}]" if case_node else label
