"""The words in rows, with the dependency tree above them and the conceptual network below."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from ucp.ground.results import FALLBACK, CaseArc, Word
from ucp.ground.showing.case_nodes import labelled
from ucp.ground.showing.readings import describe
from ucp.textio.formats.doubts import LEGEND, is_doubtful
from ucp.textio.formats.pictures import svg
from ucp.textio.formats.pictures.rows import Arc, Piece, Rows

_LEVEL = 22
_WORD_HEIGHT = 58
_CAPTIONS = {"relation": "dependency", "doubtful": LEGEND, "fallback": "no rule built it", "case": "conceptual case"}


def arc_picture(words: Sequence[Word], network: Sequence[CaseArc] = (), room: float | None = None) -> str:
    """Pointing at an arc shows its rule. A sentence that is wider than `room` is broken into rows."""
    relations = [
        Arc(word.head, word.id, labelled(word.deprel or "", word.case_node), svg.origin_of(word), _style_of(word))
        for word in words
        if word.head is not None
    ]
    cases = [_case_arc(arc) for arc in network]
    rows = Rows(words, [*relations, *cases], room)
    above, below = rows.pieces(relations), rows.pieces(cases)
    parts, tops, y = [], [], 12.0
    for row in range(rows.count):
        parts += [svg.rule(y, rows.width)] * bool(row)
        tops.append(y + 18 + _depth(above, row))
        y = tops[-1] + _WORD_HEIGHT + _depth(below, row) + 16
    parts += [_word(word, rows, tops[rows.row[word.id]]) for word in words]
    parts += _drawn(above, rows, tops, -1) + _drawn(below, rows, [top + _WORD_HEIGHT for top in tops], 1)
    styles = {arc.style for arc in [*relations, *cases]}
    captions = {style: caption for style, caption in _CAPTIONS.items() if style in styles}
    legend, height = svg.legend(captions, '<path class="line" d="M0 0h22"/>', y, rows.width)
    return svg.framed(legend + parts, rows.width, height, "Dependency tree and conceptual network")


def _style_of(word: Word) -> str:
    return "fallback" if word.rule == FALLBACK else "doubtful" if is_doubtful(word) else "relation"


def _case_arc(arc: CaseArc) -> Arc:
    label, style = labelled(arc.case, arc.case_node), "fallback" if arc.rule == FALLBACK else "case"
    return Arc(arc.head, arc.dependent, label, svg.rule_at(arc.rule, arc.rule_position), style)


def _depth(pieces: Sequence[Piece], row: int) -> int:
    return _LEVEL * max((piece.level for piece in pieces if piece.row == row), default=0)


def _word(word: Word, rows: Rows, top: float) -> str:
    origins = ", ".join(svg.rule_at(*origin) for origin in word.reading.origins)
    title = "\n".join(map(svg.safe, filter(None, (word.form, describe(word), origins))))
    x, width = rows.x[word.id], rows.widths[word.id] + 10
    box = f'<rect x="{x - width / 2:.0f}" y="{top + 2:.0f}" width="{width:.0f}" height="{_WORD_HEIGHT - 4}" rx="5"/>'
    lines = [(word.form, 19, "form"), (word.lemma, 35, "quiet"), (word.upos, 49, "quiet")]
    texts = "".join(svg.text(x, top + y, svg.shortened(text), style) for text, y, style in lines)
    return f'<g class="word" data-word="{word.id}"><title>{title}</title>{box}{texts}</g>'


def _drawn(pieces: Sequence[Piece], rows: Rows, bases: Sequence[float], way: int) -> list[str]:
    """`way` is -1 for arcs above the words and 1 for those below. Low arcs come last, so their hints lie on top."""
    arcs = [list(group) for _, group in groupby(pieces, lambda piece: id(piece.arc))]
    parts = []
    for own in sorted(arcs, key=lambda own: -max(piece.level for piece in own)):
        arc, last = own[0].arc, own[-1]
        ends = f'data-head="{arc.head}" data-{"dependent" if way < 0 else "participant"}="{arc.dependent}"'
        shapes = "".join(_piece(piece, rows.middle(piece), bases[piece.row], way) for piece in own)
        hint = _hint(arc.rule, rows.middle(last), bases[last.row] + way * (_LEVEL * last.level + 19), rows.width)
        title = f"<title>{svg.safe(arc.label)}: {svg.safe(arc.rule)}</title>"
        parts.append(f'<g class="arc {arc.style}" {ends}>{title}{shapes}</g>{hint}')
    return parts


def _piece(piece: Piece, middle: float, base: float, way: int) -> str:
    start, end, y = piece.start, piece.end, base + way * _LEVEL * piece.level
    turn, bend, foot = 7 if end > start else -7, y - 7 * way, base + 5 * way
    rise = f"M{start:.0f} {base:.0f}V{bend:.0f}Q{start:.0f} {y:.0f} {start + turn:.0f} {y:.0f}"
    fall = f"H{end - turn:.0f}Q{end:.0f} {y:.0f} {end:.0f} {bend:.0f}V{foot:.0f}" if piece.arc.head else f"V{foot:.0f}"
    path = (rise if piece.has_head else f"M{start:.0f} {y:.0f}") + (fall if piece.has_dependent else f"H{end:.0f}")
    tip = f'<path class="tip" d="M{end:.0f} {base:.0f}l-3.5 {7 * way}h7z"/>' * piece.has_dependent
    label = svg.text(middle, y + 4, piece.label, "label")
    if " " in piece.label:  # the halo of the letters would let the line show between them
        half = 0.4 * svg.width_of(piece.label)
        label = f'<path class="gap" d="M{middle - half:.0f} {y:.0f}h{2 * half:.0f}"/>{label}'
    return f'<path class="reach" d="{path}"/><path class="line" d="{path}"/>{tip}{label}'


def _hint(rule: str, x: float, y: float, width: float) -> str:
    half = svg.width_of(rule) / 2 + 4
    x = max(half, min(x, width - half))
    box = f'<rect x="{x - half:.0f}" y="{y - 10:.0f}" width="{2 * half:.0f}" height="20" rx="4"/>'
    return f'<g class="hint">{box}{svg.text(x, y + 4, rule)}</g>'
