"""Compressed files, with a limit on what they may grow to."""

from __future__ import annotations

import io
import re
import zlib
from collections import deque
from collections.abc import Iterator
from importlib import import_module
from itertools import chain
from typing import Any

from formalism.diagnostics import InputError

BLOCK = 1 << 16
MOST_GROWTH = 200
"""How many times its packed size a file may grow to. Text grows three to ten times, and wordy XML fifty."""
FREE_SIZE = 16 << 20
"""Up to this many bytes, any growth is allowed."""
_PACKED = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<lzma>\xfd7zXZ\x00)")
_NAMES = {"gzip": "gzip", "bz2": "bzip2", "lzma": "xz"}
_SIP = 1 << 12
"""A decompressor gets this much at a time, so that what it was given is close to what it has used."""


def check_growth(name: str, packed: int, unpacked: int, advice: str) -> None:
    if unpacked > max(FREE_SIZE, MOST_GROWTH * packed):
        raise InputError(
            f"{name}: this compressed file grows past the limit: to more than {FREE_SIZE >> 20} MiB, and more than "
            f"{MOST_GROWTH} times its size. {advice}"
        )


def is_packed(head: bytes) -> bool:
    return bool(_PACKED.match(head))


def unpacked(head: bytes, rest: Iterator[bytes], name: str) -> Iterator[bytes]:
    """It works `FREE_SIZE` ahead of its reader, so that a file past the limit is refused before it is parsed."""
    signature = _PACKED.match(head)
    assert signature and signature.lastgroup
    library, source = import_module(signature.lastgroup), _Source(chain([head], rest))
    ahead: deque[bytes] = deque()
    made = given = 0
    try:
        with library.open(source) as stream:
            while block := stream.read1(BLOCK):
                made += len(block)
                check_growth(name, source.given, made, "If that is right, unpack it first.")
                if ahead and len(ahead[-1]) < BLOCK:
                    block = ahead.pop() + block
                ahead.append(block)
                while made - given - len(ahead[0]) > FREE_SIZE:
                    given += len(ahead[0])
                    yield ahead.popleft()
    except (OSError, EOFError, MemoryError, zlib.error, getattr(library, "LZMAError", OSError)) as error:
        yield from ahead  # what came before the damage is not lost
        fault = "is cut short" if isinstance(error, EOFError) else f"is damaged: {error}"
        raise InputError(f"{name}: this {_NAMES[signature.lastgroup]} file {fault}") from None
    while ahead:
        yield ahead.popleft()


class _Source(io.RawIOBase):
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._block = io.BytesIO()
        self.given = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = min(len(buffer), _SIP)
        if not (sip := self._block.read(size)):
            self._block = io.BytesIO(next(self._blocks, b""))
            sip = self._block.read(size)
        buffer[: len(sip)] = sip
        self.given += len(sip)
        return len(sip)
