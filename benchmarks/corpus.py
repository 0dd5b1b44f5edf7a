"""Time and peak memory on long Swedish texts, and the speed-up of --jobs.

    python benchmarks/corpus.py TREEBANK.conllu --words 100000 1000000 --jobs 2

The text is made of the treebank's sentences, drawn at random. Once a sentence has been used, some of its nouns get a
dictionary stem in front of them, which makes new compounds. So the vocabulary keeps growing as Heaps' law has it,
and the caches help no more than they do on real text. Such compounds cost more than listed words; with --heaps 0 there
are none, and a longer text has only more of the same sentences.
"""

from __future__ import annotations

import argparse
import filecmp
import itertools
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from measure import UCP

from ucp.ground.annotation import TreebankSentence
from ucp.ground.manifest import bundled_folder
from ucp.textio.treebank import read_treebank

LAYOUTS = {"paragraphs": [" "] * 5 + ["\n\n"], "lines": ["\n"], "one-line": [" "]}


def sentences_of(
    treebank: list[TreebankSentence], heaps: float, chance: random.Random
) -> Iterator[tuple[str, list[str]]]:
    """Each sentence's text and its forms, without end."""
    articles = (bundled_folder() / "dictionaries/swedish/generated/nouns.dict").read_text(encoding="utf-8")
    stems = re.findall(r"^([^\W\d_]{3,7}) ", articles, re.MULTILINE)
    size = sum(len(sentence.words) for sentence in treebank)
    types = len({form for sentence in treebank for form in sentence.forms})
    seen: set[str] = set()
    count = 0
    while True:
        for sentence in chance.sample(treebank, len(treebank)):
            forms = []
            for word in sentence.words:
                count += 1
                is_short = count > size and len(seen) < types * (count / size) ** heaps
                is_changed = is_short and word.upos == "NOUN" and word.form.islower()
                forms.append(chance.choice(stems) + word.form if is_changed else word.form)
                seen.add(forms[-1])
            yield "".join(itertools.chain(*zip(forms, sentence.spaces_after, strict=True))).rstrip(), forms


def write_text(path: Path, treebank: list[TreebankSentence], words: int, layout: str, heaps: float) -> tuple[int, int]:
    """Gives the number of words, and of distinct ones."""
    chance, count, seen = random.Random(0), 0, set()
    with path.open("w", encoding="utf-8") as file:
        for text, forms in sentences_of(treebank, heaps, chance):
            file.write(text + chance.choice(LAYOUTS[layout]))
            count += len(forms)
            seen.update(forms)
            if count >= words:
                break
    return count, len(seen)


def run(text: Path, output: Path, jobs: int) -> tuple[float, float, float]:
    """Seconds on the clock, processor seconds of all processes, and the peak MiB of the largest."""
    command = [*UCP, "parse", "-g", "swedish", "--format", "conllu", f"--jobs={jobs}", "--file", str(text)]
    began = time.perf_counter()
    with output.with_suffix(".err").open("w+b") as errors:
        process = subprocess.Popen([*command, "--output", str(output)], stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(output.with_suffix(".err").read_text(encoding="utf-8"))
    peak = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--words", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--jobs", type=int, nargs="*", default=[], help="also run with so many processes")
    parser.add_argument("--layout", choices=LAYOUTS, default="paragraphs")
    parser.add_argument("--heaps", type=float, default=0.7, help="distinct words grow with this power of the length")
    arguments = parser.parse_args()
    treebank = list(read_treebank(arguments.treebank, trees=False))
    print("| words | distinct | jobs | seconds | processor seconds | peak MiB a process | speed-up |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        text, alone, shared = (Path(name) / file for file in ("text.txt", "alone.conllu", "shared.conllu"))
        write_text(text, treebank, 1, arguments.layout, arguments.heaps)
        run(text, alone, 1)  # fills the disk cache
        for words in arguments.words:
            count, distinct = write_text(text, treebank, words, arguments.layout, arguments.heaps)
            base = run(text, alone, 1)
            for jobs in [1, *arguments.jobs]:
                clock, processor, peak = base if jobs == 1 else run(text, shared, jobs)
                if jobs > 1 and not filecmp.cmp(alone, shared, shallow=False):
                    sys.exit(f"--jobs {jobs} gave another output")
                row = f"{clock:.1f} | {processor:.1f} | {peak:.0f} | {base[0] / clock:.2f}"
                print(f"| {count:,} | {distinct:,} | {jobs} | {row} |", flush=True)


if __name__ == "__main__":
    main()
