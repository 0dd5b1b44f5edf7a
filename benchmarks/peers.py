"""Runs ucp and each peer in turn on the same input, and prints ratios of processor time and peak memory.

    peers.py DATA [atis] [alvey] [swedish] [parliament] [sentence] [edit] [first] [--runs 3]

DATA holds nltk/{atis.cfg,alvey.fcfg} with their *_sentences.txt, and in swedish/ these: lines-dev.conllu,
talbanken-dev.conllu, raw/parliament.txt.xz and baseline.udpipe.
The Swedish peer needs `pip install ufal.udpipe`. NLTK takes minutes on Alvey, so it is run once there.
"""

from __future__ import annotations

import argparse
import json
import lzma
import re
import secrets
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from measure import UCP, Measure, measure, median_run

from ucp.textio.treebank import read_sentences
from ucp.tools.importing import import_nltk

UDPIPE = """import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
sys.stdout.write(Pipeline(model, "tokenize", Pipeline.DEFAULT, Pipeline.DEFAULT, "conllu").process(sys.stdin.read()))
"""
WORK = ("atis", "alvey", "swedish", "parliament", "sentence", "edit", "first")
PARLIAMENT_WORDS = 125_000
SENTENCE = "Flickan öppnade dörren med en nyckel.\n"
EDITS = {
    "an article": ("words.dict", "glorp{}|a verb.tala;"),
    "a chart rule": ("rules.ucp", "mine.{}: store;"),
    "a DTC rule": ("dtc/mine.links", "<LMine{0}> [ {{ mine-{0}: *[lemma=x{0}] -> forbid(*) }} ]"),
}
Command = Sequence[str | Path]


def compare(name: str, ours: Command, theirs: Command, text: str, folder: Path, runs: tuple[int, int]) -> list[Measure]:
    source = folder / "input.txt"
    source.write_text(text, encoding="utf-8")
    measure(ours, source, folder)  # fills the cache of the grammar's files
    measures: tuple[list[Measure], list[Measure]] = [], []
    for run in range(max(runs)):
        for command, wanted, made in zip((ours, theirs), runs, measures, strict=True):
            if run < wanted:
                made.append(measure(command, source, folder))
    us, peer = map(median_run, measures)
    print(
        f"{name:9} ucp {us.seconds:6.2f} s {us.mebibytes:4.0f} MiB"
        f"   peer {peer.seconds:7.2f} s {peer.mebibytes:4.0f} MiB"
        f"   {peer.seconds / us.seconds:6.2f}× as fast, {us.mebibytes / peer.mebibytes:.2f}× the memory",
        flush=True,
    )
    return [us, peer]


def nltk_grammar(name: str, data: Path, folder: Path, runs: int) -> None:
    (grammar,) = (data / "nltk").glob(f"{name}.*cfg")
    cases = re.findall(r"(?m)^(\d+) *: *(.*)", (data / "nltk" / f"{name}_sentences.txt").read_text(encoding="latin-1"))
    import_nltk(grammar, folder / name, "latin-1")
    ours = [*UCP, "parse", "--grammar", folder / name, "--format", "json"]
    theirs = [sys.executable, Path(__file__).with_name("nltk_peer.py"), grammar]
    text = "".join(f"{sentence}\n" for _, sentence in cases)
    us, _ = compare(name, ours, theirs, text, folder, (runs, 1 if name == "alvey" else runs))
    counts = [json.loads(line)["count"] for line in us.output.splitlines()]
    agreeing = sum(count == int(published) for count, (published, _) in zip(counts, cases, strict=True))
    print(f"{'':9} {agreeing} of {len(cases)} counts are the published ones")


def swedish_text(name: str, data: Path) -> str:
    if name == "parliament":
        lines, words = [], 0
        with lzma.open(data / "raw" / "parliament.txt.xz", "rt", encoding="utf-8") as stream:
            while words < PARLIAMENT_WORDS and (line := stream.readline()):
                lines.append(line)
                words += len(line.split())
        return "".join(lines)
    treebank = data / ("talbanken-dev.conllu" if name == "sentence" else "lines-dev.conllu")
    sentences = list(read_sentences(treebank.read_text(encoding="utf-8").splitlines(), str(treebank)))
    chosen = sentences[:1] if name == "sentence" else sentences
    return "".join(("\n\n" if each.starts_paragraph else " ") + each.text for each in chosen).lstrip() + "\n"


def swedish(name: str, data: Path, folder: Path, runs: int) -> None:
    ours = [*UCP, "parse", "--grammar", "swedish", "--format", "conllu"]
    theirs = [sys.executable, "-c", UDPIPE, data / "swedish" / "baseline.udpipe"]
    compare(name, ours, theirs, swedish_text(name, data / "swedish"), folder, (runs, runs))


def after_edits(name: str, data: Path, folder: Path, runs: int) -> None:
    """The next parse after one more line in an extension."""
    grammar, source = folder / "mine", folder / "input.txt"
    source.write_text(SENTENCE, encoding="utf-8")
    measure([*UCP, "new", grammar, "--extends", "swedish"], source, folder)
    (grammar / "dtc").mkdir(exist_ok=True)
    parse = [*UCP, "parse", "--grammar", grammar]
    measure(parse, source, folder)
    for what, (file, line) in EDITS.items():
        made = []
        for _ in range(runs):
            with (grammar / file).open("a", encoding="utf-8") as stream:
                print(line.format(secrets.randbelow(10**9)), file=stream)  # which no cache has seen
            made.append(measure(parse, source, folder))
        print(f"{name:9} ucp {median_run(made).seconds:6.2f} s after {what}", flush=True)


def first_run(name: str, data: Path, folder: Path, runs: int) -> None:
    (folder / "input.txt").write_text(SENTENCE, encoding="utf-8")
    made = [
        measure([*UCP, "parse", "--grammar", "swedish"], folder / "input.txt", folder, UCP_CACHE=f"{folder}/{run}")
        for run in range(runs)
    ]
    print(f"{name:9} ucp {median_run(made).seconds:6.2f} s with an empty cache", flush=True)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("data", type=Path)
    options.add_argument("work", nargs="*", help=f"any of {', '.join(WORK)}; all by default")
    options.add_argument("--runs", type=int, default=3, help="the median run is reported")
    arguments = options.parse_args()
    if unknown := set(arguments.work) - set(WORK):
        options.error(f"unknown work: {', '.join(sorted(unknown))}")
    for name in arguments.work or WORK:
        with tempfile.TemporaryDirectory() as folder:
            work = {"atis": nltk_grammar, "alvey": nltk_grammar, "edit": after_edits, "first": first_run}
            work.get(name, swedish)(name, arguments.data, Path(folder), arguments.runs)


if __name__ == "__main__":
    main()
