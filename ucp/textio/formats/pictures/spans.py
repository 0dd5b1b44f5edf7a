"""Edges as boxes between vertices: the word lattice with its phrases, or the edges of a derivation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from ucp.ground.results import Sentence
from ucp.ground.showing.readings import chosen_reading, describe, hidden_difference, telling_feats
from ucp.textio.formats.pictures import svg

if TYPE_CHECKING:
    from ucp.engine.chart.derivation import Derivation

_ROW = 24
_LINE = 13
_HEADING = 40
_CAPTIONS = {"chosen": "chosen", "left": "left over", "removed": "removed by a rule", "phrase": "phrase"}


class _Box(NamedTuple):
    start: int
    end: int
    lines: tuple[str, ...]
    notes: tuple[str, ...]
    style: str = ""


def lattice_picture(sentence: Sentence, room: float | None = None) -> str:
    """Every reading that the chart offered, with what tells it from its like. The removed ones are struck out."""
    segments, boxes = sentence.segments or [], []
    for index, segment in enumerate(segments):
        chosen, every = chosen_reading(segment, sentence.words[index]) if sentence.words else None, segment.all_readings
        for reading, rule in [*((reading, None) for reading in segment.readings), *segment.removed]:
            notes = [describe(reading), *(svg.rule_at(*origin) for origin in reading.origins)]
            notes += [f"removed by {svg.rule_at(*rule)}"] if rule else []
            style = "removed" if rule else "chosen" if reading is chosen else "left"
            feats = " ".join(telling_feats(reading, every).values())
            lines = filter(None, (f"{reading.lemma} {reading.upos}", feats, hidden_difference(reading, every)))
            boxes.append(_Box(index, index + 1, tuple(lines), tuple(notes), style))
    for phrase in sorted(sentence.phrases or (), key=lambda phrase: phrase.last - phrase.first):
        rules = (svg.rule_at(*phrase.rule),) if phrase.rule else ()
        boxes.append(_Box(phrase.first - 1, phrase.last, (phrase.category,), rules, "phrase"))
    captions = {style: caption for style, caption in _CAPTIONS.items() if any(box.style == style for box in boxes)}
    return _picture([segment.form for segment in segments], boxes, "Word lattice", captions, room)


def derivation_picture(derivation: Derivation, symbols: Sequence[str], room: float | None = None) -> str:
    boxes = []
    for step in reversed(list(derivation.walk())):
        start, end = int(step.edge.start.position), min(-int(-step.edge.end.position // 1), len(symbols))
        if step.parts and not step.edge.is_active and start < end:
            notes = (str(step.edge.structure), *([svg.rule_at(*step.origin)] if step.origin else []))
            boxes.append(_Box(start, end, (short_label(step),), notes, "chosen" if step is derivation else ""))
    return _picture(symbols, boxes, "The best derivation", {}, room)


def short_label(step: Derivation) -> str:
    """An edge's `cat` if it has one, or else the name of what built it."""
    return "|".join(sorted(step.edge.structure.atoms("cat"))) or (step.origin.name if step.origin else "")


def _picture(
    symbols: Sequence[str], boxes: Sequence[_Box], description: str, captions: Mapping[str, str], room: float | None
) -> str:
    widths = [svg.width_of(svg.shortened(symbol), 15) + 18 for symbol in symbols]
    for box in boxes:
        needed = (max(svg.width_of(svg.shortened(line)) for line in box.lines) + 16) / (box.end - box.start)
        widths[box.start : box.end] = [max(width, needed) for width in widths[box.start : box.end]]
    parts, y, rows = [], 0.0, list(_rows(widths, room))
    width = max(160, 2 * svg.MARGIN + max(sum(widths[row.start : row.stop]) for row in rows))
    for row in rows:
        xs = dict(enumerate(accumulate(widths[row.start : row.stop], initial=float(svg.MARGIN)), row.start))
        parts += [svg.rule(y, width)] * bool(row.start)
        parts += [f'<circle cx="{x:.0f}" cy="{y + _HEADING - 17:.0f}" r="2.5"/>' for x in xs.values()]
        parts += [svg.text((xs[i] + xs[i + 1]) / 2, y + _HEADING - 12, svg.shortened(symbols[i]), "form") for i in row]
        depths = dict.fromkeys(row, y + _HEADING)
        for box in boxes:  # one that crosses the end of a row has a part in each
            if covered := range(max(box.start, row.start), min(box.end, row.stop)):
                top = max(depths[i] for i in covered)
                parts.append(_box(box, xs[covered.start] + 3, xs[covered.stop] - 3, top))
                depths.update(dict.fromkeys(covered, top + _ROW + _LINE * (len(box.lines) - 1)))
        y = max(depths.values(), default=y + _HEADING) + svg.MARGIN
    legend, height = svg.legend(captions, '<rect y="-6" width="22" height="12" rx="3"/>', y, width)
    return svg.framed(parts + [f"<g>{''.join(legend)}</g>"], width, height, description)


def _rows(widths: Sequence[float], room: float | None) -> Iterator[range]:
    first, filled = 0, 2.0 * svg.MARGIN
    for index, width in enumerate(widths):
        if room and index > first and filled + width > room:
            yield range(first, index)
            first, filled = index, 2 * svg.MARGIN
        filled += width
    yield range(first, len(widths))


def _box(box: _Box, left: float, right: float, top: float) -> str:
    title, height = "\n".join(map(svg.safe, box.notes)), _ROW - 4 + _LINE * (len(box.lines) - 1)
    texts = "".join(
        svg.text((left + right) / 2, top + 14 + _LINE * at, svg.shortened(line), "quiet" * bool(at))
        for at, line in enumerate(box.lines)
    )
    shape = f'<rect x="{left:.0f}" y="{top:.0f}" width="{right - left:.0f}" height="{height}" rx="4"/>'
    return f'<g class="box {box.style}"><title>{title}</title>{shape}{texts}</g>'
