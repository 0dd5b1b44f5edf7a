"""What the stages show of their work, one step at a time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from formalism.diagnostics import Position
from ucp.ground.results import Features, Origin

StageName = Literal["ld", "dtc", "cca"]


class WindowView(NamedTuple):
    """What a window held. A case node has the id of its dependent, and its label as form."""

    id: int
    form: str
    readings: tuple[Features, ...]
    dependents: tuple[str, ...] = ()
    """The labels of its dependents."""


class Failure(NamedTuple):
    """The condition that stopped a rule, and how many had held before it."""

    condition: str
    position: Position
    passed: int
    left: int = 0
    """How many were yet to come."""
    head: int | None = None
    """The word that the rule would have made the head, if it had come so far as to know."""
    is_meant: bool = True
    """False if the word to be attached, or the focus, is plainly not of the kind that the rule is for."""


@dataclass(frozen=True, slots=True)
class RuleTry:
    """One rule tried in one place. `windows` and `active` show the state before its actions."""

    stage: StageName
    link: Origin
    rule: Origin
    windows: Mapping[str, WindowView]
    active: tuple[int, ...]
    """The word ids on the active path."""
    effects: tuple[str, ...] = ()
    """What the actions changed, in words."""
    failure: Failure | None = None
    score: float | None = None
    """The figure of merit, if a scorer chose this step."""


Observer = Callable[[RuleTry], object]
