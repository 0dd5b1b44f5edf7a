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
from ucp.ground.manifest import bundled_folder
from ucp.ground.version import VERSION

PREPARED = "prepared"
_DAYS_KEPT = 30


def cached(kind: str, key_parts: Iterable[str], build: Callable[[], str], notation: str = "") -> str:
    """The text stored for this content, which is built if it is missing or damaged.

    `notation` is the package in `formalism` that reads it.
    Where the cache cannot be written, the text is built on every call.
    """
    paths = places_of(f"{kind}-{digest([_reader_version(notation), *key_parts])}")
    for path in paths:
        with contextlib.suppress(OSError, UnicodeDecodeError), path.open("rb") as stream:
            checksum, body = stream.readline(), stream.read()
            if checksum == _checksum(body):
                return body.decode()
    text = build()
    body = text.encode()
    with contextlib.suppress(OSError):
        store(paths[0], _checksum(body) + body)
    return text


def places_of(name: str) -> tuple[Path, Path]:
    """Where an entry may lie: in the user's cache, or among those that were prepared when ucp was installed."""
    return cache_folder() / name, bundled_folder() / PREPARED / name


def store(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream:
        stream.write(content)
    with contextlib.suppress(OSError):
        _remove_unused(path.parent)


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
    return b"%d %d\n" % (len(body), zlib.crc32(body))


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
