"""Parsing an input in one chart, whose results are the edges that span it."""

from __future__ import annotations

import dataclasses
import re
import unicodedata
from functools import cached_property

from formalism.procedural.spelling import spell_atom
from ucp.engine.chart.bracketing import bracketed
from ucp.engine.chart.cycles import TooManyCycles
from ucp.engine.chart.forest import Forest
from ucp.engine.chart.processor import CLOSING, Processor
from ucp.engine.chart.regions import Regions
from ucp.engine.loading import Engine
from ucp.ground.lattice import Lattice
from ucp.ground.results import Parse, Sentence
from ucp.ground.setup import Setup
from ucp.ground.structures import StructureTooLarge, from_json, unify


class SpanningParser:
    def __init__(self, setup: Setup) -> None:
        engine = setup.shared(Engine)
        self.grammar, self.options = engine.grammar, engine.options
        self.best = setup.settings.best
        """The number of derivations to unpack."""
        self.label = setup.manifest.text("label", "").lower() or None

    def symbols(self, text: str) -> list[str]:
        text = re.sub("[\u00a0\u2007\u202f]", " ", unicodedata.normalize("NFC", text))
        return text.split() if self.grammar.reads_tokens else list(text)

    def processor(self, text: str, **options: object) -> Processor:
        """A processor with the input laid and the first rule started. `options` replace those of the parser."""
        processor = self.grammar.processor(dataclasses.replace(self.options, **options))  # type: ignore[arg-type]
        processor.lay(self.symbols(text))
        processor.start()
        return processor

    def parse(self, text: str, start: int = 0) -> Sentence:
        sentence = Sentence(text, start=start)
        if not self.too_long(sentence, text.split()):
            processor = self.processor(text)
            self.finish(sentence, processor)
            processor.chart.dispose()
        return sentence

    def parse_lattice(self, lattice: Lattice) -> Sentence:
        sentence = Sentence(lattice.shown_text)
        longest = max((word.form for word in lattice.words), key=len)
        if self.too_long(sentence, [longest] * len({word.start for word in lattice.words})):
            return sentence
        processor = self.grammar.processor(self.options)
        try:
            self._lay_lattice(processor, lattice)
        except StructureTooLarge:
            processor.limit_reached = "a structure in the lattice is past the limit on its size"
        processor.start()
        return self.finish(sentence, processor)

    def finish(self, sentence: Sentence, processor: Processor) -> Sentence:
        """Run the processor to its end, and enter the results in the sentence."""
        processor.run()
        forest = Forest([] if processor.limit_reached else processor.results(), self.grammar)
        try:
            count = forest.count
        except TooManyCycles as error:
            processor.limit_reached, forest, count = str(error), Forest([], self.grammar), 0
        sentence.forest, sentence.count = forest, count
        sentence.analyses = [edge.structure.to_json() for edge in forest.edges]
        if processor.limit_reached:
            sentence.status = "edge-limit"
            sentence.warnings.append(processor.limit_reached)
        elif not count:
            sentence.status = "no-parse"
            sentence.warnings += [f"unknown word: {word}" for word in self.unknown_words(sentence.text)]
        if self.best:
            sentence.parses = [
                Parse(each.score, each.structure().to_json(), bracketed(each, self.label) if self.label else None)
                for each in forest.best(self.best)
            ]
        return sentence

    def unknown_words(self, text: str) -> list[str]:
        """The tokens that neither a dictionary's keys nor a rule mention."""
        if not self.grammar.reads_tokens:
            return []
        keyed = [each for each in self.grammar.dictionaries.values() if each.key_attribute == "word"]
        if any(dictionary.otherwise for dictionary in keyed):
            return []
        return [
            word
            for word in dict.fromkeys(self.symbols(text))
            if not any(each.articles(word) or (each.folds and each.articles(word.lower())) for each in keyed)
            and word not in self._words_of_long_keys
            and not (word in self._rule_text and self._is_quoted(word))
        ]

    @cached_property
    def _words_of_long_keys(self) -> set[str]:
        keys = (key for dictionary in self.grammar.dictionaries.values() for key in dictionary.keys())  # noqa: SIM118
        return {word for key in keys if " " in key for word in key.split()}

    @cached_property
    def _rule_text(self) -> str:
        """The rules that look at tokens themselves."""
        sources = self.grammar.manifest.sources("rules")
        return "\n".join(source.text for source in sources if re.search(r"(?i)<\s*[*x]\s*word\b", source.text))

    def _is_quoted(self, word: str) -> bool:
        return f'"{word}"' in self._rule_text or bool(
            re.search(re.escape(spell_atom(word)) + r"(?!\w)", self._rule_text)
        )

    def too_long(self, sentence: Sentence, words: list[str]) -> Sentence | None:
        limits = self.grammar.limits
        if len(words) > limits.sentence:
            sentence.warnings.append(f"more than {limits.sentence} words")
        elif any(len(word) > limits.word for word in words):
            sentence.warnings.append(f"a word of more than {limits.word} characters")
        else:
            return None
        sentence.status, sentence.count, sentence.analyses = "too-long", 0, []
        return sentence

    def _lay_lattice(self, processor: Processor, lattice: Lattice) -> None:
        """Tokens become edges. Where the grammar reads characters, each word is spelled out over new vertices."""
        memory, chart = processor.memory, processor.chart
        extents = [(word.start, word.end) for word in lattice.words] + list(lattice.brackets)
        extents += [(constraint.start, constraint.end) for constraint in lattice.constraints]
        positions = sorted({position for extent in extents for position in extent})
        vertex = {position: number for number, position in enumerate(positions)}
        if lattice.brackets or lattice.constraints:
            regions = processor.regions = Regions(memory)
            for start, end in lattice.brackets:
                regions.bracket(vertex[start], vertex[end])
            for each in lattice.constraints:
                regions.constrain(vertex[each.start], vertex[each.end], memory.table.intern(from_json(each.structure)))
        last = vertex[lattice.end]
        for word in lattice.words:
            known = from_json(word.structure)
            if self.grammar.reads_tokens:
                symbols = [unicodedata.normalize("NFC", word.form)]
            else:
                symbols = self.symbols(word.form) + [CLOSING] * (vertex[word.end] < last)
            values = [unify({processor.symbol_attribute: frozenset((symbol,))}, known, {}) for symbol in symbols]
            if None not in values:
                structures = tuple(memory.table.intern(value) for value in values)
                processor.lay_sequence(
                    chart.vertex(vertex[word.start]), chart.vertex(vertex[word.end]), structures, word.score
                )
        processor.lay_edge(last, last + 1, memory.symbol(processor.symbol_attribute, CLOSING))
