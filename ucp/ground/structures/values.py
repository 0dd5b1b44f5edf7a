"""Values while a task works on them, and their unification.

A value is a set of atoms, a dict of attributes, or an integer that refers to a shared value. An empty dict is
a value of which nothing is known yet. No dict is changed once it is part of a value, so "private copies" and
backtracking cost nothing: an operation builds new dicts along the path that it changes.
"""

from __future__ import annotations

from typing import Any, Final, TypeAlias

Atoms: TypeAlias = frozenset[str]
Value: TypeAlias = "Atoms | dict[str, Any] | int"
Attributes: TypeAlias = dict[str, Any]
Shared: TypeAlias = dict[int, Any]
"""What each reference stands for, which may be another reference."""

UNKNOWN: Final[Attributes] = {}
_DEEPEST: Final = 250


def unify(a: Any, b: Any, shared: Shared, depth: int = 0) -> Any:
    """The value with the information of both, or None. Writes to `shared`, also when it fails."""
    if type(a) is int:
        return _unify_shared(a, b, shared, depth)
    if type(b) is int:
        return _unify_shared(b, a, shared, depth)
    if not b or a is b:
        return a
    if not a:
        return b
    if type(a) is not dict:
        return (a & b or None) if type(b) is not dict else None
    if type(b) is not dict:
        return None
    merged = dict(a)
    for name, value in b.items():
        old = merged.get(name)
        if old is None:
            merged[name] = value
        elif old is not value:
            value = unify(old, value, shared, depth + 1)
            if value is None:
                return None
            merged[name] = value
    return merged


def _unify_shared(reference: int, other: Any, shared: Shared, depth: int) -> int | None:
    if depth > _DEEPEST:  # two values that contain themselves can be followed for ever
        return None
    reference = last_reference(reference, shared)
    if type(other) is int:
        other_reference = last_reference(other, shared)
        if other_reference == reference:
            return reference
        other = shared[other_reference]
        shared[other_reference] = reference
    before = shared[reference]
    merged = unify(before, other, shared, depth)
    if merged is None:
        return None
    if shared[reference] is not before:  # the value contains itself, and was changed from within
        return _unify_shared(reference, merged, shared, depth + 1)
    shared[reference] = merged
    return reference


def last_reference(reference: int, shared: Shared) -> int:
    while type(target := shared[reference]) is int:
        reference = target
    return reference


def resolved(value: Any, shared: Shared) -> Any:
    while type(value) is int:
        value = shared[value]
    return value


def nested(steps: tuple[str, ...], value: Any) -> Any:
    """A structure that has nothing but `value` at the path `steps`."""
    for step in reversed(steps):
        value = {step: value}
    return value


def replaced(root: Any, steps: tuple[str, ...], value: Any, shared: Shared) -> Any:
    """`root` with `value` in place of what the path held; None removes it. None if the path runs into an atom."""
    if not steps:
        return UNKNOWN if value is None else value
    if type(root) is int:
        reference = last_reference(root, shared)
        changed = replaced(shared[reference], steps, value, shared)
        if changed is None:
            return None
        shared[reference] = changed
        return reference
    if type(root) is not dict:
        return None
    name, attributes = steps[0], dict(root)
    if value is None and (len(steps) == 1 or name not in root):
        attributes.pop(name, None)
    else:
        attributes[name] = replaced(root.get(name, UNKNOWN), steps[1:], value, shared)
        if attributes[name] is None:
            return None
    return attributes


def renumbered(value: Any, offset: int) -> Any:
    """The value with `offset` added to each reference, to keep it apart from another's references."""
    if type(value) is dict:
        return {name: part if type(part) is frozenset else renumbered(part, offset) for name, part in value.items()}
    return value + offset if type(value) is int else value
