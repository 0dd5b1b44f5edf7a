"""Commands that move through a parse."""

from __future__ import annotations

from formalism.diagnostics import UcpError
from ucp.frontends.repl.commands import command, number_in
from ucp.frontends.repl.shell import Shell
from ucp.ground.settings import ORDERS
from ucp.ground.showing.page import counted, quoted
from ucp.ground.showing.steps import Step
from ucp.tools.stepping.breakpoints import KINDS

_SUMMARIES_SHOWN = 40
_TARGETS = f"{' '.join(KINDS)} RULE STAGE OPERATOR WORD HEADWORD"


@command("parse [TEXT]", "p", "HEADWORD")
def parse(shell: Shell, text: str) -> None:
    """Parse a sentence to the end, and show the result.

    Without a text, parse the loaded sentence again. `step` and `continue` then start from its beginning.
    """
    if text:
        _load(shell, text)
    shell.session.restart()
    shell.is_stepping, shell.chosen_chart = False, None
    shell.show_result()


@command("load TEXT", "l", "HEADWORD")
def load(shell: Shell, text: str) -> None:
    """Load a sentence, and stand before its first step."""
    _load(shell, text)
    restart(shell, "")


@command("sentence N")
def sentence(shell: Shell, argument: str) -> None:
    """Load another sentence of the loaded text."""
    shell.session.load(shell.session.text, number_in(argument, None, "sentence N"))
    restart(shell, "")


@command("step [N]", "s")
def step(shell: Shell, argument: str) -> None:
    """Take one step, or N. In a terminal, Enter takes another.

    A step is a task in a chart, or a rule that fires in a later stage. Of N steps, the last is shown in full.
    In a task, + marks a new edge, and = an old one that got another derivation.
    """
    count = number_in(argument, 1, "step [N]")
    _begin_stepping(shell)
    for left in range(count, 0, -1):
        taken = shell.session.step()
        if taken is None or left == 1:
            _show_arrival(shell, taken)
            return
        if count <= _SUMMARIES_SHOWN:
            shell.page.clipped_line((f"step {taken.number}", "dim"), " ", taken.summary())


@command("continue [TARGET]", "c until go", _TARGETS)
def resume(shell: Shell, target: str) -> None:
    """Go on to the next breakpoint, or to TARGET, or to the end.

    A target is written as for `break`: continue dtc
    """
    _begin_stepping(shell)
    _show_arrival(shell, shell.session.resume(target or None))


@command("next", "n")
def next_stage(shell: Shell, argument: str) -> None:
    """Go on to the first step of the next chart or stage."""
    _begin_stepping(shell)
    _show_arrival(shell, shell.session.next_stage())


@command("back [N]")
def back(shell: Shell, argument: str) -> None:
    """Take back one step, or N."""
    last = shell.session.back(number_in(argument, 1, "back [N]"))
    shell.is_stepping, shell.chosen_chart = True, None
    if last:
        last.show(shell.page)
    else:
        shell.page.line("At the start.")


@command("restart", "reset")
def restart(shell: Shell, argument: str) -> None:
    """Go back to the start of the sentence."""
    shell.session.restart()
    run = shell.session.run
    shell.is_stepping, shell.chosen_chart = True, None
    shell.page.wrap(f"At the start of {quoted(run.sentence.text)}.")


@command("break [TARGET]", "b breakpoints", _TARGETS)
def set_breakpoint(shell: Shell, target: str) -> None:
    """Stop at a rule, article, operator or span; or list the breakpoints.

    break np              a rule: in a chart when it runs, in later stages when it fires
    break article hus     an article, by its headword
    break minorstore      an operator, in a branch that succeeds
    break 0-2             a task over just these vertices
    break dtc             the first step of a stage
    break word house      the first step in the chart of a word

    The kind (rule, article, operator, span, stage, word) is needed only where a name could be several.
    """
    breakpoints = shell.session.breakpoints
    shown = [shell.session.break_at(target)] if target else breakpoints
    for each in shown:
        shell.page.line(f"Breakpoint {breakpoints.index(each) + 1}: {each}")
    if not shown:
        shell.page.line("There are no breakpoints.")


@command("delete [N]", "clear unbreak")
def delete(shell: Shell, argument: str) -> None:
    """Delete a breakpoint, by its number or name, or all of them."""
    breakpoints = shell.session.breakpoints
    doomed = [each for at, each in enumerate(breakpoints, 1) if argument in ("", "all", str(at), each.name, str(each))]
    if argument and not doomed:
        raise UcpError(f"there is no breakpoint '{argument}'; `break` lists them")
    breakpoints[:] = [each for each in breakpoints if each not in doomed]
    shell.page.line(f"Deleted {counted(len(doomed), 'breakpoint')}.")


@command("run [N]", "task")
def run(shell: Shell, argument: str) -> None:
    """Run task N of the agenda next. Without N, the same as `continue`."""
    if not argument:
        resume(shell, "")
        return
    _show_arrival(shell, shell.session.step(number_in(argument, None, "run [N]")))


@command("order [ORDER]", completes=" ".join(ORDERS))
def order(shell: Shell, name: str) -> None:
    """Order the agenda: depth, breadth, random or best.

    The finished chart is the same in every order.
    """
    if name:
        shell.session.reorder(name.lower())
    shell.page.line(f"The order of the agenda is {shell.session.run.order}.")


def _load(shell: Shell, text: str) -> None:
    session = shell.session
    if len(text) > 1 and text[0] == text[-1] == '"' and text.count('"') == 2:  # a habit from the command line
        text = text[1:-1]
    session.load(text)
    if session.sentence_count > 1:
        shell.page.line(
            (f"This is the first of {session.sentence_count} sentences; `sentence 2` loads the next.", "dim")
        )


def _begin_stepping(shell: Shell) -> None:
    if not shell.is_stepping:
        shell.session.restart()
    shell.is_stepping, shell.chosen_chart = True, None


def _show_arrival(shell: Shell, taken: Step | None) -> None:
    if taken:
        taken.show(shell.page)
    else:
        shell.page.line((f"Finished after {counted(shell.session.position, 'step')}.", "dim"))
        shell.show_result()
