"""Syntax trees of the UCP formalism. Nodes are never changed, and compare by identity."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from formalism.diagnostics import Position

ACTIVE, INACTIVE = "&", "*"


@dataclass(slots=True, eq=False)
class ProceduralNode:
    position: Position
    width: int
    """The number of characters that the node covers."""


@dataclass(slots=True, eq=False)
class Atoms(ProceduralNode):
    """`'a`, `{'a 'b $more}`, `$name`, or a bare name as an argument."""

    atoms: tuple[str, ...]
    parameters: tuple[str, ...] = ()


@dataclass(slots=True, eq=False)
class Path(ProceduralNode):
    """`<& a b>`. A step may also be `:new` and its like, `$parameter`, or a variable `?name`."""

    root: str
    steps: tuple[str, ...]


@dataclass(slots=True, eq=False)
class StructureLiteral(ProceduralNode):
    """`[a: 'x, b: <* b>]`"""

    names: tuple[str, ...]
    values: tuple[Value, ...]


@dataclass(slots=True, eq=False)
class Unify(ProceduralNode):
    left: Value
    right: Value


@dataclass(slots=True, eq=False)
class Identity(ProceduralNode):
    left: Value
    right: Value


@dataclass(slots=True, eq=False)
class Present(ProceduralNode):
    path: Path


@dataclass(slots=True, eq=False)
class Call(ProceduralNode):
    """An operator, a rule, or a `$parameter` that stands for one."""

    name: str
    arguments: tuple[Value, ...] = ()


@dataclass(slots=True, eq=False)
class Not(ProceduralNode):
    operation: Operation


@dataclass(slots=True, eq=False)
class If(ProceduralNode):
    condition: Operation
    then: Operation
    otherwise: Operation | None


@dataclass(slots=True, eq=False)
class Conjunction(ProceduralNode):
    """`a, b`"""

    operations: tuple[Operation, ...]


@dataclass(slots=True, eq=False)
class DependentDisjunction(ProceduralNode):
    """`a / b`"""

    operations: tuple[Operation, ...]


@dataclass(slots=True, eq=False)
class IndependentDisjunction(ProceduralNode):
    """`a // b`"""

    operations: tuple[Operation, ...]


@dataclass(slots=True, eq=False)
class RuleDefinition(ProceduralNode):
    name: str
    parameters: tuple[str, ...]
    body: Operation


@dataclass(slots=True, eq=False)
class ValueDefinition(ProceduralNode):
    """`$name = {'a 'b};`. The name keeps its `$`."""

    name: str
    value: Atoms


@dataclass(slots=True, eq=False)
class ArticleEntry(ProceduralNode):
    """`stem|end body;` has the key "stem" and the headword "stemend"."""

    key: str
    headword: str
    body: Operation
    further: tuple[ArticleEntry, ...] = ()
    """Each `key: operation` among its declarations. `body` is the rest."""


@dataclass(slots=True, eq=False)
class MetaEntry(ProceduralNode):
    """`:name body;`, or `:otherwise(test) body;`"""

    name: str
    test: Atoms | None
    body: Operation


Value = Atoms | Path | StructureLiteral
Operation = Unify | Identity | Present | Call | Not | If | Conjunction | DependentDisjunction | IndependentDisjunction
Definition = RuleDefinition | ValueDefinition
Entry = ArticleEntry | MetaEntry


def fields(node: ProceduralNode) -> tuple[str, ...]:
    """The names of a node's fields after its position and width."""
    names: tuple[str, ...] = type(node).__slots__
    return names


def children(node: ProceduralNode) -> Iterator[ProceduralNode]:
    for name in fields(node):
        value = getattr(node, name)
        if isinstance(value, ProceduralNode):
            yield value
        elif isinstance(value, tuple) and value and isinstance(value[0], ProceduralNode):
            yield from value


def walk(node: ProceduralNode) -> Iterator[ProceduralNode]:
    """The node and all below it, in the order of the text."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(list(children(node))))
