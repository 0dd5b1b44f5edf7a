"""The dependency dictionary: which relations are possible between two readings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ucp.ground.results import Features, Origin

_NOTHING: frozenset[str] = frozenset()


class AttributeRequirement(NamedTuple):
    """An attribute has one of `atoms`, or any value if there are none. With `wanted` false, it must not."""

    attribute: str
    atoms: frozenset[str]
    wanted: bool = True

    def holds(self, features: Features) -> bool:
        value = features.get(self.attribute, _NOTHING)
        return bool(value & self.atoms if self.atoms else value) == self.wanted


@dataclass(frozen=True, slots=True)
class ReadingPattern:
    requirements: tuple[AttributeRequirement, ...] = ()

    def matches(self, features: Features) -> bool:
        return all(requirement.holds(features) for requirement in self.requirements)

    def imposed_on(self, features: Features) -> Features:
        """`features`, with the values that this pattern asks for and without the attributes that it forbids."""
        return {**features, **{r.attribute: r.atoms if r.wanted else _NOTHING for r in self.requirements}}


@dataclass(frozen=True, slots=True)
class DependencyRule:
    """A dependent that matches one pattern may bear `relation` to a governor that matches the other."""

    origin: Origin
    dependent: ReadingPattern
    relation: str
    governor: ReadingPattern
    cost: int = 0
    far: bool = False
    """The dependent prefers the farthest governor to the nearest."""
    gaps: tuple[ReadingPattern, ...] = ()
    """The governor is understood inside its dependent's clause, as if it were marked in one of these ways."""


class RootRule(NamedTuple):
    """A reading that matches the pattern may end a sentence."""

    origin: Origin
    pattern: ReadingPattern


@dataclass(frozen=True)
class DependencyDictionary:
    cases: Mapping[str, str | None]
    """Each relation, and its conceptual case if it has one."""
    rules: tuple[DependencyRule, ...]
    roots: tuple[RootRule, ...]

    @property
    def origins(self) -> list[Origin]:
        return [rule.origin for rule in self.rules] + [root.origin for root in self.roots]

    def without(self, names: Iterable[str]) -> DependencyDictionary:
        omitted = {name.lower() for name in names}
        return DependencyDictionary(
            self.cases,
            tuple(rule for rule in self.rules if rule.origin.name not in omitted),
            tuple(root for root in self.roots if root.origin.name not in omitted),
        )

    def relations(self, dependent: Features, governor: Features) -> dict[str, DependencyRule]:
        """The possible relations, each with the cheapest rule that allows it; of equally cheap rules, the first."""
        found: dict[str, DependencyRule] = {}
        for rule in sorted(self._matching(dependent, governor), key=lambda rule: rule.cost):
            found.setdefault(rule.relation, rule)
        return found

    def root(self, features: Features) -> Origin | None:
        """The first rule that lets this reading end a sentence."""
        return next((root.origin for root in self.roots if root.pattern.matches(features)), None)

    def _matching(self, dependent: Features, governor: Features) -> Iterator[DependencyRule]:
        return (rule for rule in self.rules if rule.dependent.matches(dependent) and rule.governor.matches(governor))
