"""LD: lexical disambiguation."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Callable, Iterator, Sequence

from ucp.ground.results import MeritTerm, Reading, Segment
from ucp.ground.showing.readings import describe
from ucp.stages.cuparse.compiler.parts import Scan, WindowProgram
from ucp.stages.cuparse.compiler.strengths import LARGEST_WEIGHT, Weight
from ucp.stages.cuparse.compiler.windows import NodeTest
from ucp.stages.cuparse.control import Trace, WindowRun
from ucp.stages.cuparse.index import positions
from ucp.stages.cuparse.nodes import Node, chain, release
from ucp.stages.cuparse.tree import by_id
from ucp.stages.cuparse.tries import RuleTry

WEIGHT = "weight"
"""The attribute by which an article says how likely a reading is."""


class Disambiguation(WindowRun):
    """Moves readings from each segment's `readings` to its `removed`, and weighs the others.

    The rules see only those readings of a word that weigh most so far.
    """

    def __init__(self, program: WindowProgram, segments: Sequence[Segment], trace: Trace) -> None:
        super().__init__(program, len(segments), trace)
        self._left: dict[Node, list[Node]] = {}
        """For each word with several readings: all that it has left, seen or not."""
        self._weights: dict[Node, float] = {}
        self._lightness: dict[Node, float] = {}
        """The weights as they are compared."""
        self.words = [self._word(number, segment) for number, segment in enumerate(segments, 1)]
        chain(self.words)
        for word in self.words:
            self.renew_candidates(word)
        self._ambiguous = [word for word in self.words if len(word.readings) > 1]
        self._open = 0
        """The rules that are candidates at a word with several readings."""
        for word in self._ambiguous:
            self._open |= word.candidates

    def has_candidates(self, scan: Scan) -> bool:
        return not scan.skips_settled or bool(scan.rules & self._open)

    def _word(self, number: int, segment: Segment) -> Node:
        word = Node(number, {}, 0)
        word.segment = segment
        word.readings = readings = []
        for reading in segment.readings:
            node = Node(0, reading.features, self.bits.reading_mask(reading))
            node.reading, node.word = reading, word
            readings.append(node)
            word.mask |= node.mask
        word.fit = self.rule_index.fit(word.mask)
        if len(readings) > 1:
            self._left[word] = readings
        return word

    def run(self) -> Iterator[RuleTry]:
        """What stands in no order comes first, and sees every reading."""
        if self.program.standing.verdicts:
            yield from self._apply_standing()
        for word, left in list(self._left.items()):
            for node in left:
                if WEIGHT in node.features and (term := _article_weight(node.reading)):
                    self._add_weight(word, node, term)
            if word.segment.terms:
                self._renew(word)
        for order in self.program.orders:
            yield from self.follow(order)
        for word, left in self._left.items():
            if word.segment.terms:
                word.segment.readings = [node.reading for node in sorted(left, key=self._lightness_of)]
            word.readings = left
        release(self.words)

    def scan(self, scan: Scan) -> Iterator[RuleTry]:
        rules = scan.rules
        failures: list[RuleTry] = []
        words = self._ambiguous if scan.skips_settled else self.words
        for word in reversed(words) if scan.leftward else words:
            if candidates := word.candidates & rules:
                path = self.find_path(word, candidates, failures)
                if failures:
                    yield from failures
                    failures.clear()
                step = path and self.fire(word, path)
                if step and (step.effects or self.tries_all):
                    yield step

    def _apply_standing(self) -> Iterator[RuleTry]:
        """All are tested before any has its effect, so that none hides a conflict with another."""
        standing = self.program.standing
        index, found = standing.verdict_index, []
        fits = [index.edge, *[index.fit(word.mask) for word in self.words], index.edge]
        for at, word in enumerate(self.words, 1):
            for number in positions(fits[at - 1].on_left & fits[at].as_focus & fits[at + 1].on_right):
                found += [(word, path) for path in self.every_match(standing.verdicts[number], word)]
        for word, path in sorted(found, key=lambda match: (-match[1][0][0].layer, -match[1][0][0].bit)):
            if step := self.fire(word, path):
                yield step

    def require(self, word: Node, test: NodeTest) -> None:
        self._rule_out(word, lambda node: not test(node, self), "requires a reading that '{}' does not have")

    def forbid(self, word: Node, test: NodeTest) -> None:
        self._rule_out(word, lambda node: bool(test(node, self)), "forbids every reading of '{}'")

    def _rule_out(self, word: Node, fails: Callable[[Node], bool], problem: str) -> None:
        """Later rules come first, so what stands in the way is a rule that holds against this one."""
        segment, left = word.segment, self._left.get(word, word.readings)
        if kept := [node for node in left if not fails(node)]:
            self._keep(word, kept)
            segment.required_by = segment.required_by or self.origin
            return
        for reading, rule in segment.removed:
            node = Node(0, reading.features, self.bits.reading_mask(reading))
            node.word = word
            if not fails(node):
                self.conflict(rule, self.origin, f"the reading of '{segment.form}'")
                return
        self.warnings[f"{self.origin.position}: the rule '{self.origin.name}' {problem.format(segment.form)}"] = None

    def cut(self, word: Node, test: NodeTest) -> None:
        """Remove the readings that pass the test."""
        if left := self._left.get(word):
            self._keep(word, [reading for reading in left if not test(reading, self)])

    def select(self, word: Node, test: NodeTest) -> None:
        """Remove the readings that fail the test."""
        if left := self._left.get(word):
            self._keep(word, [reading for reading in left if test(reading, self)])

    def weigh(self, word: Node, test: NodeTest, weight: Weight, is_guess: bool) -> None:
        """A guess counts only where it tells apart the readings that weigh most."""
        left = self._left.get(word)
        if not left or (is_guess and len(word.readings) == 1):
            return
        matching = [node for node in left if test(node, self)]
        among = word.readings if is_guess else left
        if 0 < len([node for node in among if node in matching]) < len(among):
            for node in matching:
                self._add_weight(word, node, weight.term)
                if self.is_traced:
                    self.effects.append(f"{word.segment.form}: {weight.value:+g} for {describe(node.reading)}")
            self._renew(word)

    def _add_weight(self, word: Node, node: Node, term: MeritTerm) -> None:
        self._weights[node] = weight = self._weights.get(node, 0.0) + term.value
        self._lightness[node] = -round(weight, 6)
        terms = dict(word.segment.terms or {})
        terms[node.reading] = (*terms.get(node.reading, ()), term)
        word.segment.terms = terms

    def _lightness_of(self, node: Node) -> float:
        return self._lightness.get(node, 0.0)

    def _keep(self, word: Node, kept: list[Node]) -> None:
        left = self._left.get(word, word.readings)
        if not 0 < len(kept) < len(left):
            return
        segment = word.segment
        dropped = [node for node in left if node not in kept]
        removed = [node.reading for node in dropped]
        release(dropped)
        segment.removed += [(reading, self.origin) for reading in removed]
        segment.readings = [node.reading for node in kept]
        self._left[word] = kept
        self._renew(word)
        if self.is_traced:
            self.effects += [f"{segment.form}: removed {describe(reading)}" for reading in removed]

    def _renew(self, word: Node) -> None:
        seen, left = word.readings, self._left[word]
        if word.segment.terms:
            lightness = [self._lightness.get(node, 0.0) for node in left]
            least = min(lightness)
            left = [node for at, node in enumerate(left) if lightness[at] == least]
        word.readings = left
        if left != seen:
            self.changes += 1
        if len(left) > 1 and len(seen) == 1:
            self._ambiguous = self._ambiguous[:]  # a scan may be going through the old list
            insort(self._ambiguous, word, key=by_id)
        elif len(left) == 1 and len(seen) > 1:
            at = bisect_left(self._ambiguous, word.id, key=by_id)
            self._ambiguous = self._ambiguous[:at] + self._ambiguous[at + 1 :]


def _article_weight(reading: Reading) -> MeritTerm | None:
    try:
        value = max([float(atom) for atom in reading.features[WEIGHT]])
    except ValueError:
        return None
    if not abs(value) <= LARGEST_WEIGHT:
        return None
    return MeritTerm(value, *reading.origins[0]) if reading.origins else MeritTerm(value, WEIGHT)
