"""Operators that steer the processing."""

from __future__ import annotations

from formalism.procedural import nodes
from ucp.engine.procedures.branch import MAJORPROCESS, NEXTPROCESS, PROCESS, Branch, Effect, Test
from ucp.engine.procedures.registry import Argument, CallCompiler, name_of, operator


@operator("process(name)", Argument.PROCESS)
def process(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Start a rule or a dictionary search where the active edge ends.

    0 -a- 1 -i- 2   gives   an empty active edge at 1
    """
    return _starting(PROCESS, name_of(call.arguments[0]))


@operator("majorprocess(name)", Argument.PROCESS)
def majorprocess(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Start a rule or a dictionary search where the active edge starts.

    0 -a- 1 -i- 2   gives   an empty active edge at 0
    """
    return _starting(MAJORPROCESS, name_of(call.arguments[0]))


@operator("nextprocess(name)", Argument.PROCESS)
def nextprocess(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Start a rule or a dictionary search where the inactive edge ends, without advancing to there.

    0 -a- 1 -i- 2   gives   an empty active edge at 2
    """
    return _starting(NEXTPROCESS, name_of(call.arguments[0]))


def _starting(kind: str, name: str) -> Test:
    effects = (Effect(kind, name),)

    def run(branch: Branch) -> bool:
        branch.effects += effects
        return True

    return run


@operator("continue")
def succeed(call: nodes.Call, compiler: CallCompiler) -> Test:
    return lambda branch: True


@operator("failure")
def fail(call: nodes.Call, compiler: CallCompiler) -> Test:
    return lambda branch: False
