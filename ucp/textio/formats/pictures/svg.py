"""What the pictures share: escaping, the width of text, the legend, and the frame around them."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from pathlib import PurePath

from formalism.diagnostics import Position
from ucp.ground.results import Word
from ucp.ground.showing.terminal import columns, harmless

MARGIN = 14
_LONGEST_LABEL = 40
_STYLE = """
.ucp text{font:11px system-ui,"DejaVu Sans",sans-serif;text-anchor:middle;fill:#1f2933}
.ucp .form{font-size:15px;font-weight:600}.ucp .quiet{fill:#66727f}
.ucp .line{fill:none;stroke:currentColor;stroke-width:1.3}.ucp .tip{fill:currentColor}
.ucp .gap{stroke:#fff;stroke-width:4}.ucp .reach{fill:none;stroke:transparent;stroke-width:10}
.ucp .label{fill:currentColor;stroke:#fff;stroke-width:5;paint-order:stroke}
.ucp .relation{color:#1d5fa7}.ucp .case{color:#1b7a4b}.ucp .fallback{color:#c0392b}
.ucp .fallback .line{stroke-dasharray:4 3}
.ucp .doubtful{color:#a86400}.ucp .doubtful .line{stroke-dasharray:1.5 3;stroke-width:1.8}
.ucp .hint{display:none;pointer-events:none}.ucp .hint rect{fill:#1f2933}.ucp .hint text{fill:#fff}
.ucp .arc:hover+.hint{display:block}
.ucp .arc:hover{color:#d35400}.ucp .arc:hover .line{stroke-width:2.4}
.ucp .box rect,.ucp .left rect{fill:#f3f5f7;stroke:#c9d1d9}.ucp .box:hover rect{stroke:#d35400}
.ucp .chosen rect{fill:#dcebfb;stroke:#1d5fa7}.ucp .phrase rect{fill:#e3f4ea;stroke:#7fbf9b}
.ucp .removed rect{fill:#fff;stroke:#c9d1d9;stroke-dasharray:3 2}
.ucp .box.removed text{fill:#8793a0;text-decoration:line-through}
.ucp circle{fill:#66727f}.ucp .rule{stroke:#e4e8ec}.ucp .word rect{fill:transparent}
.ucp .caption{text-anchor:start;fill:#66727f}
"""


def safe(text: str) -> str:
    """Text that stays text in HTML and in XML."""
    return escape(harmless(text).replace("\ufffe", "").replace("\uffff", ""))


def shortened(text: str, most: int = _LONGEST_LABEL) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def width_of(text: str, size: float = 11) -> float:
    """A generous guess, since the font is the reader's."""
    extra = 0.1 * sum(map(str.isupper, text)) + 0.3 * sum(letter in "mwMW" for letter in text)
    return size * ((0.7 if size > 12 else 0.62) * columns(text) + extra)


def text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" class="{style}">{safe(content)}</text>'


def rule_at(name: str, position: Position | None) -> str:
    return f"{name} ({PurePath(position.file).name}:{position.line})" if position else name


def origin_of(word: Word) -> str:
    """The rule that built its arc, and how far that is to be trusted."""
    confidence = "" if word.confidence is None else f", confidence {word.confidence:.2f}"
    return rule_at(word.rule or "", word.rule_position) + confidence


def rule(y: float, width: float) -> str:
    """What parts two rows of a long sentence."""
    return f'<path class="rule" d="M0 {y:.0f}H{width:.0f}"/>'


def legend(captions: Mapping[str, str], sample: str, top: float, width: float) -> tuple[list[str], float]:
    """A `sample` in each style with its caption, and where the legend ends."""
    parts, x, y = [], float(MARGIN), top
    for style, caption in captions.items():
        needed = 30 + width_of(caption)
        if x > MARGIN and x + needed > width:
            x, y = MARGIN, y + 18
        place = f'transform="translate({x:.0f} {y + 8:.0f})"'
        parts.append(f'<g class="{style}" {place}>{sample}{text(28, 4, caption, "caption")}</g>')
        x += needed + 8
    return parts, y + 22 * bool(captions)


def framed(parts: list[str], width: float, height: float, description: str, style: str = "") -> str:
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="ucp" {size} role="img" aria-label="{safe(description)}">'
        f'<style>{_STYLE}{style}</style><rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "</svg>"
    )
