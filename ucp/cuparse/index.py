"""Plain tests as bits, and an index from a node's bits to the rules that can apply to it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, reduce
from operator import and_, or_
from typing import NamedTuple

from ucp.results import Features, Reading

DEPENDENTS, LEFT_DEPENDENTS, RIGHT_DEPENDENTS = "(has)", "(lhas)", "(rhas)"
"""The labels of a node's dependents are tested like features, under names that no feature can have."""

_REMEMBERED_MASKS = 6_000
_Test = tuple[str, frozenset[str] | None]


class FeatureBits:
    """Gives a bit to each test "this feature has one of these atoms". A node's mask holds the tests it passes."""

    def __init__(self) -> None:
        self._bits: dict[_Test, int] = {}
        self._unions: dict[int, int] = {}
        self._tests: list[list[_Test]] = []
        """For each bit, the tests of which a node must pass one."""
        self._by_atom: dict[str, dict[str | None, int]] = {}
        self.reading_mask = lru_cache(_REMEMBERED_MASKS)(self._reading_mask)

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
        self.reading_mask.cache_clear()
        for feature, atoms in tests:
            table = self._by_atom.setdefault(feature, {None: 0})
            for atom in (None,) if atoms is None else atoms:
                table[atom] = table.get(atom, 0) | bit
        return bit

    def _reading_mask(self, reading: Reading) -> int:
        return self.mask(reading.features)

    def mask(self, features: Features) -> int:
        mask = 0
        tables = self._by_atom
        for feature, atoms in features.items():
            if feature in tables and atoms:
                table = tables[feature]
                mask |= table[None]
                for atom in atoms:
                    if atom in table:
                        mask |= table[atom]
        return mask

    def atom_mask(self, feature: str, atom: str) -> int:
        table = self._by_atom.get(feature)
        return table[None] | table.get(atom, 0) if table else 0

    def dependent_mask(self, label: str, on_left: bool) -> int:
        side = LEFT_DEPENDENTS if on_left else RIGHT_DEPENDENTS
        return self.atom_mask(DEPENDENTS, label) | self.atom_mask(side, label)


class Requirement(NamedTuple):
    """The bits that a node must have, and those that it must lack."""

    need: int
    forbid: int


class RuleIndex:
    """Finds the rules whose plain tests of the windows `-`, `*` and `+` a node passes. Rule n is the bit 1 << n."""

    def __init__(self, requirements: Sequence[Mapping[int, Requirement]], bit_count: int) -> None:
        """`requirements[n]` holds what rule n asks of the window at each offset."""
        self._rule_count = count = len(requirements)
        self._every_rule = (1 << count) - 1
        self._size = (bit_count + 7) // 8
        # The three windows' sets of rules lie side by side in one integer.
        self._needed_by = [0] * (self._size * 8)
        self._forbidden_by = [0] * (self._size * 8)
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
        self._excluded_by_byte: list[list[int | None]] = [[None] * 256 for _ in range(self._size)]
        self._remembered_fit = lru_cache(_REMEMBERED_MASKS)(self._fit)
        self.edge = self._split(bound)
        """The fit of an unbound window."""

    def fit(self, mask: int) -> tuple[int, int, int]:
        return self._remembered_fit(mask & self._relevant)

    def _fit(self, mask: int) -> tuple[int, int, int]:
        excluded = 0
        for place, byte in enumerate(mask.to_bytes(self._size, "little")):
            rules = self._excluded_by_byte[place][byte]
            if rules is None:
                rules = 0
                for bit in range(8):
                    rules |= (self._forbidden_by if byte >> bit & 1 else self._needed_by)[place * 8 + bit]
                self._excluded_by_byte[place][byte] = rules
            excluded |= rules
        return self._split(excluded)

    def _split(self, excluded: int) -> tuple[int, int, int]:
        allowed, count, every = ~excluded, self._rule_count, self._every_rule
        return allowed & every, allowed >> count & every, allowed >> 2 * count & every


def positions(bits: int) -> Iterable[int]:
    """The positions of the set bits, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
