"""A phrase structure grammar, between reading it and writing it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from formalism.diagnostics import Diagnostic

CATEGORY = "cat"


class Variable(NamedTuple):
    name: str


Value: TypeAlias = "str | Variable | Category"


@dataclass(frozen=True)
class Category:
    """A structure. One that stands on a side of a production has its name under `CATEGORY`."""

    attributes: tuple[tuple[str, Value], ...]

    @property
    def name(self) -> str | None:
        name = dict(self.attributes).get(CATEGORY)
        return name if isinstance(name, str) else None


@dataclass(frozen=True)
class Production:
    mother: Category
    daughters: tuple[Category | str, ...]
    """A string is a word."""
    shared: tuple[tuple[Variable, Category], ...] = ()
    """The structures that stand in several places."""
    probability: float | None = field(default=None, compare=False)
    line: int = field(default=0, compare=False)
    text: str = field(default="", compare=False)


@dataclass
class ProductionGrammar:
    start: Production
    """Only its mother matters."""
    productions: list[Production]
    losses: list[Diagnostic]
