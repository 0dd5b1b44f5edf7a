"""Commands about the REPL itself."""

from __future__ import annotations

from formalism.diagnostics import UcpError
from ucp.frontends.repl.commands import COMMANDS, command, command_named
from ucp.frontends.repl.mending import parse_again
from ucp.frontends.repl.shell import Shell
from ucp.frontends.repl.stepping import restart
from ucp.ground.showing.page import counted

_GROUPS = {
    "stepping": "Step",
    "looking": "Look",
    "explaining": "Ask",
    "vocabulary": "Words",
    "mending": "Mend",
    "general": "Other",
}
_SETTINGS = {"tasks": ("all", "useful"), "ranking": ("on", "off")}


@command("set [NAME VALUE]", completes="tasks all useful ranking on off without RULE")
def configure(shell: Shell, argument: str) -> None:
    """Change a setting, or list them.

    set tasks all         step also through hopeless tasks, and through the window rules that fail
    set tasks useful      skip those, as a parse does
    set ranking off       as --rules-only
    set without RULE…     as --without; with no rule, leave none out
    """
    session = shell.session
    name, *values = argument.split() or [""]
    if name == "without":
        session.workspace.configure(without=values)
    elif name and (len(values) != 1 or values[0] not in _SETTINGS.get(name, ())):
        raise UcpError("the settings are: tasks all|useful, ranking on|off, without RULE…")
    elif name == "ranking":
        session.workspace.configure(rules_only=values[0] == "off")
    elif name == "tasks":
        session.every_task = values[0] == "all"
    settings = session.parser.settings
    tasks, ranking = "all" if session.every_task else "useful", "off" if settings.rules_only else "on"
    shell.page.wrap(f"tasks {tasks}, ranking {ranking}, without {' '.join(settings.without) or 'no rule'}")
    if name in ("ranking", "without"):
        parse_again(shell)
    elif name and session.text:
        restart(shell, "")


@command("help [COMMAND]", "h ?", "COMMAND")
def show_help(shell: Shell, name: str) -> None:
    """List the commands, or say more about one."""
    page = shell.page
    if name:
        entry = command_named(name)
        page.line((entry.usage, "bold"), (f"   also: {', '.join(entry.aliases)}" * bool(entry.aliases), "dim"))
        for line in entry.description.split("\n"):
            page.wrap("  ", line)
        return
    width = max(len(each.name) for each in COMMANDS.values()) + 2
    for group, heading in _GROUPS.items():
        page.line((heading, "bold"))
        for entry in (each for each in COMMANDS.values() if each.group == group):
            page.wrap("  ", (entry.name.ljust(width), "cyan"), entry.description.partition("\n")[0])
    page.line(("`help COMMAND` shows its arguments and examples. Tab completes names.", "dim"))


@command("quit", "q exit")
def leave(shell: Shell, argument: str) -> None:
    """Leave. With unsaved changes, it asks to be repeated."""
    unsaved = counted(len(shell.session.workspace.changes), "change")
    if not shell.session.workspace.changes:
        shell.is_done = True
    elif shell.terminal.is_interactive and shell.previous != "quit":
        shell.page.line((f"{unsaved} not saved. `save` writes, `diff` shows, and `quit` again discards.", "yellow"))
    else:
        shell.terminal.complain(f"{unsaved} not saved")
        shell.is_done = True
