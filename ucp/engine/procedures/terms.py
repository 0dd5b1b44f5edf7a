"""Compiled values: constants, paths and structure literals."""

from __future__ import annotations

from typing import Any

from formalism.procedural import nodes
from ucp.engine.characters import CharacterTypes
from ucp.engine.procedures.branch import Branch
from ucp.ground.structures.values import UNKNOWN, Atoms, Shared, nested, replaced, unify


class Term:
    def get(self, branch: Branch) -> Any:
        """The atoms or attributes that it has now, or None. Changes nothing."""
        raise NotImplementedError

    def build(self, branch: Branch, shared: Shared) -> Any:
        """A value that stays shared with every path in the term, or None if a path cannot be made.

        `shared` is the caller's own copy, already in place in the branch.
        """
        return self.get(branch)

    def unify(self, branch: Branch, value: Any, shared: Shared) -> bool:
        own = self.build(branch, shared)
        return own is not None and unify(own, value, shared) is not None

    def atoms(self, branch: Branch) -> Atoms:
        value = self.get(branch)
        return value if type(value) is frozenset else frozenset()


class Constant(Term):
    def __init__(self, value: Any) -> None:
        self.value = value

    def get(self, branch: Branch) -> Any:
        return self.value

    def build(self, branch: Branch, shared: Shared) -> Any:
        return self.value


class Place(Term):
    """A path into `&` or `*`."""

    def __init__(self, root: str, steps: tuple[str, ...]) -> None:
        self.in_active = root == nodes.ACTIVE
        self.steps = steps
        self.is_numbered = ":new" in steps or ":last" in steps
        self.name = steps[0] if len(steps) == 1 and not self.is_numbered else None
        """Most paths are one attribute."""

    def get(self, branch: Branch) -> Any:
        value = branch.active if self.in_active else branch.inactive
        if self.name is not None and type(value) is dict:
            found = value.get(self.name)
            if type(found) is not int:
                return found or None
        for step in self._steps(branch) if self.is_numbered else self.steps:
            while type(value) is int:
                value = branch.shared[value]
            if type(value) is not dict:
                return None
            value = value.get(step)
        while type(value) is int:
            value = branch.shared[value]
        return value or None

    def build(self, branch: Branch, shared: Shared) -> Any:
        value = branch.active if self.in_active else branch.inactive
        for step in self._steps(branch) if self.is_numbered else self.steps:
            while type(value) is int:
                value = shared[value]
            value = value.get(step) if type(value) is dict else None
        if type(value) is int or (type(value) is frozenset and len(value) == 1):
            return value
        reference = len(shared)
        shared[reference] = UNKNOWN
        return reference if self.unify(branch, reference, shared) else None

    def unify(self, branch: Branch, value: Any, shared: Shared) -> bool:
        steps = self._steps(branch) if self.is_numbered else self.steps
        if ":last" in steps:
            return False
        root = branch.active if self.in_active else branch.inactive
        return self._set_root(branch, unify(root, nested(steps, value), shared))

    def replace(self, branch: Branch, value: Any) -> bool:
        """Put a value in place of the old one; None removes the attribute."""
        if self.name is not None and self.in_active and value is not None and type(branch.active) is dict:
            branch.active = {**branch.active, self.name: value}
            return True
        steps = self._steps(branch) if self.is_numbered else self.steps
        if ":last" in steps:
            return False
        if branch.shared:
            branch.shared = dict(branch.shared)
        root = branch.active if self.in_active else branch.inactive
        return self._set_root(branch, replaced(root, steps, value, branch.shared))

    def _set_root(self, branch: Branch, root: Any) -> bool:
        if root is None:
            return False
        if self.in_active:
            branch.active = root
        else:
            branch.inactive = root
        return True

    def _steps(self, branch: Branch) -> tuple[str, ...]:
        """The steps with numbers for `:new` and `:last`. A `:last` stays where there is no numbered attribute."""
        value, steps = branch.active if self.in_active else branch.inactive, []
        for step in self.steps:
            while type(value) is int:
                value = branch.shared[value]
            attributes = value if type(value) is dict else UNKNOWN
            if step in (":new", ":last"):
                last = max((int(name) for name in attributes if name.isdecimal() and len(name) < 10), default=None)
                if step == ":new":
                    step = str((last or 0) + 1)
                elif last is not None:
                    step = str(last)
            steps.append(step)
            value = attributes.get(step)
        return tuple(steps)


class CharacterType(Term):
    """`<* char :type>`"""

    def __init__(self, place: Place, types: CharacterTypes) -> None:
        self.place, self.types = place, types

    def get(self, branch: Branch) -> Any:
        value = self.place.get(branch)
        return (self.types.of(value) or None) if type(value) is frozenset else None


class LowerCase(Term):
    """`<* char :lower>`"""

    def __init__(self, place: Place) -> None:
        self.place = place

    def get(self, branch: Branch) -> Any:
        return frozenset(map(str.lower, self.place.atoms(branch))) or None


class Template(Term):
    """A structure literal with paths or variables in it."""

    def __init__(self, parts: dict[str, Term]) -> None:
        self.fixed = {name: part.value for name, part in parts.items() if type(part) is Constant}
        self.open = [(name, part) for name, part in parts.items() if type(part) is not Constant]

    def get(self, branch: Branch) -> Any:
        return self.fixed | {name: part.get(branch) or UNKNOWN for name, part in self.open}

    def build(self, branch: Branch, shared: Shared) -> Any:
        attributes = dict(self.fixed)
        for name, part in self.open:
            value = attributes[name] = part.build(branch, shared)
            if value is None:
                return None
        return attributes


class Terms:
    """Compiles values. Equal sets and paths become one object, which makes most comparisons an identity test."""

    def __init__(self, types: CharacterTypes) -> None:
        self._types = types
        self._constants: dict[tuple[str, ...], Constant] = {}
        self._places: dict[tuple[str, tuple[str, ...]], Place] = {}

    def compile(self, value: nodes.Value) -> Term:
        if isinstance(value, nodes.Atoms):
            if value.atoms not in self._constants:
                self._constants[value.atoms] = Constant(frozenset(value.atoms))
            return self._constants[value.atoms]
        if isinstance(value, nodes.StructureLiteral):
            template = Template(
                {name: self.compile(part) for name, part in zip(value.names, value.values, strict=True)}
            )
            return template if template.open else Constant(template.fixed)
        if value.steps[-1:] == (":type",):
            return CharacterType(self._place(value.root, value.steps[:-1]), self._types)
        if value.steps[-1:] == (":lower",):
            return LowerCase(self._place(value.root, value.steps[:-1]))
        return self._place(value.root, value.steps)

    def _place(self, root: str, steps: tuple[str, ...]) -> Place:
        if (root, steps) not in self._places:
            self._places[root, steps] = Place(root, steps)
        return self._places[root, steps]
