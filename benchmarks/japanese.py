"""B-phrases and their attachments against a treebank that has BunsetuBILabel, and the speed of the parse.

    python -m benchmarks.japanese TREEBANK [--studied]

It scores the last 30% of the sentences, a sentence a line, or else the first 70%. Both scores are F1, and an attachment
is right if both of its phrases are cut as in the treebank.
"""

from __future__ import annotations

import argparse
import time
from pathlib import Path

import ucp
from tools.japanese.treebank import read_parts, spans_of


def f1(wanted: set[object], found: set[object]) -> float:
    return 200 * len(wanted & found) / (len(wanted) + len(found))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--studied", action="store_true", help="score the part that the grammar was written from")
    arguments = parser.parse_args()
    gold = read_parts(arguments.treebank)[not arguments.studied]
    ucp.collect_seldom()
    japanese, started = ucp.load("japanese"), time.process_time()
    parsed = japanese.parse("\n".join(each.text for each in gold), input="lines")
    seconds = time.process_time() - started

    wanted_spans, found_spans, wanted_arcs, found_arcs = set(), set(), set(), set()
    for number, (right, sentence) in enumerate(zip(gold, parsed, strict=True)):
        words = sentence.words or []
        spans = spans_of(word.form for word in words)
        wanted_spans.update((number, span) for span in right.spans)
        found_spans.update((number, span) for span in spans)
        wanted_arcs.update((number, *arc) for arc in right.heads.items())
        found_arcs.update((number, spans[word.id - 1], spans[word.head - 1]) for word in words if word.head)
    fallbacks = sum(word.rule == "fallback" for sentence in parsed for word in sentence.words or ())
    print(f"phrases {f1(wanted_spans, found_spans):.1f}, attachments {f1(wanted_arcs, found_arcs):.1f}")
    print(f"{sum(each.status == 'ok' for each in parsed)} of {len(parsed)} sentences ok; {fallbacks} fallback arcs")
    print(f"{len(parsed) / seconds:.1f} sentences a second")


if __name__ == "__main__":
    main()
