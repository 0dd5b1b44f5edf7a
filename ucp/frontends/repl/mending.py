"""Commands that change the grammar."""

from __future__ import annotations

import re
import shlex
import tempfile
from pathlib import Path
from typing import NamedTuple

from formalism.decoding import read_source
from formalism.diagnostics import UcpError
from ucp.frontends.repl.commands import COMMANDS, command, number_in
from ucp.frontends.repl.explaining import definitions_named, shown_text, split_place
from ucp.frontends.repl.shell import Shell
from ucp.ground.manifest import bundled_grammars
from ucp.tools.editing.definitions import other_rule
from ucp.tools.editing.revision import is_installed
from ucp.tools.editing.typed import claimants, is_complete
from ucp.tools.editing.workspace import Change, described, shown_path

_DIFF_STYLES = {"+": "green", "-": "red", "@": "dim"}


@command("mend FACT[; FACT…] | N", completes="not root WORD")
def mend(shell: Shell, argument: str) -> None:
    """Say what should hold of the sentence, and get the edit that makes it hold.

    mend opens obl key                        an arc: head, relation, dependent
    mend moves/move/VERB; root moves          a reading, and the root
    mend not door nmod key#2                  what must not hold; key#2 is the second “key”
    mend 2                                    the second proposal instead of the first

    The narrowest proposal is taken at once. `undo` takes it back, and nothing is written until `save`.
    """
    from ucp.tools import mending

    workspace = shell.session.workspace
    if argument.isdecimal():
        found, number = shell.mending, number_in(argument, None, "mend N")
        if found is None or workspace.changes[-1:] not in [(each.edit.patch(),) for each in found.proposals]:
            raise UcpError("there are no proposals to choose from; `mend FACT` lists some")
        found.proposal(number)
        workspace.undo()
    else:
        is_quoted = re.fullmatch(r"""(?:"[^"]+ [^"]+"\s*|'[^']+ [^']+'\s*|\S+/\S+/\S+\s*)+""", argument)
        facts = shlex.split(argument) if is_quoted and argument[0] in "\"'" else re.split(r";\s+", argument)
        text = shell.session.finish().text
        workspace.resume()
        found, number = mending.mend(workspace, text, [fact for fact in facts if fact]), 1
        shell.mending = found
        found.show(shell.page)
        shell.page.gap()
        if not found.proposals:
            shell.page.line("No edit was found under which that holds." if found.is_needed else "Nothing to mend.")
            return
    found.apply(number)
    others = ", and `mend N` takes another" * (len(found.proposals) > 1)
    shell.page.wrap((f"Took proposal {number} (not saved yet). `save` writes it{others}.", "dim"))
    parse_again(shell)


@command("define [in PLACE] DEFINITION", "def", "in PLACE RULE HEADWORD")
def define(shell: Shell, argument: str) -> None:
    """Define or replace a rule or an article, and parse again.

    define np: <* cat> = 'noun, store;        a chart rule
    define gadget noun('thing);               an article, in place of those with its headword
    define vänta governs('in);                an amendment, which adds to the word
    define in valency ge val('ditrans);       an article in a dictionary that you name
    define { object: *[VERB] & … -> … }       a rule of LD, DTC or CCA, in place of its namesake
    define in LObjects { … }                  a new one, last in a link
    define in dtc <LObjects> [ … ]            a link, a link order, a shared rule or a named set
    define rule NAME … end                    a rule of CAP; so too a scout or a mission

    A definition may go on over several lines; an empty line ends it. Nothing is written until `save`.
    """
    _apply(shell, _typed_change(shell, argument, keeps_old=False))


@command("add [in DICTIONARY] ARTICLE | N", completes="in PLACE RULE")
def add(shell: Shell, argument: str) -> None:
    """Add an article beside those with the same headword, and parse again.

    add gadget noun('thing);                  an article as you write it
    add 2                                     the second that `suggest` listed
    """
    if argument.isdecimal():
        number = number_in(argument, None, "add N")
        if number > len(shell.suggested):
            raise UcpError(f"there is no suggestion {number}; `suggest FORM…` lists some")
        argument = shell.suggested[number - 1]
    _apply(shell, _typed_change(shell, argument, keeps_old=True))


@command("edit [in PLACE] [NAME]", completes="in PLACE RULE HEADWORD")
def edit(shell: Shell, argument: str) -> None:
    """Open a rule or an article in $EDITOR, and parse again.

    The editor gets a copy, and the result is treated as by `define`.
    Without a name, it opens the last definition that had a fault.
    Given the path of a file of your own, it opens the file itself, and then reloads.
    """
    place, name = split_place(argument)
    if not name and shell.rejected:
        _apply(shell, shell.rejected._replace(text=_edited(shell, shell.rejected.text, ".ucp", 1)))
        return
    if target := _file_to_edit(shell, name):
        if is_installed(Path(target.file)):
            raise UcpError(f"{target.file} is installed, and is never written to. Copy its grammar to change it.")
        shell.terminal.edit(*target)
        reload(shell, "")
        return
    found = definitions_named(shell, name, place)
    first = found[0]
    if others := dict.fromkeys(
        each.place.name for each in found if each.place != first.place and each.path != first.path
    ):
        shell.page.wrap((f"{name} is also in {', '.join(others)}: `edit in {next(iter(others))} {name}`", "dim"))
    text = "".join(shown_text(each) + "\n" for each in found if each.place == first.place)
    line = next((at for at, line in enumerate(text.split("\n"), 1) if f"{name}:" in line or f"{name} " in line), 1)
    edited = _edited(shell, text, first.path.suffix, line)
    if edited.strip() == text.strip():
        shell.page.line("Nothing was changed.")
    else:
        _apply(shell, Change(edited, first.place.name, keeps_old=False))


@command("diff", "changes")
def diff(shell: Shell, argument: str) -> None:
    """Show the unsaved changes."""
    for line in shell.session.workspace.differences():
        shell.page.line((line.expandtabs(4), _DIFF_STYLES.get(line[0], "")))
    if not shell.page.lines:
        shell.page.line("There are no unsaved changes.")


@command("undo")
def undo(shell: Shell, argument: str) -> None:
    """Take back the last unsaved change."""
    change = shell.session.workspace.undo()
    shell.page.clipped_line("Took back: ", " ".join(change.text.split()))
    parse_again(shell)


@command("reload")
def reload(shell: Shell, argument: str) -> None:
    """Read the grammar's files again. Unsaved changes stay."""
    shell.session.workspace.reload()
    shell.page.line("Reloaded.")
    parse_again(shell)


@command("save [FOLDER]", "write")
def save(shell: Shell, folder: str) -> None:
    """Write the changes to their files.

    Comments, layout, encoding and line ends are kept. A bundled grammar is never written to: changes to it become
    a grammar of your own that extends it, in FOLDER or in my-NAME. New articles go to a --dictionary if one was given.
    """
    workspace = shell.session.workspace
    if not workspace.changes:
        shell.page.line("There are no unsaved changes.")
        return
    for path in workspace.save(Path(folder).expanduser() if folder else None):
        shell.page.line(f"Wrote {shown_path(path)}")
    grammar, dictionaries = workspace.grammar, workspace.parser.settings.dictionaries
    if isinstance(grammar, Path):
        grammar = shown_path(grammar)
        grammar = f"./{grammar}" if grammar in bundled_grammars() else grammar
    words = ["ucp", "parse", "--grammar", grammar]
    words += [word for path in dictionaries for word in ("--dictionary", shown_path(path))]
    shell.page.line(("Use it with: ", "dim"), shlex.join(words))


def parse_again(shell: Shell) -> None:
    shell.is_stepping, shell.chosen_chart = False, None
    if shell.session.text:
        shell.show_result()


class _Target(NamedTuple):
    file: str
    line: int


def _file_to_edit(shell: Shell, name: str) -> _Target | None:
    """A file by its path, or that of a rule in a notation which is edited only in its file."""
    if origin := other_rule(shell.session.parser, name):
        return _Target(origin.position.file, origin.position.line)
    paths = [Path(name).expanduser(), shell.session.parser.manifest.folder / name] if Path(name).suffix else []
    return next((_Target(str(path), 1) for path in paths if path.is_file()), None)


def _typed_change(shell: Shell, argument: str, keeps_old: bool) -> Change:
    """An empty line or a command ends a definition too, so a forgotten `;` does not swallow what follows."""
    place, text = split_place(argument)
    while not is_complete(shell.session.parser, text):
        line = shell.terminal.read("...  ") or ""
        if not line.strip() or line.split(" ")[0] in COMMANDS:
            shell.read_ahead = line.strip()
            is_statement = text.startswith("$") or not claimants(shell.session.parser, text)
            return Change(text + ";" * bool(text and is_statement), place, keeps_old)
        text = f"{text}\n{line}" if text else line
    return Change(text, place, keeps_old)


def _apply(shell: Shell, change: Change) -> None:
    shell.rejected = change  # until it has been accepted
    try:
        report = shell.session.workspace.define(*change)
    except UcpError as error:
        raise UcpError(f"{described(error)}\nThe grammar is as it was. `edit` opens this definition again.") from None
    shell.rejected = None
    for line in report:
        shell.page.wrap((f"{line[0].upper()}{line[1:]} (not saved yet)", "dim"))
    parse_again(shell)


def _edited(shell: Shell, text: str, suffix: str, line: int) -> str:
    with tempfile.TemporaryDirectory(prefix="ucp-") as folder:
        path = Path(folder) / f"definition{suffix}"
        path.write_text(text, encoding="utf-8")
        shell.terminal.edit(str(path), line)
        return read_source(path).text
