"""`grammar.toml`: finding a grammar's folder, and reading and checking what it declares."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from os.path import isdir, isfile, normpath
from pathlib import Path
from typing import Any, NamedTuple, overload

from formalism.decoding import as_source, read_source
from formalism.diagnostics import GrammarError, InputError, Position, UcpError, did_you_mean
from formalism.source import Source

FORMAT = 2
FILE_NAME = "grammar.toml"
_ALWAYS_BUNDLED = ("english", "finnish", "german", "japanese", "swedish")
"""Any grammar that was bundled later gives way to a folder of its name, which a user may have had before."""
KEYS = [
    "format", "name", "version", "description", "extends", "start", "root", "input", "rules", "filter", "main", "omit",
    "label", "firm", "dictionaries", "characters", "limits", "beam", "words", "text", "ranking", "mend",
    "library", "without", "cut", "forms",
]  # fmt: skip
"""Registering a stage adds its table."""
_NOT_STAGES = frozenset(KEYS)
_STRING_OR_NO_BREAK_SPACE = re.compile(
    r"""(#[^\n]*|"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')|[\u00a0\u202f]""", re.DOTALL
)
"""Text copied from a web page has no-break spaces, which TOML takes only in strings and comments."""


@dataclass(frozen=True)
class Limits:
    """Input past a limit gets a status instead of a parse."""

    edges: int = 500_000
    """In one chart."""
    sentence: int = 1_000
    """Words in a sentence."""
    word: int = 1_000
    """Characters in a word."""
    structure: int = 5_000
    """Values in one structure."""
    paths: int = 8
    """Cuts of a text without blanks, or paths of a lattice, that the later stages parse."""


class Layer(NamedTuple):
    """One table of one `grammar.toml`. A grammar that extends another has a layer for each."""

    source: Source
    table: Mapping[str, Any]


@dataclass
class Section:
    """A table of the manifest. Over its layers, lists add up and the last single value wins."""

    name: str
    layers: list[Layer]
    edits: Mapping[Path, str] = field(default_factory=dict)
    encoding: str | None = None

    def __contains__(self, key: str) -> bool:
        return any(key in layer.table for layer in self.layers)

    def names(self) -> list[str]:
        return list(dict.fromkeys(key for layer in self.layers for key in layer.table))

    def section(self, name: str, keys: Collection[str] | None = None) -> Section | None:
        """The table `name`, if there is one. A key outside `keys` is an error."""
        layers = [Layer(source, table[name]) for source, table in self.layers if name in table]
        if not all(isinstance(layer.table, dict) for layer in layers):
            raise self.fault(name, f"'{name}' must be a table")
        section = Section(name, layers, self.edits, self.encoding)
        if keys is not None:
            section.allow(keys)
        return section if layers else None

    def allow(self, keys: Collection[str]) -> None:
        for key in self.names():
            if key not in keys:
                hint = did_you_mean(key, keys) or f"The keys are: {', '.join(keys)}."
                raise self.fault(key, f"unknown key '{key}'", hint)

    def value(self, key: str) -> Any:
        return next((table[key] for _, table in reversed(self.layers) if key in table), None)

    @overload
    def text(self, key: str, default: str) -> str: ...
    @overload
    def text(self, key: str, default: None = None) -> str | None: ...
    def text(self, key: str, default: str | None = None) -> Any:
        return self._typed(key, (str,), "a string", default)

    def number(self, key: str, default: float) -> float:
        return float(self._typed(key, (int, float), "a number", default))

    def count(self, key: str, default: int) -> int:
        number = int(self._typed(key, (int,), "a whole number", default))
        if key in self and number < 1:
            raise self.fault(key, f"'{key}' must be at least 1")
        return number

    def flag(self, key: str, default: bool = False) -> bool:
        return bool(self._typed(key, (bool,), "true or false", default))

    def texts(self, key: str) -> list[str]:
        return list(dict.fromkeys(text for layer in self.layers for text in self._texts(layer, key)))

    def paths(self, key: str) -> list[Path]:
        """The files that a key lists, each relative to the manifest that names it. A pattern may match nothing."""
        return list(dict.fromkeys(path for layer in self.layers for path in self._paths(layer, key)))

    def sources(self, key: str) -> list[Source]:
        return [self.read(path) for path in self.paths(key)]

    def layered_sources(self, key: str) -> list[list[Source]]:
        """The files of each layer: what a later layer defines replaces what an earlier one did."""
        return [[self.read(path) for path in dict.fromkeys(self._paths(layer, key))] for layer in self.layers]

    def read(self, path: Path) -> Source:
        if path in self.edits:
            return as_source(str(path), self.edits[path])
        return read_source(path, self.encoding)

    def fault(self, key: str, message: str, hint: str = "") -> GrammarError:
        source = next((s for s, table in reversed(self.layers) if key in table), self.layers[-1].source)
        header = re.search(rf"^\s*\[{re.escape(self.name)}\]", source.text, re.MULTILINE)
        pattern = re.compile(rf'^[ \t]*[\["]*({re.escape(key)})["\s]*[=\].]', re.MULTILINE)
        found = pattern.search(source.text, header.start() if header else 0)
        offset = found.start(1) if found else header.end() - 1 if header else 0
        return GrammarError(source.diagnostic(source.position(offset), message, hint))

    def _typed(self, key: str, types: tuple[type, ...], description: str, default: Any) -> Any:
        value = self.value(key)
        if value is not None and type(value) not in types:
            raise self.fault(key, f"'{key}' must be {description}")
        return default if value is None else value

    def _texts(self, layer: Layer, key: str) -> list[str]:
        value = layer.table.get(key, [])
        texts = [value] if isinstance(value, str) else value
        if not isinstance(texts, list) or not all(isinstance(text, str) and "\0" not in text for text in texts):
            raise self.fault(key, f"'{key}' must be a list of strings")
        return texts

    def _paths(self, layer: Layer, key: str) -> list[Path]:
        paths = []
        for pattern in self._texts(layer, key):
            path = Path(normpath(Path(layer.source.name).parent / pattern))
            if "*" in path.name:
                matches = {*path.parent.glob(re.sub(r"\*+", "*", path.name))} if isdir(path.parent) else set()  # noqa: PTH112
                matches.update(edit for edit in self.edits if edit.parent == path.parent and edit.match(path.name))
                paths += sorted(match for match in matches if not match.name.startswith("."))
            elif path in self.edits or isfile(path):  # noqa: PTH113 (pathlib raises on a name that is too long)
                paths.append(path)
            else:
                raise Section(self.name, [layer]).fault(key, f"the file '{pattern}' does not exist")
        return paths


class Manifest(Section):
    """The top level of a grammar's `grammar.toml`, on top of those that it extends."""

    @property
    def folder(self) -> Path:
        return Path(self.layers[-1].source.name).parent

    @property
    def grammar_name(self) -> str:
        return str(self.layers[-1].table.get("name", self.folder.name))

    @property
    def libraries(self) -> list[Layer]:
        """The layers below the grammar proper. That is the next one, and those above it are a user's extensions."""
        ends = [end for end, layer in enumerate(self.layers[:-1], 1) if layer.table.get("library")]
        return self.layers[: max(ends, default=0)]

    def is_for_others(self, file: str) -> bool:
        """Whether a file is a library's, whose rules may test what only some grammars set."""
        folders = [Path(source.name).parent for source, table in self.layers if table.get("library")]
        in_own_folder = Path(file).is_relative_to(self.folder) and self.folder not in folders
        return not in_own_folder and any(map(Path(file).is_relative_to, folders))

    def format_of(self, table: str) -> int:
        """The format of the first layer that has a table: an extension keeps the meaning of what it extends."""
        layers = self.layers[len(self.libraries) :]
        return int(next((layer.table["format"] for layer in layers if table in layer.table), FORMAT))

    @property
    def limits(self) -> Limits:
        names = [limit.name for limit in fields(Limits)]
        table = self.section("limits", names)
        return Limits(**{name: table.count(name, 1) for name in table.names()}) if table else Limits()


def bundled_folder() -> Path:
    """The folder that holds `grammars` and `dictionaries`: inside the package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "bundled" if (package / "bundled" / "grammars").is_dir() else package.parent


def bundled_grammars() -> list[str]:
    return sorted(path.parent.name for path in (bundled_folder() / "grammars").glob(f"*/{FILE_NAME}"))


def read_manifest(
    grammar: str | Path, edits: Mapping[Path, str] | None = None, encoding: str | None = None
) -> Manifest:
    """Read a bundled grammar's name or a folder. `edits` gives unsaved texts to read in place of files."""
    manifest = Manifest("", [], edits or {}, encoding)
    path: Path | None = _find(grammar, Path())
    while path is not None:
        source = manifest.read(path)
        own = Section("", [Layer(source, _parse(source))])
        own.allow(KEYS)
        _check_format(own)
        own.flag("library")
        manifest.layers.insert(0, own.layers[0])
        base = own.text("extends")
        try:
            path = _find(base, path.parent) if base else None
        except InputError as error:
            raise own.fault("extends", str(error)) from None
        if any(layer.source.name == str(path) for layer in manifest.layers):
            raise own.fault("extends", "this grammar extends itself")
    _leave_out(manifest)
    return manifest


def _leave_out(manifest: Manifest) -> None:
    """Take away the inherited files that a layer does `without`, and a library's stages that no layer asks for."""
    for number, layer in enumerate(manifest.layers):
        own = Section("", [layer])
        for name in own.texts("without"):
            below = [Layer(source, _without(table, name)) for source, table in manifest.layers[:number]]
            if below == manifest.layers[:number]:
                raise own.fault("without", f"no grammar that this one extends lists a file '{name}'")
            manifest.layers[:number] = below
    libraries = manifest.libraries
    wanted = _NOT_STAGES.union(*(layer.table for layer in manifest.layers[len(libraries) :]))
    for number, (source, table) in enumerate(libraries):
        kept = {key: value for key, value in table.items() if key in wanted}
        # The grammar proper declares a character type anew, while a user's extension adds to it.
        for later in manifest.layers[number + 1 : len(libraries) + 1]:
            types, anew = kept.get("characters"), later.table.get("characters")
            if isinstance(types, dict) and isinstance(anew, dict):
                kept["characters"] = {name: value for name, value in types.items() if name not in anew}
        manifest.layers[number] = Layer(source, kept)


def _without(table: Mapping[str, Any], name: str) -> dict[str, Any]:
    """A list that loses its last file goes too."""
    kept: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict):
            kept[key] = _without(value, name)
        elif isinstance(value, list) and value and key != "without":
            rest = [item for item in value if not f"/{item}".endswith(f"/{name}")]
            kept.update({key: rest} if rest else {})
        else:
            kept[key] = value
    return kept


def _find(grammar: str | Path, beside: Path) -> Path:
    own, names = _manifest_in(beside, grammar), bundled_grammars()
    if isinstance(grammar, str) and grammar in names and (own is None or grammar in _ALWAYS_BUNDLED):
        return bundled_folder() / "grammars" / grammar / FILE_NAME
    if own is None:
        raise InputError(
            f"no grammar '{grammar}': it is not a folder with a {FILE_NAME}, nor one of {', '.join(names)}. "
            f"{did_you_mean(str(grammar), names)}".rstrip()
        )
    return own


def _manifest_in(beside: Path, folder: str | Path) -> Path | None:
    try:
        path = (beside / folder).resolve()
        path = path if path.name == FILE_NAME else path / FILE_NAME
        return path if path.is_file() else None
    except (OSError, ValueError):
        return None


def _parse(source: Source) -> dict[str, Any]:
    try:
        return tomllib.loads(_STRING_OR_NO_BREAK_SPACE.sub(lambda match: match[1] or " ", source.text))
    except tomllib.TOMLDecodeError as error:
        message, _, place = str(error).partition(" (at ")
        numbers = [int(number) for number in re.findall(r"\d+", place)]
        position = Position(source.name, *numbers) if numbers else source.position(len(source.text))
        raise GrammarError(source.diagnostic(position, f"not valid TOML: {message}")) from None
    except (RecursionError, ValueError):
        raise UcpError(f"{source.name}: not valid TOML: a value is too large or nests too deeply") from None


def _check_format(manifest: Section) -> None:
    if "format" not in manifest:
        raise manifest.fault("format", "the key 'format' is missing", f"Begin the file with: format = {FORMAT}")
    if manifest.count("format", FORMAT) > FORMAT:
        raise manifest.fault(
            "format", f"this release reads the formats up to {FORMAT}", "A newer release may read this grammar."
        )
