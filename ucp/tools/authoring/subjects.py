"""The definitions that an example can stand above."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formalism.cuparse.syntax import LinkNode
from formalism.diagnostics import Position
from formalism.source import Source
from ucp.ground.results import Origin
from ucp.textio.parser import STAGES, Parser
from ucp.tools.authoring.checking import CUPARSE_STAGES

_FILE_KEYS: dict[str, tuple[str, ...]] = {
    **{str(stage): ("rules", "links", "orders") for stage in CUPARSE_STAGES},
    "missions": ("rules",),
    "case-dependency": ("dictionary",),
}


class Subject(NamedTuple):
    origin: Origin
    stage: str
    places: frozenset[Position]
    """It takes part if any of these does: a link has the places of its nodes."""
    is_rule: bool = True
    """Whether it is reported if no example exercises it."""


def subjects_of(parser: Parser) -> Iterator[Subject]:
    grammar = parser.grammar
    for name in grammar.rules:
        stage, position = "phrases" if name in grammar.phrase_rules else "words", grammar.rules[name].position
        yield Subject(Origin(name, position), stage, frozenset([position]))
    for table in CUPARSE_STAGES:
        for link in parser.stages.definitions(table).links.values() if parser.stages else ():
            below = list(_nodes(link.nodes, table))
            has_rules = any(subject.is_rule for subject in below)
            yield Subject(Origin(link.name, link.position), table, frozenset([link.position]), not has_rules)
            yield from below
    for later in (parser.case_dependency, parser.missions):
        for origin in later.origins if later else ():
            yield Subject(origin, STAGES[-1], frozenset([origin.position]))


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
    for table, keys in _FILE_KEYS.items():
        if section := parser.manifest.section(table):
            sources.update((source.name, source) for key in keys for source in section.sources(key))
    return list(sources.values())


def _nodes(nodes: Sequence[LinkNode], stage: str) -> Iterator[Subject]:
    """A node that only a scorer can choose is left to `ucp evaluate`: examples run with rules only."""
    for node in nodes:
        below = list(_nodes(node.children, stage))
        places = frozenset([node.position]).union(*(subject.places for subject in below))
        is_ranked = "ranked-only" in node.options
        yield Subject(Origin(node.name or "this node", node.position), stage, places, bool(node.name) and not is_ranked)
        yield from (subject._replace(is_rule=subject.is_rule and not is_ranked) for subject in below)
