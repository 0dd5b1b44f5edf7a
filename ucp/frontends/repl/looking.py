"""Commands that show the state of a parse."""

from __future__ import annotations

from formalism.diagnostics import UcpError
from ucp.engine.watching.pictures import EDGE_KINDS, chosen_edges, show_agenda, show_chart, show_edge
from ucp.frontends.repl.commands import command, number_in
from ucp.frontends.repl.shell import Shell
from ucp.ground.showing.page import FAILED, Cell, counted, quoted
from ucp.ground.showing.readings import describe
from ucp.textio.formats import FORMATS
from ucp.tools.stepping.breakpoints import parse_span

_TASKS_SHOWN = 20


@command("where", "w status")
def where(shell: Shell, argument: str) -> None:
    """Show the last step again."""
    if last := shell.session.run.last:
        last.show(shell.page)
    else:
        shell.page.line("At the start.")


@command("trace", "t")
def trace(shell: Shell, argument: str) -> None:
    """Show the last step operator by operator.

    ✓ succeeded, ✗ ended its branch, and · failed as a mere condition or alternative.
    After an operation stands what it changed in &, or else the values that it looked at.
    """
    last = shell.session.run.last
    if last is None:
        raise UcpError("no step has been taken yet; `step` takes one")
    last.show_trace(shell.page)


@command("agenda [N]", "a")
def agenda(shell: Shell, argument: str) -> None:
    """List the waiting tasks, next first. `run N` takes one out of turn."""
    most = number_in(argument, _TASKS_SHOWN, "agenda [N]")
    tasks, stage = shell.session.agenda(), shell.session.run.stage
    if tasks and stage.chart:
        show_agenda(shell.page, stage.chart, tasks, most)
    else:
        shell.page.line("The agenda is empty." if stage.chart else f"The stage {stage.name} has no agenda.")


@command("chart [of WORD] [FILTER…]", completes=f"of STAGE {' '.join(EDGE_KINDS)} WORD RULE")
def chart(shell: Shell, argument: str) -> None:
    """Show the chart as aligned spans.

    chart                 the edges that rules have stored
    chart active          or input, or all
    chart 0-3             only those inside a span
    chart np Plur         only those whose rule or structure holds these texts
    chart of house        the chart of a word, in running text; also `of sentence`, `of phrases`
    """
    words = argument.split()
    if words[:1] in (["of"], ["in"]) and len(words) > 1:
        _choose_chart(shell, words[1])
        words = words[2:]
    kind = next((word for word in words if word in EDGE_KINDS), "stored")
    span = next(filter(None, map(parse_span, words)), None)
    texts = [word for word in words if word not in EDGE_KINDS and not parse_span(word)]
    shown = shell.chart()
    edges = chosen_edges(shown, kind, span, texts)
    run = shell.session.run
    if shown.name not in run.parser.pipeline.pass_names and shown is not run.stage.chart and not shell.chosen_chart:
        shell.page.wrap((f"The chart of {quoted(shown.name)}; `chart of WORD` shows another.", "dim"))
    show_chart(shell.page, shown, edges)
    if not edges:
        reason = "No such edge" if words else "Nothing is stored yet"
        shell.page.line(f"{reason}; `chart all` shows all {counted(len(shown.edges), 'edge')}.")


@command("edge N", "e")
def edge(shell: Shell, argument: str) -> None:
    """Show an edge's structure and derivation."""
    number, shown = number_in(argument, None, "edge N"), shell.chart()
    show_edge(shell.page, shown, shown.edge(number))


@command("words", "readings")
def words(shell: Shell, argument: str) -> None:
    """List the words with their readings, and those that have been removed so far."""
    segments = shell.session.run.sentence.segments
    if segments is None:
        raise UcpError("this grammar hands on no words; `chart` shows what it has found")
    rows: list[list[Cell]] = []
    for number, segment in enumerate(segments, 1):
        readings: list[list[Cell]] = [[" ", describe(reading)] for reading in segment.readings]
        readings += [[FAILED, (f"{describe(reading)}  ({rule.name})", "dim")] for reading, rule in segment.removed]
        rows += [[*([str(number), segment.form] if not at else ["", ""]), *row] for at, row in enumerate(readings)]
    shell.page.table(rows)


@command("result [FORMAT]", "finish tree", " ".join(FORMATS))
def result(shell: Shell, format: str) -> None:
    """Go to the end, past any breakpoint, and show the result as `ucp parse` would."""
    shell.show_result(format or "tree")


def _choose_chart(shell: Shell, name: str) -> None:
    names = [each.name for each in shell.session.run.charts]
    chosen = name if name in names else next((each for each in names if name in each), None)
    if chosen is None:
        raise UcpError(f"there is no chart of '{name}' so far, only of: {' '.join(names)}")
    shell.chosen_chart = chosen
