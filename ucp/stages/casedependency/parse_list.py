"""The dependency parse list: which structures a head-final sentence has, found by dynamic programming.

A structure obeys three conditions: each phrase but the last depends on exactly one later phrase, no two arcs
cross, and no governor has the same relation twice. The list is built from the last phrase to the first. A new
phrase can only depend on a *joint* of what follows it: the next phrase, its governor, that one's governor, and so
on. So the list keeps, for each reading of each phrase, only the joints and the relations that they already govern.

A relation that repeats is exempt from the third condition, and so is never noted as taken.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeVar

Information = TypeVar("Information")
"""What one reading of a phrase says about it as a governor and as a dependent."""


class PhraseReading(NamedTuple):
    """A phrase in one of its readings. Both count from 0."""

    phrase: int
    reading: int


class Joint(NamedTuple):
    """A node that an earlier phrase can reach without crossing an arc, and the relations that it has taken."""

    node: PhraseReading
    governed: frozenset[str] = frozenset()


class Arc(NamedTuple):
    """A way to depend: by `relation` on a joint, as that joint was before it took the relation."""

    joint: Joint
    relation: str
    result: Joint


class Item(NamedTuple):
    """An entry of the list. Step 2 registers the node's governors; steps 3 and 3' the joints beyond them."""

    step: Literal["2", "3", "3'"]
    node: PhraseReading
    joint: Joint
    relation: str | None = None


@dataclass(slots=True)
class ParseListEntry:
    """The items of one node. `joints` is an ordered set."""

    arcs: list[Arc] = field(default_factory=list)
    joints: dict[Joint, None] = field(default_factory=dict)


class ParseList(Generic[Information]):
    """The parse list of one sentence. It is empty until `fill` has been run to its end."""

    def __init__(
        self,
        phrases: Sequence[Sequence[Information]],
        relations: Callable[[Information, Information], Iterable[str]],
        may_end: Callable[[Information], bool],
        *,
        faster_step: bool = True,
        repeating: Collection[str] = (),
        reserves: Callable[[Information, Information], Iterable[str]] = lambda dependent, governor: (),
    ) -> None:
        """`relations(dependent, governor)` names the possible relations; `may_end` tests the last phrase.

        Where the governor has none of the relations free, the first of the `reserves` that it has free is possible.
        """
        self._repeating = repeating
        self._reserves = reserves
        self.phrases = phrases
        self._relations = relations
        self._may_end = may_end
        self._faster_step = faster_step
        self.entries: list[dict[PhraseReading, ParseListEntry]] = [{} for _ in phrases]
        """For each phrase, the readings that begin a structure of the rest of the sentence."""
        self.operations = 0
        """How many items have been looked at."""

    @property
    def accepts(self) -> bool:
        return bool(self.entries and self.entries[0])

    @property
    def stranded(self) -> int | None:
        """The last phrase that has no place in any structure, if there is one."""
        return max((phrase for phrase, entries in enumerate(self.entries) if not entries), default=None)

    def information(self, node: PhraseReading) -> Information:
        return self.phrases[node.phrase][node.reading]

    def fill(self) -> Iterator[Item]:
        """Build the list, and yield each item as it is registered."""
        if not self.phrases:
            return
        last = len(self.phrases) - 1
        self.entries[last] = {
            node: ParseListEntry() for node in self._nodes(last) if self._may_end(self.information(node))
        }
        for phrase in reversed(range(last)):
            reachable = self._joints_from(phrase + 1)
            for node in self._nodes(phrase):
                entry = ParseListEntry()
                yield from self._register_governors(node, entry, reachable)
                if entry.arcs:
                    yield from self._register_further_joints(node, entry)
                    self.entries[phrase][node] = entry

    def _nodes(self, phrase: int) -> list[PhraseReading]:
        return [PhraseReading(phrase, reading) for reading in range(len(self.phrases[phrase]))]

    def _joints_from(self, phrase: int) -> dict[Joint, None]:
        """The joints of all structures that begin at `phrase`, the phrase itself included."""
        joints = {Joint(node): None for node in self.entries[phrase]}
        for entry in self.entries[phrase].values():
            self.operations += len(entry.joints)
            joints.update(entry.joints)
        return joints

    def _register_governors(
        self, node: PhraseReading, entry: ParseListEntry, reachable: dict[Joint, None]
    ) -> Iterator[Item]:
        """Step 2: depend on a joint, by a relation that it has not taken yet."""
        for joint in reachable:
            self.operations += 1
            pair = self.information(node), self.information(joint.node)
            free = [relation for relation in self._relations(*pair) if relation not in joint.governed]
            for relation in free or [each for each in self._reserves(*pair) if each not in joint.governed][:1]:
                result = joint if relation in self._repeating else Joint(joint.node, joint.governed | {relation})
                entry.arcs.append(Arc(joint, relation, result))
                entry.joints[result] = None
                yield Item("2", node, result, relation)

    def _register_further_joints(self, node: PhraseReading, entry: ParseListEntry) -> Iterator[Item]:
        """Step 3: the joints of a governor are joints of its dependent.

        Step 3' asks the nearest governor only. An arc to a farther governor passes over the nearest, which then
        hangs below the farther one and so has all of its joints. That holds if the node can depend on every
        reading of the nearest governor that is still in play, and so always if that phrase is unambiguous.
        """
        governors = sorted({arc.joint.node for arc in entry.arcs})
        nearest = [governor for governor in governors if governor.phrase == governors[0].phrase]
        faster = self._faster_step and len(nearest) == len(self.entries[nearest[0].phrase])
        for governor in nearest if faster else governors:
            further = self.entries[governor.phrase][governor].joints
            self.operations += len(further)
            for joint in further:
                if joint not in entry.joints:
                    entry.joints[joint] = None
                    yield Item("3'" if faster else "3", node, joint)
