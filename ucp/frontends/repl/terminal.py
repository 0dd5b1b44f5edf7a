"""Where the REPL meets the user: a terminal with history and completion, or a script."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from formalism.diagnostics import UcpError

# Importing these registers their commands.
from ucp.frontends.repl import explaining, general, looking, mending, stepping, vocabulary  # noqa: F401
from ucp.frontends.repl.commands import execute
from ucp.frontends.repl.completion import completions
from ucp.frontends.repl.shell import Shell
from ucp.ground.showing.page import Page
from ucp.ground.showing.terminal import harmless, styled
from ucp.tools.stepping.session import Session

if TYPE_CHECKING:
    from prompt_toolkit.history import History

PROMPT = "ucp> "
_REPEATED_BY_ENTER = ("step", "back", "next")
_EDITORS_THAT_TAKE_A_LINE = ("vi", "vim", "nvim", "nano", "emacs", "emacsclient", "micro", "kak", "joe", "gedit")


class Script:
    """Commands from lines of text. With `echo`, each is shown after the prompt, as in a terminal."""

    is_interactive = False

    def __init__(self, lines: Iterable[str], colour: bool = False, echo: bool = False) -> None:
        self._lines: Iterator[str] = iter(lines)
        self._colour = colour
        self._echo = echo

    def new_page(self) -> Page:
        return Page(self._colour, max(40, shutil.get_terminal_size().columns) if sys.stdout.isatty() else 80)

    def read(self, prompt: str) -> str | None:
        line = next(self._lines, None)
        if line is not None and self._echo:
            self.write(prompt + harmless(line))
        return line

    def write(self, text: str) -> None:
        print(text, flush=True)

    def complain(self, message: str) -> None:
        lines = (styled(harmless(line), "red", self._colour and not at) for at, line in enumerate(message.split("\n")))
        print("\n".join(lines), file=sys.stderr, flush=True)

    def edit(self, file: str, line: int) -> None:
        editor = os.environ.get("VISUAL") or os.environ.get("EDITOR") or _default_editor()
        try:
            words = shlex.split(editor, posix=os.name != "nt")
            place = [f"+{line}"] if Path(words[0]).stem in _EDITORS_THAT_TAKE_A_LINE else []
            # An editor must not eat the rest of a script.
            status = subprocess.call([*words, *place, file], stdin=None if self.is_interactive else subprocess.DEVNULL)
        except (OSError, ValueError, IndexError):
            raise UcpError(f"cannot start the editor '{editor}'; set $EDITOR to yours") from None
        if status:
            raise UcpError(f"the editor '{editor}' ended with status {status}, so its text was not used")


class Console(Script):
    is_interactive = True

    def __init__(self, session: Session, colour: bool) -> None:
        from prompt_toolkit import PromptSession
        from prompt_toolkit.completion import CompleteEvent, Completer, Completion
        from prompt_toolkit.document import Document

        class Names(Completer):
            def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
                begun, names = completions(session, document.text_before_cursor)
                return (Completion(name, -len(begun)) for name in names)

        super().__init__((), colour)
        self._pasted: list[str] = []
        self._prompts: PromptSession[str] = PromptSession(
            history=_history(), completer=Names(), complete_while_typing=False, reserve_space_for_menu=4
        )

    def read(self, prompt: str) -> str | None:
        """Several lines that were pasted at once are given one at a time."""
        if not self._pasted:
            try:
                self._pasted = self._prompts.prompt(prompt).split("\n")
            except EOFError:
                return None
        return self._pasted.pop(0)


def converse(shell: Shell) -> None:
    """Run commands until `quit` or the end of the input."""
    terminal = shell.terminal
    while not shell.is_done:
        try:
            line, shell.read_ahead = shell.read_ahead or terminal.read(PROMPT), ""
        except KeyboardInterrupt:
            if not terminal.is_interactive:
                raise
            continue
        if line == "" and terminal.is_interactive and shell.previous in _REPEATED_BY_ENTER:
            line = shell.previous
        execute(shell, "quit" if line is None else line)


def _default_editor() -> str:
    return next(filter(shutil.which, ("nano", "vi", "notepad")), "vi")


def _history() -> History:
    from platformdirs import user_state_path
    from prompt_toolkit.history import FileHistory, InMemoryHistory

    path = user_state_path("ucp") / "history"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)
    except OSError:
        return InMemoryHistory()
    return FileHistory(path) if os.access(path, os.R_OK | os.W_OK) else InMemoryHistory()
