"""Word documents. Their parts are unpacked into one stream of XML, of which the paragraphs are read."""

from __future__ import annotations

import io
import re
import zlib
from collections.abc import Iterable, Iterator
from typing import IO, TYPE_CHECKING

from formalism.diagnostics import InputError
from formalism.unpacking import check_growth
from ucp.ground.settings import Settings
from ucp.textio.inputs.passage import PIECE, Gatherer, Passage

if TYPE_CHECKING:
    from zipfile import ZipFile

OPENING = "<ucp-docx>"
"""How the stream begins."""
_PARTS = (r"word/document\d*\.xml", r"word/footnotes\.xml", r"word/endnotes\.xml")
_UNREAD = ("del", "moveFrom", "Fallback", "pPr", "rt", "oMath")
_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


def read_zip(blocks: Iterator[bytes], name: str) -> Iterator[str]:
    """A zip archive is read from its end, so it is first copied to where that can be done."""
    import lzma
    import tempfile
    import zipfile

    with tempfile.SpooledTemporaryFile(1 << 22) as copy:
        for block in blocks:
            copy.write(block)
        try:
            with zipfile.ZipFile(copy) as archive:
                yield from _parts(archive, name, copy.seek(0, io.SEEK_END))
        except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError) as error:
            raise InputError(f"{name}: this .docx or zip file cannot be unpacked: {error}") from None


def _parts(archive: ZipFile, name: str, size: int) -> Iterator[str]:
    found = [[part for part in archive.infolist() if re.fullmatch(pattern, part.filename)][:1] for pattern in _PARTS]
    if not found[0]:
        raise InputError(f"{name}: this is a zip archive (.odt, .xlsx, .epub…), and no .docx. Export its text first.")
    parts = [part for matches in found for part in matches]
    # The library gives no more than the size that is declared.
    packed = min(size, sum(part.compress_size for part in parts))
    check_growth(name, packed, sum(part.file_size for part in parts), "If that is right, export its text first.")
    yield OPENING
    for part in parts:
        with archive.open(part) as stream:
            yield from _without_declaration(stream)
    yield OPENING.replace("<", "</")


def _without_declaration(stream: IO[bytes]) -> Iterator[str]:
    encoding = "utf-16" if stream.read(2) in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding)
    yield re.sub(r"\A\s*<\?xml[^>]*>", "", text.read(PIECE))
    while piece := text.read(PIECE):
        yield piece


def passages(pieces: Iterable[str], name: str, settings: Settings) -> Iterator[Passage]:
    """Offsets count the characters of the paragraphs, with one for the end of each."""
    from ucp.textio.inputs.xml_events import Text, xml_events

    paragraphs: list[Gatherer] = []  # that of a text box lies within another
    offset = unread = 0
    in_text = False
    for event in xml_events(pieces, name):
        text = ""
        if isinstance(event, Text):
            text = event.text * in_text
        elif unread or event.name in _UNREAD:
            unread += 1 if event.opens else -1
        elif event.name == "t":
            in_text = event.opens
        elif event.name == "p" and event.opens:
            paragraphs.append(Gatherer())
        elif event.name == "p":
            paragraphs[-1].end_block()
            yield from paragraphs.pop().taken()
            offset += 1
        elif event.opens:
            text = _SIGNS.get(event.name, "")
        if text and paragraphs:
            paragraphs[-1].add(text, offset, keeps_lines=not in_text)
            offset += len(text)
            yield from paragraphs[-1].taken()
