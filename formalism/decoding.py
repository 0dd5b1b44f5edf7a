"""Bytes to text, for files as people save them. Every reader of files goes through here."""

from __future__ import annotations

import codecs
import io
import logging
import re
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from formalism.diagnostics import InputError
from formalism.source import Source

_BLOCK = 1 << 16
_LEGACY = "cp1252"
# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = (
    (b"%PDF-", "a PDF file"),
    (b"PK\x03\x04", "a binary file (.docx, .odt or another zip archive)"),
    (b"\xd0\xcf\x11\xe0", "a binary file (an old Office document)"),
    (b"{\\rtf", "an RTF document"),
    (b"\x1f\x8b", "a binary file (gzip)"),
    (b"\x89PNG", "a binary file (a PNG picture)"),
    (b"\xff\xd8\xff", "a binary file (a JPEG picture)"),
)
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")

logger = logging.getLogger("ucp")


def read_pieces(
    stream: BinaryIO, name: str, encoding: str | None = None, count: Callable[[int], None] | None = None
) -> Iterator[str]:
    """Decode a stream piece by piece, as its bytes arrive and `count` is told of them. Line ends are kept."""

    def read(size: int) -> bytes:
        block: bytes = getattr(stream, "read1", stream.read)(size)
        if count:
            count(len(block))
        return block

    block = read(_BLOCK)
    while 0 < len(block) < 5 and not block.endswith(b"\n") and (more := read(_BLOCK)):
        block += more
    _refuse_documents(block, name)
    known = encoding or _detect(block, name)
    current = known or "utf-8"
    decoder = _decoder(current)
    line, only_ascii, at_start = 1, True, True
    while True:
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            before = error.object[: error.start]
            if known or not (only_ascii and before.isascii()):
                line += before.count(b"\n")
                raise InputError(
                    f"{name}:{line}: byte 0x{error.object[error.start]:02X} is not valid {current.upper()}. "
                    "Save the file as UTF-8, or name its encoding with --encoding."
                ) from None
            _report_guess(name, "Windows-1252")
            known = current = _LEGACY
            decoder, block = _decoder(_LEGACY), error.object
            continue
        except UnicodeError as error:
            raise InputError(f"{name}: cannot be read as {current}: {error}") from None
        if at_start and text:
            text, at_start = text.removeprefix("\ufeff"), False
        if text:
            only_ascii = only_ascii and text.isascii()
            line += text.count("\n")
            yield text
        if not block:
            return
        block = read(_BLOCK)


def read_file(
    path: str | Path, encoding: str | None = None, count: Callable[[int], None] | None = None
) -> Iterator[str]:
    """The text of a file, piece by piece."""
    try:
        with Path(path).open("rb") as stream:
            yield from read_pieces(stream, str(path), encoding, count)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None


def read_text(path: str | Path, encoding: str | None = None) -> str:
    return "".join(read_file(path, encoding))


def read_source(path: str | Path, encoding: str | None = None) -> Source:
    """The files of a grammar may differ in encoding, so a code page is used only for those that are not Unicode."""
    if code_page(encoding) and _is_unicode(Path(path)):
        encoding = None
    return as_source(str(path), read_text(path, encoding))


def as_source(name: str, text: str) -> Source:
    """Grammar text with plain line ends and composed letters."""
    if "\r" in text:
        text = io.StringIO(text, newline=None).read()
    return Source(name, unicodedata.normalize("NFC", text))


def code_page(encoding: str | None) -> str | None:
    """The encoding, if it can take the place of the guess for files that are not Unicode."""
    if encoding is None:
        return None
    _decoder(encoding)
    return None if codecs.lookup(encoding).name.startswith(("utf", "ascii")) else encoding


def _is_unicode(path: Path) -> bool:
    try:
        content = path.read_bytes()
        if not content.startswith(tuple(mark for mark, _ in _MARKS)):
            content.decode()
    except (OSError, UnicodeDecodeError):
        return False
    return True


def _refuse_documents(head: bytes, name: str) -> None:
    for signature, kind in _SIGNATURES:
        if head.startswith(signature):
            raise InputError(f"{name}: this is {kind}, not plain text. Save or export it as plain text first.")


def _detect(head: bytes, name: str) -> str | None:
    """The encoding that the first bytes show, or None if the text has to tell."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:4096]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 16 and min(even, odd) * 10 < max(even, odd):
        encoding = "utf-16-le" if odd > even else "utf-16-be"
        _report_guess(name, encoding.upper())
        return encoding
    is_utf8 = "\ufffd" not in sample.decode(errors="replace")[:-1]  # in which a stray NUL is only a stray character
    if (b"\0" in sample and not is_utf8) or len(_CONTROL_BYTES.findall(sample)) > len(sample) / 20 + 2:
        raise InputError(f"{name}: this is a binary file, not plain text. If it is text, name its --encoding.")
    return None


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    try:
        "a".encode(encoding)  # also refuses codecs that are not for text
        return codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding '{encoding}'") from None


def _report_guess(name: str, encoding: str) -> None:
    logger.warning("%s: not UTF-8, so read as %s (a guess; --encoding overrides it)", name, encoding)
