"""The table of commands, from which come dispatch, help and completion."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from formalism.diagnostics import UcpError, did_you_mean
from ucp.frontends.repl.shell import Shell

Handler: TypeAlias = Callable[[Shell, str], None]


@dataclass(frozen=True)
class Command:
    usage: str
    run: Handler
    aliases: tuple[str, ...]
    completes: tuple[str, ...]
    """Words that may follow it, and in capitals the kinds of names that may."""

    @property
    def name(self) -> str:
        return self.usage.split()[0]

    @property
    def group(self) -> str:
        return self.run.__module__.rpartition(".")[2]

    @property
    def description(self) -> str:
        return inspect.getdoc(self.run) or ""


COMMANDS: dict[str, Command] = {}
_SHELL_COMMANDS = ("check", "test", "evaluate", "train")


def command(usage: str, aliases: str = "", completes: str = "") -> Callable[[Handler], Handler]:
    """Register a command. Its docstring is its help."""

    def register(run: Handler) -> Handler:
        entry = Command(usage, run, tuple(aliases.split()), tuple(completes.split()))
        COMMANDS[entry.name] = entry
        return run

    return register


def command_named(word: str) -> Command:
    """A command by its name, an alias, or a beginning that only it has."""
    typed, word = word, word.lower()
    exact = [each for each in COMMANDS.values() if word in (each.name, *each.aliases)]
    begun = [each for each in COMMANDS.values() if len(word) > 2 and each.name.startswith(word)]
    if len(exact or begun) == 1:
        return (exact or begun)[0]
    if word in _SHELL_COMMANDS:
        raise UcpError(f"`ucp {word}` works on files: `save`, and then run it outside the REPL")
    near = did_you_mean(word, COMMANDS) * (typed == word)  # a capital more likely begins a sentence
    hint = f"{near} `help` lists the commands, and `parse TEXT` parses a sentence."
    raise UcpError(f"unknown command '{typed[:40]}'. {hint.lstrip()}")


def number_in(text: str, default: int | None, usage: str) -> int:
    digits = text.removeprefix("#")
    if not text and default is not None:
        return default
    if not digits.isdecimal() or len(digits) > 12 or int(digits) < 1:
        raise UcpError(f"expected a number from 1 up: {usage}")
    return int(digits)


def execute(shell: Shell, line: str) -> None:
    def dispatch() -> None:
        entry = command_named(word)
        try:
            entry.run(shell, rest[0].strip() if rest else "")
        finally:
            shell.previous = entry.name

    word, *rest = line.split(maxsplit=1) or [""]
    if word and not word.startswith("#"):
        shell.guarded(dispatch)
