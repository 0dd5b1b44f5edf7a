"""Fits a weight to each construction, and mines the tendencies that speak for and against its arcs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ucp.ground.annotation import TreebankSentence
from ucp.tools.induction.conditions import LEAST_WEIGHT, Tagged, Tendency, Test
from ucp.tools.induction.constructions import Construction
from ucp.tools.induction.easy_first import HEAD, WORD, Simulation
from ucp.tools.weighing.mining import Conjunction, Model, matches

_ROUNDS = 4
_TENDENCIES = 750
"""So many for 10,000 words, and twice as many for four times the words."""
_STIFFNESS = 3.5
_LEAST_GAIN = 0.8
_STRAY = 0.5
"""The share of sentences in which the later rounds follow the model into its errors."""
_LONGEST = 4


class Attachment(NamedTuple):
    constructions: dict[Construction, Tendency]
    tendencies: list[Tendency]


def fit_attachment(
    gold: Sequence[TreebankSentence], tagged: Sequence[Sequence[Tagged]], constructions: Sequence[Construction]
) -> Attachment:
    """Each round parses the treebank with the weights so far, and learns from the choices that it met."""
    simulation = Simulation(gold, tagged, constructions)
    model = Model([(int(tests[0]),) for tests in simulation.of_construction], _STIFFNESS, _LONGEST)
    model.priors = np.array([0.5 * math.log(each.count_) - 3 for each in constructions])
    model.weights = model.priors.copy()
    seeds = _seeds(simulation, constructions)
    most = round(_TENDENCIES * math.sqrt(max(sum(map(len, tagged)) / 10_000, 1)))
    for number in range(_ROUNDS):
        trials, merits, _, _ = simulation.run(model, _STRAY if number > 1 else 0.0)
        trials = trials.without_hopeless(merits)
        slopes = model.fit(trials, 6)
        for _ in range(2 if number < _ROUNDS - 1 else 0):
            model.grow(trials, slopes, seeds, most // 6, _LEAST_GAIN)
            slopes = model.fit(trials, 8)
        model.prune(trials, slopes, most, _LEAST_GAIN / 2)
        model.fit(trials, 6 if number < _ROUNDS - 1 else 25)
        del trials  # it is large, and the next is made before it would go
    outcome = simulation.run(model, 1.0)
    which, rows = matches(outcome.trials.table[outcome.options], model.conjunctions)
    words = np.split(outcome.words[rows], np.searchsorted(which, np.arange(1, len(model.weights))))
    fitted = [
        Tendency(simulation.number.tests(tests), float(weight), own.tolist())
        for tests, weight, own in zip(model.conjunctions, model.weights, words, strict=True)
    ]
    tendencies: list[Tendency] = []
    for each in fitted[len(constructions) :]:
        rule = next((int(test.value) for test in each.tests if test.kind == "rule"), None)
        if rule is not None and all(test.kind in ("rule", "deprel", "side") for test in each.tests):  # it always holds
            fitted[rule] = fitted[rule]._replace(weight=fitted[rule].weight + each.weight)
        elif abs(each.weight) >= LEAST_WEIGHT:
            tendencies.append(each)
    return Attachment(dict(zip(constructions, fitted, strict=False)), tendencies)


def _seeds(simulation: Simulation, constructions: Sequence[Construction]) -> list[Conjunction]:
    """What a tendency may be about: a relation, or the class of the word or of its head, on either side or on one."""
    seeds: list[Conjunction] = []
    for each, (_, label, side) in zip(constructions, simulation.of_construction.tolist(), strict=True):
        tag = simulation.number(Test(WORD, "upos", each.tag))
        head = simulation.number(Test(HEAD, "upos", each.heads[0]))
        seeds += [(label,), (side,), (tag,), (head,), (label, side), (side, tag), (side, head), (tag, head)]
    return [tuple(sorted(each)) for each in dict.fromkeys(seeds)]
