"""Unification, identity and presence: the operations that are written without a name."""

from __future__ import annotations

from typing import Any

from ucp.engine.procedures.branch import Branch, Test
from ucp.engine.procedures.terms import Constant, Place, Template, Term
from ucp.ground.structures import Atoms


def compile_unification(left: Term, right: Term) -> Test:
    """`<& case> :=: {'acc 'gen}` turns `[case: {'nom 'acc}]` into `[case: 'acc]`, and `[]` into the whole set."""
    if not isinstance(left, Place):
        left, right = right, left

    def general(branch: Branch) -> bool:
        shared = branch.shared = dict(branch.shared)
        value = right.build(branch, shared)
        return value is not None and left.unify(branch, value, shared)

    if not isinstance(left, Place):
        return general
    if isinstance(right, Constant | Template):
        fixed = right.value if isinstance(right, Constant) else right.fixed
        if type(fixed) is dict:
            return _checked_first(left, [pair for pair in fixed.items() if type(pair[1]) is frozenset], general)
    if not (left.in_active and len(left.steps) == 1 and not left.is_numbered):
        return general
    return _assignment(left.steps[0], right, general)


def _assignment(name: str, right: Term, general: Test) -> Test:
    """The commonest case, atoms into an attribute of `&`, needs no shared value."""
    constant = right.value if isinstance(right, Constant) else None
    is_path = isinstance(right, Place)

    def run(branch: Branch) -> bool:
        root, atoms = branch.active, constant or right.get(branch)
        if type(root) is not dict or type(atoms) is not frozenset or (is_path and len(atoms) > 1):
            return general(branch)
        old = root.get(name)
        if old is not None:
            if type(old) is not frozenset:
                return general(branch)
            if old <= atoms:
                return True
            atoms &= old
            if not atoms:
                return False
        branch.active = {**root, name: atoms}
        return True

    return run


def _checked_first(place: Place, wanted: list[tuple[str, Atoms]], general: Test) -> Test:
    """Most unifications with a literal fail on one of its atoms, which can be seen without building anything."""

    def run(branch: Branch) -> bool:
        attributes = place.get(branch)
        if type(attributes) is dict:
            for name, atoms in wanted:
                found = attributes.get(name)
                if found is not atoms and type(found) is frozenset and atoms.isdisjoint(found):
                    return False
        return general(branch)

    return run


def compile_identity(left: Term, right: Term) -> Test:
    """`<* case> = 'acc` holds of `[case: {'nom 'acc}]`, but not of `[]`. It never assigns."""
    if isinstance(left, Constant):
        left, right = right, left
    if isinstance(right, Constant) and type(right.value) is frozenset:
        atoms, term = right.value, left

        def overlaps(branch: Branch) -> bool:
            value = term.get(branch)
            return type(value) is frozenset and not atoms.isdisjoint(value)

        return overlaps
    return lambda branch: _identical(left.get(branch), right.get(branch), branch)


def _identical(one: Any, other: Any, branch: Branch) -> bool:
    if type(one) is frozenset:
        return type(other) is frozenset and not one.isdisjoint(other)
    structure = branch.memory.freeze(branch, one)
    return structure is not None and structure is branch.memory.freeze(branch, other)


def compile_presence(path: Term) -> Test:
    """`<* case>` holds if the path has atoms or attributes."""
    return lambda branch: path.get(branch) is not None
