"""The dependency dictionary: which relations are possible between two readings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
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
    otherwise: bool = False
    """It holds only where no other rule gives the two a relation that the governor still has free."""


@dataclass(frozen=True, slots=True)
class Preference:
    """A cost that allows nothing, and is added to the arcs that rules allow.

    A `pair` counts if the dependent and the governor match, and a `passing` for each phrase between them that matches
    the second pattern. A `bracket` counts for each stretch, from a phrase that matches the first pattern to one that
    matches the second, that the arc enters or leaves elsewhere than at its last phrase.
    """

    origin: Origin
    kind: str
    first: ReadingPattern
    second: ReadingPattern
    cost: int
    is_next: bool = False
    is_last: bool = False
    same: tuple[str, ...] = ()
    """The attributes in which the two must share an atom."""


class RootRule(NamedTuple):
    """A reading that matches the pattern may end a sentence."""

    origin: Origin
    pattern: ReadingPattern
    cost: int = 0


@dataclass(frozen=True)
class DependencyDictionary:
    cases: Mapping[str, str | None]
    """Each relation, and its conceptual case if it has one."""
    rules: tuple[DependencyRule, ...]
    roots: tuple[RootRule, ...]
    preferences: tuple[Preference, ...] = ()
    repeating: frozenset[str] = frozenset()
    """The relations that one governor may have several times."""
    universal: Mapping[str, str] = field(default_factory=dict)
    """The label that a relation has in Universal Dependencies, if it was given one."""

    @property
    def origins(self) -> list[Origin]:
        return [each.origin for group in (self.rules, self.roots, self.preferences) for each in group]

    def without(self, names: Iterable[str]) -> DependencyDictionary:
        omitted = {name.lower() for name in names}
        return replace(
            self,
            rules=tuple(rule for rule in self.rules if rule.origin.name not in omitted),
            roots=tuple(root for root in self.roots if root.origin.name not in omitted),
            preferences=tuple(each for each in self.preferences if each.origin.name not in omitted),
        )

    def relations(self, dependent: Features, governor: Features) -> dict[str, DependencyRule]:
        """The possible relations, each with the cheapest rule that allows it; of equally cheap rules, the first."""
        return cheapest(self._matching(dependent, governor))

    def root(self, features: Features) -> RootRule | None:
        """The cheapest rule that lets this reading end a sentence."""
        fitting = (root for root in self.roots if root.pattern.matches(features))
        return min(fitting, key=lambda root: root.cost, default=None)

    def _matching(self, dependent: Features, governor: Features) -> Iterator[DependencyRule]:
        return (rule for rule in self.rules if rule.dependent.matches(dependent) and rule.governor.matches(governor))


def cheapest(rules: Iterable[DependencyRule]) -> dict[str, DependencyRule]:
    """A rule for each relation. One that says `otherwise` gives way to any other."""
    found: dict[str, DependencyRule] = {}
    for rule in sorted(rules, key=lambda rule: (rule.otherwise, rule.cost)):
        found.setdefault(rule.relation, rule)
    return found
