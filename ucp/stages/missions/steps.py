"""What the stage reports as it works. The first line of each step names the current missions and scout."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from formalism.cap import nodes
from ucp.engine.chart.edges import Edge, Vertex
from ucp.ground.results import Origin
from ucp.stages.missions import arcs
from ucp.stages.missions.functions import SEARCHES, ArcTest
from ucp.stages.missions.graph import SGraph
from ucp.stages.missions.program import Mission, Scout
from ucp.stages.missions.rules import GraphRule, Refusal

Trail = tuple[Mission | Scout, ...]
"""The missions from the top down, and last the scout if one is at work."""


@dataclass(slots=True)
class MissionStep:
    graph: SGraph
    trail: Trail

    @property
    def rule(self) -> Origin | None:
        """The rule that was tried, or else the mission that is at work."""
        return self.trail[-1].origin

    @property
    def mission(self) -> str:
        return next(each.origin.name for each in reversed(self.trail) if isinstance(each, Mission))

    @property
    def scout(self) -> str | None:
        return self.trail[-1].origin.name if isinstance(self.trail[-1], Scout) else None

    @property
    def within(self) -> list[str]:
        """The names of the missions and the scout."""
        return [each.origin.name for each in self.trail]

    @property
    def is_tentative(self) -> bool:
        return any(isinstance(each, Mission) and each.is_tentative for each in self.trail)

    def describe(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        missions = " > ".join(each.origin.name for each in self.trail if isinstance(each, Mission))
        return f"mission {missions}{f' · scout {self.scout}' if self.scout else ''}\n{self.describe()}"

    def _arcs(self, edges: Sequence[Edge]) -> str:
        return " + ".join(describe_edge(self.graph, edge) for edge in edges)


@dataclass(slots=True)
class Selected(MissionStep):
    """A mission takes the stretch that fulfils its expectations, or all that it was given."""

    start: Vertex
    end: Vertex

    def describe(self) -> str:
        return f"takes {self.start}-{self.end} '{self.graph.text(self.start, self.end)}'"


@dataclass(slots=True)
class Judged(MissionStep):
    """A mission holds its work against its goal."""

    reached: Sequence[Edge]

    def describe(self) -> str:
        if not self.reached:
            return "misses its goal, so its work is undone"
        more = f" and {len(self.reached) - 1} more" * (len(self.reached) > 1)
        return f"reaches its goal with {self._arcs(self.reached[:1])}{more}"


@dataclass(slots=True)
class Abandoned(MissionStep):
    """A tentative mission has reached a limit."""

    reason: str

    def describe(self) -> str:
        return f"is given up, and its work is undone: {self.reason}"


@dataclass(slots=True)
class Weeded(MissionStep):
    deleted: Sequence[Edge]
    test: ArcTest

    def describe(self) -> str:
        types = dict.fromkeys(arcs.atom(edge.label.attributes, arcs.TYPE) or "?" for edge in self.deleted)
        text = self.graph.text(self.deleted[0].start, self.deleted[0].end)
        place = f" by line {self.test.conditions[0].node.position.line}" if self.test.conditions else ""
        return f"deletes {', '.join(types)} '{text}'{place}"


@dataclass(slots=True)
class Tried(MissionStep):
    tried: GraphRule
    path: Sequence[Edge]

    @property
    def rule(self) -> Origin:
        return self.tried.origin


@dataclass(slots=True)
class Applied(Tried):
    result: Edge

    def describe(self) -> str:
        sons = [_son(self.graph, son) for son in arcs.sons(self.result.label.attributes)]
        result = arcs.atom(self.result.label.attributes, arcs.TYPE) + f" ({' + '.join(sons)})" * bool(sons)
        deletes = isinstance(self.trail[-1], Scout) and bool(self.trail[-1].deletes or self.trail[-1].direction)
        return f"{self.tried.geometry.kind}: {self._arcs(self.path)} => {result}{', deleting what it used' * deletes}"


@dataclass(slots=True)
class Refused(Tried):
    """Only reported on request: most attempts fail."""

    refusal: Refusal

    @property
    def values(self) -> str:
        """What the failed condition saw."""
        seen = []
        for each in _properties(self.refusal.condition.node):
            if (arc := self.refusal.bindings.get(each.arc.text)) is not None:
                seen.append(f"{each.name.upper()} of {each.arc.text} is <{', '.join(sorted(arc.get(each.name, ())))}>")
        return ", ".join(dict.fromkeys(seen))

    @property
    def is_clash(self) -> bool:
        """Whether the condition is a plain comparison of two arcs."""
        node = self.refusal.condition.node
        is_plain = isinstance(node, nodes.CapCall) and node.function not in ("and", "or", "not")
        return is_plain and len({each.arc.text for each in _properties(node)}) > 1

    @property
    def reason(self) -> str:
        return f"{self.refusal.condition.text} fails{f': {values}' if (values := self.values) else ''}"

    def describe(self) -> str:
        return f"{self._arcs(self.path)} is refused, as {self.reason}"


@dataclass(slots=True)
class Finished(MissionStep):
    outcome: str

    @property
    def rule(self) -> None:
        return None

    def describe(self) -> str:
        return self.outcome


def describe_edge(graph: SGraph, edge: Edge) -> str:
    return f"{arcs.atom(edge.label.attributes, arcs.TYPE) or '?'} '{graph.text(edge.start, edge.end)}'"


def _son(graph: SGraph, son: arcs.Arc) -> str:
    functions = "/".join(filter(None, (arcs.atom(son, name) for name in arcs.RULE_OF)))
    word = arcs.word_of(son)
    return f"{functions or arcs.atom(son, arcs.TYPE)} {graph.segments[word - 1].form if word else ''}".strip()


def _properties(term: nodes.Term) -> Iterator[nodes.Property]:
    if isinstance(term, nodes.Property):
        yield term
    elif isinstance(term, nodes.CapCall) and term.function not in SEARCHES:
        for argument in term.arguments:
            yield from _properties(argument)
