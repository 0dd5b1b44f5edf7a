"""The edges that a grammar builds over one word."""

from __future__ import annotations

import unicodedata

from formalism.diagnostics import InputError
from ucp.engine.chart.edges import GIVEN_LINK, Edge
from ucp.engine.chart.processor import Processor
from ucp.textio.parser import Parser


def plain_form(parser: Parser, form: str) -> str:
    """The form as the chart gets it: composed, and with single spaces."""
    form = " ".join(unicodedata.normalize("NFC", form).split())
    if not form:
        raise InputError("a word cannot be empty")
    if len(form) > parser.grammar.limits.word:
        raise InputError(f"a word of more than {parser.grammar.limits.word} characters: {form[:20]}…")
    return form


def word_test(parser: Parser) -> str | None:
    words = parser.manifest.section("words")
    return parser.grammar.rule_named(words, "test") if words else None


def word_edges(parser: Parser, form: str) -> list[Edge]:
    """The edges over the whole form that are words. Without a `[words]` table, all that were stored over it."""
    test = word_test(parser)
    processor = parser.reader.word_processor(form) if test else parser.spanning.processor(form)
    processor.run()
    if test:
        return [edge for edge in _spanning(processor) if processor.memory.passes(test, edge.label)]
    if not _spanning(processor):  # a first rule that looks for sentences may never ask for this word
        for dictionary in parser.grammar.dictionaries:
            processor.start(dictionary)
        processor.run()
    return processor.results() or _spanning(processor)


def _spanning(processor: Processor) -> list[Edge]:
    if processor.limit_reached:
        raise InputError(f"this word cannot be analysed: {processor.limit_reached}")
    first, ends = processor.chart.vertices[0], processor.chart.vertices[-2:]
    return [edge for edge in first.leaving if edge.end in ends and any(link != GIVEN_LINK for link in edge.links)]
