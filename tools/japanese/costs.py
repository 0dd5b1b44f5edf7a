"""Fits the costs in dictionaries/japanese/preferences.dep to the first 70% of a treebank, and rewrites them.

A tree is taken to be as likely as exp(-cost / 4). The costs that stand in the file are the prior.
"""

from __future__ import annotations

import argparse
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import ucp
from tools.japanese.treebank import Phrased, read_parts, spans_of
from ucp.ground.results import Origin
from ucp.stages.casedependency.offers import Offers

_COST_OF_A_NAT = 4
_UNOFFERED = 60
"""What an arc that no rule allows is taken to cost, so that every sentence has a tree."""
_ROUNDS = 60
_FILE = "preferences.dep"


class Example(NamedTuple):
    """Arrays by dependent and governor. Stacked, they hold all the sentences of one length."""

    costs: np.ndarray
    counts: np.ndarray
    """How often each of the fitted costs is part of the arc's."""
    right: np.ndarray
    """Whether the treebank has the arc, or says nothing of that dependent."""


def example_of(offers: Offers, gold: Phrased, fitted: Sequence[Origin]) -> Example:
    size, column = len(offers.segments), {origin: number for number, origin in enumerate(fitted)}
    costs, counts = np.full((size, size), float(_UNOFFERED)), np.zeros((size, size, len(fitted)), np.float32)
    cheapest = {}
    for pair in offers.arcs:
        dependency, arc = offers.cheapest(pair), (pair[0].phrase, pair[1].phrase)
        if (cost := offers.cost(dependency) + offers.reading_cost(pair[1])) < costs[arc]:
            costs[arc], cheapest[arc] = cost, dependency
    for arc, dependency in cheapest.items():
        for preference, _ in offers.preferences(*dependency[:2]):
            if preference.origin in column:
                counts[(*arc, column[preference.origin])] += 1
    spans, right = spans_of(segment.form for segment in offers.segments), np.ones((size, size))
    for dependent, span in enumerate(spans):
        head = gold.heads.get(span)
        if head in spans and (arc := (dependent, spans.index(head))) in cheapest and not _is_conjunct(span, gold):
            right[dependent] = 1e-6
            right[arc] = 1
    return Example(costs, counts, right)


def _is_conjunct(span: tuple[int, int], gold: Phrased) -> bool:
    """The treebank hangs a later conjunct on the first, so the head of the first says nothing of a head-final tree."""
    return any(head == span and dependent > span for dependent, head in gold.heads.items())


def arc_probabilities(weights: np.ndarray) -> np.ndarray:
    """Of each arc, over all head-final trees without crossings. The first axis is the sentence."""
    size = weights.shape[1]
    inside = np.tile(np.eye(size), (len(weights), 1, 1))
    for head in range(1, size):
        for first in reversed(range(head)):
            parts = inside[:, first, first:head] * weights[:, first:head, head] * inside[:, first + 1 : head + 1, head]
            inside[:, first, head] = parts.sum(axis=1)
    outside, arcs = np.zeros_like(inside), np.zeros_like(inside)
    outside[:, 0, -1] = 1 / inside[:, 0, -1]
    for head in reversed(range(1, size)):
        for first in range(head):
            own, rest = inside[:, first, first:head], inside[:, first + 1 : head + 1, head]
            through = outside[:, first, head, None] * weights[:, first:head, head]
            outside[:, first, first:head] += through * rest
            outside[:, first + 1 : head + 1, head] += through * own
            arcs[:, first:head, head] += through * own * rest
    return arcs


def fitted_changes(examples: Sequence[Example], spread: float) -> np.ndarray:
    """What to add to each cost. `spread` is the standard deviation of the prior."""
    by_size = defaultdict(list)
    for example in examples:
        by_size[len(example.costs)].append(example)
    batches = [Example(*map(np.stack, zip(*group, strict=True))) for group in by_size.values()]
    changes = np.zeros(examples[0].counts.shape[-1])
    mean, square = np.zeros_like(changes), np.zeros_like(changes)
    for step in range(1, _ROUNDS + 1):
        gradient = changes / spread**2
        for costs, counts, right in batches:
            weights = np.exp(-(costs + counts @ changes.astype(np.float32)) / _COST_OF_A_NAT)
            wanted, expected = np.split(arc_probabilities(np.concatenate([weights * right, weights])), 2)
            gradient += np.tensordot((wanted - expected).astype(np.float32), counts, 3) / _COST_OF_A_NAT
        mean, square = 0.8 * mean + 0.2 * gradient, 0.99 * square + 0.01 * gradient**2
        changes -= 0.4 * (1 - step / _ROUNDS) * mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-9)
    return changes


def rewrite(costs: dict[Origin, int]) -> None:
    for (name, position), cost in costs.items():
        path = Path(position.file)
        statement = re.compile(rf"^({re.escape(name)}:[^;]*?cost )-?\d+", re.MULTILINE)
        path.write_text(statement.sub(rf"\g<1>{cost}", path.read_text(encoding="utf-8")), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.japanese.costs", description=__doc__)
    parser.add_argument("treebank", type=Path, help="CoNLL-U with BunsetuBILabel")
    parser.add_argument("--spread", type=float, default=2.0, help="how far a cost is expected to move")
    arguments = parser.parse_args()
    japanese = ucp.load("japanese")
    stage = japanese.case_dependency
    assert stage is not None
    preferences = stage.dictionary.preferences
    costs = {each.origin: each.cost for each in preferences if Path(each.origin.position.file).name == _FILE}
    examples = [
        example_of(stage.offers(japanese.reader.line(gold.text).segments or []), gold, list(costs))
        for gold in read_parts(arguments.treebank)[0]
    ]
    changes = fitted_changes(examples, arguments.spread)
    rewrite({origin: round(cost + change) for (origin, cost), change in zip(costs.items(), changes, strict=True)})


if __name__ == "__main__":
    main()
