"""LD: lexical disambiguation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ucp.ground.results import Segment
from ucp.stages.cuparse.compiler.program import Scan, WindowProgram
from ucp.stages.cuparse.compiler.windows import NodeTest
from ucp.stages.cuparse.control import Trace, WindowRun
from ucp.stages.cuparse.nodes import Node, chain, release
from ucp.stages.cuparse.tries import RuleTry


class Disambiguation(WindowRun):
    """Moves readings from each segment's `readings` to its `removed`."""

    def __init__(self, program: WindowProgram, segments: Sequence[Segment], trace: Trace) -> None:
        super().__init__(program, len(segments), trace)
        self.words = [self._word(number, segment) for number, segment in enumerate(segments, 1)]
        chain(self.words)
        for word in self.words:
            self.renew_candidates(word)
        self._ambiguous = [word for word in self.words if len(word.readings) > 1]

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
        return word

    def run(self) -> Iterator[RuleTry]:
        for order in self.program.orders:
            yield from self.follow(order)
        release(self.words)

    def scan(self, scan: Scan) -> Iterator[RuleTry]:
        rules, failures = scan.rules, list[RuleTry]()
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

    def cut(self, word: Node, test: NodeTest) -> None:
        """Remove the readings that pass the test."""
        if len(word.readings) > 1:
            self._keep(word, [reading for reading in word.readings if not test(reading, self)])

    def select(self, word: Node, test: NodeTest) -> None:
        """Remove the readings that fail the test."""
        if len(word.readings) > 1:
            self._keep(word, [reading for reading in word.readings if test(reading, self)])

    def _keep(self, word: Node, kept: list[Node]) -> None:
        if not 0 < len(kept) < len(word.readings):
            return
        segment = word.segment
        dropped = [node for node in word.readings if node not in kept]
        removed = [node.reading for node in dropped]
        release(dropped)
        segment.removed += [(reading, self.origin) for reading in removed]
        segment.readings = [node.reading for node in kept]
        word.readings = kept
        self.changes += 1
        if len(kept) == 1:
            self._ambiguous = [other for other in self._ambiguous if other is not word]
        if self.trace:
            for reading in removed:
                feats = "|".join(f"{name}={value}" for name, value in reading.feats.items())
                self.effects.append(f"{segment.form}: removed {reading.lemma} {reading.upos} {feats}".rstrip())
