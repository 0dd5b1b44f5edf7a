"""The bytes of an edited file: its encoding and line ends stay, and so does every line that was not changed."""

from __future__ import annotations

import contextlib
import difflib
import re
from collections import Counter
from pathlib import Path

from formalism.decoding import as_source, read_text
from formalism.diagnostics import UcpError

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")


def encoded_like_file(path: Path, text: str) -> bytes:
    """`text` has plain line ends and composed letters, as sources do."""
    if not path.exists():
        return text.encode()
    old = read_text(path)
    mark, encoding = _encoding_of(path.read_bytes(), old)
    try:
        return (mark + _with_old_lines(old, text)).encode(encoding)
    except UnicodeEncodeError as error:
        character = error.object[error.start]
        raise UcpError(
            f"{path}: its encoding, {encoding}, has no {character!r}. Convert the file to UTF-8, and save again."
        ) from None


def lines_in(text: str) -> list[str]:
    return _LINE.findall(text)


def _encoding_of(data: bytes, text: str) -> tuple[str, str]:
    """The byte-order mark and the encoding that give these bytes back."""
    for encoding in _ENCODINGS:
        for mark in ("", "\ufeff"):
            with contextlib.suppress(UnicodeEncodeError):
                if (mark + text).encode(encoding) == data:
                    return mark, encoding
    return "", "utf-8"


def _with_old_lines(old: str, new: str) -> str:
    written, before, after = lines_in(old), lines_in(as_source("", old).text), lines_in(new)
    ends = Counter(line[len(line.rstrip("\r\n")) :] for line in written if line.endswith(("\r", "\n")))
    line_end = ends.most_common(1)[0][0] if ends else "\n"
    lines = [line.replace("\n", line_end) for line in after]
    for old_index, new_index, length in difflib.SequenceMatcher(None, before, after).get_matching_blocks():
        lines[new_index : new_index + length] = written[old_index : old_index + length]
    return "".join(lines)
