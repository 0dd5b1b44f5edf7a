"""A chart while it is being filled: the input, and under it a bar for each edge."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from ucp.ground.showing.attempts import Span
from ucp.ground.showing.page import clipped
from ucp.textio.formats.pictures import svg

_ROW = 25
_HEADING = 58
_WIDEST_CELL = 260
_EMPTY_EDGE = 130
"""The room for the label of an edge that covers nothing."""
_STYLE = """
.ucp .inactive rect{fill:#dcebfb;stroke:#1d5fa7}.ucp .active rect{fill:#fff;stroke:#a86400;stroke-dasharray:4 3}
.ucp .in-hand rect{fill:#ffe9a8;stroke:#a86400;stroke-width:2}.ucp .new rect{fill:#c9efd8;stroke:#1b7a4b;stroke-width:2}
.ucp .start{text-anchor:start}.ucp .empty rect{stroke:none}.ucp .empty circle{fill:#fff;stroke:#a86400;stroke-width:1.5}
"""
_CAPTIONS = {
    "inactive": "inactive edge (found)", "active": "active edge (waiting; ○ covers nothing yet)",
    "in-hand": "the task in hand", "new": "made by it",
}  # fmt: skip


class Bar(NamedTuple):
    number: int
    span: Span
    label: str
    is_active: bool
    role: str = ""
    """`in-hand` or `new`, if the last step used it or made it."""


def chart_picture(symbols: Sequence[str], bars: Sequence[Bar], focus: Span | None, room: float) -> str:
    """`focus` is the stretch of input in hand. A bar keeps its place when later ones are added."""
    share = min((room - 2 * svg.MARGIN - _EMPTY_EDGE / 2) / max(len(symbols), 1), _WIDEST_CELL)
    widths = [max(svg.width_of(svg.shortened(symbol), 15) + 18, share) for symbol in symbols] or [share]
    xs = list(accumulate(widths, initial=float(svg.MARGIN)))
    width = max(xs[-1] + svg.MARGIN + _EMPTY_EDGE / 2, 320)

    def x_of(position: float) -> float:  # a vertex that rewriting made lies between two of the input
        whole = min(int(position), len(widths) - 1)
        return xs[whole] + min(position - whole, 1) * widths[whole]

    drawn, rows = [], list[list[Span]]()
    for bar in bars:
        left, right = x_of(bar.span[0]), x_of(bar.span[1])
        is_empty = left == right
        right = min(left + min(_EMPTY_EDGE, max(share, 60)), width) if is_empty else right
        free = (at for at, row in enumerate(rows) if all(end <= left or right <= start for start, end in row))
        if (row := next(free, len(rows))) == len(rows):
            rows.append([])
        rows[row].append((left, right))
        drawn.append(_bar(bar, left, right, _HEADING + _ROW * row, is_empty))
    bottom = _HEADING + _ROW * len(rows)
    parts = [f'<path class="rule" d="M{x:.0f} 36V{bottom}"/><circle cx="{x:.0f}" cy="36" r="3"/>' for x in xs]
    if focus:
        left, right = x_of(focus[0]) + 6, x_of(focus[1]) - 6
        box = f'<rect x="{left:.0f}" y="22" width="{max(right - left, 0):.0f}" height="27" rx="4"/>'
        parts.append(f'<g class="in-hand focus">{box}</g>')
    parts += [svg.text(x, 18, str(number), "quiet") for number, x in enumerate(xs)]
    for index, symbol in enumerate(symbols):
        parts.append(svg.text((xs[index] + xs[index + 1]) / 2, 41, svg.shortened(_visible(symbol)), "form"))
    sample = '<rect y="-6" width="22" height="12" rx="3"/>'
    legend, height = svg.legend(_CAPTIONS if bars else {}, sample, bottom + 8, min(width, room))
    return svg.framed(parts + drawn + legend, width, height, "The chart", _STYLE)


def _bar(bar: Bar, left: float, right: float, top: float, is_empty: bool) -> str:
    label = f"#{bar.number} {bar.label}"
    styles = " ".join(filter(None, ["edge", "active" if bar.is_active else "inactive", bar.role, "empty" * is_empty]))
    shape = f'<rect x="{left + 2:.0f}" y="{top}" width="{max(right - left - 4, 2):.0f}" height="{_ROW - 5}" rx="4"/>'
    loop = f'<circle cx="{left:.0f}" cy="{top + 10}" r="4.5"/>' * is_empty
    text = svg.text(left + 8, top + 14, clipped(label, max(int((right - left - 14) / 6.6), 3)), "start")
    title = f"<title>{svg.safe(svg.shortened(label, 400))}</title>"
    return f'<g class="{styles}" data-edge="{bar.number}">{title}{shape}{loop}{text}</g>'


def _visible(symbol: str) -> str:
    """A mark that stands alone gets a circle to sit on."""
    text = symbol.strip() or "␣"
    return "◌" * (unicodedata.category(text[0]) == "Mn") + text
