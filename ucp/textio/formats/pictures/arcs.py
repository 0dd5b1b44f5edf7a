"""The words in a row, with the dependency tree above them and the conceptual network below."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from ucp.ground.results import FALLBACK, CaseArc, Word
from ucp.ground.showing.readings import describe
from ucp.textio.formats.doubts import LEGEND, is_doubtful
from ucp.textio.formats.pictures import svg

_LEVEL = 22
_MOST_LEVELS = 40
_WORD_HEIGHT = 58
_SPREAD = 5
"""Between the feet of two arcs at one word."""


class _Arc(NamedTuple):
    head: int
    dependent: int
    label: str
    rule: str
    style: str

    @property
    def span(self) -> tuple[int, int]:
        return min(self.head, self.dependent), max(self.head, self.dependent)


def arc_picture(words: Sequence[Word], network: Sequence[CaseArc] = ()) -> str:
    """Pointing at an arc shows its rule."""
    relations = [
        _Arc(word.head, word.id, word.deprel or "", svg.origin_of(word), _style_of(word))
        for word in words
        if word.head is not None
    ]
    cases = [_arc(a.head, a.dependent, a.case, svg.rule_at(a.rule, a.rule_position), "case") for a in network]
    centres, width = _centres(words, [*relations, *cases])
    above, below = _levels(relations), _levels(cases)
    top = svg.MARGIN + 26 + _LEVEL * max(above, default=0)
    bottom = top + _WORD_HEIGHT
    parts = [_word(word, centres[word.id], top) for word in words]
    parts += _drawn(relations, above, centres, top, -1, width) + _drawn(cases, below, centres, bottom, 1, width)
    height = bottom + _LEVEL * max(below, default=0) + svg.MARGIN + 24 * bool(cases)
    if any(arc.style == "doubtful" for arc in relations):
        parts.append(_legend(height))
        height += _LEVEL
    return svg.framed(parts, width, height, "Dependency tree and conceptual network")


def _arc(head: int, dependent: int, label: str, rule: str, style: str) -> _Arc:
    return _Arc(head, dependent, label, rule, "fallback" if rule == FALLBACK else style)


def _style_of(word: Word) -> str:
    return "fallback" if word.rule == FALLBACK else "doubtful" if is_doubtful(word) else "relation"


def _legend(y: float) -> str:
    caption = svg.text(svg.MARGIN + 34 + svg.width_of(LEGEND) / 2, y + 8, LEGEND, "label")
    return f'<g class="doubtful"><path class="line" d="M{svg.MARGIN} {y + 4:.0f}h28"/>{caption}</g>'


def _centres(words: Sequence[Word], arcs: Sequence[_Arc]) -> tuple[dict[int, float], float]:
    """Neighbours stand far enough apart for their texts, and for the label of an arc between them."""
    widths = [
        max(
            svg.width_of(svg.shortened(word.form), 15),
            *(svg.width_of(svg.shortened(t)) for t in (word.lemma, word.upos)),
        )
        for word in words
    ]
    steps = [(left + right) / 2 + 14 for left, right in zip(widths, widths[1:], strict=False)]
    for arc in arcs:
        first, last = arc.span
        if first and last == first + 1:
            steps[first - 1] = max(steps[first - 1], svg.width_of(arc.label) + 30)
    positions = list(accumulate(steps, initial=svg.MARGIN + widths[0] / 2))
    return dict(enumerate(positions, 1)), max(positions[-1] + widths[-1] / 2 + svg.MARGIN, 320)


def _levels(arcs: Sequence[_Arc]) -> list[int]:
    """An arc runs above every shorter arc that it overlaps. The root's arrow is the tallest."""
    levels, heights = [0] * len(arcs), dict[int, int]()
    for index in sorted(range(len(arcs)), key=lambda i: (arcs[i].head == 0, arcs[i].span[1] - arcs[i].span[0])):
        first, last = arcs[index].span
        gaps = range(first, last) if first else list(heights)
        levels[index] = min(1 + max((heights.get(gap, 0) for gap in gaps), default=0), _MOST_LEVELS)
        heights.update(dict.fromkeys(gaps if first else (), levels[index]))
    return levels


def _word(word: Word, x: float, top: float) -> str:
    origins = ", ".join(svg.rule_at(*origin) for origin in word.reading.origins)
    title = "\n".join(map(svg.safe, filter(None, (word.form, describe(word), origins))))
    lines = [(word.form, 19, "form"), (word.lemma, 35, "quiet"), (word.upos, 49, "quiet")]
    return f"<g><title>{title}</title>{''.join(svg.text(x, top + y, svg.shortened(t), s) for t, y, s in lines)}</g>"


def _drawn(
    arcs: Sequence[_Arc], levels: Sequence[int], centres: dict[int, float], base: float, way: int, width: float
) -> list[str]:
    """`way` is -1 for arcs above the words and 1 for those below. Low arcs come last, so their hints lie on top."""
    feet = _feet(arcs, levels, centres)
    parts = []
    for index in sorted(range(len(arcs)), key=lambda i: -levels[i]):
        arc, y = arcs[index], base + way * _LEVEL * levels[index]
        end = feet[index, arc.dependent]
        start = feet[index, arc.head] if arc.head else end
        turn = 7 if end > start else -7
        path = (
            f"M{start:.0f} {base:.0f}V{y - 7 * way:.0f}Q{start:.0f} {y:.0f} {start + turn:.0f} {y:.0f}"
            f"H{end - turn:.0f}Q{end:.0f} {y:.0f} {end:.0f} {y - 7 * way:.0f}V{base + 5 * way:.0f}"
            if arc.head
            else f"M{end:.0f} {y:.0f}V{base + 5 * way:.0f}"
        )
        middle = (start + end) / 2
        parts.append(
            f'<g class="arc {arc.style}"><title>{svg.safe(arc.label)}: {svg.safe(arc.rule)}</title>'
            f'<path class="reach" d="{path}"/><path class="line" d="{path}"/>'
            f'<path class="tip" d="M{end:.0f} {base:.0f}l-3.5 {7 * way}h7z"/>'
            f"{svg.text(middle, y + 4, arc.label, 'label')}</g>{_hint(arc.rule, middle, y + way * 19, width)}"
        )
    return parts


def _feet(arcs: Sequence[_Arc], levels: Sequence[int], centres: dict[int, float]) -> dict[tuple[int, int], float]:
    """Where each arc meets each of its words: the low ones outermost, so that arcs at one word do not cross."""
    at_word: dict[int, list[tuple[int, int, int]]] = {}
    for index, arc in enumerate(arcs):
        for word, other in ((arc.head, arc.dependent), (arc.dependent, arc.head)):
            side = (other > word) - (other < word) if other else 0
            at_word.setdefault(word, []).append((side, -side * levels[index], index))
    feet = {}
    for word, ends in at_word.items():
        spread = min(_SPREAD, 36 / len(ends))
        for place, (_, _, index) in enumerate(sorted(ends) if word else ()):
            feet[index, word] = centres[word] + spread * (place - (len(ends) - 1) / 2)
    return feet


def _hint(rule: str, x: float, y: float, width: float) -> str:
    half = svg.width_of(rule) / 2 + 4
    x = max(half, min(x, width - half))
    box = f'<rect x="{x - half:.0f}" y="{y - 10:.0f}" width="{2 * half:.0f}" height="20" rx="4"/>'
    return f'<g class="hint">{box}{svg.text(x, y + 4, rule)}</g>'
