"""The brackets and constraints of the input, as they bear on the arcs of an S-graph."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.engine.chart.edges import Edge
from ucp.ground.results import Features, Sentence
from ucp.stages.missions.arcs import Arc


class Regions:
    """Positions are those of vertices: word 1 lies between 0 and 1."""

    def __init__(self, sentence: Sentence) -> None:
        self._narrowing = [(first - 1, last, wanted) for first, last, wanted in sentence.constraints]
        self._constraints = [each for each in self._narrowing if each[1] - each[0] > 1]
        """One on a single word has already chosen among its readings."""
        self.brackets = [(first - 1, last) for first, last in sentence.brackets]
        self.brackets += [(low, high) for low, high, _ in self._constraints]

    def allow(self, path: Sequence[Edge]) -> bool:
        """No arc may cross a bracket, and one that is wider than a constraint takes it as one arc that agrees."""
        left, right = path[0].start.position, path[-1].end.position
        if any(left < low < right < high or low < left < high < right for low, high in self.brackets):
            return False
        return len(path) == 1 or all(
            any(edge.start.position <= low and high <= edge.end.position and self.agree(edge) for edge in path)
            for low, high, _ in self._constraints
            if left <= low and high <= right and (left, right) != (low, high)
        )

    def agree(self, edge: Edge) -> bool:
        arc, left, right = edge.label.attributes, edge.start.position, edge.end.position
        return right - left == 1 or all(_agrees(arc, wanted) for wanted in self._on(left, right))

    def narrowing(self, arc: Arc, left: float, right: float) -> Features:
        """The properties that constraints on its stretch narrow in an arc that agrees with them."""
        narrowed: Arc = {}
        for wanted in self._on(left, right):
            if _agrees(now := arc | narrowed, wanted):
                narrowed |= {name: now[name] & atoms for name, atoms in wanted.items() if name in now}
        return narrowed

    def _on(self, left: float, right: float) -> list[Features]:
        return [wanted for low, high, wanted in self._narrowing if (low, high) == (left, right)]


def _agrees(arc: Arc, wanted: Features) -> bool:
    return all(name[0] == "#" or atoms & arc.get(name, atoms) for name, atoms in wanted.items())
