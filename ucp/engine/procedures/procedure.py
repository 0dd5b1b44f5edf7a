"""What an active edge has left to do."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from formalism.procedural import nodes
from ucp.engine.dictionary.dictionary import Dictionary
from ucp.ground.results import Origin


class Procedure:
    """An operation and the procedure after it. Equal procedures are one object, so that active edges pack."""

    __slots__ = ("_before", "_variables", "guard", "name", "operation", "origin", "rest")

    def __init__(
        self, operation: nodes.Operation | None = None, rest: Procedure | None = None, name: str | None = None,
        guard: nodes.Operation | None = None,
    ) -> None:  # fmt: skip
        self.operation = operation
        """None at the end of the procedure."""
        self.rest = rest
        self.name = name
        """Set on a rule that has just been started."""
        self.origin: Origin | None = None
        """Where that rule is defined."""
        self.guard = guard
        """What the filter grammar asks of the first edge."""
        self._before: dict[nodes.Operation, Procedure] = {}
        self._variables: frozenset[str] | None = None

    def after(self, operations: tuple[nodes.Operation, ...]) -> Procedure:
        """The procedure that runs `operations` and then this."""
        procedure = self
        for operation in reversed(operations):
            known = procedure._before
            if operation not in known:
                known[operation] = Procedure(operation, procedure)
            procedure = known[operation]
        return procedure

    def operations(self) -> Iterator[nodes.Operation]:
        procedure: Procedure | None = self
        while procedure is not None and procedure.operation is not None:
            yield procedure.operation
            procedure = procedure.rest

    @property
    def variables(self) -> frozenset[str]:
        """The `?variables` that it still mentions. An active edge forgets the others."""
        if self._variables is None:
            paths = (node for operation in self.operations() for node in nodes.walk(operation))
            self._variables = frozenset(
                path.steps[0] for path in paths if type(path) is nodes.Path and path.steps and path.steps[0][0] == "?"
            )
        return self._variables


class Search(NamedTuple):
    """A dictionary search that has matched `prefix`."""

    dictionary: Dictionary
    prefix: str = ""


Remainder: TypeAlias = Procedure | Search
