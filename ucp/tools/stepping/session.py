"""Stepping through a sentence, forwards and back, while the grammar is edited. There is no terminal in it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from formalism.diagnostics import UcpError
from ucp.engine.chart.agenda import Task
from ucp.ground.results import Sentence
from ucp.ground.settings import ORDERS, Settings
from ucp.ground.showing.page import counted
from ucp.ground.showing.sources import Sources
from ucp.ground.showing.steps import Step
from ucp.textio.parser import Parser
from ucp.tools.editing.workspace import Workspace
from ucp.tools.stepping.breakpoints import Breakpoint, read_breakpoint
from ucp.tools.stepping.explanation import Explanation
from ucp.tools.stepping.run import Run, sentences_in


class _Choice(NamedTuple):
    """What the user did after `position` steps: named an order, or took a task by its place on the agenda."""

    position: int
    choice: str | int


class Session:
    """The keywords are those of `ucp.load`. `save_to` is the folder for changes to a bundled grammar.

    A parse is deterministic, so a session is no more than a text, a number of steps and the user's choices on the
    way. Going back, and recovering from an error or an interrupt, is playing them again.
    """

    def __init__(self, grammar: str | Path, *, save_to: str | Path | None = None, **settings: Any) -> None:
        self.workspace = Workspace(grammar, Settings(**settings), save_to)
        self.breakpoints: list[Breakpoint] = []
        self.text = ""
        self.sentence_number = 1
        self.sentence_count = 0
        self._position = 0
        self._every_task = False
        self._choices: list[_Choice] = []
        self._run: Run | None = None
        self._stepped_in = self.parser

    @property
    def parser(self) -> Parser:
        """A parser for the grammar as it is now, with the unsaved changes."""
        return self.workspace.parser

    @property
    def sources(self) -> Sources:
        return self.parser.setup.sources

    @property
    def run(self) -> Run:
        """The state of the parse: its `stage`, `charts`, `sentence` and `last` step."""
        self._notice_edits()
        if self._run is None:
            self._run = self._replayed()
        return self._run

    @property
    def position(self) -> int:
        """The number of steps taken."""
        self._notice_edits()
        return self._position

    @property
    def every_task(self) -> bool:
        """Whether hopeless tasks and failing window rules are steps too. Changing it starts the sentence again."""
        return self._every_task

    @every_task.setter
    def every_task(self, wanted: bool) -> None:
        self._every_task = wanted
        self.restart()

    def load(self, text: str, number: int = 1) -> None:
        """Stand before the first step of a text's first sentence, or of another."""
        count = len(sentences_in(self.parser, text))
        if not 1 <= number <= count:
            raise UcpError(f"there is no sentence {number}: the text has {counted(count, 'sentence')}")
        self.text, self.sentence_number, self.sentence_count = text, number, count
        self.restart()

    def restart(self) -> None:
        self._run, self._position = None, 0
        self._choices = [_Choice(0, order) for _, order in self._choices if isinstance(order, str)][-1:]

    def step(self, task: int | None = None) -> Step | None:
        """Take the next step, or run the task with this number, from 1, in `agenda()`. None at the end."""
        chosen = None if task is None else self._task(task)
        with self._changing() as run:
            step = run.step(chosen)
            if task is not None:
                self._choices.append(_Choice(self._position, task))
            self._position = run.position
        return step

    def back(self, steps: int = 1) -> Step | None:
        """Take back some steps. Gives the one that is then the last."""
        position = max(self.run.position - steps, 0)
        self._run, self._position = None, position
        # An order that was named at this position stands; a task that was taken from it does not.
        self._choices = [each for each in self._choices if each.position < position + isinstance(each.choice, str)]
        return self.run.last

    def break_at(self, target: str) -> Breakpoint:
        """Add a breakpoint on a rule, article, operator, stage, word or span."""
        breakpoint = read_breakpoint(target, self.parser, self.text)
        if breakpoint not in self.breakpoints:
            self.breakpoints.append(breakpoint)
        return breakpoint

    def resume(self, until: str | None = None) -> Step | None:
        """Go on until a step matches a breakpoint, or else `until` if it is given. None if the end comes first."""
        breakpoints = [read_breakpoint(until, self.parser, self.text)] if until else self.breakpoints
        previous = self.run.last
        while step := self.step():
            if any(breakpoint.matches(step, previous) for breakpoint in breakpoints):
                return step
            previous = step
        return None

    def next_stage(self) -> Step | None:
        """Go on to the first step of the next chart or stage. None if the end comes first."""
        stage = self.run.stage
        while (step := self.step()) and self.run.stage is stage:
            pass
        return step

    def finish(self) -> Sentence:
        """Go to the end, past any breakpoint. The result is the one that `Parser.parse` gives."""
        with self._changing() as run:
            run.finish()
            self._position = run.position
        return run.sentence

    def agenda(self) -> list[Task]:
        """The waiting tasks of the current chart, next first."""
        with self._changing() as run:
            return run.agenda()

    def reorder(self, order: str) -> None:
        if order not in ORDERS:
            raise UcpError(f"unknown agenda order '{order}': choose one of {', '.join(ORDERS)}")
        with self._changing() as run:
            run.agenda()
            run.reorder(order)
            self._choices.append(_Choice(self._position, order))

    def explain(self) -> Explanation:
        """Why the sentence comes out as it does. The session stays where it is."""
        return Explanation(self.parser, self.text, self._unparsed())

    def define(self, text: str, place: str | None = None) -> list[str]:
        """Define or replace rules or articles, in memory. Gives a line on what became of each."""
        return self.workspace.define(text, place)

    def save(self) -> list[Path]:
        """Write what was defined. Gives the files."""
        return self.workspace.save()

    def _notice_edits(self) -> None:
        """Steps that were taken in another grammar mean nothing in this one."""
        if self._stepped_in is not self.parser:
            self._stepped_in = self.parser
            self.restart()

    def _unparsed(self) -> Sentence:
        if not self.text:
            raise UcpError("no sentence is loaded yet; `parse TEXT` or `load TEXT` loads one")
        sentences = sentences_in(self.parser, self.text)
        return sentences[min(self.sentence_number, len(sentences)) - 1]  # an edit may move a sentence's end

    def _task(self, number: int) -> Task:
        agenda = self.agenda()
        if not 1 <= number <= len(agenda):
            raise UcpError(f"there is no task {number}: the agenda holds {counted(len(agenda), 'task')}")
        return agenda[number - 1]

    @contextmanager
    def _changing(self) -> Iterator[Run]:
        """The run is forgotten while it changes, so one that was broken off half-way is never used again."""
        run, self._run = self.run, None
        yield run
        self._run = run

    def _replayed(self) -> Run:
        run = Run(self.parser, self.text, self._unparsed(), list(self.parser.pipeline) if self._every_task else ())
        for position, choice in [*self._choices, (self._position, None)]:
            while run.position < position and run.step():
                pass
            if isinstance(choice, str):
                run.agenda()
                run.reorder(choice)
            elif choice is not None:
                run.step(run.agenda()[choice - 1])
        return run
