"""A grammar and its settings as plain data, for a worker that cannot see the grammar's files."""

from __future__ import annotations

import base64
import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from formalism.diagnostics import UcpError
from formalism.source import Source
from ucp.ground.manifest import Layer, Manifest, Section
from ucp.ground.settings import Beam, Settings
from ucp.stages.ranking import weights_path
from ucp.textio.parser import Parser

_FILE_KEYS = ("rules", "filter", "links", "orders", "dictionary")


def bundled(manifest: Manifest, settings: Settings) -> dict[str, Any]:
    """A JSON value. The files keep their names, so that rules have the same positions on every worker."""
    if settings.scorer or settings.edge_scorer:
        raise UcpError("a scorer that is a Python object cannot be sent to workers")
    dictionaries = [Path(path).resolve() for path in settings.dictionaries]
    paths = list(dictionaries)
    layers = [
        [source.name, source.text, _listed(Section("", [Layer(source, table)], manifest.edits), paths)]
        for source, table in manifest.layers
    ]
    weights = None if settings.rules_only else weights_path(manifest)
    return {
        "layers": layers,
        "files": {str(path): manifest.read(path).text for path in dict.fromkeys(paths)},
        "weights": weights and [str(weights), base64.b64encode(weights.read_bytes()).decode()],
        "settings": dataclasses.asdict(settings)
        | {"dictionaries": [*map(str, dictionaries)], "without": sorted(settings.without)}
        | {"keep": sorted(settings.keep)},
    }


def grammar_files(manifest: Manifest, settings: Settings) -> list[Path]:
    paths = [*map(Path, settings.dictionaries), *filter(None, [weights_path(manifest)])]
    for layer in manifest.layers:
        paths.append(Path(layer.source.name))
        _listed(Section("", [layer], manifest.edits), paths)
    return paths


def unbundled(bundle: Mapping[str, Any]) -> Parser:
    """The parser, made without reading a file."""
    layers = [Layer(Source(name, text), table) for name, text, table in bundle["layers"]]
    manifest = Manifest("", layers, {Path(name): text for name, text in bundle["files"].items()})
    settings = dict(bundle["settings"])
    settings["beam"] = settings["beam"] and Beam(**settings["beam"])
    if bundle["weights"]:
        from ucp.stages.ranking.network import NetworkScorer
        from ucp.stages.ranking.weights import decode_weights

        name, content = bundle["weights"]
        settings["scorer"] = NetworkScorer(decode_weights(base64.b64decode(content), name))
    return Parser(manifest, Settings(**settings))


def _listed(section: Section, paths: list[Path]) -> dict[str, Any]:
    """A layer's table with the files in place of each pattern. They are added to `paths`."""
    table = dict(section.layers[0].table)
    for key, value in table.items():
        if key in _FILE_KEYS or section.name == "dictionaries":
            found = section.paths(key)
            table[key] = [*map(str, found)]
            paths += found
        elif key == "ranking" and isinstance(value, dict):
            table[key] = {name: setting for name, setting in value.items() if name != "weights"}  # sent on their own
        elif not section.name and isinstance(value, dict) and key != "characters":
            table[key] = _listed(Section(key, [Layer(section.layers[0].source, value)], section.edits), paths)
    return table
