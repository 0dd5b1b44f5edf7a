"""Runs the grammar's sentence rule over tokens."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.processor import Processor
from ucp.engine.grammar import Grammar
from ucp.ground.structures import Attributes
from ucp.stages.text.words.tokens import Token


class SentenceChart:
    def __init__(self, grammar: Grammar, options: ChartOptions, rule: str) -> None:
        self._grammar = grammar
        self._options = options
        self._rule = rule

    def ends(self, tokens: Sequence[Token]) -> list[int]:
        """The number of tokens up to each sentence end that the rule finds."""
        processor, ends = self.searched(tokens)
        processor.chart.dispose()
        return ends

    def searched(self, tokens: Sequence[Token]) -> tuple[Processor, list[int]]:
        """The finished chart, and the ends in it."""
        processor = self.laid(tokens)
        ends: list[int] = []
        vertex = processor.chart.vertices[0]
        while True:
            processor.start(self._rule, vertex)
            processor.run()
            stored = [edge.end for edge in vertex.leaving if edge.links[-1][0] is not None]
            end = min((int(end.position) for end in stored if end.position >= vertex.position + 1), default=None)
            if end is None:
                return processor, ends
            ends.append(end)
            vertex = processor.chart.vertices[end]

    def laid(self, tokens: Sequence[Token]) -> Processor:
        """A chart with an edge for each token, in which nothing has been started."""
        processor = self._grammar.processor(self._options)
        intern = processor.memory.table.intern
        gaps = [*(token.gap_before for token in tokens), "break"]
        shapes = [*(token.piece.shape for token in tokens), "other"]
        for index, token in enumerate(tokens):
            piece, after = token.piece, index + 1
            attributes = _attributes(piece.tags, piece.classes, piece.shape, gaps[index], shapes[after], gaps[after])
            processor.lay_edge(index, after, intern(attributes))
        return processor


@lru_cache(4096)
def _attributes(
    tags: frozenset[str], classes: frozenset[str], shape: str, gap: str, next_shape: str, next_gap: str
) -> Attributes:
    atoms = {"shape": shape, "gap": gap, "next.shape": next_shape, "next.gap": next_gap}
    attributes = {"upos": tags, **{name: frozenset((atom,)) for name, atom in atoms.items()}}
    return attributes | {"class": classes} if classes else attributes
