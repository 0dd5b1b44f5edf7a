"""Why not. In any parse most attempts fail, so this chooses those that bear on what went wrong, or on a question."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ucp.engine.watching.failed_rules import Attempt, chart_attempts, furthest, rejected_edges, window_attempts
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.results import FALLBACK
from ucp.stages.casedependency.explaining import DependencyAttempts
from ucp.stages.text.phrases.near_misses import near_misses
from ucp.stages.text.words.readings import UNKNOWN
from ucp.tools.stepping.run import Run, chunks_of

if TYPE_CHECKING:
    from ucp.stages.cuparse.stepping import WindowStep
    from ucp.stages.missions.explaining import MissionAttempts

_SHOWN = 3
_SHOWN_FOR_EACH_WORD = 2
_SHOWN_ON_REQUEST = 5


class Troubles:
    """`run` is finished. `rerun` gives a new run of the same sentence in which failing window rules are steps."""

    def __init__(self, run: Run, rerun: Callable[[], Run]) -> None:
        self._run = run
        self._rerun = rerun
        self._sentence = run.sentence
        self._segments = run.sentence.segments or []
        self._phrase_chart = run.charts_of("phrases")[0] if run.sentence.phrases is not None else None

    @cached_property
    def unknown(self) -> list[int]:
        """The words that have no reading, or only what a dictionary's `:otherwise` made of them."""
        return [
            word
            for word, (chart, offset) in self._word_charts.items()
            if not self._has_reading(word) or offset in _guessed_at(chart)
        ]

    def unasked(self, words: Collection[int] = ()) -> Iterator[Attempt]:
        """The attempts where something is amiss: anywhere, or at some words."""
        if self._sentence.segments is None:
            yield from self._no_parse()
            return
        wanted = words or range(1, len(self._segments) + 1)
        unread = (self._word_charts[word][0] for word in self.unknown if word in wanted and self._is_unread(word))
        for chart in dict.fromkeys(unread):
            yield from furthest(chart_attempts("words", chart), _SHOWN_FOR_EACH_WORD)
        if self._phrase_chart:
            yield from (each for each in near_misses(self._run) if any(_touches(each, word) for word in wanted))
        if self._run.parser.missions and self._sentence.status == "no-parse" and not self.unknown:
            yield from (each for each in self._missions.near_misses() if any(_touches(each, word) for word in wanted))
        if self._dependencies and self._sentence.status == "no-parse" and not self.unknown:
            stranded = furthest(self._dependencies.stranded(), _SHOWN)
            yield from (each for each in stranded if any(_touches(each, word) for word in wanted))
        yield from self._loose_ends(wanted, with_cases=bool(words))

    def asked(self, rule: str | None, words: Collection[int]) -> list[Attempt]:
        """The attempts of a rule, on all of some words, or both. The rule's name is in lower case."""
        attempts: list[Attempt] = []
        stages, is_spanning = self._run.parser.stages, self._sentence.segments is None
        if whole := self._run.charts[0] if is_spanning and self._run.charts else self._phrase_chart:
            for each in chart_attempts(whole.name, whole, rule):
                if (rule or each.got_started) and all(_touches(each, word) or not whole.of_words for word in words):
                    attempts.append(each)
        if rule and rule in self._run.parser.grammar.rules:
            charts = (chart for word, (chart, _) in self._word_charts.items() if word in words or not words)
            attempts += (each for chart in dict.fromkeys(charts) for each in chart_attempts("words", chart, rule))
            for chart in self._run.charts_of("sentence"):
                tried = chart_attempts("sentence", chart, rule)
                attempts += (each for each in tried if all(_touches(each, word) for word in words))
        if stages and (rule is None or rule in map(str.lower, stages.rule_names)):

            def wants(step: WindowStep) -> bool:
                is_about = rule in step.rules if rule else step.attaches and step.subject in words
                return is_about and set(words) <= set(step.words)

            attempts += self._window_attempts(wants)
        if self._run.parser.missions:
            attempts += self._missions.asked(rule, words)
        if self._dependencies:
            attempts += self._dependencies.asked(rule, words)
        return furthest((each for each in attempts if rule is None or rule in each.rules), _SHOWN_ON_REQUEST)

    @cached_property
    def _missions(self) -> MissionAttempts:
        from ucp.stages.missions.explaining import MissionAttempts

        return MissionAttempts(self._rerun().steps())

    @cached_property
    def _dependencies(self) -> DependencyAttempts | None:
        stage = self._run.parser.case_dependency
        is_parsed = self._segments and self._sentence.status in ("ok", "no-parse")
        return DependencyAttempts(stage.dictionary, self._segments) if stage and is_parsed else None

    @cached_property
    def _word_charts(self) -> dict[int, tuple[WatchedChart, int]]:
        """Each word's chart, and where in it the word starts."""
        charts = {chart.name: chart for chart in self._run.charts_of("words")}
        places = []
        for forms in chunks_of(self._segments):
            if chart := charts.get("".join(forms)):
                places += [(chart, len("".join(forms[:index]))) for index in range(len(forms))]
        return dict(enumerate(places, 1))

    def _has_reading(self, word: int) -> bool:
        return any(reading.origins for reading in self._segments[word - 1].all_readings)

    def _is_unread(self, word: int) -> bool:
        """A guess without a tag only holds the word's place."""
        return all(reading.upos == UNKNOWN for reading in self._segments[word - 1].all_readings)

    def _no_parse(self) -> list[Attempt]:
        if self._sentence.status != "no-parse":
            return []
        chart, root = self._run.charts[0], self._run.parser.grammar.root
        rejected = rejected_edges("chart", chart, root) if root else ()
        attempts = [*rejected, *chart_attempts("chart", chart)]
        searches = [each for each in attempts if each.stop.position is None]
        if any(each.stop.is_clash for each in attempts if each.reach[0] >= len(chart.symbols)):
            attempts = [each for each in attempts if each.stop.position]  # all was found, but did not fit together
        elif searches and not any(effect.article for edge in chart.edges for _, _, effect in edge.links):
            attempts = searches  # nothing was found, so what else failed is by the way
        shown = furthest(attempts, _SHOWN)
        if shown and shown[0].stop.is_clash:  # it explains what else fell short of it
            return [each for each in shown if each.stop.is_clash or each.reach[0] > shown[0].reach[0]]
        return shown

    def _loose_ends(self, wanted: Collection[int], with_cases: bool) -> Iterator[Attempt]:
        """For each known word that no rule attached, and each arc that no rule gave a case."""
        words = self._sentence.words or []
        stages = {word.id: "dtc" for word in words if word.rule == FALLBACK and word.head}
        if stages:  # the root may be the one that should have been attached
            stages |= {word.id: "dtc" for word in words if not word.head}
        for arc in self._sentence.network or ():
            if with_cases and arc.rule == FALLBACK:
                stages.setdefault(arc.dependent, "cca")
        loose = [(stage, word) for word, stage in stages.items() if word in wanted and self._has_reading(word)]
        if not loose:
            return
        attempts = self._window_attempts(
            lambda step: (step.stage, step.subject) in loose and (step.attaches or step.stage == "cca")
        )
        for stage, word in loose:
            own = (each for each in attempts if (each.stage, each.span[1]) == (stage, word) and each.got_started)
            own = (each for each in own if each.stop.is_apt)
            yield from furthest(own, _SHOWN_FOR_EACH_WORD)

    def _window_attempts(self, wants: Callable[[WindowStep], bool]) -> list[Attempt]:
        return window_attempts(self._rerun().steps(), [segment.form for segment in self._segments], wants)


def _guessed_at(chart: WatchedChart) -> set[float]:
    """The positions at which a search found nothing, so that its first `:otherwise` acted."""
    grammar = chart.sources.grammar
    guesses = {grammar.otherwise(each, 0) for each in grammar.dictionaries.values() if each.otherwise}
    return {edge.start.position for edge in chart.edges if edge.remainder in guesses}


def _touches(attempt: Attempt, word: int) -> bool:
    """Whether it covers the word, or stopped just before it."""
    return attempt.span[0] < word <= attempt.span[1] + (not attempt.got_started)
