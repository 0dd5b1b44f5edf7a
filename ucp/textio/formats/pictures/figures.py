"""The pictures of a sentence, for the static page and the workbench alike."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ucp.engine.chart.forest import Forest
from ucp.ground.results import Sentence
from ucp.ground.structures import from_json
from ucp.ground.structures.frozen import as_text
from ucp.textio.formats.pictures.arcs import arc_picture
from ucp.textio.formats.pictures.spans import derivation_picture, lattice_picture

_MOST_SHOWN = 10


class Figure(NamedTuple):
    title: str
    picture: str


def figures_of(sentence: Sentence, room: float | None) -> Iterator[Figure]:
    """The chief one first. What is wider than `room` is broken into rows."""
    if sentence.status in ("too-long", "edge-limit"):
        return
    trees = (sentence.trees or [sentence.words])[:_MOST_SHOWN] if sentence.words else []
    for number, tree in enumerate(trees, 1):
        network = sentence.network if number == 1 and sentence.network else []
        title = "Dependencies above, conceptual cases below" if network else "Dependencies"
        title += f" (link order {sentence.networks[0].order})" if number == 1 and sentence.networks else ""
        if number == 1 and sentence.confidence is not None:
            title += f"; confidence {sentence.confidence:.2f}"
        yield Figure(title + f" (tree {number})" * (len(trees) > 1), arc_picture(tree, network, room))
        for order, arcs in (sentence.networks or [])[1:] if number == 1 else ():
            yield Figure(f"Conceptual cases by the link order {order}", arc_picture(tree, arcs, room))
    if sentence.segments:
        yield Figure("Word lattice", lattice_picture(sentence, room))
    elif isinstance(sentence.forest, Forest) and sentence.count:
        symbols = sentence.text.split() if sentence.forest.grammar.reads_tokens else list(sentence.text)
        title = f"The best of {sentence.count} derivations" if sentence.count > 1 else "The derivation"
        yield Figure(title, derivation_picture(sentence.forest.best()[0], symbols, room))


def analyses_of(sentence: Sentence) -> list[str]:
    """The structures of a grammar that parses in one chart, which no picture shows whole."""
    analyses = () if sentence.segments else (sentence.analyses or [])[:_MOST_SHOWN]
    return [as_text(from_json(analysis, -10_000), {}) for analysis in analyses]
