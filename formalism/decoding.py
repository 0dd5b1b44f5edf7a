"""Bytes to text, for files as people save them. Every reader of files goes through here."""

from __future__ import annotations

import codecs
import io
import logging
import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from formalism import mojibake, unpacking
from formalism.code_pages import USUAL, guess_code_page
from formalism.diagnostics import InputError
from formalism.source import Source

ZipReader = Callable[[Iterator[bytes], str], Iterator[str]]
"""Gives the text in a zip archive's bytes. The second argument is the file's name."""

_LONGEST_SIGNATURE = 10
_ZIP = b"PK\x03\x04"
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
    (_ZIP, "a binary file (.docx, .odt or another zip archive)"),
    (b"\xd0\xcf\x11\xe0", "a binary file (an old Office document)"),
    (b"{\\rtf", "an RTF document"),
    (b"\x28\xb5\x2f\xfd", "a compressed file (Zstandard)"),
    (b"7z\xbc\xaf", "a binary file (a 7-Zip archive)"),
    (b"\x89PNG", "a binary file (a PNG picture)"),
    (b"\xff\xd8\xff", "a binary file (a JPEG picture)"),
)
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_DECLARED = re.compile(rb"""(?is)\s*<(?:\?xml[^>]*?encoding|.*?<meta\b[^<>]*?charset)\s*=\s*["']?([\w.:-]+)""")

logger = logging.getLogger("ucp")


def read_pieces(
    stream: BinaryIO, name: str, encoding: str | None = None, count: Callable[[int], None] | None = None,
    *, read_zip: ZipReader | None = None, mends: bool = True,
) -> Iterator[str]:  # fmt: skip
    """Unpack and decode a stream piece by piece, as its bytes arrive and `count` is told of them. Line ends are kept.

    With `mends`, UTF-8 that was decoded twice is put right.
    """
    blocks = _blocks(stream, count)
    head = _extended(b"", blocks, _LONGEST_SIGNATURE, True)
    if unpacking.is_packed(head):
        blocks = unpacking.unpacked(head, blocks, name)
        head = next(blocks, b"")
    if read_zip and head.startswith(_ZIP):
        yield from read_zip(chain([head], blocks), name)
        return
    _refuse_documents(head, name)
    pieces = _decoded(head, blocks, name, encoding or _detect(head, name), is_live=not stream.seekable())
    yield from pieces if encoding else mojibake.checked(pieces, name, mends)


def read_file(
    path: str | Path, encoding: str | None = None, count: Callable[[int], None] | None = None,
    *, read_zip: ZipReader | None = None, mends: bool = True,
) -> Iterator[str]:  # fmt: skip
    """The text of a file, piece by piece."""
    try:
        with Path(path).open("rb") as stream:
            yield from read_pieces(stream, str(path), encoding, count, read_zip=read_zip, mends=mends)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None


def read_text(path: str | Path, encoding: str | None = None, *, mends: bool = False) -> str:
    """By default as it stands, which suits a grammar's files: a rule may be about garbled text."""
    return "".join(read_file(path, encoding, mends=mends))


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


def _blocks(stream: BinaryIO, count: Callable[[int], None] | None) -> Iterator[bytes]:
    while block := getattr(stream, "read1", stream.read)(unpacking.BLOCK):
        if count:
            count(len(block))
        yield block


def _extended(block: bytes, blocks: Iterator[bytes], size: int, is_live: bool) -> bytes:
    """At least `size` bytes. Whoever writes to a live stream may be waiting for the answer to a whole line."""
    while len(block) < size and not (is_live and block.endswith(b"\n")) and (more := next(blocks, b"")):
        block += more
    return block


def _decoded(head: bytes, blocks: Iterator[bytes], name: str, known: str | None, is_live: bool) -> Iterator[str]:
    """As `known`. Or else as UTF-8, unless the first bytes above ASCII show a code page."""
    block, decoder = head, _decoder(known or "utf-8")
    line, only_ascii, at_start, last = 1, True, True, b""
    while True:
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            before = error.object[: error.start]
            number = line + before.count(b"\n")
            if known or not (only_ascii and before.isascii()):
                raise InputError(
                    f"{name}:{number}: byte 0x{error.object[error.start]:02X} is not valid "
                    f"{(known or 'utf-8').upper()}. Save the file as UTF-8, or name its encoding with --encoding."
                ) from None
            block = _extended(error.object, blocks, error.start + unpacking.BLOCK, is_live)
            known = _declared(head) or guess_code_page(last + block, name, number)
            decoder = _decoder(known)
            continue
        except UnicodeError as error:
            raise InputError(f"{name}: cannot be read as {known}: {error}") from None
        if at_start and text:
            text, at_start = text.removeprefix("\ufeff"), False
        if text:
            only_ascii, last = only_ascii and text.isascii(), text[-1].encode("ascii", "ignore")
            line += text.count("\n")
            yield text
        if not block:
            return
        block = next(blocks, b"")


def _declared(head: bytes) -> str | None:
    """The code page that XML or HTML names. As in browsers, Latin-1 means Windows-1252."""
    match = _DECLARED.match(head[:2048])
    try:
        page = code_page(match[1].decode()) if match else None
    except InputError:
        return None
    return USUAL if page and codecs.lookup(page).name == "iso8859-1" else page


def _refuse_documents(head: bytes, name: str) -> None:
    if unpacking.is_packed(head) or head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        kind = "was compressed twice" if unpacking.is_packed(head) else "is a tar archive"
        raise InputError(f"{name}: this file {kind}. Unpack it first.")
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
        logger.warning("%s: not UTF-8, so read as %s (a guess; --encoding overrides it)", name, encoding.upper())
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
