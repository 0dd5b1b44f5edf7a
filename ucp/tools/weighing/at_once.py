"""Fits the weights of an `at-once` group, in which each offer contends with those of all the other words."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ucp.ground.annotation import TreebankWord
from ucp.ground.results import Segment
from ucp.stages.cuparse.compiler.parts import RankedGroup, WindowProgram
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.easy_first import RankedConstruction
from ucp.stages.cuparse.dtc.offers import Option
from ucp.stages.cuparse.dtc.verdicts import Verdicts
from ucp.stages.cuparse.nodes import Node, release
from ucp.tools.weighing.contests import Numbers
from ucp.tools.weighing.mining import Model, Trials
from ucp.tools.weighing.observing import Observer

LOST, MISLABELLED = 0.2, 0.4
"""An option costs 1 for each right arc that it puts out of reach. These are for a word whose head is gone in any case,
and for a wrong label."""
WAITING_STAKE = 0.6
"""Of an option's contest with waiting, by which its merit comes to be its log-odds of being right and in time."""
_STIFFNESS = 6.0


def has_no_turns(program: WindowProgram) -> bool:
    groups = [step for step in program.orders[0] if isinstance(step, RankedGroup)]
    return bool(groups) and not any(group.turns for group in groups)


class Steps:
    """Each step is a contest, which the options that cost least should win."""

    def __init__(self, observer: Observer) -> None:
        self._observer = observer
        self._weights: list[list[int]] = [[]]
        self._offsets = [0.0]
        """Of each option. The first is that of waiting."""
        self._entries: list[tuple[int, int, bool]] = []
        self._stakes: list[float] = []

    def add(self, program: WindowProgram, segments: Sequence[Segment], gold: Sequence[TreebankWord]) -> None:
        live: dict[int, list[tuple[int, float]]] = {}

        def found(word: Node, options: list[Option], _: Option | None) -> None:
            live[word.id] = []
            for option in options:
                weights, offset = self._observer.weights_of(word, option)
                number, cost = len(self._offsets), _cost(tree.words, gold, word, option)
                self._weights.append(weights)
                self._offsets.append(offset)
                self._contest([(number, cost), (0, float(cost == 0) or cost / 2)], WAITING_STAKE)
                live[word.id].append((number, cost))

        def taken(word: Node, options: list[Option], option: Option | None) -> None:
            self._contest([pair for at, own in live.items() if tree.words[at - 1].active for pair in own], 1.0)

        readings = [segment.readings[0] for segment in segments]
        tree = RankedConstruction(program, segments, readings, Trace.NOTHING, Verdicts(segments), None, False)
        tree.finder, tree.watcher = found, taken
        for _ in tree.follow(program.orders[0]):
            pass
        self._observer.count(tree, gold)
        release(tree.words)

    def _contest(self, options: list[tuple[int, float]], stake: float) -> None:
        if options:
            least = min(cost for _, cost in options)
            self._entries += [(number, len(self._stakes), cost == least) for number, cost in options]
            self._stakes.append(stake)

    def fitted(self, start: Numbers, prior: Numbers) -> Numbers:
        if not self._entries:
            return start
        table = np.zeros((len(self._weights), max(map(len, self._weights)) or 1), np.int32)
        for row, weights in zip(table, self._weights, strict=True):
            row[: len(weights)] = [number + 1 for number in weights]
        option, contest, is_right = np.array(self._entries).T
        model = Model([(number + 1,) for number in range(len(start))], _STIFFNESS)
        model.weights, model.priors = start, prior
        model.fit(Trials(table, np.array(self._offsets), option, contest, is_right > 0, np.array(self._stakes)), 40)
        return model.weights


def _cost(words: Sequence[Node], gold: Sequence[TreebankWord], word: Node, option: Option) -> float:
    wanted = gold[word.id - 1]
    waiting = sum(other.active and each.head == word.id for other, each in zip(words, gold, strict=True))
    is_lost = bool(wanted.head and not words[wanted.head - 1].active)
    of_head = 0.0 if wanted.head == option.offer.head.id else LOST if is_lost else 1.0
    return waiting + of_head + MISLABELLED * (wanted.deprel != option.label)
