"""UTF-8 that was decoded twice: read in some code page, and saved as UTF-8 again."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator
from functools import cache
from itertools import chain

from formalism.code_pages import NAMES

_SAMPLE = 1 << 12
_LEAST_SHARE = 0.9
"""Of the characters above ASCII, how many must be garbled for the whole file to count as that."""
_SIGNS = (*"ÃÂ√¬├┬", "â€", "â\x80", "‚Ä", "ÔÇ", "ΓÇ")
"""How Western letters and punctuation begin when they are garbled. Most text is spared a closer look."""

logger = logging.getLogger("ucp")


class _Garbling:
    """What one code page makes of UTF-8."""

    def __init__(self, page: str) -> None:
        self.name = NAMES[page]
        # Programs pass on as Latin-1 the bytes that Windows-1252 lacks, or all of them.
        self._bytes = {chr(byte): byte for byte in range(0x80, 0xA0)}
        self._bytes |= {bytes([byte]).decode(page, "ignore") or chr(byte): byte for byte in range(0x80, 0x100)}
        tail, two, three, four = (self._any(*ends) for ends in ((0x80, 0xBF), (0xC2, 0xDF), (0xE0, 0xEF), (0xF0, 0xF4)))
        self.sequence = re.compile(f"{two}{tail}|{three}{tail}{{2}}|{four}{tail}{{3}}")
        self.unfinished = re.compile(f"(?:{two}|{three}{tail}?|{four}{tail}{{0,2}})\\Z")
        letter, dash = self._any(0xC2, 0xC3) + tail, self._any(0xE2, 0xE2) + self._any(0x80, 0x80) + tail
        self.telltale = re.compile(f"[A-Za-z]{letter}|{letter}[A-Za-z]|{dash}")

    def _any(self, first: int, last: int) -> str:
        return f"[{''.join(character for character, byte in self._bytes.items() if first <= byte <= last)}]"

    def original(self, match: re.Match[str]) -> str:
        return bytes(map(self._bytes.__getitem__, match[0])).decode(errors="ignore") or match[0]

    def explains(self, sample: str) -> bool:
        above_ascii = len(sample) - len(sample.encode("ascii", "ignore"))
        return sum(map(len, self.sequence.findall(sample))) >= _LEAST_SHARE * above_ascii

    def undone(self, pieces: Iterator[str]) -> Iterator[str]:
        held = ""
        for piece in pieces:
            piece = held + piece
            unfinished = self.unfinished.search(piece, max(0, len(piece) - 3))
            end = unfinished.start() if unfinished else len(piece)
            yield self.sequence.sub(self.original, piece[:end])
            held = piece[end:]
        yield held


def checked(pieces: Iterator[str], name: str, mends: bool) -> Iterator[str]:
    """With `mends`, a text that is garbled from its start is put right. Other garbling is only reported."""
    line, before = 1, ""
    for piece in pieces:
        if not piece.isascii():
            while mends and len(piece) < _SAMPLE and not piece.endswith(("\n", "\r")) and (more := next(pieces, "")):
                piece += more
            if found := _garbled(before + piece):
                garbling, match = found
                cause = f"UTF-8 that was decoded twice, as {garbling.name}"
                if mends and garbling.explains(piece):
                    logger.warning("%s: this is %s, so it was mended (--encoding utf-8 reads it as it is)", name, cause)
                    yield from checked(filter(None, garbling.undone(chain([piece], pieces))), name, mends)
                else:
                    line += (before + piece).count("\n", len(before), match.start())
                    mended = garbling.sequence.sub(garbling.original, match[0])
                    logger.warning(
                        "%s:%d: %r looks like %r in %s; it is read as it is", name, line, match[0], mended, cause
                    )
                    yield from chain([piece], pieces)
                return
            mends = False
        line, before = line + piece.count("\n"), piece[-1:]
        yield piece


def _garbled(text: str) -> tuple[_Garbling, re.Match[str]] | None:
    if any(sign[0] in text and sign in text for sign in _SIGNS):
        found = [(each, match) for each in _garblings() if (match := each.telltale.search(text))]
        return max(found, key=lambda pair: pair[0].explains(text), default=None)
    return None


@cache
def _garblings() -> list[_Garbling]:
    return [_Garbling(page) for page in NAMES]
