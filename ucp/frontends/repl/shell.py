"""What the commands work on. An error or an interrupt ends the command, and nothing else."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from formalism.diagnostics import UcpError
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.showing.page import Page
from ucp.textio.formats import Context, Format
from ucp.tools.editing.workspace import Change, described
from ucp.tools.stepping.session import Session

if TYPE_CHECKING:
    from ucp.tools.mending import Mending


class Terminal(Protocol):
    is_interactive: bool

    def new_page(self) -> Page: ...
    def read(self, prompt: str) -> str | None:
        """A line, or None at the end of the input."""

    def write(self, text: str) -> None: ...
    def complain(self, message: str) -> None: ...
    def edit(self, file: str, line: int) -> None:
        """Return when the user has finished editing."""


class Shell:
    def __init__(self, session: Session, terminal: Terminal) -> None:
        self.session = session
        self.terminal = terminal
        self.page = terminal.new_page()
        self.is_done = False
        self.previous = ""
        """The name of the last command."""
        self.is_stepping = False
        """False after `parse`, from where a step starts the sentence again."""
        self.read_ahead = ""
        """A command that was read in the search for a definition's end."""
        self.chosen_chart: str | None = None
        self.suggested: list[str] = []
        """What the last `suggest` listed."""
        self.mending: Mending | None = None
        """What the last `mend` found."""
        self.rejected: Change | None = None
        """A definition with a fault, kept so that `edit` can open it again."""

    def guarded(self, action: Callable[[], object]) -> None:
        self.page = self.terminal.new_page()
        try:
            try:
                action()
            finally:
                self.flush()
        except KeyboardInterrupt:
            self.terminal.complain("interrupted; nothing is lost")
        except UcpError as error:
            self.terminal.complain(f"error: {described(error)}")
        except BrokenPipeError:
            raise
        except OSError as error:
            self.terminal.complain(f"error: {error.filename}: {error.strerror or error}")
        except Exception as error:  # a fault of ours, or of a user's operator, must not take unsaved work with it
            self.terminal.complain(f"internal error: {error!r}. Your changes are still here.")

    def flush(self) -> None:
        lines, self.page.lines = self.page.lines, []
        if lines:
            self.terminal.write("\n".join(lines))

    def show_result(self, format: str = "tree") -> None:
        sentence, chosen = self.session.finish(), Format(format)
        text = chosen.render(sentence, Context(1, self.page.colour, self.page.width))
        self.page.lines += (chosen.header + text + chosen.footer).rstrip("\n").split("\n")

    def chart(self) -> WatchedChart:
        """The chart that the user last asked for, or else the latest."""
        charts = self.session.run.charts
        if not charts:
            raise UcpError("this sentence has no chart, since it is too long")
        return next((chart for chart in reversed(charts) if chart.name == self.chosen_chart), charts[-1])
