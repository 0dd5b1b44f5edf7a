"""The first stage of a grammar that hands words on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from formalism.diagnostics import Diagnostic
from ucp.engine.loading import Engine
from ucp.ground.lattice import Lattice
from ucp.ground.lines import lines_of
from ucp.ground.meter import Meter
from ucp.ground.results import Sentence
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.steps import Pass
from ucp.ground.stage import AttributeUse, Evidence, FirstStage, Watch
from ucp.stages.text.words.lattice_path import best_sentence
from ucp.stages.text.words.reader import Reader, load_reader
from ucp.stages.text.words.settings import read_word_settings

if TYPE_CHECKING:
    from ucp.stages.text.words.stepping import WordCharts


class WordsStage(FirstStage):
    name = "words"
    hands_words_on = True

    @cached_property
    def reader(self) -> Reader:
        return self.setup.shared(load_reader)

    @cached_property
    def _charts(self) -> WordCharts:
        from ucp.stages.text.words.stepping import WordCharts

        return WordCharts(self.reader, self.setup.shared(Engine))

    def from_text(self, pieces: Iterable[str], start: int) -> Iterator[Sentence]:
        return self.reader.read(pieces, start) if "text" in self.setup.manifest else self.from_lines(pieces, start)

    def from_lines(self, pieces: Iterable[str], start: int) -> Iterator[Sentence]:
        lines = (line.stripped() for line in lines_of(pieces))
        return (self.reader.line(line.text, start + line.start) for line in lines if line.text)

    def from_tokens(self, forms: Sequence[str], spaces_after: Sequence[str], start: int) -> Sentence:
        return self.reader.tokens(forms, spaces_after, start)

    def from_lattice(self, lattice: Lattice) -> Sentence:
        return best_sentence(lattice, self.reader)

    def takes(self, sentence: Sentence) -> bool:
        return sentence.status != "too-long"

    def passes(self, sentence: Sentence, watch: Watch) -> Iterator[Pass]:
        return self._charts.passes(sentence, watch)

    @property
    def pass_names(self) -> Sequence[str]:
        return ["words", *["sentence"] * ("text" in self.setup.manifest)]

    def explain(self, record: Record) -> Account:
        from ucp.stages.text.words.explaining import WordsAccount

        return WordsAccount(record, self.setup.shared(Engine).sources)

    def examined(self, text: str, evidence: Evidence, traces_charts: bool) -> list[Sentence]:
        sentences = self.unparsed(text)
        if traces_charts:
            self._charts.trace(text, sentences, evidence)
        return sentences

    def check(self) -> Iterable[Diagnostic]:
        if "words" in self.setup.manifest:
            read_word_settings(self.setup.shared(Engine).grammar)
        return ()

    def attributes(self) -> AttributeUse:
        of_layout = ("class", "gap", "next.shape", "next.gap") if "text" in self.setup.manifest else ()
        of_cuts = ("blank", "guessed") if "cut" in self.setup.manifest else ()
        return AttributeUse(("lemma", "upos", "form", "shape", *of_layout, *of_cuts))


class ReadingsStage(WordsStage):
    """After a stage that parses in one chart, words are read only on request."""

    def takes(self, sentence: Sentence) -> bool:
        return bool(sentence.count) and not (sentence.segments or sentence.words)

    def run(self, sentences: Sequence[Sentence], meter: Meter) -> None:
        if self.setup.settings.readings:
            meter.each(self.name, sentences, self.apply)

    def apply(self, sentence: Sentence) -> None:
        forms = sentence.given.forms if sentence.given else sentence.text.split()
        sentence.segments = self.reader.tokens(forms, None, sentence.start).segments

    def passes(self, sentence: Sentence, watch: Watch) -> Iterator[Pass]:
        return iter(())

    @property
    def pass_names(self) -> Sequence[str]:
        return ()

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        sentence.segments = self.reader.line(sentence.text).segments
