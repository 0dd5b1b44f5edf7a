"""How two parses of a sentence differ, and which sentences two grammars parse differently."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import tee
from typing import Any, NamedTuple

from ucp.ground.results import Sentence
from ucp.ground.showing.page import Cell, Page
from ucp.textio.parser import Parser
from ucp.tools.holding import arc_text, forms_of, name_of

_MOST_ANALYSES = 3


class Finding(NamedTuple):
    """Something that one parse has."""

    kind: str
    """`status`, `tokens`, `reading`, `arc`, `case` or `analyses`."""
    fact: str
    word: int | None = None
    rule: str | None = None


@dataclass(frozen=True)
class Difference:
    """What only the old parse has, and what only the new one has."""

    text: str
    start: int
    old: list[Finding]
    new: list[Finding]

    @property
    def gist(self) -> str:
        return "; ".join(finding.fact for finding in self.new or self.old)

    def to_json(self) -> dict[str, Any]:
        def listed(findings: list[Finding]) -> list[dict[str, Any]]:
            return [{key: value for key, value in each._asdict().items() if value is not None} for each in findings]

        return {"text": self.text, "start": self.start, "old": listed(self.old), "new": listed(self.new)}

    def show(self, page: Page) -> None:
        page.gap()
        page.wrap((" ".join(self.text.split()), "bold"))
        self.show_changes(page)

    def show_changes(self, page: Page) -> None:
        """Word by word, the old before the new."""
        signed = [(each, "-", "red") for each in self.old] + [(each, "+", "green") for each in self.new]
        signed.sort(key=lambda row: (row[0].kind == "case", row[0].word or 0, row[0].kind != "reading"))
        rows: list[list[Cell]] = [
            [(f"{s} {each.fact}", colour), (each.rule or "", "dim")] for each, s, colour in signed
        ]
        page.table(rows, "  ")

    def __str__(self) -> str:
        self.show(page := Page())
        return str(page)


def difference(old: Sentence, new: Sentence) -> Difference | None:
    """An arc that another rule builds is the same arc."""
    return _difference([old], [new])


def diff(
    new: Parser, old: Parser, text: str | Iterable[str], *, input: str = "text", name: str = "<input>"
) -> Iterator[Difference]:
    """The sentences that two parsers parse differently. The arguments are those of `Parser.stream`."""
    return (found for found in compared(new, old, text, input, name) if found)


def compared(new: Parser, old: Parser, text: str | Iterable[str], input: str, name: str) -> Iterator[Difference | None]:
    """For each sentence. Where the grammars cut the text differently, for each stretch up to an end that both have."""
    pieces = tee([text] if isinstance(text, str) else text)
    streams = [parser.stream(each, input=input, name=name) for parser, each in zip((old, new), pieces, strict=True)]
    while True:
        olds, news = ([first] if (first := next(stream, None)) else [] for stream in streams)
        while input == "text" and olds and news and _end(olds) != _end(news):
            behind, stream = (olds, streams[0]) if _end(olds) < _end(news) else (news, streams[1])
            if (following := next(stream, None)) is None:
                break
            behind.append(following)
        if not olds and not news:
            return
        yield _difference(olds, news)


def _end(sentences: list[Sentence]) -> int:
    return sentences[-1].start + len(sentences[-1].text)


def _difference(olds: list[Sentence], news: list[Sentence]) -> Difference | None:
    cuts = [" ‖ ".join(" | ".join(forms_of(each)) or each.text for each in side) for side in (olds, news)]
    have_words = all(forms_of(each) for each in [*olds, *news])
    if len(olds) != 1 or len(news) != 1 or (have_words and cuts[0] != cuts[1]):
        old, new = [Finding("tokens", cuts[0])], [Finding("tokens", cuts[1])]
    else:
        before, after = list(_findings(olds[0], news[0])), list(_findings(news[0], olds[0]))
        old, new = _lacking(before, after), _lacking(after, before)
    shown = news or olds
    return Difference(" ".join(each.text for each in shown), shown[0].start, old, new) if old or new else None


def _lacking(findings: list[Finding], others: list[Finding]) -> list[Finding]:
    known = {other[:3] for other in others}
    return [finding for finding in findings if finding[:3] not in known]


def _findings(sentence: Sentence, other: Sentence) -> Iterator[Finding]:
    """Features are given only where they alone tell a reading from the other's."""
    forms = forms_of(sentence)
    yield Finding("status", f"status {sentence.status}")
    for word in sentence.words or ():
        twin = other.words[word.id - 1] if other.words else word
        is_same = (twin.lemma, twin.upos) == (word.lemma, word.upos)
        feats = "|".join(f"{name}={value}" for name, value in word.feats.items() if twin.feats.get(name) != value)
        parts = [name_of(forms, word.id), word.lemma, word.upos, feats * is_same]
        yield Finding("reading", "/".join(filter(None, parts)), word.id)
        if word.head is not None:
            yield Finding("arc", arc_text(forms, word.head, word.deprel, word.id), word.id, word.rule)
    for arc in sentence.every_case_arc:
        yield Finding("case", arc_text(forms, arc.head, arc.case, arc.dependent), arc.dependent, arc.rule)
    if sentence.words is None:
        for number, segment in enumerate(sentence.segments or (), 1):
            for reading in segment.readings:
                feats = "|".join(map("=".join, reading.feats.items()))
                parts = [name_of(forms, number), reading.lemma, reading.upos, feats]
                yield Finding("reading", "/".join(filter(None, parts)), number)
        yield from _analyses(sentence, other)


def _analyses(sentence: Sentence, other: Sentence) -> Iterator[Finding]:
    from ucp.ground.structures import from_json
    from ucp.ground.structures.frozen import as_text

    if sentence.count is not None:
        yield Finding("analyses", f"{sentence.count} derivation{'s' * (sentence.count != 1)}")
    own = [analysis for analysis in sentence.analyses or () if analysis not in (other.analyses or ())]
    yield from (Finding("analyses", as_text(from_json(analysis, -10_000), {})) for analysis in own[:_MOST_ANALYSES])
