"""Beam thresholding: new inactive edges wait until it is known how they rank over their span."""

from __future__ import annotations

from collections.abc import Callable

from ucp.engine.chart.edges import Edge, Vertex
from ucp.ground.settings import Beam


class WaitingRoom:
    """Edges are let in when the agenda is empty, shortest spans first, so the agenda's order does not matter."""

    def __init__(self, beam: Beam) -> None:
        self._count, self._width, self._widenings = beam.count, beam.width, beam.widenings
        self._undecided: dict[float, list[Edge]] = {}
        self._admitted: dict[tuple[Vertex, Vertex], list[Edge]] = {}
        self.pruned: set[Edge] = set()

    def add(self, edge: Edge) -> None:
        self._undecided.setdefault(edge.end.position - edge.start.position, []).append(edge)

    def admit(self, score: Callable[[Edge], float]) -> list[Edge]:
        """The next edges that are within the beam. None are left when the list is empty."""
        admitted: list[Edge] = []
        while self._undecided and not admitted:
            edges = self._undecided.pop(min(self._undecided))
            for edge in edges:
                edge.score = score(edge)
            for edge in sorted(edges, key=lambda edge: (-edge.score, str(edge.label))):
                rivals = self._admitted.setdefault((edge.start, edge.end), [])
                better = [rival.score for rival in rivals if rival.score >= edge.score]
                if len(better) < self._count and edge.score >= max(better, default=edge.score) - self._width:
                    rivals.append(edge)
                    admitted.append(edge)
                else:
                    self.pruned.add(edge)
        return admitted

    def widen(self) -> bool:
        """Double the beam and give the pruned edges a new chance, if there are any and it may be done again."""
        if not self.pruned or self._widenings < 1:
            return False
        self._count, self._width, self._widenings = self._count * 2, self._width * 2 or 1.0, self._widenings - 1
        for edge in sorted(self.pruned, key=lambda edge: (edge.start.position, edge.end.position)):
            self.add(edge)
        self.pruned = set()
        return True
