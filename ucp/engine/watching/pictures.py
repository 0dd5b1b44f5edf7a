"""Pictures in text of a chart, its agenda, an edge and a derivation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ucp.engine.chart.agenda import Task
from ucp.engine.chart.cycles import TooManyCycles
from ucp.engine.chart.edges import Edge
from ucp.engine.chart.forest import Forest
from ucp.engine.procedures.branch import MERGE
from ucp.engine.procedures.procedure import Procedure
from ucp.engine.procedures.tracing import unshared
from ucp.engine.watching.watched_chart import WatchedChart, members_of, span_of
from ucp.ground.results import Origin
from ucp.ground.showing.attempts import Span
from ucp.ground.showing.page import Cell, Page, clipped, counted
from ucp.ground.showing.terminal import columns, harmless, padded
from ucp.ground.structures.frozen import as_text

EDGE_KINDS = ("stored", "active", "input", "all")
_MOST_ROWS = 200
_DEEPEST = 12


def chosen_edges(chart: WatchedChart, kind: str, span: Span | None, texts: Sequence[str]) -> list[Edge]:
    """The edges of a kind, inside a span, whose rule or label holds every text: from left to right, longer first."""

    def is_chosen(edge: Edge) -> bool:
        own_kind = "active" if edge.is_active else "input" if chart.is_input(edge) else "stored"
        start, end = span_of(edge)
        if kind not in (own_kind, "all") or (span and not span[0] <= start <= end <= span[1]):
            return False
        return all(text.lower() in f"{chart.rule_of(edge)} {chart.label(edge)}".lower() for text in texts)

    return sorted(filter(is_chosen, chart.edges), key=lambda edge: (edge.start.position, -edge.end.position))


def show_chart(page: Page, chart: WatchedChart, edges: Sequence[Edge]) -> None:
    """Each edge is a bar under the input. Where the input is too long to stand above the bars, each names its text."""
    symbols = [harmless(symbol).replace(" ", "␣") or "␣" for symbol in chart.symbols]
    symbols += ["␣"] * (len(chart.processor.chart.vertices) - 1 - len(symbols))
    widths = [max(columns(symbol), len(str(index))) + 1 for index, symbol in enumerate(symbols)]
    fits = sum(widths) <= page.width // 2
    offsets: list[float] = [0]
    for width in widths:
        offsets.append(offsets[-1] + (width if fits else min(2, page.width / 4 / len(widths))))
    margin = len(str(len(chart.edges))) + 2
    if fits:
        numbers = (padded(str(index), width) for index, width in enumerate([*widths, 0]))
        page.line(" " * margin, ("".join(numbers), "dim"))
        page.line(" " * margin, " ", ("".join(map(padded, symbols, widths)), "bold"))
    for edge in edges[:_MOST_ROWS]:
        number, span, text, label = chart.row(edge)
        first, last = (_column(offsets, position) for position in span_of(edge))
        bar = padded(" " * first + _bar(edge, last - first), round(offsets[-1]) + 2)
        rule = chart.rule_of(edge) + " "
        if edge.links[0][0] is None or (edge.is_active and chart.waiting_in(edge) == rule.strip()):
            rule = ""  # the label says it all
        where = "" if fits else f"{span} {text}  "
        style = "yellow" if edge.is_active else "green"
        page.clipped_line((padded(number, margin), "dim"), (bar, style), where, (rule, "cyan"), label)
    _show_rest(page, len(edges) - _MOST_ROWS, "edge")


def show_agenda(page: Page, chart: WatchedChart, tasks: Sequence[Task], most: int) -> None:
    rows: list[list[Cell]] = []
    for number, (active, inactive) in enumerate(tasks[:most], 1):
        waiting, span, _, _ = chart.row(active)
        name = clipped(chart.waiting_in(active), 32)
        rows.append(
            [(str(number), "bold"), f"& {waiting} {span}", (name, "cyan"), "* " + " ".join(chart.row(inactive))]
        )
    page.table(rows, clips=True)
    _show_rest(page, len(tasks) - most, "task")


def show_edge(page: Page, chart: WatchedChart, edge: Edge) -> None:
    number, span, text, _ = chart.row(edge)
    kind = "active" if edge.is_active else "input" if chart.is_input(edge) else "inactive"
    page.line(
        (number, "bold"),
        f" {span} {text}".rstrip(),
        (f" · {kind}" + f" · score {edge.score:g}" * bool(edge.score), "dim"),
    )
    for line in _structure_lines(unshared(edge.structure.attributes, edge.structure.shared), page.width - 2):
        page.line("  ", line)
    if len(members_of(edge)) > 1:
        page.wrap("  ", f"shared by {chart.rule_of(edge)}: {chart.waiting_in(edge)}")
    elif isinstance(remainder := edge.remainder, Procedure) and (operation := remainder.operation):
        sources = chart.sources
        page.line("  ", (f"goes on in {sources.name_of(remainder)}, {sources.place(operation.position)}", "dim"))
        sources.show(page, operation.position, operation.width)
    elif remainder:
        page.line("  ", chart.sources.name_of(remainder))
    if edge.links[0][0] is not None:
        try:
            show_derivation(page, chart, Forest([edge], chart.sources.grammar))
        except TooManyCycles as error:
            page.line(str(error))


def show_derivation(page: Page, chart: WatchedChart, forest: Forest) -> None:
    """Each edge under the one that was built from it, with its rule or article. Single characters are left out."""
    rows: list[list[Cell]] = []
    page.heading(f"The best of {forest.count} derivations" if forest.count > 1 else "Derivation")
    pending = [("", "", forest.best()[0])]
    while pending and len(rows) < _MOST_ROWS:
        rails, joint, step = pending.pop()
        number, _, text, label = chart.row(step.edge)
        origin, rules = step.origin, chart.sources.grammar.rules
        if origin and (rule := chart.rule_of(step.edge)) != origin.name and len(step.edge.links) == 1 and rule in rules:
            origin = Origin(rule, rules[rule].position)
        name, place = (origin.name, chart.sources.place(origin.position)) if origin else ("", "")
        name = name or "merge" * (step.link[2].kind is MERGE)
        rows.append(
            [f"{rails[-2 * _DEEPEST :]}{joint}{text or '∅'}", (number, "dim"), (name, "cyan"), (place, "dim"), label]
        )
        daughters = [each for each in step.daughters if not chart.is_input(each.edge) or _is_telling(each.edge)]
        below = rails + {"": "", "├─": "│ ", "└─": "  "}[joint]
        pending += [(below, "├─" if index else "└─", each) for index, each in enumerate(reversed(daughters))]
    page.table(rows, "  ", clips=True)
    if pending:
        page.line("  ", ("… and more: `edge N` shows the rest below an edge", "dim"))


def show_pieces(page: Page, chart: WatchedChart) -> None:
    """What there is when there is no result: the longest stored edges, from left to right."""
    pieces, reached = [], 0.0
    stored = chosen_edges(chart, "stored", None, ())
    inner = {link[1] for edge in stored for link in edge.links if link[1] and span_of(link[1]) == span_of(edge)}
    for edge in sorted(stored, key=lambda edge: (edge.start.position, -edge.end.position, edge in inner)):
        if edge.end.position > max(reached, edge.start.position):
            reached = edge.end.position
            pieces.append(edge)
    rows: list[list[Cell]] = []
    for edge in pieces[:_MOST_ROWS]:
        _, span, text, label = chart.row(edge)
        rows.append([span, text, (chart.rule_of(edge), "cyan"), label])
    if rows:
        page.heading("The longest pieces")
        page.table(rows, "  ", clips=True)


def _is_telling(edge: Edge) -> bool:
    return not edge.structure.attributes.keys() <= {"char", "word"}


def _bar(edge: Edge, length: int) -> str:
    if length == 0:
        return "○" if edge.is_active else "│"
    return "├" + "╌" * (length - 1) + "▸" if edge.is_active else "├" + "─" * (length - 1) + "┤"


def _column(offsets: Sequence[float], position: float) -> int:
    """A vertex made by rewriting lies between two of the input."""
    whole = min(int(position), len(offsets) - 2)
    return round(offsets[whole] + (position - whole) * (offsets[whole + 1] - offsets[whole]))


def _show_rest(page: Page, number: int, noun: str) -> None:
    if number > 0:
        page.line((f"… and {counted(number, 'more ' + noun)}", "dim"))


def _structure_lines(value: Any, width: int, lead: str = "", indent: str = "") -> Iterator[str]:
    """On one line if it fits, and else an attribute a line."""
    text = as_text(value, {})
    if type(value) is not dict or columns(indent + lead + text) <= width or len(indent) > 2 * _DEEPEST:
        yield clipped(indent + lead + text, max(width, 1000))
        return
    if lead:
        yield indent + lead.rstrip()
    for name in sorted(value):
        yield from _structure_lines(value[name], width, f"{name.partition('@')[0]}: ", indent + "  " * bool(lead))
