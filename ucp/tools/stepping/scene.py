"""What there is to draw after a step: the chart, the task in hand, its procedure and the agenda."""

from __future__ import annotations

from typing import NamedTuple

from ucp.engine.chart.edges import Edge
from ucp.engine.watching.task_steps import TaskStep
from ucp.engine.watching.watched_chart import WatchedChart, span_of
from ucp.ground.results import Origin
from ucp.ground.showing.attempts import Span
from ucp.textio.formats.pictures.chart import Bar
from ucp.tools.holding import forms_of
from ucp.tools.stepping.session import Session

_MOST_EDGES = 150
_MOST_TASKS = 30


class Scene(NamedTuple):
    """In a stage without a chart, the symbols are the words."""

    symbols: list[str]
    focus: Span | None
    bars: list[Bar] = []
    hidden: int = 0
    """How many older edges are left out."""
    tasks: list[tuple[str, str]] = []
    """The first of the agenda: the active edge and the inactive one."""
    waiting: int = 0
    procedures: list[Origin] = []
    """The rules that the task ran, first the one that its active edge was waiting in."""


def scene_of(session: Session) -> Scene:
    tasks, run = session.agenda(), session.run
    chart, last = run.stage.chart, run.last
    if chart is None:
        return Scene(forms_of(run.sentence), last.span if last else None)
    step = last if isinstance(last, TaskStep) and last.chart is chart else None
    roles = dict.fromkeys([step.active, step.inactive], "in-hand") | dict.fromkeys(step.added, "new") if step else {}
    made = [edge for edge in chart.edges if not chart.is_input(edge)]
    older = max(len(made) - _MOST_EDGES, 0)
    shown = [edge for edge in made[:older] if edge in roles] + made[older:]
    return Scene(
        [*chart.symbols, *[" "] * (len(chart.processor.chart.vertices) - 1 - len(chart.symbols))],
        span_of(step.inactive) if step and chart.is_input(step.inactive) else None,
        [_bar(chart, edge, roles.get(edge, "")) for edge in shown],
        len(made) - len(shown),
        [(_named(chart, active), _named(chart, inactive)) for active, inactive in tasks[:_MOST_TASKS]],
        len(tasks),
        _procedures(step) if step else [],
    )


def _bar(chart: WatchedChart, edge: Edge, role: str) -> Bar:
    rule = chart.rule_of(edge)
    label = chart.label(edge) if edge.is_active and chart.waiting_in(edge) == rule else f"{rule} {chart.label(edge)}"
    return Bar(chart.number(edge), span_of(edge), label, edge.is_active, role)


def _named(chart: WatchedChart, edge: Edge) -> str:
    number, span, text, _ = chart.row(edge)
    return f"{number} {span} {chart.waiting_in(edge) if edge.is_active else text}"


def _procedures(step: TaskStep) -> list[Origin]:
    rules, waiting = step.chart.sources.grammar.rules, step.chart.waiting_in(step.active)
    names = sorted((name for name in step.rules if name in rules), key=lambda name: (name != waiting, name))
    return [Origin(name, rules[name].position) for name in names]
