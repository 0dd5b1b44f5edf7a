"""The attempts that came to nothing in a chart, and what stopped each."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from ucp.engine.chart.agenda import Task
from ucp.engine.chart.edges import Edge, Link
from ucp.engine.procedures.procedure import Search
from ucp.engine.watching.failed_tests import best_stop, stop_of
from ucp.engine.watching.watched_chart import WatchedChart, members_of, span_of
from ucp.ground.showing.attempts import Attempt

_MOST_TASKS = 10_000
"""How many tasks of one chart are traced, the longest first."""
_HOPELESS_TRIED = 12


def chart_attempts(stage: str, chart: WatchedChart, rule: str | None = None) -> Iterator[Attempt]:
    """The best failure at each point: where a rule stands after some stretch of the input, in any of its readings.

    Of the rules that share an edge, only `rule` is looked at, if it is given.
    """
    went_on = {(active, effect.member) for edge in chart.edges for active, _, effect in _links(edge)}
    points: dict[object, list[Edge]] = {}
    passed_points = set()
    for edge in sorted(chart.edges, key=lambda edge: edge.start.position - edge.end.position):
        for number, active in enumerate(members_of(edge) if edge.is_active else ()):
            if active is edge or rule in (None, chart.waiting_in(active)):
                point = active.start, active.end, active.remainder
                points.setdefault(point, []).append(active)
                if (edge, number) in went_on:
                    passed_points.add(point)
    budget = _MOST_TASKS
    for place, actives in points.items():
        is_stuck = place not in passed_points
        tasks = _tasks_of(actives, is_stuck)
        failed = list(_failed(stage, chart, tasks, is_stuck))
        if failed:
            yield max(failed, key=lambda each: (each.stop.is_clash, each.stop.progress, each.stop.is_apt, each.reach))
        budget -= len(tasks)
        if budget <= 0:
            return


def attempts_on(chart: WatchedChart, rule: str | None, words: Collection[int]) -> Iterator[Attempt]:
    """In a chart over a whole sentence: the failures of a rule, or those that got started, on all of some words."""
    for each in chart_attempts(chart.name, chart, rule):
        if (rule or each.got_started) and (not chart.of_words or all(map(each.touches, words))):
            yield each


def rejected_edges(stage: str, chart: WatchedChart, test: str) -> Iterator[Attempt]:
    """The stored edges over the whole input that fail the grammar's test for a result."""
    processor, sources = chart.processor, chart.sources
    vertices, procedure = processor.chart.vertices, sources.grammar.as_test(test)
    for edge in vertices[0].leaving:
        if edge.end in vertices[-2:] and not chart.is_input(edge):
            trace = sources.tracer.trace(procedure, processor.memory.empty, edge.structure)
            if stop := best_stop(chart, trace.failures(), None, edge):
                stop = replace(stop, reason=f"it spans the input, but is no result: {stop.reason}")
                rule = chart.rule_of(edge)
                yield Attempt(stage, rule, chart.text_of(edge), stop, span_of(edge), frozenset([rule, test]))


def _links(edge: Edge) -> Iterator[Link]:
    """A link of a shared edge stands for one of each of its rules."""
    return ((active, inactive, each) for active, inactive, effect in edge.links for each in effect.members or [effect])


def _tasks_of(actives: list[Edge], is_stuck: bool) -> list[Task]:
    """The tasks that ran. If the index spared a stuck rule them all, a few of those will show what it wanted."""
    leaving = sorted(actives[0].end.leaving, key=lambda edge: -edge.score)
    ran = [
        (active, inactive)
        for active in actives
        for inactive in leaving
        if active.label.first_test.passes(inactive.label)
    ]
    if ran or not is_stuck:
        return ran
    return [(actives[0], inactive) for inactive in sorted(leaving, key=lambda e: -e.end.position)[:_HOPELESS_TRIED]]


def _failed(stage: str, chart: WatchedChart, tasks: list[Task], is_stuck: bool) -> Iterator[Attempt]:
    """Where a rule went on, only a clash is news, and only if no other reading got past that test.

    A dictionary search goes on although an article in it fails, and there every failure of an article is news.
    """
    passed = {
        (event.operation.position, inactive.end)
        for active, inactive in tasks
        for event in chart.trace(active, inactive).survivors
    }
    for active, inactive in tasks:
        trace, remainder = chart.trace(active, inactive), active.remainder
        if isinstance(remainder, Search):
            stop = stop_of(chart, active, inactive)
            found_no_key = is_stuck and not remainder.dictionary.articles(remainder.prefix)
            is_news = stop and stop.is_apt and (stop.position or found_no_key)
        else:
            stop = best_stop(chart, trace.failures(), active, inactive)
            is_news = stop and (stop.is_clash or (is_stuck and not _is_complete(chart, active, inactive)))
        if stop and is_news and (stop.position, inactive.end) not in passed:
            looks_up_result = isinstance(remainder, Search) and not chart.is_input(inactive)
            last = inactive if stop.is_clash or stop.progress or looks_up_result else active
            span = active.start.position, last.end.position
            rule, places = chart.rule_of(active), (event.operation.position for event in trace.events)
            rules = frozenset(filter(None, [rule, *map(chart.sources.rule_at, places)]))
            if isinstance(remainder, Search) and chart.picks_rules(remainder.dictionary) and stop.position:
                rule = chart.sources.rule_at(stop.position) or rule
            yield Attempt(stage, rule, chart.text(*span).strip(), stop, span, rules, (active, inactive))


def _is_complete(chart: WatchedChart, active: Edge, inactive: Edge) -> bool:
    """Whether the rule has stored an edge up to the end of the input, and only looks for more."""
    made_by = active.links[0][:2]
    stored = (edge for edge in active.end.arriving.values() if not edge.is_active and not chart.is_input(edge))
    return not chart.text_of(inactive).strip() and any(link[:2] == made_by for edge in stored for link in edge.links)
