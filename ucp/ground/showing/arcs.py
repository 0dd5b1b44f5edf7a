"""The article or rule behind each reading, removal, phrase, arc and case, and the alternatives that lost."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from formalism.diagnostics import Position
from ucp.engine.watching.sources import Sources
from ucp.ground.results import FALLBACK, Alternative, Origin, Reading, Segment, Sentence, Word
from ucp.ground.showing.page import FAILED, PASSED, Cell, Page, clipped
from ucp.ground.showing.terminal import columns, padded
from ucp.stages.text.words.readings import UNKNOWN
from ucp.textio.formats.tree import describe

if TYPE_CHECKING:
    from ucp.ground.scores import Scores

_LOSERS_SHOWN = 2
_WIDEST = 110


class Causes:
    def __init__(self, sentence: Sentence, scores: Scores | None, unknown: Collection[int], sources: Sources) -> None:
        self.sentence = sentence
        self.scores = scores
        self.unknown = unknown
        self.sources = sources
        self.segments = sentence.segments or []

    def show(self, page: Page, ids: Collection[int] = ()) -> None:
        """Of some words, with all that is known; or of the whole sentence, more briefly."""
        wanted = ids or range(1, len(self.segments) + 1)
        page.heading("Words")
        for word in wanted:
            self._show_word(page, word, self.segments[word - 1], in_full=bool(ids))
        words = [word for word in self.sentence.words or () if word.id in wanted or word.head in ids]
        sections = {
            "Phrases": list(self._phrase_rows(wanted)),
            "Arcs": [row for word in words for row in self._arc_rows(word, None if word.id in ids else _LOSERS_SHOWN)],
            "Cases": list(self._case_rows(wanted)),
        }
        for heading, rows in sections.items():
            if rows:
                page.heading(heading)
                page.places(rows)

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
                rows += [*self._arc_rows(word, 0), *(self._loser_row(word, each) for each in lost[: 2 * _LOSERS_SHOWN])]
        if rows:
            page.heading("As it is")
            page.places(rows)

    def _show_word(self, page: Page, word: int, segment: Segment, in_full: bool) -> None:
        page.line(f"{word:>3} ", (segment.form, "bold"), (f"  {_unknown(segment)}" * (word in self.unknown), "yellow"))
        chosen = self._chosen(word, segment)
        shown: set[Origin] = set()
        for index, reading in enumerate(segment.readings):
            score = f"  {math.exp(self.scores.readings[word - 1][index]):.2f}" if self.scores else ""
            mark = PASSED if reading is chosen else ("·", "dim")
            page.line("    ", mark, " ", describe(reading), (score * (len(segment.readings) > 1), "cyan"))
            self._show_origins(page, reading, set() if in_full else shown)
            if reading is chosen and (final := self._changed_reading(word, reading)):
                page.line("      ", (f"DTC changed it to {describe(final)}", "cyan"))
        for reading, rule in segment.removed:
            page.line("    ", FAILED, " ", (describe(reading), "dim"))
            self._show_origins(page, reading, set() if in_full else shown)
            self._show_cause(page, f"removed by {rule.name}", rule.position)

    def _chosen(self, word: int, segment: Segment) -> Reading | None:
        """The reading in the tree, as it was before any rule of DTC changed it."""
        if not self.sentence.words:
            return segment.readings[0] if len(segment.readings) == 1 else None
        final = self.sentence.words[word - 1].reading
        return next((each for each in segment.readings if each is final), None) or next(
            (each for each in segment.readings if each.origins is final.origins), None
        )

    def _changed_reading(self, word: int, reading: Reading) -> Reading | None:
        final = self.sentence.words[word - 1].reading if self.sentence.words else reading
        return final if describe(final) != describe(reading) else None

    def _show_origins(self, page: Page, reading: Reading, shown: set[Origin]) -> None:
        """Its articles, and the rules that were started for it if articles do not cover it. Each is shown once."""
        is_covered = bool(reading.morphs) and all(morph.article for morph in reading.morphs)
        for origin in reading.origins:
            is_rule = origin.name.endswith(":otherwise") or self.sources.rule_at(origin.position)
            if origin not in shown and not (is_rule and is_covered):
                text = f"the rule {origin.name}" if is_rule else self.sources.statement(origin.position)
                self._show_cause(page, text, origin.position)
                shown.add(origin)

    def _show_cause(self, page: Page, text: str, position: Position) -> None:
        place = self.sources.place(position)
        room = max(min(page.width, _WIDEST) - columns(place) - 10, 24)
        page.line("        ", padded(clipped(text, room), room), "  ", (place, "dim"))

    def _phrase_rows(self, wanted: Collection[int]) -> Iterator[list[Cell]]:
        seen = set()
        for phrase in self.sentence.phrases or ():
            key = phrase.category, phrase.first, phrase.last, phrase.rule
            if key not in seen and any(phrase.first <= word <= phrase.last for word in wanted):
                seen.add(key)
                text = " ".join(segment.form for segment in self.segments[phrase.first - 1 : phrase.last])
                yield [(phrase.category, "cyan"), clipped(text, 30), *self._rule_cells(*phrase.rule or ("", None))]

    def _arc_rows(self, word: Word, losers: int | None) -> Iterator[list[Cell]]:
        score = "" if word.score is None else _figure(word.score)
        arc = self._arc(word.head or 0, word.deprel or "", word.id)
        yield [arc, (score, "cyan"), *self._rule_cells(word.rule or "", word.rule_position)]
        for alternative in word.alternatives[:losers]:
            yield self._loser_row(word, alternative)

    def _loser_row(self, word: Word, lost: Alternative) -> list[Cell]:
        arc = f"✗ {self._arc(lost.head, lost.deprel, word.id)}"
        score = _figure(lost.score)
        return [(text, "dim") for text in (arc, score, lost.rule.name, self.sources.place(lost.rule.position))]

    def _case_rows(self, wanted: Collection[int]) -> Iterator[list[Cell]]:
        for arc in self.sentence.network or ():
            if arc.head in wanted or arc.dependent in wanted:
                yield [self._arc(arc.head, arc.case, arc.dependent), *self._rule_cells(arc.rule, arc.rule_position)]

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


def _unknown(segment: Segment) -> str:
    """What became of a word that is not in the dictionary."""
    readings = segment.all_readings
    if any(reading.morphs and all(morph.article for morph in reading.morphs) for reading in readings):
        return "not in the dictionary, but made of parts that are"
    return "unknown word" + ": its readings are guessed" * any(reading.upos != UNKNOWN for reading in readings)
