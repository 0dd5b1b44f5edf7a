"""A grammar, and the changes to it that have not been saved."""

from __future__ import annotations

import dataclasses
import difflib
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from formalism.decoding import read_source
from formalism.diagnostics import GrammarError, UcpError
from ucp.ground.files import replacing
from ucp.ground.manifest import FILE_NAME, FORMAT, Layer, bundled_folder, read_manifest
from ucp.ground.notation import Definition, Place
from ucp.ground.settings import Settings
from ucp.textio.parser import Parser
from ucp.tools.editing.definitions import definitions_at, notations_of
from ucp.tools.editing.listing import toml_string
from ucp.tools.editing.revision import NeedsOwnGrammar, Revision, is_installed
from ucp.tools.editing.saving import encoded_like_file, lines_in
from ucp.tools.editing.typed import read_typed

_TREES_SHOWN = 10


class Change(NamedTuple):
    text: str
    place: str | None
    keeps_old: bool


class Patch(NamedTuple):
    """Several changes that are made, and taken back, as one."""

    text: str
    """What to call it."""
    articles: str = ""
    """For the main dictionary."""
    additions: tuple[tuple[Place, str, str], ...] = ()
    """A list of files, the name of a file in it, and the text to add to that."""
    deletions: tuple[Definition, ...] = ()


@dataclass(frozen=True)
class _State:
    """`extension` is the `grammar.toml` that extends an installed `grammar`, while it is only in `edits`."""

    grammar: str | Path
    parser: Parser
    edits: dict[Path, str] = field(default_factory=dict)
    extension: Path | None = None


class Workspace:
    """The changes are kept as they were typed, so they can be made again when the files have changed on disk.

    Every method either does all that it says or leaves all as it was.
    """

    def __init__(self, grammar: str | Path, settings: Settings, save_to: str | Path | None = None) -> None:
        self._settings = settings
        self._state = self._loaded(grammar, {}, None)
        self._save_to = Path(save_to or f"my-{self.parser.manifest.folder.name}").resolve()
        self.changes: tuple[Change | Patch, ...] = ()

    @property
    def parser(self) -> Parser:
        return self._state.parser

    @property
    def grammar(self) -> str | Path:
        """What `ucp.load` and `--grammar` need for the grammar as it was last saved."""
        return self._state.grammar

    @property
    def folder(self) -> Path:
        """That of the user's own grammar, which may be yet to be made."""
        folder = Path(self.parser.manifest.layers[-1].source.name).parent
        return self._save_to if is_installed(folder) else folder.resolve()

    def define(self, text: str, place: str | None = None, keeps_old: bool = False) -> list[str]:
        """`place` is a dictionary, a stage, `phrases`, `filter`, or the link for a new rule in braces."""
        return self.make(Change(text, place, keeps_old))

    def make(self, change: Change | Patch) -> list[str]:
        state, report = self._changed(self._state, change)
        self._state, self.changes = state, (*self.changes, change)
        return [f"{done} in {shown_path(path)}" for done, path in report]

    def previewed(self, change: Change | Patch) -> Parser:
        """A parser for the grammar as a change would leave it."""
        return self._changed(self._state, change)[0].parser

    def resume(self) -> None:
        """If the grammar is installed and an earlier day's changes to it were saved, go on from those."""
        if is_installed(self.parser.manifest.folder) and (self._save_to / FILE_NAME).exists():
            self._state = self._extended(self._state)

    def undo(self) -> Change | Patch:
        if not self.changes:
            raise UcpError("there is no unsaved change to undo")
        *kept, last = self.changes
        self._state, self.changes = self._replayed(kept), tuple(kept)
        return last

    def reload(self) -> None:
        """Read the files again. The unsaved changes are made anew on top of them."""
        self._state = self._replayed(list(self.changes))

    def configure(self, **settings: object) -> None:
        """Change keywords of `ucp.load`."""
        before, self._settings = self._settings, dataclasses.replace(self._settings, **settings)  # type: ignore[arg-type]
        try:
            self.reload()
        except BaseException:
            self._settings = before
            raise

    def save(self, folder: str | Path | None = None, check: Callable[[list[Path]], None] | None = None) -> list[Path]:
        """Write each changed file in one piece. `folder` is for a new grammar that extends an installed one.

        `check` is given the files just before they are written, and may raise.
        """
        if folder is not None:
            if self._state.extension is None:
                raise UcpError("a folder is named only for changes to a bundled grammar; these go to their own files")
            self._save_to = Path(folder).resolve()
        state = self._replayed(list(self.changes))  # so that what others have written since is kept
        paths = sorted(state.edits, key=lambda path: (path.name == FILE_NAME, path))  # no list names a missing file
        contents = {path: encoded_like_file(path, state.edits[path]) for path in paths}
        if check:
            check(paths)
        for path, content in contents.items():
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                with replacing(path) as stream:
                    stream.write(content)
            except OSError as error:
                raise UcpError(f"{path}: {error.strerror or error}. The changes are still here, unsaved.") from None
        self._state = self._loaded(state.extension.parent if state.extension else state.grammar, {}, None)
        self.changes = ()
        return paths

    def differences(self) -> Iterator[str]:
        """The lines of a unified diff from the files on disk."""
        for path, text in sorted(self._state.edits.items()):
            old, name = read_source(path).text if path.exists() else "", shown_path(path)
            yield from (
                line.rstrip("\n") for line in difflib.unified_diff(lines_in(old), lines_in(text), name, name, n=1)
            )

    def _replayed(self, changes: list[Change | Patch]) -> _State:
        state = self._loaded(self._state.grammar, {}, None)
        for change in changes:
            state, _ = self._changed(state, change)
        return state

    def _changed(self, state: _State, change: Change | Patch) -> tuple[_State, list[tuple[str, Path]]]:
        if isinstance(change, Patch):
            return self._patched(state, change)
        typed = read_typed(state.parser, change.text, change.place)
        if change.keeps_old and any(each.place.noun != "article" for each in typed):
            raise UcpError("only articles can share a name: define this instead")
        revision = Revision(state.parser, state.edits)
        try:
            report = revision.apply(typed, change.keeps_old)
        except NeedsOwnGrammar:
            return self._changed(self._extended(state), change)
        changed = self._loaded(state.grammar, revision.edits, state.extension)
        for place, notation in notations_of(changed.parser).items():
            if any(each.place == place for each in typed):
                notation.verify()
        return changed, report

    def _patched(self, state: _State, patch: Patch) -> tuple[_State, list[tuple[str, Path]]]:
        parser, revision = state.parser, Revision(state.parser, state.edits)
        report = []
        for gone in patch.deletions:
            for old in definitions_at(parser, gone.place, gone.name):
                if old.text == gone.text and not is_installed(old.path):
                    revision.delete(old)
                    report.append((f"removed {old.name}", old.path))
        articles = read_typed(parser, patch.articles, parser.grammar.main_dictionary) if patch.articles else []
        try:
            report += [("added a link", revision.append(*addition)) for addition in patch.additions]
            report += revision.apply(articles, keeps_old=True)
        except NeedsOwnGrammar:
            return self._patched(self._extended(state), patch)
        return self._loaded(state.grammar, revision.edits, state.extension), report

    def _extended(self, state: _State) -> _State:
        """The same grammar under one of the user's own: that of an earlier day, if it is there."""
        toml, base = self._save_to / FILE_NAME, state.parser.manifest.folder
        if is_installed(toml):
            raise UcpError(
                f"{self._save_to} cannot hold your changes, since it is installed. Name another with --save-to."
            )
        if toml.exists():
            if [Path(layer.source.name).parent for layer in read_manifest(toml).layers[-2:-1]] != [base]:
                raise UcpError(f"{self._save_to} holds another grammar. Name a folder for your changes with --save-to.")
            return self._loaded(self._save_to, state.edits, None)
        name = base.name if base.parent == bundled_folder() / "grammars" else str(base)
        return self._loaded(
            state.grammar, {**state.edits, toml: f"format = {FORMAT}\nextends = {toml_string(name)}\n"}, toml
        )

    def _loaded(self, grammar: str | Path, edits: dict[Path, str], extension: Path | None) -> _State:
        manifest = read_manifest(grammar, edits)
        if extension:
            source = manifest.read(extension)
            manifest.layers.append(Layer(source, tomllib.loads(source.text)))
        best = self._settings.best or _TREES_SHOWN * ("label" in manifest)
        return _State(grammar, Parser(manifest, dataclasses.replace(self._settings, best=best)), edits, extension)


def shown_path(path: str | Path) -> str:
    path = Path(path)
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def described(error: UcpError) -> str:
    """An error's message, with its files named from the working folder."""
    if not isinstance(error, GrammarError):
        return str(error)
    positions = (each.position._replace(file=shown_path(each.position.file)) for each in error.diagnostics)
    pairs = zip(error.diagnostics, positions, strict=True)
    return "\n".join(str(dataclasses.replace(each, position=position)) for each, position in pairs)
