"""The faults of a draft, in three tiers: those seen at once in one file, those of `ucp check`, and failing examples."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from formalism.diagnostics import Diagnostic, GrammarError, Position, UcpError, did_you_mean
from formalism.examples import examples_in
from formalism.outlines.outliner import PARAMETER, Name
from formalism.source import Source
from ucp.ground.manifest import FILE_NAME
from ucp.tools.assistance.draft import CHART, LARGE, Draft, File, saved
from ucp.tools.assistance.loading import Loader
from ucp.tools.assistance.names import defined, names_in, outline
from ucp.tools.authoring.checking import check
from ucp.tools.authoring.testing import verdicts

NOT_LISTED = "this file is not listed in the grammar, so only its syntax is checked"
_MOST_UNKNOWN = 100
_MOST_CHANGED_LINES = 2_000
_TOKEN = re.compile(r"""#[+-].*\S|"(?:[^"\\\n]|\\.)*"|[<{]?\s?['$]?[^\s"'$#<>\[\]{}(),;:=&~/*]+|.""")
_MEANT = re.compile(r"Did you mean '(.+)'\?")


def immediate_faults(draft: Draft, path: Path) -> list[Diagnostic]:
    """Syntax errors and undefined names. No grammar is loaded for these."""
    file, source = draft.files.get(path), draft.source(path)
    if file is None:
        return [fault for fault in _as_faults(draft, draft.error) if Path(fault.position.file) == path]
    faults = [source.diagnostic(each.position, each.message, each.hint) for each in file.outliner.faults(source)]
    if not file.is_listed and file.scope != CHART:
        hint = f"Add it to a list in {FILE_NAME}."
        return [source.diagnostic(Position(source.name, 1), NOT_LISTED, hint), *faults]
    return faults + _undefined(draft, file, {fault.position.line for fault in faults}) if draft.manifest else faults


def checked_faults(draft: Draft) -> list[Diagnostic]:
    """What `ucp check` finds in any file, less the immediate faults of the open ones."""
    try:
        faults = check(draft.grammar, draft.dictionaries, edits=draft.edits)
    except UcpError as error:
        faults = _as_faults(draft, error)
    seen = {fault.position for path in draft.texts for fault in immediate_faults(draft, path)}
    for path in draft.texts.keys() - draft.edits.keys():
        own = [fault for fault in faults if Path(fault.position.file) == path]
        faults = [fault for fault in faults if fault not in own] + moved(own, saved(path), draft.source(path))
    return [fault for fault in faults if fault.position not in seen]


def example_verdicts(draft: Draft, path: Path, loader: Loader) -> Iterator[Diagnostic | None]:
    """For each example in a file, its failure or None. Nothing, if the grammar has faults that keep it from running."""
    source = draft.source(path)
    file = draft.files.get(path)
    if file and (file.is_listed or file.scope == CHART) and path in draft.edits and any(examples_in(source)):
        try:
            yield from verdicts(loader.parser(draft), source)
        except UcpError:
            return


def moved(faults: Iterable[Diagnostic], old: Source, new: Source) -> list[Diagnostic]:
    """The faults of an earlier text whose lines are still there, each where its line is now."""
    if old.text == new.text:
        return list(faults)
    found, added = [], new.text.count("\n") - old.text.count("\n")
    for fault in faults:
        line = fault.position.line
        for number in sorted(range(line + min(added, 0), line + max(added, 0) + 1), key=lambda at: abs(at - line)):
            if new.line(number) == old.line(line) and number > 0:
                found.append(dataclasses.replace(fault, position=fault.position._replace(line=number)))
                break
    return found


def width_of(fault: Diagnostic, line: str) -> int:
    """How many characters to mark: the token at the fault, or the whole of an example."""
    token = _TOKEN.match(line, fault.position.column - 1)
    return len(token[0]) if token else 0


def mend_of(fault: Diagnostic, line: str) -> tuple[int, int, str] | None:
    """The columns, from 0, of the name that the message quotes, and the name that the hint proposes for it."""
    meant = _MEANT.search(fault.hint)
    for wrong in re.findall(r"(?<!\S)'(\S+)'|(\$[^\s']+)", fault.message) if meant else ():
        name = re.compile(rf"(?<![\w$]){re.escape(''.join(wrong))}(?!\w)", re.IGNORECASE)
        if meant and (found := name.search(line, fault.position.column - 1)):
            return found.start(), found.end(), meant[1]
    return None


def _as_faults(draft: Draft, error: UcpError | None) -> list[Diagnostic]:
    """An error with no place is put on the file that it names, or else on the manifest."""
    if isinstance(error, GrammarError) or error is None:
        return list(error.diagnostics if error else ())
    named = next((path for path in draft.files if str(error).startswith(f"{path}:")), None)
    path = named or (draft.manifest.folder if draft.manifest else Path(draft.grammar).resolve()) / FILE_NAME
    return [Diagnostic(Position(str(path), 1), str(error).removeprefix(f"{path}: "))]


def _undefined(draft: Draft, file: File, faulty_lines: set[int]) -> list[Diagnostic]:
    source, outliner = draft.source(file.path), file.outliner
    known = defined(draft, file.scope)
    faults: list[Diagnostic] = []
    for name in _unsaved_names(file, source) if len(source.text) > LARGE else outline(draft, file):
        key = outliner.renamed.get(name.key, name.key)
        if name.extent or not name.kind or key in known or key in outliner.built_in:
            continue
        position = source.position(name.start)
        if position.line not in faulty_lines and len(faults) < _MOST_UNKNOWN:
            near = [each.name.text for each in known.values() if _could_be_meant(each.name, name)]
            hint = did_you_mean(name.text, [*near, *([] if name.text[0] == "$" else outliner.built_in)])
            faults.append(source.diagnostic(position, f"unknown {name.kind} '{name.text}'", hint))
    return faults


def _could_be_meant(definition: Name, use: Name) -> bool:
    if definition.kind == PARAMETER and definition.extent:
        return use.text[0] == "$" and definition.extent[0] <= use.start <= definition.extent[1]
    return definition.kind in use.kind.split(" or ")


def _unsaved_names(file: File, source: Source) -> Iterable[Name]:
    """In a large file, those in the lines that have changed since it was saved."""
    lines = source.text.split("\n")
    changed = set(lines).difference(saved(file.path).text.split("\n"))
    numbers = [number for number, line in enumerate(lines, 1) if line in changed][:_MOST_CHANGED_LINES]
    offsets = (source.offset(Position(source.name, number)) for number in numbers)
    stretches = {file.outliner.around(source.text, offset): offset for offset in offsets}
    return dict.fromkeys(name for at in stretches.values() for name in names_in(file.outliner, source.text, at))
