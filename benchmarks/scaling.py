"""How the time of a Swedish parse grows with the length of a sentence, and with the size of the dictionary.

    scaling.py TREEBANK.conllu

Long sentences are made by joining the treebank's sentences with commas, so every length is tried on the same words.
"""

from __future__ import annotations

import argparse
import random
import string
import sys
import tempfile
import time
from pathlib import Path

from measure import UCP, measure, median_run

import ucp
from ucp.ground.collector import collect_seldom
from ucp.textio.treebank import read_sentences

LENGTHS = (10, 25, 50, 100, 200)
WORDS = 6_000


def by_length(forms: list[str]) -> None:
    parser = ucp.load("swedish", networks=False)
    inner = ["," if form in ".!?" else form for form in forms[:WORDS]]
    parser.parse(" ".join(inner))  # so that no length pays for meeting the words first
    print("words a sentence   ms a sentence   ms a word")
    for length in LENGTHS:
        lines = [" ".join([*inner[start : start + length - 1], "."]) for start in range(0, WORDS, length)]
        began = time.process_time()
        parser.parse("\n".join(lines), input="lines")
        seconds = time.process_time() - began
        print(f"{length:16} {seconds / len(lines) * 1000:15.1f} {seconds / WORDS * 1000:11.2f}", flush=True)


def by_dictionary(text: str, folder: Path) -> None:
    """The added articles are invented: real keys with three more letters, so that searches do meet them."""
    grammar = ucp.load("swedish").grammar
    keys = [key for key in grammar.dictionaries[grammar.main_dictionary or ""].keys() if key.isalpha()]  # noqa: SIM118
    draw = random.Random(0)
    with (folder / "more.dict").open("w", encoding="utf-8") as more:
        for key in keys * 9:
            more.write(f"{key}{''.join(draw.choices(string.ascii_lowercase, k=3))} noun.bil;\n")
    (folder / "text").write_text(text, encoding="utf-8")
    (folder / "word").write_text(text.split()[0], encoding="utf-8")
    print("      keys   one word   the text   peak memory")
    for factor, extra in ((1, []), (10, ["--dictionary", str(folder / "more.dict")])):
        command = [*UCP, "parse", "--grammar", "swedish", "--format", "conllu", *extra]
        measure(command, folder / "word", folder)  # fills the cache
        word, whole = (
            median_run([measure(command, folder / name, folder) for _ in range(3)]) for name in ("word", "text")
        )
        print(f"{len(keys) * factor:10,} {word.seconds:8.2f} s {whole.seconds:8.2f} s {whole.mebibytes:9.0f} MiB")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("treebank", type=Path)
    path = options.parse_args().treebank
    sentences = list(read_sentences(path.read_text(encoding="utf-8").splitlines(), str(path)))
    forms = [form for sentence in sentences for form in sentence.forms]
    if len(forms) < WORDS:
        sys.exit(f"{path}: the treebank needs at least {WORDS} words")
    collect_seldom()
    with tempfile.TemporaryDirectory() as folder:
        by_dictionary(" ".join(sentence.text for sentence in sentences), Path(folder))
    print()
    by_length(forms)


if __name__ == "__main__":
    main()
