"""Why one cut of a sentence won."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

from ucp.ground.results import Cut, Segment, Sentence
from ucp.ground.showing.page import FAILED, PASSED, Cell, Page
from ucp.ground.showing.sources import Sources

_MOST_SHOWN = 3


def show_cuts(page: Page, sentence: Sentence, words: Collection[int], sources: Sources) -> None:
    """The closest rivals, or those that cut some words otherwise. Each is shown where it differs."""
    if not sentence.cuts:
        return
    chosen, *others = sentence.cuts
    pairs = [(other, *_differences(chosen.segments, other.segments)) for other in others]
    wanted = {_key(chosen.segments[word - 1]) for word in words}
    pairs = [pair for pair in pairs if not words or wanted.intersection(map(_key, pair[1]))]
    tried = sum(other.cost is not None for other, *_ in pairs)
    if pairs:
        page.heading("Cut")
        page.wrap(("  The cut whose words and tree cost least together wins.", "dim"))
    for other, own, theirs in pairs[: max(_MOST_SHOWN, tried)]:
        page.gap()
        for mark, cut, segments in (PASSED, chosen, own), (FAILED, other, theirs):
            page.wrap("  ", mark, " ", f"{_spelled(segments)}  {_costs(cut)}")
            page.places([_cause(segment, sources) for segment in segments])


def _key(segment: Segment) -> tuple[int, str]:
    return segment.start, segment.form


def _differences(own: Sequence[Segment], other: Sequence[Segment]) -> tuple[list[Segment], list[Segment]]:
    """The words that only one of them has. A lattice's paths may differ in their offsets too."""
    shortest = min(len(own), len(other))
    tail = next((at for at in range(shortest) if own[-1 - at].form != other[-1 - at].form), shortest)
    own, other = own[: len(own) - tail] or own, other[: len(other) - tail] or other
    shared = set(map(_key, own)) & set(map(_key, other))
    first, second = ([each for each in side if _key(each) not in shared] or list(side) for side in (own, other))
    return first, second


def _spelled(segments: Sequence[Segment]) -> str:
    text, end = "", segments[0].start
    for segment in segments:
        gap = "|" if segment.start == end else " " if segment.start == end + 1 else " … "
        text, end = text + gap * bool(text) + segment.form, segment.end
    return text


def _costs(cut: Cut) -> str:
    words = f"words +{cut.loss:.1f}"
    if cut.cost is None:
        return f"{words}, not parsed"
    tree = "no tree" if math.isinf(cut.cost) else f"tree +{cut.cost:.1f}"
    return f"{words}, {tree}" + f" ({cut.faults})" * bool(cut.faults)


def _cause(segment: Segment, sources: Sources) -> list[Cell]:
    best = max(segment.all_readings, key=lambda reading: reading.score, default=None)
    if best is None or not best.origins:
        return [f"    {segment.form}", "unknown", ""]
    return [f"    {segment.form}", f"score {best.score:.1f}", (sources.place(best.origins[0].position), "dim")]
