"""The files that every written grammar has, with the parts that a treebank calls for."""

from __future__ import annotations

import re
from pathlib import Path

_TEMPLATES = Path(__file__).parent / "templates"


def template_text() -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(_TEMPLATES.glob("*.ucp")))


def filled(name: str, /, **values: object) -> str:
    """`{value}` is replaced, and the lines from `#if value` to its `#else` or `#end` are kept if that is true."""
    lines, conditions = [], list[bool]()
    for line in (_TEMPLATES / name).read_text(encoding="utf-8").splitlines(keepends=True):
        if line.startswith("#if "):
            conditions.append(bool(values[line.split()[1]]))
        elif line == "#else\n":
            conditions[-1] = not conditions[-1]
        elif line == "#end\n":
            conditions.pop()
        elif all(conditions):
            lines.append(line)
    return re.sub(r"\{([a-z_]+)\}", lambda found: str(values[found[1]]), "".join(lines))
