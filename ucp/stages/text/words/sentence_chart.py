"""Runs the grammar's sentence rule over tokens."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial

from ucp.engine.chart.edges import Edge
from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.processor import Processor
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.memory import Memory
from ucp.ground.results import Reading
from ucp.ground.structures import Attributes, Structure
from ucp.stages.text.phrases.mentions import attributes_read_by
from ucp.stages.text.words.segmentation import Piece
from ucp.stages.text.words.tokens import Token

_OF_EVERY_TOKEN = frozenset(("upos", "class", "shape", "gap", "next.shape", "next.gap"))
_REMEMBERED_TOKENS = 4_000
_Values = tuple[tuple[str, frozenset[str]], ...]


class SentenceChart:
    def __init__(self, grammar: Grammar, options: ChartOptions, rule: str) -> None:
        self._grammar = grammar
        self._options = options
        self._rule = rule
        tested = sorted((attributes_read_by(grammar, [rule]) or frozenset()) - _OF_EVERY_TOKEN)
        self._values = lru_cache(_REMEMBERED_TOKENS)(partial(_values, tested))
        self._memory: Memory | None = None
        self._labels: dict[object, Structure] = {}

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
            stored = [edge.end for edge in vertex.leaving if is_sentence(edge)]
            end = min((int(end.position) for end in stored if end.position >= vertex.position + 1), default=None)
            if end is None:
                return processor, ends
            ends.append(end)
            vertex = processor.chart.vertices[end]

    def laid(self, tokens: Sequence[Token]) -> Processor:
        """A chart with an edge for each token, in which nothing has been started."""
        processor = self._grammar.processor(self._options)
        if processor.memory is not self._memory:
            self._memory, self._labels = processor.memory, {}
        for index, token in enumerate(tokens):
            following = tokens[index + 1] if index + 1 < len(tokens) else None
            next_shape = "other" if following is None else following.piece.shape
            next_gap = "break" if following is None else following.gap_before
            piece = token.piece
            values = self._values(piece.readings)
            key: object = piece.tags, piece.classes, values, piece.shape, token.gap_before, next_shape, next_gap
            label = self._labels.get(key)
            if label is None:
                attributes = _attributes(piece, values, token.gap_before, next_shape, next_gap)
                label = self._labels[key] = processor.memory.table.intern(attributes)
            processor.lay_edge(index, index + 1, label)
        return processor


def is_sentence(edge: Edge) -> bool:
    """Whether a rule stored the edge, and not only to tell another rule what lies ahead."""
    return not edge.is_active and edge.links[-1][0] is not None and "ahead" not in edge.structure.attributes


def _values(names: Sequence[str], readings: tuple[Reading, ...]) -> _Values:
    """What any of the readings has in these attributes."""
    found: dict[str, frozenset[str]] = {}
    for name in names:
        for reading in readings:
            if atoms := reading.features.get(name):
                found[name] = found[name] | atoms if name in found else atoms
    return tuple(found.items())


def _attributes(piece: Piece, values: _Values, gap: str, next_shape: str, next_gap: str) -> Attributes:
    atoms = {"shape": piece.shape, "gap": gap, "next.shape": next_shape, "next.gap": next_gap}
    attributes = {**dict(values), "upos": piece.tags, **{name: _atom(atom) for name, atom in atoms.items()}}
    return attributes | {"class": piece.classes} if piece.classes else attributes


@lru_cache(16)
def _atom(text: str) -> frozenset[str]:
    return frozenset((text,))
