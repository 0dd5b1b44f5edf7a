"""The rule behind each arc and case of a result, and the attachments that lost."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from formalism.diagnostics import Position
from ucp.ground.results import FALLBACK, Alternative, CaseArc, MeritTerm, Sentence, Word
from ucp.ground.showing.case_nodes import labelled
from ucp.ground.showing.page import Cell, Page, clipped
from ucp.ground.showing.sources import Sources

_LOSERS_SHOWN = 2
_LOSERS_IN_FULL = 3
_WIDEST_TERM = 44


class Arcs:
    def __init__(self, sentence: Sentence, sources: Sources) -> None:
        self.sentence = sentence
        self.sources = sources
        self.segments = sentence.segments or []

    def show_tree(self, page: Page, ids: Collection[int]) -> None:
        """Of some words, with each term of each decision; or of the whole sentence, with the best arcs that lost."""
        words = [word for word in self.sentence.words or () if not ids or word.id in ids or word.head in ids]
        page.section("Arcs", [row for word in words for row in self._arc_rows(word, in_full=word.id in ids)])
        flaws = [flaw for flaw in self.sentence.relaxed if not ids or flaw.word in ids]
        rows: list[list[Cell]] = [
            [self._name(flaw.word), (f"{-flaw.cost:+.1f}", "cyan"), *self._rule_cells(flaw.rule, flaw.rule_position)]
            for flaw in flaws
        ]
        page.section("Relaxed", rows)

    def show_cases(self, page: Page, ids: Collection[int]) -> None:
        for order, network in self.sentence.every_network:
            arcs = [arc for arc in network if not ids or arc.head in ids or arc.dependent in ids]
            page.section(f"Cases by {order}" if order else "Cases", [self._case_row(arc) for arc in arcs])

    def show_rivals(self, page: Page, rule: str | None, ids: Collection[int]) -> None:
        """The arcs of these words, and the attachments among them, or by this rule, that were offered and lost."""
        rows: list[list[Cell]] = []
        for word in self.sentence.words or ():
            lost = [
                each
                for each in word.alternatives
                if set(ids) <= {word.id, each.head} and (rule is None or each.rule.name.lower() == rule.lower())
            ]
            if lost or word.id in ids or (not ids and rule and (word.rule or "").lower() == rule.lower()):
                rows += [
                    *self._arc_rows(word, losers=0),
                    *(self._loser_row(word, each) for each in lost[: 2 * _LOSERS_SHOWN]),
                ]
        page.section("As it is", rows)

    def _arc_rows(self, word: Word, in_full: bool = False, losers: int = _LOSERS_SHOWN) -> Iterator[list[Cell]]:
        score = "" if word.score is None else _figure(word.score)
        arc = self._arc(word.head or 0, labelled(word.deprel or "", word.case_node), word.id)
        yield [arc, (score, "cyan"), *self._rule_cells(word.rule or "", word.rule_position)]
        if word.required_by and word.required_by.name != word.rule:
            yield [("  required", "yellow"), "", *self._rule_cells(*word.required_by)]
        yield from self._term_rows(word.terms if in_full else ())
        for rank, alternative in enumerate(word.alternatives[: None if in_full else losers]):
            yield self._loser_row(word, alternative)
            yield from self._term_rows(alternative.terms if in_full and rank < _LOSERS_IN_FULL else ())

    def _term_rows(self, terms: Iterable[MeritTerm]) -> Iterator[list[Cell]]:
        for term in terms:
            cells = f"    {term.about}", f"{term.value:+.2f}", term.name * bool(term.position)
            yield [
                *((clipped(cell, _WIDEST_TERM), "dim") for cell in cells),
                (self.sources.place(term.position), "dim"),
            ]

    def _loser_row(self, word: Word, lost: Alternative) -> list[Cell]:
        arc = f"✗ {self._arc(lost.head, lost.deprel, word.id)}"
        score = _figure(lost.score)
        if word.terms and word.score is not None and lost.score > word.score:
            arc += " (too late)"  # its rule's turn had not come
        return [(text, "dim") for text in (arc, score, lost.rule.name, self.sources.place(lost.rule.position))]

    def _case_row(self, arc: CaseArc) -> list[Cell]:
        case = labelled(arc.case, arc.case_node)
        return [self._arc(arc.head, case, arc.dependent), *self._rule_cells(arc.rule, arc.rule_position)]

    def _rule_cells(self, name: str, position: Position | None) -> list[Cell]:
        if name == FALLBACK and position is None:
            return [(name, "red"), ("no rule built it", "dim")]
        return [name, (self.sources.place(position), "dim")]

    def _arc(self, head: int, label: str, dependent: int) -> str:
        return f"{self._name(head)} -{label}-> {self._name(dependent)}" if head else f"{label} {self._name(dependent)}"

    def _name(self, word: int) -> str:
        """A form that the sentence has twice is told apart by its number."""
        form = self.segments[word - 1].form
        return f"{form}/{word}" if sum(segment.form == form for segment in self.segments) > 1 else form


def _figure(score: float) -> str:
    return f"{score:.0e}" if 0 < score < 0.005 else f"{score:.2f}"
