"""One line of execution through a task, and the changes that it asks of the chart."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final, TypeAlias

from ucp.engine.dictionary.dictionary import Article
from ucp.engine.procedures.procedure import Remainder
from ucp.ground.structures import Shared, Structure, StructureTable

ADVANCE: Final = "advance"
STORE: Final = "store"
MINORSTORE: Final = "minorstore"
PROCESS: Final = "process"
MAJORPROCESS: Final = "majorprocess"
NEXTPROCESS: Final = "nextprocess"
MERGE: Final = "merge"
FOUND: Final = "found"
"""An article succeeded, which a dictionary's `:otherwise` wants to know."""
GIVEN: Final = "given"
"""The edge was not built from others: it is input, a started rule, or a later part of a rewriting."""

MAX_FORKS: Final = 200_000
NO_VARIABLES: Final[frozenset[str]] = frozenset()


class TooManyBranches(Exception):
    """The independent disjunctions of one task have multiplied past all use."""


class Effect:
    """A change to the chart, apart from where it happens.

    `target` is a `State` for an advance, a `Structure` for a store (a tuple of them for a rewriting), a name for a
    process, and a structure with the name of a test for a merge.
    """

    __slots__ = ("article", "consulted", "full", "kind", "member", "members", "ordinal", "score", "target")

    def __init__(
        self, kind: str, target: Any, score: float = 0.0, article: Article | None = None,
        consulted: tuple[Article, ...] = (), full: Any = None,
    ) -> None:  # fmt: skip
        self.kind = kind
        self.target = target
        self.score = score
        self.article = article
        """The article whose key the task completed."""
        self.consulted = consulted
        self.full = full
        """The target before the grammar's omitted attributes were left out, if any were."""
        self.ordinal = 0
        """Which of the task's effects this is, so that unpacking can find it again."""
        self.member = 0
        """If the active edge was a bundle, which of its members had the effect."""
        self.members: tuple[Effect, ...] = ()
        """If this advances to a bundle, the advance of each member."""

    def identity(self) -> tuple[object, ...]:
        return self.kind, self.full or self.target, self.article, self.member

    def of_member(self, number: int) -> Effect:
        effect = Effect(self.kind, self.target, self.score, self.article, self.consulted, self.full)
        effect.ordinal, effect.member = self.ordinal, number
        return effect


class BranchMemory:
    """The part of a memory that running branches use."""

    def __init__(self, table: StructureTable, omit: frozenset[str], has_variables: bool) -> None:
        self.table = table
        self.omit = omit
        self.has_variables = has_variables
        self.forks = 0
        self.article_tests: dict[Article, Test] = {}
        """The compiled articles that have been consulted."""

    def reduced(self, structure: Structure) -> Structure:
        """The structure as edges are compared: without the attributes that the grammar omits."""
        return self.table.without(structure, self.omit) if self.omit else structure

    def freeze(self, branch: Branch, value: Any, variables: frozenset[str] = NO_VARIABLES) -> Structure | None:
        """The structure of a value in a branch, keeping only the given `?variables`."""
        if self.has_variables:
            while type(value) is int:
                value = branch.shared[value]
            if type(value) is dict:
                value = {name: part for name, part in value.items() if name[0] != "?" or name in variables}
        return self.table.freeze(value, branch.shared)


class Branch:
    """`&`, `*` and the effects so far. Fields are replaced and never changed in place, so a fork is shallow."""

    __slots__ = ("active", "article", "consulted", "effects", "inactive", "memory", "resume", "score", "shared")

    def __init__(self, memory: BranchMemory, active: Any, inactive: Any, shared: Shared) -> None:
        self.memory = memory
        self.active = active
        self.inactive = inactive
        self.shared = shared
        self.effects: tuple[Effect, ...] = ()
        self.score = 0.0
        self.article: Article | None = None
        self.consulted: tuple[Article, ...] = ()
        self.resume: Remainder | None = None
        """What is left to do, once the branch has reached an `advance`."""

    def fork(self) -> Branch:
        memory = self.memory
        memory.forks += 1
        if memory.forks > MAX_FORKS:
            raise TooManyBranches
        other = Branch(memory, self.active, self.inactive, self.shared)
        other.effects = self.effects
        other.score = self.score
        other.article = self.article
        other.consulted = self.consulted
        return other

    def attempt(self, test: Test) -> bool:
        """Run a test, and leave no trace of it if it fails."""
        active, inactive, shared = self.active, self.inactive, self.shared
        effects, score, consulted = self.effects, self.score, self.consulted
        if test(self):
            return True
        self.active, self.inactive, self.shared = active, inactive, shared
        self.effects, self.score, self.consulted = effects, score, consulted
        return False

    def ask(self, kind: str, target: Any, full: Any = None) -> None:
        self.effects += (Effect(kind, target, self.score, self.article, self.consulted, full),)


Test: TypeAlias = Callable[[Branch], bool]
"""An operation that can neither advance nor fork. After a failure its branch is of no more use."""
Code: TypeAlias = Callable[[Branch], list[Branch]]
"""Any operation. It gives the branches that succeeded, and uses up the one that it was given."""
