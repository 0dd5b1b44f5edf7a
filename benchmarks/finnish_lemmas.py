"""How often a word of a treebank has its lemma among its readings, and how many lemmas a word has.

    python benchmarks/finnish_lemmas.py ftb-dev.conllu [--part held-out|studied|all] [--write FILE] [--misses]

The text is read a sentence a line. Of each ten sentences the last three are held out. Punctuation is not counted, and a
word that the grammar cuts differently is a miss.
"""

from __future__ import annotations

import argparse
import time
from collections import Counter
from pathlib import Path

import conllu

import ucp
from ucp.ground.collector import collect_seldom

PARTS = {"held-out": range(7, 10), "studied": range(7), "all": range(10)}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("treebank", type=Path)
    options.add_argument("--part", choices=PARTS, default="held-out")
    options.add_argument("--write", type=Path, help="write the part to this file, for `ucp evaluate`")
    options.add_argument("--misses", action="store_true", help="list the words that lack their lemma")
    arguments = options.parse_args()
    blocks = arguments.treebank.read_text(encoding="utf-8").strip().split("\n\n")
    text = "".join(f"{block}\n\n" for number, block in enumerate(blocks) if number % 10 in PARTS[arguments.part])
    if arguments.write:
        arguments.write.write_text(text, encoding="utf-8")
    collect_seldom()
    parser, counts, seconds = ucp.load("finnish"), Counter[str](), 0.0
    for gold in conllu.parse(text):
        began = time.process_time()
        (sentence,) = parser.parse(gold.metadata["text"], input="lines", stop_after="words")
        seconds += time.process_time() - began
        found = {segment.form: segment.readings for segment in sentence.segments or ()}
        counts["tokens"] += len(sentence.segments or ())
        for word in gold:
            if not isinstance(word["id"], int) or word["upos"] == "PUNCT":
                continue
            readings = found.get(word["form"], [])
            lemmas = {reading.lemma.lower() for reading in readings}
            is_right = word["lemma"].lower() in lemmas
            counts["words"] += 1
            counts["the lemma is among the readings"] += is_right
            counts["and in the same letter case"] += any(reading.lemma == word["lemma"] for reading in readings)
            counts["and among at most two lemmas"] += is_right and len(lemmas) <= 2
            counts["only guessed"] += all("guessed" in reading.features for reading in readings)
            counts["lemmas"] += len({reading.lemma for reading in readings})
            if arguments.misses and not is_right:
                print(f"{word['form']}/{word['lemma']}/{word['upos']}: {' '.join(sorted(lemmas))}")
    words, lemmas, tokens = (counts.pop(name) for name in ("words", "lemmas", "tokens"))
    print(f"{words} words, {lemmas / words:.2f} lemmas a word, {tokens / seconds:.0f} tokens a second")
    for name, count in counts.items():
        print(f"{100 * count / words:5.1f}%  {name}")


if __name__ == "__main__":
    main()
