"""One self-contained page, with no script and nothing to fetch."""

from __future__ import annotations

from collections.abc import Iterator

from ucp.engine.chart.forest import Forest
from ucp.ground.results import Sentence
from ucp.ground.structures import from_json
from ucp.ground.structures.frozen import as_text
from ucp.textio.formats.context import Context
from ucp.textio.formats.doubts import relaxed_rules
from ucp.textio.formats.pictures.arcs import arc_picture
from ucp.textio.formats.pictures.spans import derivation_picture, lattice_picture
from ucp.textio.formats.pictures.svg import safe

_MOST_SHOWN = 10
STYLE = """<style>
.ucp-sentence{font:15px/1.4 system-ui,"DejaVu Sans",sans-serif;color:#1f2933;background:#fff;
  border:1px solid #dde2e7;border-radius:8px;margin:0 0 18px;padding:14px 18px}
.ucp-sentence h2{font-size:17px;margin:0 0 6px;overflow-wrap:anywhere}
.ucp-sentence h3{font-size:12px;font-weight:600;color:#66727f;margin:12px 0 0}
.ucp-sentence .status{color:#c0392b;margin:0}
.ucp-sentence .relaxed{color:#a86400;margin:0}
.ucp-sentence .wide{overflow-x:auto}.ucp-sentence svg{display:block;max-width:none}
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
    if sentence.status in ("too-long", "edge-limit"):
        return
    trees = (sentence.trees or [sentence.words])[:_MOST_SHOWN] if sentence.words else []
    for number, tree in enumerate(trees, 1):
        network = sentence.network if number == 1 and sentence.network else []
        title = "Dependencies above, conceptual cases below" if network else "Dependencies"
        if number == 1 and sentence.confidence is not None:
            title += f"; confidence {sentence.confidence:.2f}"
        yield _figure(title + f" (tree {number})" * (len(trees) > 1), arc_picture(tree, network))
        yield from (f'<p class="relaxed">{safe(line)}</p>\n' for line in relaxed_rules(sentence) if number == 1)
    if sentence.segments:
        yield _figure("Word lattice", lattice_picture(sentence))
    elif isinstance(sentence.forest, Forest) and sentence.count:
        symbols = sentence.text.split() if sentence.forest.grammar.reads_tokens else list(sentence.text)
        title = f"The best of {sentence.count} derivations" if sentence.count > 1 else "The derivation"
        yield _figure(title, derivation_picture(sentence.forest.best()[0], symbols))
        for analysis in (sentence.analyses or [])[:_MOST_SHOWN]:
            yield f"<pre>{safe(as_text(from_json(analysis, -10_000), {}))}</pre>\n"


def _figure(title: str, picture: str) -> str:
    return f'<h3>{title}</h3><div class="wide">{picture}</div>\n'
