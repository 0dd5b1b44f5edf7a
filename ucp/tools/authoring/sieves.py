"""Narrow a chart down to the words of some articles. The grammar is not changed: its tasks' effects are sifted."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ucp.engine.chart.agenda import Task
from ucp.engine.chart.edges import Edge, Vertex, parts
from ucp.engine.chart.processor import Processor
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.procedures.branch import ADVANCE, MINORSTORE, STORE, Effect
from ucp.engine.procedures.procedure import Procedure, Search
from ucp.ground.structures import Structure


class Sieve:
    """Lets the searches in `dictionaries` find only the given articles, and keeps them from guessing."""

    def __init__(
        self,
        processor: Processor,
        dictionaries: Collection[Dictionary],
        articles: Iterable[Article],
        tasks: list[Task] | None = None,
    ) -> None:
        self._memory = processor.memory
        self._tasks = tasks
        self._outcome = self._memory.outcome if tasks is None else self._memory.separate_outcome
        self._dictionaries = dictionaries
        self._guesses = {f"{d.name}:otherwise" for d in dictionaries if d.key_attribute == processor.symbol_attribute}
        self._wanted = {(article.key, article.position) for article in articles}
        self._beginnings = {key[:length] for key, _ in self._wanted for length in range(1, len(key) + 1)}

    def effects(self, active: Edge, inactive: Edge) -> tuple[Effect, ...]:
        remainder = active.label.remainder
        if type(remainder) is Procedure and remainder.name in self._guesses:
            return ()
        if self._tasks is not None:
            self._tasks.append((active, inactive))
        effects = self._outcome(active.label, inactive.label)
        if type(remainder) is Search and remainder.dictionary in self._dictionaries:
            return tuple(filter(self._is_wanted, effects))
        return effects

    def _is_wanted(self, effect: Effect) -> bool:
        if effect.article:
            return (effect.article.key, effect.article.position) in self._wanted
        rest = effect.target.remainder if effect.kind is ADVANCE else None
        return type(rest) is not Search or rest.prefix in self._beginnings


class LoopSieve(Sieve):
    """For a chart whose second vertex loops. A word passes the rule `test`, and what passes `unusual` is dropped."""

    def __init__(
        self, processor: Processor, dictionaries: Collection[Dictionary], articles: Iterable[Article], test: str | None,
        unusual: str | None = None,
    ) -> None:  # fmt: skip
        super().__init__(processor, dictionaries, articles)
        self.held: list[tuple[tuple[Edge, ...], Structure | None]] = []
        """What articles led to, and was not stored: the edges under it, and its label if a word."""
        self._first, self._loop = processor.chart.vertices[:2]
        self._test, self._unusual = test, unusual
        self._from_article: dict[Edge, bool] = {}

    def effects(self, active: Edge, inactive: Edge) -> tuple[Effect, ...]:
        if inactive.end is self._loop and (letter := input_letter(inactive)):
            remainder = active.label.remainder
            if type(remainder) is Search and remainder.dictionary in self._dictionaries:
                if remainder.prefix + letter not in self._beginnings:
                    return ()  # so a capital does not match a key's small letter
            elif letter != letter.lower() and active.end is not self._first:
                return ()
        effects = super().effects(active, inactive)
        if active.start is not self._first:
            return effects
        wanted = (effect for effect in effects if not self._is_unusual(effect))
        return tuple(effect for effect in wanted if not self._holds_back(active, inactive, effect))

    def _is_unusual(self, effect: Effect) -> bool:
        if self._unusual is None or effect.kind is not ADVANCE:
            return False
        return self._memory.passes(self._unusual, effect.target.structure)

    def _holds_back(self, active: Edge, inactive: Edge, effect: Effect) -> bool:
        if effect.kind not in (STORE, MINORSTORE) or type(effect.target) is not Structure:
            return False
        edges = parts((active, inactive, effect))
        if not (effect.article or any(map(self._is_from_article, edges))):
            return False
        is_word = self._test is not None and self._memory.passes(self._test, effect.target)
        if is_word or _input_vertex(edges[-1].end) is self._loop:
            self.held.append((edges, effect.target if is_word else None))
            return True
        return False

    def _is_from_article(self, edge: Edge) -> bool:
        if edge not in self._from_article:
            link = edge.links[0]
            self._from_article[edge] = bool(link[2].article) or any(map(self._is_from_article, parts(link)))
        return self._from_article[edge]


def input_letter(edge: Edge) -> str:
    """The letter of an edge that was laid, and not built or rewritten."""
    is_input = edge.links[0][0] is None and not edge.start.is_inner and not edge.is_active
    return min(edge.structure.atoms("char")) if is_input else ""


def _input_vertex(vertex: Vertex) -> Vertex:
    """The vertex itself, or the end of the rewriting that it lies inside."""
    while vertex.is_inner:
        vertex = vertex.leaving[0].end
    return vertex
