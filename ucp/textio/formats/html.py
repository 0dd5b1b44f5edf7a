"""One self-contained page, with no script and nothing to fetch."""

from __future__ import annotations

from collections.abc import Iterator

from ucp.ground.results import Sentence
from ucp.textio.formats.context import Context
from ucp.textio.formats.doubts import relaxed_rules
from ucp.textio.formats.pictures.figures import analyses_of, figures_of
from ucp.textio.formats.pictures.svg import safe

_ROOM = 1100
"""The width of a row of words. In a narrower window the picture shrinks, and where it would be too small it scrolls."""
STYLE = """<style>
.ucp-sentence{font:15px/1.4 system-ui,"DejaVu Sans",sans-serif;color:#1f2933;background:#fff;
  border:1px solid #dde2e7;border-radius:8px;margin:0 0 18px;padding:14px 18px}
.ucp-sentence h2{font-size:17px;margin:0 0 6px;overflow-wrap:anywhere}
.ucp-sentence h3{font-size:12px;font-weight:600;color:#66727f;margin:12px 0 0}
.ucp-sentence .status{color:#c0392b;margin:0}
.ucp-sentence .relaxed{color:#a86400;margin:0}
.ucp-sentence .wide{overflow-x:auto}.ucp-sentence svg{display:block;max-width:max(100%,760px);height:auto}
.ucp-sentence pre{white-space:pre-wrap;margin:6px 0}
</style>
"""
HEADER = f"""<!DOCTYPE html>
<html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>ucp</title>
{STYLE}</head><body style="background:#f3f5f7;margin:20px">
"""
FOOTER = "</body></html>\n"


def render(sentence: Sentence, context: Context) -> str:
    if not sentence.text:
        return ""
    return f'<section class="ucp-sentence"><h2>{safe(sentence.text)}</h2>\n{"".join(_parts(sentence))}</section>\n'


def _parts(sentence: Sentence) -> Iterator[str]:
    if sentence.record is not None:
        yield f"<h3>Record {safe(sentence.record)}</h3>\n"
    if sentence.status != "ok":
        yield f'<p class="status">{safe(": ".join([sentence.status, *sentence.warnings]))}</p>\n'
    yield from (f'<p class="relaxed">{safe(line)}</p>\n' for line in relaxed_rules(sentence))
    for title, picture in figures_of(sentence, _ROOM):
        yield f'<h3>{safe(title)}</h3><div class="wide">{picture}</div>\n'
    yield from (f"<pre>{safe(analysis)}</pre>\n" for analysis in analyses_of(sentence))
