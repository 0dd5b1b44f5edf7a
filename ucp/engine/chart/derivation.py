"""One way in which an edge was built."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

from formalism.diagnostics import UcpError
from ucp.engine.chart.edges import Edge, Link
from ucp.engine.dictionary.dictionary import Article
from ucp.engine.procedures.branch import ADVANCE, MERGE, Effect
from ucp.engine.procedures.compiler import CompiledGrammar
from ucp.engine.procedures.memory import Memory
from ucp.engine.procedures.procedure import Procedure, Remainder, Search
from ucp.ground.results import Origin
from ucp.ground.structures import Structure, StructureTable, StructureTooLarge

_DEEPEST = 400
_REMEMBERED_TASKS = 20_000


class ArticleMatch(NamedTuple):
    """An article, and the positions between which its key was found."""

    article: Article
    start: float
    end: float


class Replayer:
    """Runs tasks on whole structures. One that serves many derivations runs the tasks that they share only once."""

    def __init__(self, grammar: CompiledGrammar) -> None:
        self._grammar = grammar
        self._effects: dict[tuple[Remainder, Structure, Structure], list[Effect]] = {}
        self.memory = self._new_memory()

    def effects(self, remainder: Remainder, active: Structure, inactive: Structure) -> list[Effect]:
        task = remainder, active, inactive
        if task not in self._effects:
            self._effects[task] = self.memory.effects(*task)
        return self._effects[task]

    def make_room(self) -> None:
        if len(self._effects) > _REMEMBERED_TASKS:
            self.memory, self._effects = self._new_memory(), {}

    def _new_memory(self) -> Memory:
        return Memory(self._grammar, self._grammar.compiler, StructureTable(sys.maxsize, _DEEPEST), omits=False)


class Derivation:
    """An edge, one of its links, and a derivation for each edge that the link was built from."""

    __slots__ = ("_grammar", "edge", "link", "parts", "score")

    def __init__(self, edge: Edge, link: Link, parts: tuple[Derivation, ...], grammar: CompiledGrammar) -> None:
        self.edge = edge
        self.link = link
        self.parts = parts
        self.score: float = link[2].score + edge.own_score + sum(part.score for part in parts)
        self._grammar = grammar

    @property
    def daughters(self) -> list[Derivation]:
        """The inactive edges that the rule went over, from left to right."""
        if self.link[2].kind is MERGE:
            return list(self.parts)
        return [step.parts[1] for step in reversed(list(self._spine())) if len(step.parts) > 1]

    @property
    def origin(self) -> Origin | None:
        """The article that built the edge, or else the rule that was started to build it. None for input."""
        for step in self._spine():
            if step.link[2].article:
                return step.link[2].article.origin
            started = step.edge.remainder
            if isinstance(started, Procedure) and started.origin:
                return started.origin
        return None

    def walk(self) -> Iterator[Derivation]:
        """This derivation and all below it, wholes before parts and left before right."""
        pending = [self]
        while pending:
            derivation = pending.pop()
            yield derivation
            pending += reversed(derivation.parts)

    def matches(self) -> list[ArticleMatch]:
        """The articles whose keys were found, from left to right."""
        found = []
        for step in self.walk():
            active, inactive, effect = step.link
            if effect.article and active and inactive and isinstance(active.remainder, Search):
                found.append(ArticleMatch(effect.article, active.start.position, inactive.end.position))
        return sorted(found, key=lambda match: match[1:])

    def consulted(self) -> list[Article]:
        return list(dict.fromkeys(article for step in self.walk() for article in step.link[2].consulted))

    def structure(self, replayer: Replayer | None = None) -> Structure:
        """The edge's structure, with the attributes that the grammar omits in the chart.

        They are restored by running the derivation's tasks again on whole structures.
        """
        if not self._grammar.omit:
            return self.edge.structure
        replayer = replayer or Replayer(self._grammar)
        replayer.make_room()
        whole: dict[Derivation, Structure] = {}
        try:
            for step in reversed(list(self.walk())):
                whole[step] = step._replayed(replayer, [whole[part] for part in step.parts])
        except (RecursionError, StructureTooLarge):
            raise UcpError("this derivation nests too deeply to be unpacked into one structure") from None
        return whole[self]

    def unbundle(self) -> None:
        """Give each shared active edge the link of the one rule that this derivation follows through it."""
        for step in self.walk():
            if step.parts and step.parts[0].link[2].members:
                active, inactive, shared = step.parts[0].link
                step.parts[0].link = active, inactive, shared.members[step.link[2].member]

    def _replayed(self, replayer: Replayer, inputs: list[Structure]) -> Structure:
        active, inactive, effect = self.link
        if active is None or inactive is None:
            return self.edge.structure
        again: Any = None
        if effect.kind is MERGE:
            merged = replayer.memory.unified(*inputs)
            again = merged and replayer.memory.unified(merged, self.edge.structure)
        else:
            before = self.parts[0].link[2]
            remainder = (before.target if before.kind is ADVANCE else active.label).remainder
            effects = replayer.effects(remainder, inputs[0], inputs[1] if inputs[1:] else inactive.structure)
            if effect.ordinal < len(effects) and effects[effect.ordinal].kind is effect.kind:
                target = effects[effect.ordinal].target
                again = target.structure if effect.kind is ADVANCE else target[0] if type(target) is tuple else target
        if not isinstance(again, Structure):
            raise UcpError(f"the edge {self.edge} cannot be unpacked: a rule tests an attribute that 'omit' leaves out")
        return again

    def _spine(self) -> Iterator[Derivation]:
        """The chain of active edges back to where the rule was started."""
        step: Derivation | None = self
        while step is not None:
            yield step
            step = step.parts[0] if step.parts and step.parts[0].edge.is_active else None
