"""How well confidence tells right arcs from wrong ones, and sentences from their shuffled selves.

    confidence.py TREEBANK.conllu [--rules-only]

The treebank's own tokens are parsed. A shuffled sentence keeps its last mark and its initial capital, so that only the
order of the words can give it away.
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import ucp
from ucp.textio.treebank import read_sentences

BINS = (0.0, 0.5, 0.7, 0.9, 0.97, 1.0)
SHUFFLED, SHORTEST = 300, 6


def auroc(confidence: np.ndarray, is_right: np.ndarray) -> float:
    """The chance that a right word has more confidence than a wrong one. A tie counts half."""
    wrong, right = np.sort(confidence[~is_right]), confidence[is_right]
    below = np.searchsorted(wrong, right, "left") + np.searchsorted(wrong, right, "right")
    return float(below.mean() / 2 / len(wrong))


def print_calibration(confidence: np.ndarray, is_right: np.ndarray) -> None:
    bins, error = np.digitize(confidence, BINS[1:-1]), 0.0
    print("  confidence   words    mean   right")
    for number in np.unique(bins):
        chosen = bins == number
        mean, right = confidence[chosen].mean(), is_right[chosen].mean()
        error += chosen.mean() * abs(mean - right)
        print(f"{BINS[number]:5.2f} to {BINS[number + 1]:.2f} {chosen.mean():6.1%} {mean:7.1%} {right:7.1%}")
    print(f"calibration error: {error:.3f}")


def shuffled(words: Sequence[ucp.Word], draw: random.Random) -> list[str]:
    forms = [word.form.lower() if word.id == 1 and word.upos != "PROPN" else word.form for word in words]
    inner, end = (forms[:-1], forms[-1:]) if words[-1].upos == "PUNCT" else (forms, [])
    first, *rest = draw.sample(inner, len(inner))
    return [first[0].upper() + first[1:], *rest, *end]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("treebank", type=Path)
    options.add_argument("--grammar", default="swedish")
    options.add_argument("--rules-only", action="store_true")
    asked = options.parse_args()
    gold = list(read_sentences(asked.treebank.read_text(encoding="utf-8").splitlines(), str(asked.treebank)))
    ucp.collect_seldom()
    parser = ucp.load(asked.grammar, rules_only=asked.rules_only)
    parses = parser.complete([parser.reader.tokens(each.forms, each.spaces_after) for each in gold], "dtc")
    pairs = [
        pair
        for ours, theirs in zip(parses, gold, strict=True)
        for pair in zip(ours.words or (), theirs.words, strict=False)
    ]
    confidence = np.array([word.confidence for word, _ in pairs])
    heads = np.array([word.head == annotated.head for word, annotated in pairs])
    labels = np.array(
        [(word.deprel or "").split(":")[0] == annotated.deprel.split(":")[0] for word, annotated in pairs]
    )
    print(f"AUROC: heads {auroc(confidence, heads):.3f}, heads and relations {auroc(confidence, heads & labels):.3f}")
    print_calibration(confidence, heads & labels)

    draw, long_enough = random.Random(0), [each for each in parses if len(each.words or ()) >= SHORTEST]
    sample = draw.sample(long_enough, min(SHUFFLED, len(long_enough)))
    twins = parser.complete([parser.reader.tokens(shuffled(each.words or [], draw)) for each in sample], "dtc")
    wins = sum((ours.confidence or 0) > (twin.confidence or 0) for ours, twin in zip(sample, twins, strict=True))
    print(f"{wins} of {len(sample)} sentences outrank their shuffled selves")


if __name__ == "__main__":
    main()
