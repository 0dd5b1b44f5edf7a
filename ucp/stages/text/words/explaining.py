"""The article behind each reading, the rule that removed it, and why a word has none."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator

from formalism.diagnostics import Position
from ucp.engine.watching.failed_rules import chart_attempts
from ucp.engine.watching.sources import ChartSources
from ucp.engine.watching.task_steps import TaskStep
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.results import UNKNOWN, Origin, Reading, Segment
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.attempts import Attempt, furthest
from ucp.ground.showing.page import FAILED, PASSED, Page, clipped
from ucp.ground.showing.readings import describe
from ucp.ground.showing.terminal import columns, padded
from ucp.stages.text.words.cutting.explaining import show_cuts
from ucp.stages.text.words.sentence_ends import Boundaries
from ucp.stages.text.words.stepping import chunks_of

_SHOWN_FOR_EACH_WORD = 2
_WIDEST = 110


class WordsAccount(Account):
    sources: ChartSources

    def __init__(self, record: Record, sources: ChartSources) -> None:
        super().__init__(record)
        self.sources = sources
        deciding = [step for step in record.steps if isinstance(step, TaskStep) and step.stage == "sentence"]
        self._boundaries = Boundaries(deciding, len(self.segments))
        charts = {each.chart.name: each.chart for each in record.passes if each.name == "words"}
        self._charts: list[WatchedChart] = []
        """Each word's."""
        self.unknown = unknown = []
        for forms in chunks_of(self.segments) if charts else ():
            chart = charts["".join(forms)]
            for index in range(len(forms)):
                has_article = any(reading.origins for reading in self.segments[len(self._charts)].all_readings)
                self._charts.append(chart)
                if not has_article or len("".join(forms[:index])) in _guessed_at(chart):
                    unknown.append(len(self._charts))

    def show(self, page: Page, words: Collection[int]) -> None:
        if self._charts:
            page.heading("Words")
            for word in words or range(1, len(self.segments) + 1):
                self._show_word(page, word, self.segments[word - 1], in_full=bool(words))
        show_cuts(page, self.sentence, words, self.record.sources)

    def show_afterword(self, page: Page) -> None:
        self._boundaries.show_cause(page)

    def show_boundary(self, page: Page, word: int) -> None:
        if "text" not in self.sources.manifest:
            super().show_boundary(page, word)
        self._boundaries.show_decision(page, word)

    def failures(self, words: Collection[int]) -> Iterator[Attempt]:
        """A guess without a tag only holds a word's place. Why a lone word is rejected, its own stage says."""
        if self.sentence.is_lone_word:
            return
        wanted = (word for word in self.unknown if word in words or not words)
        unread = (word for word in wanted if all(each.upos == UNKNOWN for each in self.segments[word - 1].all_readings))
        for chart in dict.fromkeys(self._charts[word - 1] for word in unread):
            yield from furthest(chart_attempts("words", chart), _SHOWN_FOR_EACH_WORD)

    def attempts(self, rule: str | None, words: Collection[int]) -> Iterator[Attempt]:
        if rule is None or rule not in self.sources.grammar.rules:
            return
        for chart in dict.fromkeys(chart for word, chart in enumerate(self._charts, 1) if word in words or not words):
            yield from chart_attempts("words", chart, rule)
        for each in self.record.passes:
            tried = chart_attempts(each.name, each.chart, rule) if each.name == "sentence" else ()
            yield from (attempt for attempt in tried if all(map(attempt.touches, words)))

    def _show_word(self, page: Page, word: int, segment: Segment, in_full: bool) -> None:
        page.line(f"{word:>3} ", (segment.form, "bold"), (f"  {_unknown(segment)}" * (word in self.unknown), "yellow"))
        chosen = self._chosen(word, segment)
        shown: set[Origin] = set()
        for index, reading in enumerate(segment.readings):
            score = f"  {math.exp(self.sentence.scores.readings[word - 1][index]):.2f}" if self.sentence.scores else ""
            mark = PASSED if reading is chosen else ("·", "dim")
            page.line("    ", mark, " ", describe(reading), (score * (len(segment.readings) > 1), "cyan"))
            self._show_origins(page, reading, set() if in_full else shown)
            for term in segment.terms.get(reading, ()) if segment.terms else ():
                self._show_cause(page, f"{term.value:+g} by {term.name}", term.position)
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

    def _show_cause(self, page: Page, text: str, position: Position | None) -> None:
        place = self.sources.place(position)
        room = max(min(page.width, _WIDEST) - columns(place) - 10, 24)
        page.line("        ", padded(clipped(text, room), room), "  ", (place, "dim"))


def _guessed_at(chart: WatchedChart) -> set[float]:
    """The positions at which a search found nothing, so that its first `:otherwise` acted."""
    grammar = chart.sources.grammar
    main = grammar.dictionaries.get(grammar.main_dictionary or "")
    # Where the main dictionary guesses, another that finds nothing only has no more to say of a known word.
    guessing = [main] if main is not None and main.otherwise else grammar.dictionaries.values()
    guesses = {grammar.otherwise(each, 0) for each in guessing if each.otherwise}
    return {edge.start.position for edge in chart.edges if edge.remainder in guesses}


def _unknown(segment: Segment) -> str:
    """What became of a word that is not in the dictionary."""
    readings = segment.all_readings
    if any(reading.morphs and all(morph.article for morph in reading.morphs) for reading in readings):
        return "not in the dictionary, but made of parts that are"
    return "unknown word" + ": its readings are guessed" * any(reading.upos != UNKNOWN for reading in readings)
