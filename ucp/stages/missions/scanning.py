"""The scouts that decide: those that scan the S-graph and commit to what they build, and those that weed it."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from typing import Any

from ucp.engine.chart.edges import Edge, Vertex
from ucp.stages.missions import arcs
from ucp.stages.missions.context import CONTEXT
from ucp.stages.missions.graph import SGraph
from ucp.stages.missions.program import KEEP, LEFTWARD, PREFERENTIAL, SEQUENTIAL, Scout, Use
from ucp.stages.missions.rules import Built, Refusal
from ucp.stages.missions.section import GraphSection
from ucp.stages.missions.steps import Applied, MissionStep, Refused, Trail, Weeded

Work = Generator[MissionStep, None, bool]
Path = tuple[Edge, ...]
Offer = tuple[float, Use, Path, Built]


def scan(graph: SGraph, scout: Scout, section: GraphSection, trail: Trail, refusals: bool) -> Work:
    """At each place the rules apply for as long as they can, and what they build replaces all that it covers."""
    succeeded = False
    for batch in [[use] for use in scout.uses] if scout.mode == SEQUENTIAL else [scout.uses]:
        for vertex in section.places(scout.openers, scout.direction == LEFTWARD):
            rewritten: set[tuple[Use, Vertex]] = set()
            while True:
                refused: list[Refused] | None = [] if refusals else None
                offers = _offers(graph, scout, batch, section, vertex, rewritten, trail, refused)
                yield from refused or ()
                if not offers:
                    break
                succeeded = True
                yield from _commit(graph, section, offers, rewritten, trail)
    return succeeded


def _offers(
    graph: SGraph, scout: Scout, uses: Sequence[Use], section: GraphSection, vertex: Vertex,
    rewritten: set[tuple[Use, Vertex]], trail: Trail, refused: list[Refused] | None,
) -> list[Offer]:  # fmt: skip
    offers: list[Offer] = []
    here, regions = section.typed(vertex), graph.regions
    for use in uses:
        for path in _paths(section, use, here):
            if regions and not regions.allow(path):
                continue
            labels = [edge.label.attributes for edge in path]
            if not use.selects(labels, section):
                continue
            for outcome in use.rule.apply(labels, graph.table, section):
                graph.count_attempt()
                if isinstance(outcome, Refusal):
                    if refused is not None:
                        refused.append(Refused(graph, trail, use.rule, path, outcome))
                # A rule of one arc could go on for ever, unless it works its way through the sons.
                elif outcome.arc is not labels[0] and not (use.is_once and (use, path[0].end) in rewritten):
                    offers.append((outcome.weight + sum(edge.score for edge in path), use, path, outcome))
                    if use.rewrites_sons and not use.rule.weighs:  # its other matches get their turn
                        break
        if offers and scout.mode == PREFERENTIAL:
            break
    return offers


def _paths(section: GraphSection, use: Use, here: list[tuple[str, Edge]]) -> list[Path]:
    first, *others = use.types
    paths: list[Path] = [(edge,) for name, edge in here if first is None or name in first]
    for types in others:
        if not paths:
            break
        paths = [
            (*path, edge)
            for path in paths
            for name, edge in section.typed(path[-1].end)
            if types is None or name in types
        ]
    return paths


def _commit(
    graph: SGraph, section: GraphSection, offers: list[Offer], rewritten: set[tuple[Use, Vertex]], trail: Trail
) -> Iterator[MissionStep]:
    """The heaviest arc wins. With it stay the next heaviest of its span that differ in their decorations."""
    offers.sort(key=lambda offer: -round(offer[0], 6))
    _, winner, best, _ = offers[0]
    start, end = best[0].start, best[-1].end
    kept: dict[object, Offer] = {}
    for offer in offers:
        if offer[2][-1].end is end and len(kept) < (1 if winner.rewrites_sons else graph.width):
            kept.setdefault(frozenset(arcs.decoration(offer[3].arc).items()) if len(offers) > 1 else None, offer)
    section.clear(start, end)
    for _, use, path, built in kept.values():
        edge = graph.store(path, built.arc, built.weight, use.rule.origin, has_rivals=False)
        assert edge is not None
        rewritten.add((use, end))
        section.add(edge)
        yield Applied(graph, trail, use.rule, path, edge)


def weed(graph: SGraph, scout: Scout, section: GraphSection, trail: Trail) -> Work:
    """Deletes the arcs that meet a condition, or with `keep` their rivals, but never the last arc of a span."""
    succeeded = False
    for vertex in section.places(scout.openers, scout.direction == LEFTWARD):
        for test in scout.tests:
            here = section.typed(vertex)
            if len(here) < 2:
                break
            bindings: dict[str, Any] = {CONTEXT: section}
            types = test.types
            passing = [
                edge
                for name, edge in here
                if (types is None or name in types) and test.passes(edge.label.attributes, bindings)
            ]
            for end in dict.fromkeys(edge.end for edge in passing):
                rivals = [edge for _, edge in here if edge.end is end]
                deleted = [edge for edge in rivals if (edge in passing) != (scout.weeding == KEEP)]
                if 0 < len(deleted) < len(rivals):
                    succeeded = True
                    for edge in deleted:
                        section.remove(edge)
                    yield Weeded(graph, trail, deleted, test)
    return succeeded
