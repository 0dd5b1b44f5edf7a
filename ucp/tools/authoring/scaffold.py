"""The first files of a new grammar."""

from __future__ import annotations

import json
import os
import re
from pathlib import Path

from formalism.diagnostics import UcpError
from ucp.ground.files import replacing
from ucp.ground.manifest import FILE_NAME, Manifest, bundled_grammars, read_manifest
from ucp.ground.settings import Settings
from ucp.ground.setup import Setup
from ucp.pipeline.registry import makers_for

_TEMPLATES = Path(__file__).parent / "templates"
_ARTICLES = "words.dict"


def new_grammar(folder: str | Path, extends: str | Path | None = None) -> list[Path]:
    """Write a small working grammar, or one that extends another. Gives the files; it never overwrites any."""
    folder = Path(folder)
    base = None if extends is None else read_manifest(extends)
    template = _TEMPLATES / ("grammar" if base is None else "extension")
    files = {path.name: path.read_text(encoding="utf-8") for path in sorted(template.iterdir())}
    values = {"name": folder.resolve().name}
    if base is not None:
        is_bundled = extends in bundled_grammars()
        relative = Path(os.path.relpath(base.folder, folder.resolve())).as_posix()
        values["base"] = str(extends) if is_bundled else relative if relative.startswith("..") else f"./{relative}"
    files[FILE_NAME] = re.sub(r"\{(name|base)\}", lambda found: _string(values[found[1]]), files[FILE_NAME])
    if base is not None:
        files[FILE_NAME] += _tables(base)
        if _main_dictionary(base) is None:
            del files[_ARTICLES]
    if folder.exists() and not folder.is_dir():
        raise UcpError(f"{folder} is a file, not a folder")
    for name in sorted(files, key=lambda name: name != FILE_NAME):
        if os.path.lexists(folder / name):
            raise UcpError(f"{folder / name} exists and would be overwritten. Remove it, or name another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            with replacing(folder / name) as stream:
                stream.write(text.encode(errors="replace"))
    except OSError as error:
        raise UcpError(f"{folder}: {error.strerror or error}") from None
    return [folder / name for name in files]


def _main_dictionary(manifest: Manifest) -> str | None:
    table = manifest.section("dictionaries")
    names = table.names() if table else []
    main = manifest.text("main", names[0] if names else "").lower()
    return next((name for name in names if name.lower() == main), None)


def _tables(base: Manifest) -> str:
    """A place for the user's own files in the main dictionary, and in each later stage that the base has."""
    main = _main_dictionary(base)
    lines = [f'\n[dictionaries]\n{_string(main)} = ["*.dict"]\n'] if main else []
    setup = Setup(base, Settings())
    for stage in (make(setup) for make in makers_for(setup)):
        lines += ['\n[{}]\n{} = ["{}"]\n'.format(stage.name, *stage.own_files)] if stage.own_files else []
    return "".join(lines)


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
