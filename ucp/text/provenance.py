"""What the best derivation of a word's edge says: its score, its morphs, and the articles and rules behind it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ucp.chart.edges import Edge, Link, parts
from ucp.chart.forest import Forest
from ucp.dictionary.dictionary import Article
from ucp.grammar import Grammar
from ucp.procedures.procedure import Procedure, Search
from ucp.results import Morph, Origin


class Provenance(NamedTuple):
    score: float
    morphs: tuple[Morph, ...]
    origins: tuple[Origin, ...]
    rank: tuple[object, ...]
    """Sorts the better score first, then a user's article, then the order in which the grammar was written."""


def provenance_of(edge: Edge, grammar: Grammar, text: str, starts: Sequence[int], ends: Sequence[int]) -> Provenance:
    """`starts` and `ends` turn the positions of vertices into offsets in `text`."""
    score, steps = _best_derivation(edge, grammar)
    found: list[tuple[int, int, Article]] = []
    others: list[Origin] = []
    ordinals = []
    for step, (active, inactive, effect) in steps:
        if active is None or inactive is None:
            started = step.remainder
            if type(started) is Procedure and started.name and started.operation:
                is_rule = started.name in grammar.rules
                definition = grammar.rules[started.name] if is_rule else started.operation
                others.append(Origin(started.name, definition.position))
            continue
        ordinals.append(effect.ordinal)
        if effect.article and type(active.label.remainder) is Search:
            found.append((starts[int(active.start.position)], ends[int(inactive.end.position)], effect.article))
        if effect.consulted:
            others += [article.origin for article in effect.consulted]
    found.sort(key=lambda match: match[:2])
    origins = tuple(dict.fromkeys([*(article.origin for _, _, article in found), *others]))
    is_added = any(article.is_added for _, _, article in found)
    rank = -round(score, 9), not is_added, [origin.position for origin in origins], ordinals[::-1]
    span = starts[int(edge.start.position)], ends[int(edge.end.position)]
    return Provenance(score, _morphs(text, *span, found), origins, rank)


def _best_derivation(edge: Edge, grammar: Grammar) -> tuple[float, list[tuple[Edge, Link]]]:
    """Its edges and links, wholes before parts. Nearly every word has only one, and needs no forest."""
    steps, pending = [], [edge]
    while pending:
        step = pending.pop()
        if len(step.links) > 1:
            best = Forest([edge], grammar).best()[0]
            return best.score, [(part.edge, part.link) for part in best.walk()]
        link = step.links[0]
        steps.append((step, link))
        if link[0] is not None:
            pending += reversed(parts(link))
    return sum(link[2].score + step.own_score for step, link in steps), steps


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
