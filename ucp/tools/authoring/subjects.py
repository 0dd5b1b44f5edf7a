"""The definitions that an example can stand above."""

from __future__ import annotations

from collections.abc import Iterator

from formalism.diagnostics import Position
from formalism.source import Source
from ucp.ground.results import Origin
from ucp.ground.stage import Subject
from ucp.textio.parser import Parser


def subjects_of(parser: Parser) -> Iterator[Subject]:
    grammar = parser.grammar
    for name in grammar.rules:
        stage, position = "phrases" if name in grammar.phrase_rules else "words", grammar.rules[name].position
        yield Subject(Origin(name, position), stage, frozenset([position]))
    for each in parser.pipeline:
        yield from each.subjects()


def article_at(parser: Parser, source: Source, position: Position) -> Subject | None:
    """The article that begins at a position, if the file is a dictionary's."""
    files = (file for dictionary in parser.grammar.dictionaries.values() for file in dictionary.files)
    written = source.line(position.line)[position.column - 1 :].split()
    if not written or written[0][0] == ":" or all(file.source.name != source.name for file in files):
        return None
    return Subject(Origin(written[0].replace("|", ""), position), "words", frozenset([position]), False)


def files_of(parser: Parser) -> list[Source]:
    """Every file of every notation."""
    sources = dict(parser.grammar.rules.sources)
    sources.update((source.name, source) for stage in parser.pipeline for source in stage.files())
    return list(sources.values())
