"""A lattice as the segments of one sentence, for grammars that hand words on to later stages."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from ucp.ground.lattice import Lattice, LatticeWord
from ucp.ground.paths import Arc, cheapest_paths
from ucp.ground.results import Features, Reading, Rival, Sentence
from ucp.ground.structures import StructureTable, from_json

if TYPE_CHECKING:
    from ucp.stages.text.words.reader import Reader

_STAGES_WITH_CONSTRAINTS = ("missions", "case-dependency")
_MOST_LOOKED_AT = 1_000


def best_sentence(lattice: Lattice, reader: Reader) -> Sentence:
    """The path whose words and readings score best, of those that keep to the brackets and constraints.

    The others are its rivals.
    """
    regions = [*lattice.brackets, *((constraint.start, constraint.end) for constraint in lattice.constraints)]
    ends = {position for region in regions for position in region}
    bonuses = {}
    for index, word in enumerate(lattice.words):
        readings = _allowed(reader.tokens([word.form], [" "], 0), 0, word, lattice)
        crosses = any(word.start < position < word.end for position in ends)
        bonuses[index] = readings[0].score if readings and not crosses else -math.inf
    path = lattice.best_path(bonuses)
    if not path:
        return Sentence(lattice.shown_text, "no-parse", warnings=["no path keeps to the brackets and constraints"])
    sentence = _sentence(path, lattice, reader)
    if len(path) < len(lattice.words):
        sentence.rivals = partial(_rivals, path, bonuses, lattice, reader)
    return sentence


def _rivals(
    first: list[LatticeWord], bonuses: Mapping[int, float], lattice: Lattice, reader: Reader
) -> Iterator[Rival]:
    leaving: dict[int, list[Arc[LatticeWord]]] = {}
    for index, word in enumerate(lattice.words):
        if bonuses[index] > -math.inf:
            leaving.setdefault(word.start, []).append(Arc(word.start, word.end, -word.score - bonuses[index], word))
    for loss, arcs in islice(cheapest_paths(leaving, 0, lattice.end), _MOST_LOOKED_AT):
        path = [arc.item for arc in arcs]
        if path != first and (sentence := _sentence(path, lattice, reader)).segments:
            yield Rival(loss, sentence)


def _sentence(path: list[LatticeWord], lattice: Lattice, reader: Reader) -> Sentence:
    starts, stops = [word.start for word in path], [word.end for word in path]
    takes_wide_constraints = any(table in reader.grammar.manifest for table in _STAGES_WITH_CONSTRAINTS)
    for constraint in lattice.constraints:
        if starts.index(constraint.start) != stops.index(constraint.end) and not takes_wide_constraints:
            fault = f"the constraint on {constraint.start}–{constraint.end} must cover one word in this grammar"
            return Sentence(lattice.shown_text, "no-parse", warnings=[fault])
    sentence = reader.tokens([word.form for word in path], [" "] * len(path), 0)
    for index, segment in enumerate(sentence.segments or ()):
        segment.readings = _allowed(sentence, index, path[index], lattice) or segment.readings
    sentence.brackets = tuple((starts.index(start) + 1, stops.index(end) + 1) for start, end in lattice.brackets)
    sentence.constraints = tuple(
        (starts.index(each.start) + 1, stops.index(each.end) + 1, _features(each.structure))
        for each in lattice.constraints
    )
    return sentence


def _allowed(sentence: Sentence, index: int, word: LatticeWord, lattice: Lattice) -> list[Reading]:
    here = [each.structure for each in lattice.constraints if (each.start, each.end) == (word.start, word.end)]
    readings = sentence.segments[index].readings if sentence.segments else []
    return [reading for reading in readings if all(_agrees(reading, wanted) for wanted in (word.structure, *here))]


def _agrees(reading: Reading, structure: Mapping[str, Any]) -> bool:
    return all(atoms & reading.features.get(name, atoms) for name, atoms in _features(structure).items())


def _features(structure: Mapping[str, Any]) -> Features:
    return StructureTable(1_000_000).intern(from_json(structure)).features()
