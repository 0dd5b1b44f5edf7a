"""The tree of a sentence that has none, for the outputs that demand one."""

from __future__ import annotations

from collections.abc import Sequence

_ROOT_RANKS = {"VERB": 0, "AUX": 1, "PUNCT": 3}


def fallback_arcs(
    tags: Sequence[str], known: Sequence[tuple[int | None, str | None] | None] = ()
) -> list[tuple[int, str]]:
    """Each word's head and relation. What is `known` stays, and all else hangs on the likeliest root."""
    arcs = [arc or (None, None) for arc in known or [None] * len(tags)]
    root = min(
        (index for index, (head, _) in enumerate(arcs) if not head),
        key=lambda index: (arcs[index][0] != 0, arcs[index][1] not in (None, "root"), _ROOT_RANKS.get(tags[index], 2)),
    )
    return [
        (0, label or "root") if index == root else (head or root + 1, label or ("punct" if tag == "PUNCT" else "dep"))
        for index, (tag, (head, label)) in enumerate(zip(tags, arcs, strict=True))
    ]
