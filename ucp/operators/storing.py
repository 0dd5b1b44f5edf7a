"""Operators that build edges. In the pictures, `a` is the active edge and `i` the inactive edge."""

from __future__ import annotations

from formalism.procedural import nodes
from ucp.engine.procedures.branch import MERGE, MINORSTORE, STORE, Branch, Test
from ucp.engine.procedures.registry import Argument, CallCompiler, name_of, operator


@operator("advance", keeps_inactive=False)
def advance(call: nodes.Call, compiler: CallCompiler) -> Test:
    """End the task with an active edge that holds the rest of the procedure.

    0 -a- 1 -i- 2   gives   0 ---a'--- 2
    """
    raise AssertionError("the compiler handles advance, since only it knows the rest of the procedure")


@operator("store or store(value, …)", repeated=Argument.VALUE)
def store(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Add an inactive edge labelled `&` over both edges, or one edge for each argument.

    0 -a- 1 -i- 2   gives   0 ----&---- 2   or   0 -p- 1.5 -q- 2
    """
    return _storing(STORE, call, compiler)


@operator("minorstore or minorstore(value, …)", repeated=Argument.VALUE)
def minorstore(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Like `store`, over the active edge only: the inactive edge was a look ahead.

    0 -a- 1 -i- 2   gives   0 -&- 1
    """
    return _storing(MINORSTORE, call, compiler)


def _storing(kind: str, call: nodes.Call, compiler: CallCompiler) -> Test:
    terms = [compiler.term(argument) for argument in call.arguments]

    def run(branch: Branch) -> bool:
        memory, structures = branch.memory, []
        if terms:
            shared = branch.shared = dict(branch.shared)
        for value in [term.build(branch, shared) for term in terms] if terms else (branch.active,):
            structure = memory.freeze(branch, value)
            if structure is None:
                return False
            structures.append(structure)
        if len(structures) > 1:
            branch.ask(kind, tuple(structures))
        else:
            reduced = memory.reduced(structures[0])
            branch.ask(kind, reduced, None if reduced is structures[0] else structures[0])
        return True

    return run


@operator("merge(test)", Argument.RULE)
def merge(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Unify `*` with each other edge of its span that passes the test, whenever that edge arrives.

    1 -i- 2   and   1 -j- 2   give   1 -i⊔j- 2
    """
    test = name_of(call.arguments[0])

    def run(branch: Branch) -> bool:
        structure = branch.memory.freeze(branch, branch.inactive)
        if structure is not None:
            branch.ask(MERGE, (structure, test))
        return structure is not None

    return run


@operator("score(number)", Argument.NUMBER)
def score(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Add to the figure of merit of the edges that the branch builds from here on."""
    amount = float(name_of(call.arguments[0]))

    def run(branch: Branch) -> bool:
        branch.score += amount
        return True

    return run
