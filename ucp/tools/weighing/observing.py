"""Parses the sentences of a treebank by the rules alone, and notes each decision as a contest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from formalism.diagnostics import Position
from ucp.ground.annotation import TreebankWord
from ucp.ground.results import Origin, Reading, Segment
from ucp.stages.cuparse.compiler.parts import WindowProgram
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.easy_first import RankedConstruction
from ucp.stages.cuparse.dtc.offers import Option
from ucp.stages.cuparse.dtc.search import PER_RANK
from ucp.stages.cuparse.dtc.verdicts import Verdicts
from ucp.stages.cuparse.nodes import Node, release
from ucp.tools.weighing.contests import Contests

_NO_DIFFERENCE = 0.2
"""The stake of an option that was passed over, where the word came out no better and no worse for that."""
_SOUND_OFFER = 6.0
_UNTRIED_OFFER = 0.3
"""The stakes of a right option that is made now, and of one that is not. A word that misses its turn is seldom attached
better later, and one that is attached sooner may lose its own dependents. Even stakes give worse rules."""


class Observer:
    """`numbers` tells the weights that are fitted by their places. The others count as they stand."""

    def __init__(self, numbers: Mapping[Position, int]) -> None:
        self.contests = Contests()
        self.tried: Counter[Origin] = Counter()
        self.right: Counter[Origin] = Counter()
        """The arcs of each rule that no contest chose: all, and the right ones."""
        self.words = self.right_words = 0
        self._numbers = numbers

    def readings(self, segments: Sequence[Segment], gold: Sequence[TreebankWord]) -> None:
        """The segments have been through LD."""
        for segment, word in zip(segments, gold, strict=True):
            likeness = [_likeness(reading, word) for reading in segment.readings]
            if segment.terms and min(likeness) < max(likeness) and max(likeness)[0]:
                options = []
                for rank, reading in enumerate(segment.readings):
                    terms = [(term.position, term.value) for term in segment.terms.get(reading, ())]
                    fitted, fixed = self._split(terms)
                    options.append((fitted, fixed - PER_RANK * rank, likeness[rank] == max(likeness)))
                self.contests.add(options)

    def arcs(self, program: WindowProgram, segments: Sequence[Segment], gold: Sequence[TreebankWord]) -> None:
        """Each option contends with waiting, whose merit is zero."""
        seen: dict[object, tuple[int, list[int], float, bool, bool, float]] = {}

        def watch(word: Node, options: list[Option], taken: Option | None) -> None:
            for option in options:
                offer, annotated = option.offer, gold[word.id - 1]
                is_right = _is_gold(annotated, offer.head, option.label)
                is_right = is_right and all(gold[other - 1].head == head for head, other, _ in offer.further)
                key = word.id, offer.head.id, option.label, offer.rule, option.weights, option is taken
                if key not in seen:
                    seen[key] = word.id, *self.weights_of(word, option), is_right, option is taken, option.merit

        readings = [segment.readings[0] for segment in segments]
        tree = RankedConstruction(program, segments, readings, Trace.NOTHING, Verdicts(segments), None, False)
        tree.watcher = watch
        for _ in tree.follow(program.orders[0]):
            pass
        came_right = _came_right(tree, gold)
        for word_id, fitted, fixed, is_right, was_taken, merit in seen.values():
            stake = _NO_DIFFERENCE if not was_taken and is_right == came_right[word_id - 1] else 1.0
            if is_right:
                stake *= _SOUND_OFFER if merit > 0 else _UNTRIED_OFFER
            self.contests.add([(fitted, fixed, is_right), ((), 0.0, not is_right)], stake)
        self.count(tree, gold)
        release(tree.words)

    def count(self, tree: RankedConstruction, gold: Sequence[TreebankWord]) -> None:
        for word, is_right in zip(tree.words, _came_right(tree, gold), strict=True):
            self.words, self.right_words = self.words + 1, self.right_words + is_right
            if word.origin is not None and word not in tree.choices:
                self.tried[word.origin] += 1
                self.right[word.origin] += is_right

    def weights_of(self, word: Node, option: Option) -> tuple[list[int], float]:
        return self._split((weight.position, weight.value) for weight in option.weights)

    def _split(self, terms: Iterable[tuple[Position | None, float]]) -> tuple[list[int], float]:
        fitted, fixed = [], 0.0
        for position, value in terms:
            if position is not None and position in self._numbers:
                fitted.append(self._numbers[position])
            else:
                fixed += value
        return fitted, fixed


def _came_right(tree: RankedConstruction, gold: Sequence[TreebankWord]) -> list[bool]:
    return [bool(word.origin) and _is_gold(gold[word.id - 1], word.head, word.label) for word in tree.words]


def _is_gold(word: TreebankWord, head: Node | None, label: str) -> bool:
    return (word.head, word.deprel) == (head.id if head else 0, label)


def _likeness(reading: Reading, word: TreebankWord) -> tuple[bool, int]:
    differences = len(reading.feats.items() ^ word.feats.items()) + (reading.lemma.lower() != word.lemma.lower())
    return reading.upos == word.upos, -differences
