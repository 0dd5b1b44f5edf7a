"""Which operators there are, and what arguments they take. `ucp.operators` defines them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Protocol, TypeAlias

from formalism.procedural import nodes
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.procedures.branch import Test
from ucp.engine.procedures.terms import Term
from ucp.ground.manifest import Limits


class CallCompiler(Protocol):
    """What an operator may ask for while it turns a call into a test."""

    dictionaries: dict[str, Dictionary]
    limits: Limits

    def term(self, value: nodes.Value) -> Term: ...
    def test(self, operation: nodes.Operation) -> Test: ...
    def is_simple(self, operation: nodes.Operation) -> bool: ...
    def article(self, article: Article) -> Test | None: ...


Compile: TypeAlias = Callable[[nodes.Call, CallCompiler], Test]


class Argument(Enum):
    VALUE = "a value"
    PATH = "a path"
    NUMBER = "a number"
    RULE = "rule"
    DICTIONARY = "dictionary"
    PROCESS = "rule or dictionary"


@dataclass(frozen=True)
class Operator:
    usage: str
    compile: Compile
    required: tuple[Argument, ...] = ()
    repeated: Argument | None = None
    """The kind of any number of further arguments."""
    keeps_inactive: bool = True
    """Whether the next operation sees the same `*`, if no argument is a path into it."""
    is_builtin: bool = True
    function: Callable[..., bool] | None = None
    """What a user registered."""

    def accepts(self, count: int) -> bool:
        return count == len(self.required) or (count > len(self.required) and self.repeated is not None)

    def kinds(self, arguments: tuple[nodes.Value, ...]) -> Iterator[tuple[Argument, nodes.Value]]:
        for index, argument in enumerate(arguments):
            yield self.required[index] if index < len(self.required) else self.repeated or Argument.VALUE, argument


OPERATORS: dict[str, Operator] = {}


def operator(
    usage: str, *required: Argument, repeated: Argument | None = None, keeps_inactive: bool = True
) -> Callable[[Compile], Compile]:
    """Register a built-in operator under the name that `usage` begins with."""

    def register(compile: Compile) -> Compile:
        OPERATORS[usage.partition("(")[0].split()[0]] = Operator(usage, compile, required, repeated, keeps_inactive)
        return compile

    return register


def name_of(argument: nodes.Value) -> str:
    assert isinstance(argument, nodes.Atoms)
    return argument.atoms[0].lower()
