"""Plain tests as bits, and an index from a node's bits to the rules that can apply to it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from operator import and_, getitem, or_
from struct import Struct
from typing import Final, NamedTuple

from ucp.ground.results import Features, Reading

DEPENDENTS, LEFT_DEPENDENTS, RIGHT_DEPENDENTS = "(has)", "(lhas)", "(rhas)"
"""The labels of a node's dependents are tested like features, under names that no feature can have."""

_REMEMBERED_MASKS: Final = 2_500
_REMEMBERED_READINGS: Final = 6_000
_PART = 32
"""A mask is looked up in parts of so many bits, since whole masks are seldom alike."""
_Test = tuple[str, frozenset[str] | None]


class FeatureBits:
    """Gives a bit to each test "this feature has one of these atoms". A node's mask holds the tests it passes."""

    def __init__(self) -> None:
        self._bits: dict[_Test, int] = {}
        self._unions: dict[int, int] = {}
        self._tests: list[list[_Test]] = []
        """For each bit, the tests of which a node must pass one."""
        self._by_atom: dict[str, dict[str | None, int]] = {}
        """For each feature, the bits that each atom gives. Any other atom gives those under None."""
        self._reading_masks: dict[Reading, int] = {}
        self._left_masks: dict[str, int] = {}
        self._right_masks: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self._tests)

    def bit(self, feature: str, atoms: frozenset[str] | None) -> int:
        """With None for `atoms`, the test is that the feature is there."""
        if (feature, atoms) not in self._bits:
            self._bits[feature, atoms] = self._new_bit([(feature, atoms)])
        return self._bits[feature, atoms]

    def any_of(self, bits: int) -> int:
        """A bit that a node has if it has one of `bits`."""
        if bits.bit_count() == 1:
            return bits
        if bits not in self._unions:
            self._unions[bits] = self._new_bit([test for position in positions(bits) for test in self._tests[position]])
        return self._unions[bits]

    def common_to(self, needs: Sequence[int]) -> int:
        """Bits that a node has if it has all the bits of one of `needs`: what alternatives can be indexed by."""
        if not all(needs):
            return 0
        shared = reduce(and_, needs)
        own = [need & ~shared for need in needs]
        if not all(own):
            return shared
        lowest = reduce(or_, [bits & -bits for bits in own])
        highest = reduce(or_, [1 << bits.bit_length() - 1 for bits in own])
        return shared | self.any_of(lowest) | self.any_of(highest)

    def _new_bit(self, tests: list[_Test]) -> int:
        bit = 1 << len(self._tests)
        self._tests.append(tests)
        self._reading_masks.clear()
        self._left_masks.clear()
        self._right_masks.clear()
        for feature, atoms in tests:
            table = self._by_atom.setdefault(feature, {None: 0})
            for atom in list(table) if atoms is None else atoms:
                table[atom] = table.get(atom, table[None]) | bit
        return bit

    def given_by(self, features: Collection[str]) -> tuple[int, int]:
        """The bits that these features can give, and those that any other can."""
        own = others = 0
        for position, tests in enumerate(self._tests):
            for feature, _ in tests:
                own, others = (own | 1 << position, others) if feature in features else (own, others | 1 << position)
        return own, others

    def reading_mask(self, reading: Reading) -> int:
        mask = self._reading_masks.get(reading)
        if mask is None:
            if len(self._reading_masks) > _REMEMBERED_READINGS:
                self._reading_masks.clear()
            mask = self._reading_masks[reading] = self.mask(reading.features)
        return mask

    def mask(self, features: Features) -> int:
        mask = 0
        for feature, atoms in features.items():
            table = self._by_atom.get(feature)
            if table is not None:
                for atom in atoms:
                    if bits := table.get(atom) or table[None]:
                        mask |= bits
        return mask

    def atom_mask(self, feature: str, atom: str) -> int:
        table = self._by_atom.get(feature)
        return table.get(atom) or table[None] if table else 0

    def dependent_mask(self, label: str, on_left: bool) -> int:
        known = self._left_masks if on_left else self._right_masks
        mask = known.get(label)
        if mask is None:
            side = LEFT_DEPENDENTS if on_left else RIGHT_DEPENDENTS
            mask = self.atom_mask(DEPENDENTS, label) | self.atom_mask(side, label)
            if mask:  # labels that rules read from features are of no fixed number
                known[label] = mask
        return mask


class Requirement(NamedTuple):
    """The bits that a node must have, and those that it must lack."""

    need: int
    forbid: int


class Fit:
    """The rules, as bits, that a node allows when it is in the window `-`, `*` or `+`."""

    __slots__ = ("as_focus", "on_left", "on_right")

    def __init__(self, on_left: int, as_focus: int, on_right: int) -> None:
        self.on_left = on_left
        self.as_focus = as_focus
        self.on_right = on_right

    def within(self, limits: Fit) -> Fit:
        return Fit(self.on_left & limits.on_left, self.as_focus & limits.as_focus, self.on_right & limits.on_right)


class RuleIndex:
    """Finds the rules whose plain tests of the windows `-`, `*` and `+` a node passes. Rule n is the bit 1 << n."""

    def __init__(self, requirements: Sequence[Mapping[int, Requirement]], bit_count: int) -> None:
        """`requirements[n]` holds what rule n asks of the window at each offset."""
        self._rule_count = count = len(requirements)
        self._every_rule = (1 << count) - 1
        self._part_count = (bit_count + _PART - 1) // _PART
        # The three windows' sets of rules lie side by side in one integer.
        self._needed_by = [0] * (self._part_count * _PART)
        self._forbidden_by = [0] * (self._part_count * _PART)
        self._relevant = bound = 0
        for number, windows in enumerate(requirements):
            for offset, (need, forbid) in windows.items():
                rule = 1 << (number + (offset + 1) * count)
                bound |= rule
                self._relevant |= need | forbid
                for position in positions(need):
                    self._needed_by[position] |= rule
                for position in positions(forbid):
                    self._forbidden_by[position] |= rule
        is_read = [self._relevant >> place * _PART & (1 << _PART) - 1 != 0 for place in range(self._part_count)]
        self._places = [place for place in range(self._part_count) if is_read[place]]
        self._parts = Struct("<" + "".join(["I" if each else "4x" for each in is_read]))
        self._excluded_by_part: list[dict[int, int]] = [{} for _ in self._places]
        self._fits: dict[int, Fit] = {}
        self.edge = self._split(bound)
        """The fit of an unbound window."""

    def fit(self, mask: int) -> Fit:
        mask &= self._relevant
        fit = self._fits.get(mask)
        if fit is None:
            if len(self._fits) > _REMEMBERED_MASKS:
                self._fits.clear()
            parts = self._parts.unpack(mask.to_bytes(self._parts.size, "little"))
            try:
                excluded: int = reduce(or_, map(getitem, self._excluded_by_part, parts), 0)
            except KeyError:
                excluded = reduce(or_, [self._excluded_by(number, part) for number, part in enumerate(parts)])
            fit = self._fits[mask] = self._split(excluded)
        return fit

    def _excluded_by(self, number: int, part: int) -> int:
        known, place = self._excluded_by_part[number], self._places[number]
        rules = known.get(part)
        if rules is None:
            if len(known) > _REMEMBERED_MASKS:
                known.clear()
            rules = 0
            for bit in range(_PART):
                if found := (self._forbidden_by if part >> bit & 1 else self._needed_by)[place * _PART + bit]:
                    rules |= found
            known[part] = rules
        return rules

    def _split(self, excluded: int) -> Fit:
        allowed, count, every = ~excluded, self._rule_count, self._every_rule
        return Fit(allowed & every, allowed >> count & every, allowed >> 2 * count & every)


def positions(bits: int) -> list[int]:
    """The positions of the set bits, lowest first."""
    found = []
    while bits:
        highest = bits.bit_length() - 1
        found.append(highest)
        bits ^= 1 << highest
    found.reverse()
    return found
