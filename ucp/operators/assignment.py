"""Operators that take information away or overwrite it, which unification never does."""

from __future__ import annotations

from collections.abc import Callable

from formalism.procedural import nodes
from ucp.engine.procedures.branch import Branch, Test
from ucp.engine.procedures.registry import Argument, CallCompiler, operator
from ucp.engine.procedures.terms import Place
from ucp.ground.structures import Atoms


def place_of(argument: nodes.Value, compiler: CallCompiler) -> Place:
    place = compiler.term(argument)
    assert isinstance(place, Place)
    return place


@operator("replace(path, value)", Argument.PATH, Argument.VALUE)
def replace(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`replace(<& a>, 'y)` turns `[a: 'x]` into `[a: 'y]`. A path without a value removes the attribute."""
    place, value = place_of(call.arguments[0], compiler), compiler.term(call.arguments[1])
    return lambda branch: place.replace(branch, value.get(branch))


@operator("forget(path, …)", Argument.PATH, repeated=Argument.PATH)
def forget(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`forget(<& a>)` turns `[a: 'x, b: 'y]` into `[b: 'y]`. It always succeeds."""
    places = [place_of(argument, compiler) for argument in call.arguments]
    names = frozenset(place.steps[0] for place in places if place.in_active and len(place.steps) == 1)
    all_in_active = len(names) == len(places) and not any(place.is_numbered for place in places)

    def run(branch: Branch) -> bool:
        if all_in_active and type(branch.active) is dict:
            if not names.isdisjoint(branch.active):
                branch.active = {name: value for name, value in branch.active.items() if name not in names}
        else:
            for place in places:
                place.replace(branch, None)
        return True

    return run


@operator("add(path, atoms)", Argument.PATH, Argument.VALUE)
def add(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`add(<& a>, 'y)` turns `[a: 'x]` into `[a: {'x 'y}]`."""
    return _changing_set(call, compiler, frozenset.union)


@operator("remove(path, atoms)", Argument.PATH, Argument.VALUE)
def remove(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`remove(<& a>, 'y)` turns `[a: {'x 'y}]` into `[a: 'x]`. The last atom takes the attribute with it."""
    return _changing_set(call, compiler, frozenset.difference)


def _changing_set(call: nodes.Call, compiler: CallCompiler, change: Callable[[Atoms, Atoms], Atoms]) -> Test:
    place, value = place_of(call.arguments[0], compiler), compiler.term(call.arguments[1])

    def run(branch: Branch) -> bool:
        old = place.get(branch) or frozenset()
        return type(old) is frozenset and place.replace(branch, change(old, value.atoms(branch)) or None)

    return run
