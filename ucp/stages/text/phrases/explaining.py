"""The rule behind each phrase, and what kept words from forming one."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from ucp.engine.watching.failed_rules import attempts_on
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.attempts import Attempt
from ucp.ground.showing.page import Cell, Page, clipped
from ucp.stages.text.phrases.near_misses import near_misses
from ucp.stages.text.phrases.phrase_chart import PhraseChart


class PhrasesAccount(Account):
    def __init__(self, record: Record, phrases: PhraseChart) -> None:
        super().__init__(record)
        self._phrases = phrases
        self._chart: WatchedChart | None = None if record.sentence.phrases is None else record.passes[0].chart

    def show(self, page: Page, words: Collection[int]) -> None:
        page.section("Phrases", list(self._phrase_rows(words or range(1, len(self.segments) + 1))))

    def failures(self, words: Collection[int]) -> Iterable[Attempt]:
        return (
            self.touching(near_misses(self.sentence, self._phrases, self._chart.sources), words) if self._chart else ()
        )

    def attempts(self, rule: str | None, words: Collection[int]) -> Iterable[Attempt]:
        return attempts_on(self._chart, rule, words) if self._chart else ()

    def _phrase_rows(self, wanted: Collection[int]) -> Iterator[list[Cell]]:
        seen = set()
        for phrase in self.sentence.phrases or ():
            key = phrase.category, phrase.first, phrase.last, phrase.rule
            if key not in seen and any(phrase.first <= word <= phrase.last for word in wanted):
                seen.add(key)
                text = " ".join(segment.form for segment in self.segments[phrase.first - 1 : phrase.last])
                name, position = phrase.rule or ("", None)
                yield [(phrase.category, "cyan"), clipped(text, 30), name, (self.sources.place(position), "dim")]
