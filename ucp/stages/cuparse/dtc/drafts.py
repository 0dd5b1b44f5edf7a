"""Drafts: the readings and the tree that the rules alone would choose, for a scorer to read."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.ground.results import FALLBACK, Draft, Segment
from ucp.stages.cuparse.compiler.parts import Scan, WindowProgram
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.construction import UNSPECIFIED
from ucp.stages.cuparse.dtc.easy_first import RankedConstruction
from ucp.stages.cuparse.dtc.verdicts import Verdicts
from ucp.stages.cuparse.ld.disambiguation import Disambiguation
from ucp.stages.cuparse.nodes import release


def add_drafts(segments: Sequence[Segment], ld: WindowProgram | None, dtc: WindowProgram, trust: float) -> None:
    """Both programs are those for the rules alone. The segments keep their readings.

    Deferred words are never ranked, so the links that attach them are left out.
    """
    copies = [Segment(segment.form, segment.start, segment.end, segment.readings) for segment in segments]
    if ld is not None:
        for _ in Disambiguation(ld, copies, Trace.NOTHING).run():
            pass
    readings = [copy.readings[0] for copy in copies]
    tree = RankedConstruction(dtc, copies, readings, Trace.NOTHING, Verdicts(copies), None, False)
    for _ in tree.follow([step for step in dtc.orders[0] if not (type(step) is Scan and step.deferred)]):
        pass
    for segment, word in zip(segments, tree.words, strict=True):
        if word.origin is None:
            segment.draft = Draft(word.reading, None, UNSPECIFIED, FALLBACK, trust)
        else:
            head = word.head.id if word.head else 0
            segment.draft = Draft(word.reading, head, word.label, word.origin.name, trust)
    release(tree.words)
