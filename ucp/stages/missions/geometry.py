"""The two sides of a rule: which arcs and sons it matches, and how it puts them together."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from formalism.cap import nodes
from ucp.ground.structures import Atoms, Attributes
from ucp.stages.missions import arcs
from ucp.stages.missions.arcs import Arc, ArcTable
from ucp.stages.missions.functions import ArcScope, Bindings

Places: TypeAlias = dict[str, int]
"""For each son that the left-hand side names, its place among its mother's sons."""


@dataclass
class Part:
    """An arc of the right-hand side, or with `is_substructure` the sons of an arc of the left-hand side."""

    name: str
    is_substructure: bool = False
    parts: list[Part] = field(default_factory=list)
    source: str | None = None
    """The arc of the left-hand side that this one starts as a copy of."""


@dataclass(eq=False)
class ArcDraft:
    """An arc while a rule builds it."""

    properties: Attributes
    sons: list[ArcDraft | Arc]
    blended: list[ArcDraft | Arc]

    def finish(self, table: ArcTable) -> Arc:
        return table.make(self.properties, _finished(self.sons, table), _finished(self.blended, table))


class Geometry:
    """Declares the arcs of the left-hand side in `scope`."""

    def __init__(self, rule: nodes.CapRule, scope: ArcScope) -> None:
        self._faults = scope.faults
        self.path = [shape.name for shape in rule.lhs]
        self.mothers: dict[str, str] = {}
        """The named sons with their mothers, a mother before her sons."""
        self._declare(rule.lhs, None, scope)
        self.old = [*self.path, *self.mothers]
        self.new: list[str] = []
        self.childless: list[str] = []
        """The new arcs that get no sons: a blend at the top, and slots below it."""
        self._heirs: dict[str, str] = {}
        """For an arc of the left-hand side, the arc of the right-hand side that it lives on as."""
        self._emptied: set[str] = set()
        self.top = self._part(rule.rhs)
        if self.top.is_substructure:
            self._faults.add(rule.rhs, "the right-hand side must be one arc", f"Write: Z ({rule.rhs.name})")
        self.blended = [name for name in self.path if name not in self._heirs]

    @property
    def kind(self) -> str:
        """Which of the paper's five types the rule is. One that only changes an arc is a rewriting."""
        if len(self.path) == 1:
            return "rewriting" if self.top.source or not self.top.parts else "start"
        if self.blended:
            return "blending"
        if self.top.source is None:
            return "concatenation"
        return "right expansion" if self.top.source == self.path[0] else "left expansion"

    def heir(self, name: str) -> str:
        """The draft that an assignment to this arc changes."""
        return self._heirs.get(name, name)

    def matches(self, path: Sequence[Arc]) -> Iterator[tuple[Bindings, Places]]:
        """Each way to bind the names. Sons that are named under one mother keep their order."""
        bindings = dict(zip(self.path, path, strict=True))
        return self._bind(list(self.mothers.items()), bindings, {}) if self.mothers else iter([(bindings, {})])

    def drafts(self, bindings: Bindings, places: Places, rule: Atoms) -> dict[str, ArcDraft]:
        """The right-hand side before the assignments. `rule` is noted in each arc that gets a mother."""
        drafts = {
            name: ArcDraft(arcs.flat(arc), [*arcs.sons(arc)], [*arcs.blended(arc)])
            for name, arc in ((name, bindings[name]) for name in self.old)
        }
        for name, mother in self.mothers.items():
            drafts[mother].sons[places[name]] = drafts[name]
        placed = [drafts[name] for name in self.mothers if name in self._heirs]
        top = self._assemble(self.top, drafts, placed)
        for name in self.blended:
            if name in self._emptied:
                drafts[name].sons = []
            top.blended.append(drafts[name])
        for name in self.childless:
            if drafts[name] is not top:
                drafts[name].properties[arcs.RESTORED] = rule
        for name in (*self.path, *self.new):
            if drafts[name] is not top:
                drafts[name].properties.setdefault(arcs.RULE_OF[arcs.FUNCTION], rule)
        return drafts

    def _declare(self, shapes: Sequence[nodes.Shape], mother: str | None, scope: ArcScope) -> None:
        for shape in shapes:
            if not re.fullmatch(r"[^ ']+", shape.name):
                self._faults.add(shape, f"'{shape.name}' cannot name an arc of the left-hand side", "Is a '+' missing?")
            scope.declare(shape, shape.name)
            if mother:
                self.mothers[shape.name] = mother
            self._declare(shape.parts, shape.name, scope)

    def _part(self, shape: nodes.Shape) -> Part:
        name = shape.name.removesuffix("'")
        if name not in self.old and (owner := self._owner_of_substructure(shape)):
            return Part(owner, is_substructure=True)
        if name in self._heirs or name in self.new:
            self._faults.add(shape, f"'{name}' stands twice on the right-hand side")
        if name in self.old:
            self._heirs[name] = name
        else:
            self.new.append(name)
            self.childless += [] if shape.parts else [name]
        part = Part(name, parts=[self._part(each) for each in shape.parts])
        owners = [each.name for each in part.parts if each.is_substructure]
        if name in self.old:
            part.source = name
            if part.parts and name not in owners and all(self.mothers.get(each.name) != name for each in part.parts):
                self._faults.add(shape, f"the sons of '{name}' have no place", f"Put sub{name} among these arcs.")
        elif len(owners) == 1 and owners[0] not in self._heirs:
            part.source, self._heirs[owners[0]] = owners[0], name
        return part

    def _owner_of_substructure(self, shape: nodes.Shape) -> str | None:
        found = re.fullmatch(r"sub(?:structure)? ?(.+)", shape.name)
        if not found:
            if " " in shape.name:
                self._faults.add(shape, f"expected '+' between the arcs of '{shape.name}'")
            return None
        if found[1] not in self.old:
            self._faults.unknown(shape, "arc", found[1], self.old)
        elif found[1] in self._emptied or shape.parts:
            self._faults.add(shape, f"the substructure of '{found[1]}' can only stand once, and as it is")
        self._emptied.add(found[1])
        return found[1]

    def _bind(
        self, wanted: list[tuple[str, str]], bindings: Bindings, places: Places
    ) -> Iterator[tuple[Bindings, Places]]:
        if not wanted:
            yield bindings, places
            return
        (name, mother), rest = wanted[0], wanted[1:]
        taken = max((place for son, place in places.items() if self.mothers[son] == mother), default=-1)
        for place, son in enumerate(arcs.sons(bindings[mother])):
            if place > taken:
                yield from self._bind(rest, {**bindings, name: son}, {**places, name: place})

    def _assemble(self, part: Part, drafts: dict[str, ArcDraft], placed: list[ArcDraft]) -> ArcDraft:
        """`placed` are the named sons that the right-hand side gives a place, and which leave their old one."""
        draft = drafts[part.name] = drafts[part.source] if part.source else ArcDraft({}, [], [])
        if not part.parts and not placed and part.name not in self._emptied:
            return draft
        listed: list[ArcDraft | Arc] = []
        for each in part.parts:
            if each.is_substructure:
                sons = drafts[each.name].sons
                listed += [son for son in sons if son not in placed] if placed else sons
            else:
                listed.append(self._assemble(each, drafts, placed))
        if any(each.is_substructure and each.name == part.source for each in part.parts):
            draft.sons = listed
            return draft
        # The sons stay where they are. New ones go to the front if they are listed before the named, else to the back.
        kept = [son for son in draft.sons if son not in placed or son in listed] * (part.name not in self._emptied)
        first = next((index for index, son in enumerate(listed) if son in placed and son in kept), 0)
        draft.sons = [*listed[:first], *kept, *(son for son in listed[first:] if not (son in placed and son in kept))]
        return draft


def _finished(parts: list[ArcDraft | Arc], table: ArcTable) -> list[Arc]:
    """A slot that no assignment gave a property is left out."""
    finished = []
    for part in parts:
        if not isinstance(part, ArcDraft):
            finished.append(part)
        elif arcs.RESTORED not in part.properties or any(name[0] != "#" for name in part.properties):
            finished.append(part.finish(table))
    return finished
