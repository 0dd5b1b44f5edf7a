"""Operators that users write in Python."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from formalism.diagnostics import UcpError
from formalism.procedural import nodes
from ucp.engine.procedures.branch import Branch, Test
from ucp.engine.procedures.registry import OPERATORS, Argument, CallCompiler, Operator
from ucp.engine.procedures.terms import Term
from ucp.ground.structures import from_json
from ucp.ground.structures.frozen import as_json


class Task:
    """What a registered operator can do with its arguments. Values are strings, lists and dicts, as in JSON."""

    def __init__(self, branch: Branch) -> None:
        self._branch = branch

    def get(self, argument: Term) -> Any:
        """The argument's value, or None if it has none."""
        value = argument.get(self._branch)
        return None if value is None else as_json(value, self._branch.shared)

    def unify(self, argument: Term, value: object) -> bool:
        """Unify the argument with a value. A clash changes nothing."""

        def run(branch: Branch) -> bool:
            shared = branch.shared = dict(branch.shared)
            return argument.unify(branch, from_json(value), shared)

        return self._branch.attempt(run)

    def score(self, amount: float) -> None:
        self._branch.score += amount


def register_operator(name: str, function: Callable[..., bool]) -> None:
    """Make `name(argument, …)` an operation of grammars that are loaded from now on.

    The function gets a `Task` and the arguments, and says whether it succeeded. Tasks are remembered, so it must
    give the same answer for the same values.
    """
    name = name.lower()
    if not re.fullmatch(r"[\w.+\-]+", name) or name in ("not", "if", "then", "else"):
        raise UcpError(f"'{name}' cannot be written as an operator's name")
    if name in OPERATORS and OPERATORS[name].is_builtin:
        raise UcpError(f"'{name}' is a built-in operator")

    def compile(call: nodes.Call, compiler: CallCompiler) -> Test:
        arguments = [compiler.term(argument) for argument in call.arguments]
        return lambda branch: bool(function(Task(branch), *arguments))

    OPERATORS[name] = Operator(
        f"{name}(value, …)", compile, repeated=Argument.VALUE, is_builtin=False, function=function
    )
