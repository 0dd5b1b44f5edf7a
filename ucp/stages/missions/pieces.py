"""The tree of a sentence that no arc spans: its longest pieces, held together by arcs that no rule built."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.engine.chart.edges import Edge
from ucp.ground.results import FALLBACK, Word
from ucp.stages.missions.graph import SGraph

_PUNCTUATION = "PUNCT"


def longest_pieces(graph: SGraph) -> list[Edge]:
    """The fewest arcs that cover the sentence, and of those the heaviest. Where all were deleted, a word comes back."""
    best: dict[float, tuple[int, int, float, list[Edge]]] = {0: (0, 0, 0.0, [])}
    for position in range(len(graph.segments)):
        revived, count, cost, path = best[position]
        alive = graph.working.leaving(graph.processor.chart.vertex(position))
        for edge in (*alive, *graph.words[position][:1]):
            found = revived + (edge not in alive), count + 1, cost - edge.score, [*path, edge]
            if edge.end.position not in best or found[:3] < best[edge.end.position][:3]:
                best[edge.end.position] = found
    return best[len(graph.segments)][3]


def join_pieces(words: list[Word], pieces: Sequence[Edge], brackets: Sequence[tuple[int, int]]) -> None:
    """Each piece hangs on the longest in its bracket, or else in the sentence."""
    lengths = {
        word.id: (word.upos != _PUNCTUATION, edge.end.position - edge.start.position)
        for edge in pieces
        for word in words[int(edge.start.position) : int(edge.end.position)]
        if word.head == 0
    }
    for low, high in (*sorted(brackets, key=lambda bracket: bracket[1] - bracket[0]), (0, len(words))):
        tops = [word for word in words[low:high] if word.head == 0]
        host = max(tops, key=lambda word: lengths[word.id], default=None)
        for word in tops:
            if host and word is not host:
                word.head, word.deprel = host.id, "punct" if word.upos == _PUNCTUATION else "dep"
                word.rule, word.rule_position = FALLBACK, None
    for word in words:
        word.rule = word.rule or FALLBACK
