"""The first and only stage of a grammar that parses each input in one chart."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ucp.engine.loading import Engine
from ucp.ground.lattice import Lattice
from ucp.ground.lines import lines_of
from ucp.ground.results import Sentence
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.steps import Pass
from ucp.ground.stage import Evidence, FirstStage, Watch
from ucp.stages.spanning.parser import SpanningParser


class SpanningStage(FirstStage):
    name = "chart"
    hands_words_on = False

    @cached_property
    def parser(self) -> SpanningParser:
        return self.setup.shared(SpanningParser)

    def from_lines(self, pieces: Iterable[str], start: int) -> Iterator[Sentence]:
        lines = (line.stripped() for line in lines_of(pieces))
        return (self.parser.parse(line.text, start + line.start) for line in lines)

    def from_tokens(self, forms: Sequence[str], spaces_after: Sequence[str], start: int) -> Sentence:
        return self.parser.parse(" ".join(forms), start)

    def from_lattice(self, lattice: Lattice) -> Sentence:
        return self.parser.parse_lattice(lattice)

    def unparsed(self, text: str) -> list[Sentence]:
        lines = (line.stripped() for line in lines_of([text]))
        return [Sentence(line.text, start=line.start) for line in lines if line.text]

    def takes(self, sentence: Sentence) -> bool:
        return True

    def passes(self, sentence: Sentence, watch: Watch) -> Iterator[Pass]:
        from ucp.engine.watching.task_steps import chart_pass
        from ucp.engine.watching.watched_chart import WatchedChart

        parser, sources = self.parser, self.setup.shared(Engine).sources
        if not parser.too_long(sentence, sentence.text.split()):
            processor = parser.processor(sentence.text, shortcuts=not watch.every_task)
            symbols = parser.symbols(sentence.text)
            yield chart_pass(
                self.name, WatchedChart(self.name, processor, symbols, parser.grammar.reads_tokens, sources)
            )
            parser.finish(sentence, processor)

    def explain(self, record: Record) -> Account:
        from ucp.stages.spanning.explaining import SpanningAccount

        return SpanningAccount(record, self.parser)

    def examined(self, text: str, evidence: Evidence, traces_charts: bool) -> list[Sentence]:
        from ucp.engine.watching.participation import Participation

        participation, grammar = Participation(self.setup.shared(Engine).sources), self.parser.grammar
        processor = self.parser.processor(text)
        evidence.assisted |= participation.run(processor) if traces_charts else set()
        sentence = self.parser.finish(Sentence(text), processor)
        results = sentence.forest.edges if sentence.forest else []
        words = grammar.manifest.section("words")
        for test in (grammar.root, grammar.rule_named(words, "test") if words else None):
            evidence.assisted |= participation.in_test(test, [edge.structure for edge in results])
        evidence.took_part |= participation.behind(results if traces_charts else ())
        return [sentence]
