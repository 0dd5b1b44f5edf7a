"""What an arc of the S-graph carries: a decoration and a substructure, together one UCP structure.

The properties of the decoration are its attributes. The attributes that begin with `#` are the engine's own, and
no rule can name them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Final, TypeAlias

from ucp.ground.structures import Atoms, Attributes, Structure, StructureTooLarge

Arc: TypeAlias = Attributes

TYPE: Final = "ms"
FUNCTION: Final = "sf"
DEEP_FUNCTION: Final = "dsf"
GOVERNOR: Final = frozenset({"GOV"})
"""The function of the son that stands for its mother."""

SONS: Final = "#sons"
BLENDED: Final = "#blended"
"""The arcs that went into this one and are not its sons. Rules cannot see them; the dependency tree needs them."""
WORD: Final = "#word"
READING: Final = "#reading"
STANDS_FOR: Final = "#stands-for"
"""The word of a blend or a slot: that of the arc whose decoration it copied."""
RESTORED: Final = "#restored"
"""Marks a slot, which covers no text."""
RELATION: Final = "deprel"
"""From format 2, a son's label in the dependency tree, if it is not that of its function."""
DEMOTES: Final = "demotes"
"""From format 2, a son with this takes the place of its mother's word in the tree, and gives that word this label."""
FLAW: Final = "#flaw"
"""The rule that was lenient with this arc, and what that cost."""
RULE_OF: Final = {FUNCTION: "#rule", DEEP_FUNCTION: "#deep-rule"}
"""Where an arc notes the rule that gave it each function."""

NOTHING: Final[Atoms] = frozenset()
_OF_THE_ARC_ITSELF = frozenset({SONS, BLENDED, WORD, READING, STANDS_FOR, RESTORED, FLAW})
_MAX_DEPTH = 80


def sons(arc: Arc) -> list[Arc]:
    return list(arc[SONS].values()) if SONS in arc else []


def blended(arc: Arc) -> list[Arc]:
    return list(arc[BLENDED].values()) if BLENDED in arc else []


def decoration(arc: Arc) -> Attributes:
    """What `copydec` copies."""
    return {name: value for name, value in arc.items() if name not in _OF_THE_ARC_ITSELF}


def atom(arc: Arc, name: str) -> str:
    return "|".join(sorted(arc.get(name, NOTHING)))


def word_of(arc: Arc) -> int | None:
    """The word that governs an arc: its own, or else that of its governor or first son."""
    while not (own := arc.get(WORD) or arc.get(STANDS_FOR)):
        parts = [son for son in sons(arc) if RESTORED not in son] or blended(arc)
        if not parts:
            return None
        arc = next((part for part in parts if part.get(FUNCTION) == GOVERNOR), parts[0])
    return int(min(own))


def descendants(arc: Arc) -> Iterator[tuple[Arc, Arc]]:
    """Each arc below this one with its mother, from the top down and from left to right."""
    for part in (*sons(arc), *blended(arc)):
        yield arc, part
        yield from descendants(part)


def outline(arc: Arc, names: Sequence[str]) -> object:
    """A value that two arcs share if their shapes, words and these properties are the same throughout."""
    parts = tuple(outline(part, names) for part in (*sons(arc), *blended(arc)))
    return arc.get(WORD), *map(arc.get, names), parts


class ArcTable:
    """Makes equal arcs one object, so that the chart packs them. An arc shares its sons, and costs only its top."""

    def __init__(self, max_size: int) -> None:
        self._max_size = max_size
        self._arcs: dict[object, Arc] = {}
        self._facts: dict[int, tuple[Structure, int, int]] = {}
        """The label, size and depth of each arc, by its identity."""

    def make(self, properties: Attributes, sons: Sequence[Arc] = (), blended: Sequence[Arc] = ()) -> Arc:
        """`properties` holds only sets of atoms, and the parts come from this table."""
        key = frozenset(properties.items()), tuple(map(id, sons)), tuple(map(id, blended))
        arc = self._arcs.get(key)
        if arc is None:
            size, depth = len(properties), 1
            for part in (*sons, *blended):
                _, below, deep = self._facts[id(part)]
                size += below
                if deep >= depth:
                    depth = deep + 1
            if size > self._max_size or depth > _MAX_DEPTH:
                raise StructureTooLarge
            arc = self._arcs[key] = dict(properties)
            if sons:
                arc[SONS] = _numbered(sons)
            if blended:
                arc[BLENDED] = _numbered(blended)
            self._facts[id(arc)] = Structure(arc, {}), size, depth
        return arc

    def label(self, arc: Arc) -> Structure:
        return self._facts[id(arc)][0]


def flat(arc: Arc) -> Attributes:
    """A copy of the arc without its parts."""
    properties = dict(arc)
    properties.pop(SONS, None)
    properties.pop(BLENDED, None)
    return properties


def _numbered(arcs: Sequence[Arc]) -> Attributes:
    return dict(zip(_numbers(len(arcs)), arcs, strict=True))


@cache
def _numbers(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))
