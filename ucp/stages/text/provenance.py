"""What the best derivation of a word's edge says: its score, its morphs, and the articles and rules behind it."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from ucp.engine.chart.edges import GIVEN_LINK, Edge, Link
from ucp.engine.chart.forest import Forest
from ucp.engine.dictionary.dictionary import Article
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.branch import MINORSTORE
from ucp.engine.procedures.procedure import Procedure, Search
from ucp.ground.results import Morph, Origin

_SPAN = itemgetter(0, 1)


class Provenance:
    def __init__(self, score: float, morphs: tuple[Morph, ...], origins: tuple[Origin, ...], rank: Any) -> None:
        self.score = score
        self.morphs = morphs
        self.origins = origins
        self.rank = rank
        """Sorts the better score first, then a user's article, then the order in which the grammar was written."""


def provenance_of(edge: Edge, grammar: Grammar, text: str, starts: Sequence[int], ends: Sequence[int]) -> Provenance:
    """`starts` and `ends` turn the positions of vertices into offsets in `text`."""
    chosen: dict[Edge, Link] | None = None
    found: list[tuple[int, int, Article]] = []
    others: list[Origin] = []
    ordinals: list[int] = []
    score, pending = 0.0, [edge]
    while pending:
        step = pending.pop()
        active, inactive, effect = step.links[0]
        if len(step.links) > 1 or effect.members:  # nearly every word has one plain derivation, and needs no forest
            chosen = chosen or {part.edge: part.link for part in Forest([edge], grammar).best()[0].walk()}
            active, inactive, effect = chosen[step]
        score += effect.score + step.own_score
        if active is None or inactive is None:
            started = step.remainder
            if type(started) is Procedure and started.origin:
                others.append(started.origin)
            continue
        if effect.kind is not MINORSTORE and (len(inactive.links) > 1 or inactive.links[0][2] is not GIVEN_LINK[2]):
            pending.append(inactive)
        pending.append(active)
        ordinals.append(effect.ordinal)
        if effect.article and type(active.label.remainder) is Search:
            found.append((starts[int(active.start.position)], ends[int(inactive.end.position)], effect.article))
        for article in effect.consulted:
            others.append(article.origin)
    found.sort(key=_SPAN)
    origins = tuple(dict.fromkeys([article.origin for _, _, article in found] + others))
    is_added = True in [article.is_added for _, _, article in found]
    rank = -round(score, 9), not is_added, [origin.position for origin in origins], ordinals[::-1]
    span = starts[int(edge.start.position)], ends[int(edge.end.position)]
    return Provenance(score, _morphs(text, *span, found), origins, rank)


def _morphs(text: str, start: int, end: int, found: list[tuple[int, int, Article]]) -> tuple[Morph, ...]:
    """The word in pieces. What no article matched, such as a guessed stem, is a morph too."""
    morphs = []
    for first, last, article in found:
        if first > start:
            morphs.append(Morph(text[start:first], None))
        morphs.append(Morph(text[max(first, start) : last], article.origin))
        start = max(start, last)
    if start < end:
        morphs.append(Morph(text[start:end], None))
    return tuple(morphs)
