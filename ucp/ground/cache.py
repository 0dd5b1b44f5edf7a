"""The disk cache for what was read from grammar files. Entries are text, keyed by content."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import stat
import time
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

import formalism
from ucp.ground.files import replacing
from ucp.ground.version import VERSION

_DAYS_KEPT = 30


def cached(kind: str, key_parts: Iterable[str], build: Callable[[], str], notation: str = "") -> str:
    """The text stored for this content, which is built if it is missing or damaged.

    `notation` is the package in `formalism` that reads it.
    Where the cache cannot be written, the text is built on every call.
    """
    path = cache_folder() / f"{kind}-{digest([_reader_version(notation), *key_parts])}"
    with contextlib.suppress(OSError, UnicodeDecodeError):
        checksum, _, body = path.read_bytes().partition(b"\n")
        if checksum == _checksum(body):
            return body.decode()
    text = build()
    body = text.encode()
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as stream:
            stream.write(_checksum(body) + b"\n" + body)
        _remove_unused(path.parent)
    return text


def cache_folder() -> Path:
    if chosen := os.environ.get("UCP_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    folder = user_cache_path("ucp")
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else _temporary_folder() or folder


def _temporary_folder() -> Path | None:
    """For a read-only home. Anyone could have made a folder of that name, so it is used only if it is private."""
    import tempfile

    with contextlib.suppress(OSError, AttributeError):  # not every system has user ids
        folder = Path(tempfile.gettempdir(), f"ucp-cache-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
        if status.st_uid == os.getuid() and status.st_mode == stat.S_IFDIR | 0o700:
            return folder
    return None


def digest(parts: Iterable[str]) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        hasher.update(part.encode(errors="surrogatepass") + b"\0")
    return hasher.hexdigest()[:32]


def _checksum(body: bytes) -> bytes:
    return b"%d %d" % (len(body), zlib.crc32(body))


@functools.cache
def _reader_version(notation: str) -> str:
    """Changes with the readers, also between releases, so that no entry outlives its format."""
    folder = Path(formalism.__file__).parent
    files = [folder / "serialiser.py", *sorted((folder / notation).rglob("*.py"))]
    return digest([VERSION, *(file.read_text(encoding="utf-8") for file in files)])


@functools.cache
def _remove_unused(folder: Path) -> None:
    """Every edit of a file leaves an entry behind. Only files named as entries are touched."""
    oldest = time.time() - _DAYS_KEPT * 86400
    for entry in folder.glob("*-" + "[0-9a-f]" * 32):
        status = entry.stat()
        if max(status.st_atime, status.st_mtime) < oldest:
            entry.unlink()
