"""The test under which the chart files a waiting edge."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ucp.engine.characters import CharacterTypes
from ucp.engine.procedures.conditions import Condition, Demand
from ucp.ground.structures import Structure


class FirstTest:
    """Says whether a structure meets a condition, and remembers it."""

    def __init__(self, condition: Condition, types: CharacterTypes) -> None:
        self.condition = condition
        self.verdicts: dict[Structure, bool] = {}
        self._types = types

    def passes(self, structure: Structure) -> bool:
        verdict = self.verdicts.get(structure)
        if verdict is None:
            verdict = self.verdicts[structure] = self._holds(self.condition, structure)
        return verdict

    def _holds(self, condition: Condition, structure: Structure) -> bool:
        for part in condition:
            if isinstance(part, Demand):
                steps, atoms, or_absent = part
                value = self._value_at(steps, structure)
                if not value:
                    if not or_absent:
                        return False
                elif atoms is not None and type(value) is frozenset and atoms.isdisjoint(value):
                    return False
            elif not self._one_holds(part.alternatives, structure):
                return False
        return True

    def _one_holds(self, conditions: Iterable[Condition], structure: Structure) -> bool:
        for condition in conditions:  # noqa: SIM110 - a generator would cost more than the tests
            if self._holds(condition, structure):
                return True
        return False

    def _value_at(self, steps: tuple[str, ...], structure: Structure) -> Any:
        value: Any = structure.attributes
        for step in steps:
            if type(value) is dict:
                value = value.get(step)
                if type(value) is int:
                    value = structure.shared[value]
            elif step == ":type" and value:
                value = self._types.of(value)
            elif step == ":lower" and value:
                value = frozenset([atom.lower() for atom in value])
            else:
                return None
        return value
