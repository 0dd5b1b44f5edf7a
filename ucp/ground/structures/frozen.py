"""Structures as the chart holds them: canonical and interned, so that equal structures are one object."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from formalism.diagnostics import InputError
from formalism.procedural.spelling import spell_atom
from ucp.ground.structures.values import Atoms, Attributes, Shared, renumbered, resolved

MAX_DEPTH = 200
_NOTHING_SHARED: Shared = {}


class StructureTooLarge(Exception):
    """A rule has grown a structure past the grammar's limit."""


class Structure:
    """The label of an edge. References in `attributes` count from 0 and are looked up in `shared`."""

    __slots__ = ("_apart", "_text", "attributes", "shared")

    def __init__(self, attributes: Attributes, shared: Shared) -> None:
        self.attributes = attributes
        self.shared = shared
        self._apart: tuple[Attributes, Shared] | None = None
        self._text: str | None = None

    def apart(self) -> tuple[Attributes, Shared]:
        """The same structure with negative references, which cannot be confused with those of another."""
        if self._apart is None:
            offset = -len(self.shared)
            shared = {reference + offset: renumbered(value, offset) for reference, value in self.shared.items()}
            self._apart = renumbered(self.attributes, offset), shared
        return self._apart

    def atoms(self, *path: str) -> Atoms:
        """The atoms at a path: none if it has no value or holds a structure."""
        value: Any = self.attributes
        for step in path:
            value = resolved(value.get(step), self.shared) if type(value) is dict else None
        return value if type(value) is frozenset else frozenset()

    def features(self) -> dict[str, Atoms]:
        """Every set of atoms, under the names of its path joined by full stops."""
        features: dict[str, Atoms] = {}
        self._add_leaves(self.attributes, "", features)
        return features

    def to_json(self) -> Any:
        """An atom is a string, a set a sorted list, and a structure an object."""
        return as_json(self.attributes, self.shared)

    def __str__(self) -> str:
        if self._text is None:
            self._text = as_text(self.attributes, self.shared)
        return self._text

    def __repr__(self) -> str:
        return str(self)

    def _add_leaves(self, attributes: Attributes, prefix: str, features: dict[str, Atoms]) -> None:
        for name, value in attributes.items():
            if type(value) is int:
                value = self.shared[value]
            if type(value) is dict:
                self._add_leaves(value, f"{prefix}{name}.", features)
            else:
                features[prefix + name] = value


class StructureTable:
    """Gives equal values the same `Structure`."""

    def __init__(self, max_size: int, max_depth: int = MAX_DEPTH) -> None:
        self.max_size, self.max_depth = max_size, max_depth
        self.size = 0
        """The number of values held."""
        self._structures: dict[object, Structure] = {}

    def intern(self, attributes: Attributes, shared: Shared = _NOTHING_SHARED) -> Structure:
        """The structure of attributes that do not contain themselves."""
        structure = self.freeze(attributes, shared)
        assert structure is not None
        return structure

    def freeze(self, value: Any, shared: Shared) -> Structure | None:
        """The structure of a value, or None if it is an atom or contains itself."""
        while type(value) is int:
            value = shared[value]
        if type(value) is not dict:
            return None
        key: object = None
        if not shared:
            try:
                key, size = frozenset(value.items()), len(value)
            except TypeError:  # it has a structure inside
                key = None
        if key is None:
            try:
                canonical = _Canonical(value, shared, self.max_depth)
            except _Cycle:
                return None
            value, shared, key, size = canonical.attributes, canonical.shared, canonical.key, canonical.size
        structure = self._structures.get(key)
        if structure is None:
            if size > self.max_size:
                raise StructureTooLarge
            self.size += size + 4
            structure = self._structures[key] = Structure(value, shared or _NOTHING_SHARED)
        return structure

    def without(self, structure: Structure, names: Collection[str]) -> Structure:
        kept = {name: value for name, value in structure.attributes.items() if name not in names}
        return structure if len(kept) == len(structure.attributes) else self.intern(kept, structure.shared)


class _Cycle(Exception):
    pass


class _Canonical:
    """Keeps only the references that are really shared, numbered in the order of the attribute names."""

    def __init__(self, attributes: Attributes, shared: Shared, max_depth: int) -> None:
        self.source, self.max_depth = shared, max_depth
        self.sizes: dict[int, int | None] = {}
        self.repeated: set[int] = set()
        self.size = self._measure(attributes, 0)
        self.numbers: dict[int, int] = {}
        self.shared: Shared = {}
        self.attributes, self.key = self._rebuild(attributes)

    def _measure(self, attributes: Attributes, depth: int) -> int:
        """The number of values if nothing were shared: what printing it would take."""
        if depth > self.max_depth:
            raise StructureTooLarge
        size, source, sizes = len(attributes), self.source, self.sizes
        for value in attributes.values():
            if type(value) is dict:
                size += self._measure(value, depth + 1)
            elif type(value) is int:
                while type(target := source[value]) is int:
                    value = target
                if value in sizes:
                    self.repeated.add(value)
                elif type(target) is dict:
                    sizes[value] = None
                    sizes[value] = self._measure(target, depth + 1)
                else:
                    sizes[value] = 0
                inner = sizes[value]
                if inner is None:
                    raise _Cycle
                size += inner
        return size

    def _rebuild(self, attributes: Attributes) -> tuple[Attributes, object]:
        rebuilt, keys, source = {}, [], self.source
        for name in sorted(attributes) if self.repeated else attributes:
            value = attributes[name]
            key: object = value
            if type(value) is int:
                while type(target := source[value]) is int:
                    value = target
                # A single atom cannot be narrowed, so sharing it means nothing.
                if value in self.repeated and (type(target) is dict or len(target) > 1):
                    value, key = self._share(value, target)
                elif type(target) is dict:
                    value, key = self._rebuild(target)
                else:
                    value = key = target
            elif type(value) is dict:
                value, key = self._rebuild(value)
            rebuilt[name] = value
            keys.append((name, key))
        return rebuilt, frozenset(keys)

    def _share(self, reference: int, target: Any) -> tuple[int, object]:
        if reference in self.numbers:
            return self.numbers[reference], self.numbers[reference]
        number = self.numbers[reference] = len(self.numbers)
        self.shared[number], key = self._rebuild(target) if type(target) is dict else (target, target)
        return number, (number, key)


def as_json(value: Any, shared: Shared) -> Any:
    value = resolved(value, shared)
    if type(value) is dict:
        return {name: as_json(value[name], shared) for name in sorted(value, key=_attribute_order)}
    return min(value) if len(value) == 1 else sorted(value)


def as_text(value: Any, shared: Shared, depth: int = 0) -> str:
    """A value in the notation of the formalism."""
    value = resolved(value, shared)
    if type(value) is not dict:
        spelled = " ".join(map(spell_atom, sorted(value)))
        return spelled if len(value) == 1 else "{" + spelled + "}"
    if depth > 40:
        return "[…]"
    names = sorted(value, key=_attribute_order)
    return (
        "[" + ", ".join(f"{name.partition('@')[0]}: {as_text(value[name], shared, depth + 1)}" for name in names) + "]"
    )


def from_json(value: object, depth: int = 0) -> Any:
    """The value that `as_json` would print so."""
    if isinstance(value, str):
        return frozenset((value,))
    if isinstance(value, Mapping) and all(isinstance(name, str) for name in value):
        if depth > MAX_DEPTH // 2:
            raise InputError("the structure nests too deeply")
        return {name.lower(): from_json(part, depth + 1) for name, part in value.items()}
    if isinstance(value, (list, tuple, set, frozenset)) and value and all(isinstance(atom, str) for atom in value):
        return frozenset(value)
    raise InputError(f"a value must be a string, a list of strings or an object, not {str(value)[:60]}")


def _attribute_order(name: str) -> tuple[bool, int, str]:
    return (True, len(name), name) if name.isdecimal() else (False, 0, name)
