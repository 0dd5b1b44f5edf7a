"""The clashes that kept words from forming a phrase, although the rest of the parse says that they are one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ucp.engine.watching.failed_rules import chart_attempts
from ucp.engine.watching.sources import ChartSources
from ucp.engine.watching.watched_chart import WatchedChart, span_of
from ucp.ground.results import FALLBACK, Reading, Segment, Sentence, Word
from ucp.ground.showing.attempts import Attempt
from ucp.stages.text.phrases.phrase_chart import PhraseChart


def watched(chart: PhraseChart, segments: Sequence[Segment], sources: ChartSources) -> WatchedChart:
    return WatchedChart("phrases", chart.processor(segments), [segment.form for segment in segments], True, sources)


def near_misses(sentence: Sentence, phrases: PhraseChart, sources: ChartSources) -> list[Attempt]:
    """From left to right. One wrong word makes several rules clash, so of those that overlap only the first is kept."""
    chart = _chart_of_survivors(sentence, phrases, sources)
    clashes = (each for each in chart_attempts("phrases", chart) if each.stop.is_clash)
    misses: list[Attempt] = []
    for clash in sorted(clashes, key=lambda each: (each.span[0], -each.span[1], -each.stop.progress)):
        first, last = int(clash.span[0]) + 1, int(clash.span[1])
        if misses and first <= misses[-1].span[1]:
            continue
        is_missed = _belong_together(sentence, first, last) and not _is_in_phrase(sentence, first, last)
        if is_missed and not _is_beside_the_point(clash, chart, sentence):
            misses.append(clash)
    return misses


def _chart_of_survivors(sentence: Sentence, phrases: PhraseChart, sources: ChartSources) -> WatchedChart:
    """The phrase chart again, without the homographs: their clashes are only why they lost."""
    segments = sentence.segments or []
    if sentence.words:
        segments = [replace(s, readings=_survivors(s, w)) for s, w in zip(segments, sentence.words, strict=True)]
    chart = watched(phrases, segments, sources)
    chart.processor.run()
    return chart


def _survivors(segment: Segment, word: Word) -> list[Reading]:
    """All forms of the chosen word stay, since the choice among them may be a consequence of the clash."""
    if word.rule == FALLBACK:
        return segment.readings
    return [each for each in segment.all_readings if (each.lemma, each.upos) == (word.lemma, word.upos)]


def _belong_together(sentence: Sentence, first: int, last: int) -> bool:
    """Whether the words hang from one head. Where no rule attached them, the tree is no evidence against it."""
    words = (sentence.words or [])[first - 1 : last]
    heads = {word.head for word in words if not first <= (word.head or 0) <= last}
    return len(heads) <= 1 or any(word.rule == FALLBACK for word in words)


def _is_in_phrase(sentence: Sentence, first: int, last: int) -> bool:
    """Words that share a head need a phrase that has that head too: one without it was built on a homograph."""
    words = (sentence.words or [])[first - 1 : last]
    heads = [word.head for word in words if word.head and not first <= word.head <= last]
    if len(heads) > 1:
        first, last = min(first, *heads), max(last, *heads)
    return any(phrase.first <= first and last <= phrase.last for phrase in sentence.phrases or ())


def _is_beside_the_point(clash: Attempt, chart: WatchedChart, sentence: Sentence) -> bool:
    """Whether the rule got past the word in another reading, or a like phrase was begun earlier and is the real one."""
    assert clash.task is not None
    start, end = clash.span
    gathered = clash.task[0].structure.attributes.keys()
    for edge in chart.edges:
        if edge.is_active and gathered & edge.structure.attributes.keys():
            begins, reaches = span_of(edge)
            if begins == start and reaches >= end and chart.rule_of(edge) == clash.rule:
                return True
            if begins < start <= reaches and sentence.words and _belong_together(sentence, int(begins) + 1, int(end)):
                return True
    return False
