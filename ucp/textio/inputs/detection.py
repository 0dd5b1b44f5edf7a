"""Which kind an input is, by how it begins and by its name."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from formalism.diagnostics import InputError
from ucp.ground.settings import Settings
from ucp.textio.inputs import docx
from ucp.textio.inputs.records import TEXT

_HEAD = 1 << 16
_ENDING = re.compile(r"\.(\w+)(?:\.(?:gz|bz2|xz))?$", re.IGNORECASE)
_BY_ENDING = {
    "html": "html", "htm": "html", "xhtml": "html", "xml": "xml", "tei": "xml", "md": "markdown",
    "markdown": "markdown", "csv": "csv", "tsv": "csv", "jsonl": "jsonl", "ndjson": "jsonl", "conllu": "conllu",
}  # fmt: skip
_COMMENTS = re.compile(r"(?:\s*+#[^\r\n]*+)*+\s*+")
_PROLOGUE = r"\s*+(?:(?:<\?.*?\?>|<!--.*?-->)\s*+)*+"
_CONLLU = re.compile(_COMMENTS.pattern + r"(?:1|1-\d+|0\.1)(?:\t[^\t\r\n]*+){9}(?![^\r\n])")
_CERTAIN = {
    "html": re.compile(_PROLOGUE + r"<(?:!doctype\s+html|html[\s>])", re.IGNORECASE | re.DOTALL),
    "xml": re.compile(rf"\s*<\?xml\s|{_PROLOGUE}<(?:!DOCTYPE\s|TEI[\s.>]|teiCorpus|[\w:]+\s+xmlns)", re.DOTALL),
    "lattice": re.compile(r'(?!.*?"status"\s*:)\s*\{.*?"words"\s*:\s*\[\s*\{(?=[^\]]*"start")(?=[^\]]*"form")', re.S),
}
_INLINE = "a|b|i|u|em|strong|span|img|br|script|svg"
"""A text may well begin with one of these tags."""
_LIKELY = {
    "conllu": re.compile(r"(?>(?:#[^\r\n]*+\s*+)*?# *(?:sent_id|text) *=[^\r\n]*+)" + _COMMENTS.pattern + r"1[-\t ]"),
    "html": re.compile(r"\s*<(head|body|div|p|h[1-6]|article|section|main|[ou]l|table)[\s>].*</\1>", re.I | re.S),
    "xml": re.compile(rf"\s*<(?!(?:{_INLINE})\b)([\w:.-]++)[^<>]*+>\s*<\w(?:.*</\1>\s*\Z|.{{4000}}.*?</)", re.DOTALL),
    "jsonl": re.compile(r'\s*\{\s*"[^"\r\n]*"\s*:(?![^\r\n]*\}[^\w\r\n}"]*+\w[^\r\n}"]*+(?![^\r\n]))'),
}
"""These yield to a file's name."""
_TITLES = {"conllu": "CoNLL-U", "lattice": "a lattice", "jsonl": "JSON Lines", "markdown": "Markdown"}

logger = logging.getLogger("ucp")


def chosen_kind(input: str, pieces: Iterable[str], name: str, settings: Settings) -> tuple[str, Iterator[str]]:
    """The kind to read the input as, and its pieces, of which the first have been looked at."""
    rest = iter(pieces)
    head = _head(rest, input == "auto")
    kind, start = input, head[:_HEAD].removeprefix("\ufeff")
    if start.startswith(docx.OPENING):
        if input not in ("auto", "docx"):
            raise InputError(f"{name}: this is a .docx file, which cannot be read with --input {input}")
        kind = "docx"
    elif input == "docx":
        raise InputError(f"{name}: this is not a .docx file")
    elif input == "auto":
        ending = _ENDING.search(name)
        named = _BY_ENDING.get(ending[1].lower()) if ending else None
        kind = _detected(start, named, settings)
        if kind not in (named, "text"):
            logger.info("%s: read as %s (--input overrules that)", name, _TITLES.get(kind, kind.upper()))
    elif input in ("text", "lines") and _CONLLU.match(start):
        logger.warning("%s: this looks like CoNLL-U, but is read as %s; try --input conllu", name, input)
    if settings.keep and kind != "conllu" and start.strip():
        raise InputError(f"{name}: --keep is for CoNLL-U, and this is read as {_TITLES.get(kind, kind)}")
    return kind, chain([head], rest)


def _head(pieces: Iterator[str], must_tell: bool) -> str:
    """No more than it takes to tell: someone may be waiting for the answer to a line of text."""
    head = next(pieces, "")
    while must_tell and len(head) < _HEAD and not _tells(head) and (more := next(pieces, None)) is not None:
        head += more
    return head


def _tells(head: str) -> bool:
    if len(head) > 4_096:
        return not _COMMENTS.fullmatch(head) or len(head) > _HEAD // 4
    if re.match(r"\s*(?:<[!?a-zA-Z]|\{)", head):
        return head.rstrip(" \t\r").endswith("}\n")
    comments = _COMMENTS.match(head)
    return bool(comments and re.search("[\r\n]", head[comments.end() :]))


def _detected(start: str, named: str | None, settings: Settings) -> str:
    if _CONLLU.match(start) and not settings.column:
        return "conllu"
    for kind, pattern in _CERTAIN.items():
        if pattern.match(start[:8_192]) and not (kind == "lattice" and settings.column):
            return kind
    if named:
        return named
    for kind, pattern in _LIKELY.items():
        if pattern.match(start):
            return kind
    first_line = re.split("[\r\n]", start.lstrip(), maxsplit=1)[0]
    names = re.split("[,;\t|]", first_line.replace('"', "").lower())
    is_header = len(names) > 1 and TEXT in names and all(re.fullmatch(r"[\w.-]*", name) for name in names)
    return "csv" if settings.column or settings.id_column or is_header else "text"
