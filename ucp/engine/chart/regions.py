"""What the input demands of stretches of the chart: brackets, and constraints on structures."""

from __future__ import annotations

from ucp.engine.chart.edges import Edge, Vertex
from ucp.engine.procedures.branch import ADVANCE, STORE, Effect
from ucp.engine.procedures.memory import Memory
from ucp.ground.structures import Structure


class Regions:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._brackets: list[tuple[int, int]] = []
        self._constraints: dict[tuple[float, float], list[Structure]] = {}

    def bracket(self, start: int, end: int) -> None:
        """No inactive edge may have one end inside the region and the other outside it."""
        self._brackets.append((start, end))

    def constrain(self, start: int, end: int, structure: Structure) -> None:
        """Anything wider than the region has to take it as one edge, which unifies with the structure."""
        self.bracket(start, end)
        self._constraints.setdefault((start, end), []).append(structure)

    def crosses(self, start: Vertex, end: Vertex) -> bool:
        left, right = start.position, end.position
        return any(left < low < right < high or low < left < high < right for low, high in self._brackets)

    def satisfies(self, edge: Edge) -> bool:
        constraints = self._constraints.get((edge.start.position, edge.end.position), ())
        return all(self._memory.unified(edge.structure, constraint) for constraint in constraints)

    def allowed(self, active: Edge, inactive: Edge, effects: tuple[Effect, ...]) -> tuple[Effect, ...]:
        """The effects of a task that keep to the constraints."""
        left, middle, right = active.start.position, active.end.position, inactive.end.position
        barred: set[str] = set()
        for low, high in self._constraints:
            in_pieces = low < middle < high
            if in_pieces and (left < low or right > high):
                barred.update((ADVANCE, STORE))
            elif in_pieces and (left, right) == (low, high):
                barred.add(ADVANCE)
        if not self.satisfies(inactive):
            # Relabelling it over the same span is how an edge that satisfies the constraint may come about.
            barred.update((ADVANCE,) if left == middle else (ADVANCE, STORE))
        return tuple(effect for effect in effects if effect.kind not in barred)
