"""Scores the German grammar on a treebank, a sentence a line. Three sentences in ten were kept out of all study."""

from __future__ import annotations

import argparse
import time
from collections import Counter

import ucp
from ucp.evaluation import Evaluation
from ucp.treebank import read_treebank

_SHOWN = ("Words", "UPOS", "UFeats", "Lemmas", "UAS", "LAS")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("treebank")
    options.add_argument("--part", choices=("unseen", "studied"), default="unseen")
    arguments = options.parse_args()
    every = enumerate(read_treebank(arguments.treebank))
    gold = [sentence for number, sentence in every if (number % 10 >= 7) == (arguments.part == "unseen")]
    ucp.collect_seldom()
    parser = ucp.load("german")
    start = time.process_time()
    parses = parser.parse("\n".join(sentence.text for sentence in gold), input="lines")
    seconds = time.process_time() - start
    evaluation, words = Evaluation(gold, parses), sum(len(sentence.words) for sentence in gold)
    print(f"{len(gold)} sentences, {words} words, {words / seconds:.0f} words a second")
    print(dict(Counter(parse.status for parse in parses)), f"arcs by a named rule: {evaluation.named_share:.1f}%")
    for name in _SHOWN:
        score = evaluation.scores[name]
        print(f"{name:8}{200 * score.correct / (score.gold + score.system):.1f}")


if __name__ == "__main__":
    main()
