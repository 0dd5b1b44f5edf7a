"""How reading each kind of input grows with its size, and how soon a file past a limit is refused. Nothing is parsed.

python benchmarks/inputs.py [--megabytes 0.5]
"""

from __future__ import annotations

import argparse
import gzip
import random
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from measure import measure

READ = """
import sys, time, ucp
from ucp.corpus import Files
from ucp.ground.settings import Settings
from ucp.textio.inputs.detection import chosen_kind
from ucp.textio.inputs.passage import passages_in
import markdown_it
began = time.process_time()
((name, pieces),) = Files(sys.argv[1:])
try:
    kind, pieces = chosen_kind("auto", pieces, name, Settings())
    outcome = sum(1 for _ in (pieces if kind == "text" else passages_in(kind, pieces, name, Settings())))
except ucp.InputError:
    outcome = "refused"
print(time.process_time() - began, outcome)
"""
SHAPES = {
    "html": ("<html>", "<p>{} <i>så</i> &amp;</p>\n", ""),
    "xml": ("<TEI>", "<p>{} <hi>så</hi> &amp;</p>\n", "</TEI>"),
    "md": ("", "{} *så* [här](a)\n\n", ""),
    "docx": ("<w:document>", "<w:p><w:r><w:t>{}</w:t></w:r></w:p>", "</w:document>"),
    "csv": ("id,text\n", '1,"{}"\n', ""),
    "jsonl": ("", '{{"id": 1, "text": "{}"}}\n', ""),
    "txt.gz": ("", "{}\n", ""),
}
MORE = {"txt.gz": 40, "csv": 10, "jsonl": 10}
"""Those that are read too fast to be timed get more."""


def units(shape: str, size: int) -> Iterator[bytes]:
    chance = random.Random(0)
    unit = "".join(shape.format(chance.randbytes(100).hex(" ", 3)) for _ in range(200)).encode()
    return (unit for _ in range(size // len(unit)))


def write(path: Path, kind: str, size: int) -> None:
    opening, shape, closing = SHAPES[kind]
    parts = [opening.encode(), *units(shape, size), closing.encode()]
    if kind == "docx":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("word/document.xml", b"".join(parts))
        return
    packed = {part: gzip.compress(part) if kind == "txt.gz" else part for part in set(parts)}
    with path.open("wb") as stream:
        stream.writelines(packed[part] for part in parts)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--megabytes", type=float, default=0.5)
    megabytes = options.parse_args().megabytes
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def read(path: Path) -> str:
            run = measure([sys.executable, "-c", READ, path], path, folder)
            seconds, outcome = run.output.split()
            return f"{float(seconds):.2f} s, {run.mebibytes:.0f} MiB" + ", refused" * (outcome == "refused")

        for kind in SHAPES:
            size, results = megabytes * MORE.get(kind, 1), []
            for times in (1, 10):
                write(folder / f"input.{kind}", kind, int(size * times * 1e6))
                results.append(read(folder / f"input.{kind}"))
            print(f"| {kind}, {size:g} MB | {' | '.join(results)} |", flush=True)
        (folder / "blanks.gz").write_bytes(gzip.compress(b" " * 10**6) * 10_000)
        print("10 GB of blanks in gzip:", read(folder / "blanks.gz"))


if __name__ == "__main__":
    main()
