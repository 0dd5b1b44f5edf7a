"""Operators on the text of atoms, for lemmas and guessers."""

from __future__ import annotations

from collections.abc import Callable

from formalism.procedural import nodes
from ucp.engine.procedures.branch import Branch, Test
from ucp.engine.procedures.registry import Argument, CallCompiler, operator
from ucp.ground.structures import StructureTooLarge
from ucp.operators.assignment import place_of


@operator("join(path, value, …)", Argument.PATH, Argument.VALUE, repeated=Argument.VALUE)
def join(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`join(<& a>, <& a>, 'y)` turns `[a: 'x]` into `[a: 'xy]`. A missing value is empty; a set fails."""
    place = place_of(call.arguments[0], compiler)
    parts = [compiler.term(argument) for argument in call.arguments[1:]]
    longest = 4 * compiler.limits.word

    def run(branch: Branch) -> bool:
        text = ""
        for part in parts:
            value = part.get(branch)
            if value is not None:
                if type(value) is not frozenset or len(value) > 1:
                    return False
                text += min(value)
        if len(text) > longest:
            raise StructureTooLarge
        return place.replace(branch, frozenset((text,)))

    return run


@operator("starts(value, atoms)", Argument.VALUE, Argument.VALUE)
def starts(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`starts(<& a>, {'x 'y})` holds of `[a: 'xz]`."""
    return _testing_text(call, compiler, str.startswith)


@operator("ends(value, atoms)", Argument.VALUE, Argument.VALUE)
def ends(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`ends(<& a>, {'x 'y})` holds of `[a: 'zy]`."""
    return _testing_text(call, compiler, str.endswith)


def _testing_text(call: nodes.Call, compiler: CallCompiler, holds: Callable[[str, tuple[str, ...]], bool]) -> Test:
    text, affixes = map(compiler.term, call.arguments)

    def run(branch: Branch) -> bool:
        wanted = tuple(affixes.atoms(branch))
        return True in [holds(atom, wanted) for atom in text.atoms(branch)]

    return run


@operator("trim(path, atoms)", Argument.PATH, Argument.VALUE)
def trim(call: nodes.Call, compiler: CallCompiler) -> Test:
    """`trim(<& a>, {'z 'yz})` turns `[a: 'xyz]` into `[a: 'x]`: the longest ending goes. It fails if none fits."""
    place, endings = place_of(call.arguments[0], compiler), compiler.term(call.arguments[1])

    def run(branch: Branch) -> bool:
        atoms = place.atoms(branch)
        if len(atoms) != 1:
            return False
        (text,) = atoms
        ending = max(filter(text.endswith, endings.atoms(branch)), key=len, default=None)
        return ending is not None and place.replace(branch, frozenset((text.removesuffix(ending),)))

    return run
