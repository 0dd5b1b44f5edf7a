"""The operators of the formalism, a module for each family, behind one registry."""

from ucp.engine.procedures.registry import OPERATORS, Argument
from ucp.operators import assignment, consultation, processes, storing, strings  # noqa: F401 - they register themselves
from ucp.operators.custom import Task, register_operator

__all__ = ["OPERATORS", "Argument", "Task", "register_operator"]
