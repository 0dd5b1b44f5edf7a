"""The table of calls, and the check of their arguments."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, TypeVar

from formalism.diagnostics import InputError
from ucp.frontends.web.desk import Desk

Json: TypeAlias = dict[str, Any]
_Function = TypeVar("_Function", bound=Callable[..., Json])
_FITS: dict[str, Callable[[Any], bool]] = {
    "str": lambda value: type(value) is str,
    "int": lambda value: type(value) is int and 0 <= value < 1 << 31,
    "bool": lambda value: type(value) is bool,
    "list[str]": lambda value: type(value) is list and all(type(each) is str for each in value),
}


class Call(NamedTuple):
    function: Callable[..., Json]
    can_stop: bool

    def run(self, desk: Desk, arguments: Any) -> Json:
        signature = inspect.signature(self.function)
        try:
            signature.bind(desk, **arguments)
        except TypeError as error:
            raise InputError(f"bad arguments for {self.function.__name__}: {error}") from None
        for name, value in arguments.items():
            if not _FITS[wanted := signature.parameters[name].annotation](value):
                raise InputError(f"bad arguments for {self.function.__name__}: '{name}' must be {wanted}")
        return self.function(desk, **arguments)


CALLS: dict[str, Call] = {}


def call(function: _Function) -> _Function:
    CALLS[function.__name__] = Call(function, can_stop=True)
    return function


def change(function: _Function) -> _Function:
    """A call that changes the grammar or its files, and so is never broken off."""
    CALLS[function.__name__] = Call(function, can_stop=False)
    return function
