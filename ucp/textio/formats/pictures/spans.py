"""Edges as boxes between vertices: the word lattice with its phrases, or the edges of a derivation."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from ucp.ground.results import Sentence
from ucp.ground.showing.readings import describe
from ucp.textio.formats.pictures import svg

if TYPE_CHECKING:
    from ucp.engine.chart.derivation import Derivation

_ROW = 24
_HEADING = 40


class _Box(NamedTuple):
    start: int
    end: int
    label: str
    notes: tuple[str, ...]
    style: str = ""


def lattice_picture(sentence: Sentence) -> str:
    """Every reading that the chart offered: the chosen one marked, the removed ones struck out."""
    segments, boxes = sentence.segments or [], []
    for index, segment in enumerate(segments):
        # A DTC rule may have edited the reading, but the copy keeps the very same origins.
        chosen = sentence.words[index].reading.origins if sentence.words else None
        for reading, rule in [*((reading, None) for reading in segment.readings), *segment.removed]:
            notes = [describe(reading), *(svg.rule_at(*origin) for origin in reading.origins)]
            notes += [f"removed by {svg.rule_at(*rule)}"] if rule else []
            style = "removed" if rule else "chosen" if reading.origins is chosen else ""
            boxes.append(_Box(index, index + 1, f"{reading.lemma} {reading.upos}", tuple(notes), style))
    for phrase in sorted(sentence.phrases or (), key=lambda phrase: phrase.last - phrase.first):
        rules = (svg.rule_at(*phrase.rule),) if phrase.rule else ()
        boxes.append(_Box(phrase.first - 1, phrase.last, phrase.category, rules, "phrase"))
    return _picture([segment.form for segment in segments], boxes, "Word lattice")


def derivation_picture(derivation: Derivation, symbols: Sequence[str]) -> str:
    boxes = []
    for step in reversed(list(derivation.walk())):
        start, end = int(step.edge.start.position), min(-int(-step.edge.end.position // 1), len(symbols))
        if step.parts and not step.edge.is_active and start < end:
            notes = (str(step.edge.structure), *([svg.rule_at(*step.origin)] if step.origin else []))
            boxes.append(_Box(start, end, short_label(step), notes, "chosen" if step is derivation else ""))
    return _picture(symbols, boxes, "The best derivation")


def short_label(step: Derivation) -> str:
    """An edge's `cat` if it has one, or else the name of what built it."""
    return "|".join(sorted(step.edge.structure.atoms("cat"))) or (step.origin.name if step.origin else "")


def _picture(symbols: Sequence[str], boxes: Sequence[_Box], description: str) -> str:
    widths = [svg.width_of(svg.shortened(symbol), 15) + 18 for symbol in symbols]
    for box in boxes:
        needed = (svg.width_of(svg.shortened(box.label)) + 16) / (box.end - box.start)
        widths[box.start : box.end] = [max(width, needed) for width in widths[box.start : box.end]]
    xs = list(accumulate(widths, initial=float(svg.MARGIN)))
    parts = [f'<circle cx="{x:.0f}" cy="{_HEADING - 17}" r="2.5"/>' for x in xs]
    parts += [svg.text((xs[i] + xs[i + 1]) / 2, _HEADING - 12, svg.shortened(s), "form") for i, s in enumerate(symbols)]
    rows = [0] * len(symbols)
    for box in boxes:
        row = max(rows[box.start : box.end])
        rows[box.start : box.end] = [row + 1] * (box.end - box.start)
        left, right, y = xs[box.start] + 3, xs[box.end] - 3, _HEADING + _ROW * row
        title = "\n".join(map(svg.safe, box.notes))
        parts.append(
            f'<g class="box {box.style}"><title>{title}</title>'
            f'<rect x="{left:.0f}" y="{y}" width="{right - left:.0f}" height="{_ROW - 4}" rx="4"/>'
            f"{svg.text((left + right) / 2, y + 14, svg.shortened(box.label))}</g>"
        )
    return svg.framed(parts, xs[-1] + svg.MARGIN, _HEADING + _ROW * max(rows, default=0) + svg.MARGIN, description)
