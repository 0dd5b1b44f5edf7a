"""The chart in which the sentence rule decides where a sentence ends."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import islice

from formalism.diagnostics import UcpError
from ucp.engine.chart.options import ChartOptions
from ucp.engine.watching.sources import ChartSources
from ucp.engine.watching.task_steps import TaskStep
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.results import Sentence
from ucp.ground.showing.page import Page, quoted
from ucp.stages.text.words.sentence_chart import SentenceChart, is_sentence
from ucp.stages.text.words.sentences import LOOK_AHEAD
from ucp.stages.text.words.tokens import Token


def tokens_in_view(tokens: Sequence[Token], sentence: Sentence) -> list[Token]:
    """Those of a text's tokens that the rule may look at: the sentence's own, and the next ones in its paragraph."""
    first = bisect_left(tokens, sentence.start, key=lambda token: token.segment.start)
    in_view = []
    for token in islice(tokens, first, first + len(sentence.segments or ()) + LOOK_AHEAD):
        in_view.append(token)
        if token.gap_after == "paragraph":
            break
    return in_view


def boundary_chart(tokens: Sequence[Token], options: ChartOptions, sources: ChartSources) -> WatchedChart:
    """Laid with the edges that the reader gives these tokens, and started but not run."""
    grammar = sources.grammar
    section = grammar.manifest.section("text")
    rule = grammar.rule_named(section, "sentence") if section else None
    assert rule is not None
    processor = SentenceChart(grammar, options, rule).laid(tokens)
    processor.start(rule)
    return WatchedChart("sentence", processor, [token.segment.form for token in tokens], True, sources)


class Boundaries:
    """Why a sentence of `length` words ends where it does, from the steps in its boundary chart."""

    def __init__(self, steps: Iterable[TaskStep], length: int) -> None:
        self._steps = [
            step for step in steps if step.chart.is_input(step.inactive) or any(map(is_sentence, step.added))
        ]
        self._length = length

    def show_cause(self, page: Page) -> None:
        """Only if the sentence rule ended it before some other word."""
        step = self._ending()
        if step and self._length < len(step.chart.symbols) and (position := step.place_of_store):
            sources, following = step.chart.sources, quoted(step.chart.symbols[self._length])
            page.heading("End")
            page.places([[f"before {following}", sources.rule_at(position) or "", (sources.place(position), "dim")]])

    def show_decision(self, page: Page, word: int) -> None:
        """The task that ended the sentence after a word, or else those that took the word after it in."""
        if not self._steps:
            raise UcpError("no sentence rule ran on this sentence")
        symbols, ending = self._steps[0].chart.symbols, self._ending()
        after = f"after {quoted(symbols[word - 1])}"
        if word < self._length:
            page.wrap(f"The sentence goes on {after}.")
            steps = [step for step in self._steps if step.span[1] == word + 1]
        else:
            page.wrap(f"The sentence ends {after}" + (", with its paragraph." if word == len(symbols) else "."))
            steps = [ending] if ending else []
        if word < self._length and not steps:
            page.wrap("The sentence rule had stopped before it came so far:")
            steps = [max(self._steps, key=lambda step: step.span[1])]
        for step in steps:
            page.gap()
            step.show_trace(page)

    def _ending(self) -> TaskStep | None:
        for step in self._steps:
            if any(is_sentence(edge) and edge.end.position == self._length for edge in step.added):
                return step
        return None
