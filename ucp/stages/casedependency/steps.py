"""What the stage reports as it works. A step's `str` is a line of a trace."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from ucp.ground.results import Origin, Segment, Word
from ucp.stages.casedependency.parse_list import Item, PhraseReading


@dataclass(frozen=True, slots=True)
class Registered:
    """An item entered the parse list. `rule` allowed its arc, if it has one."""

    item: Item
    segments: Sequence[Segment]
    rule: Origin | None

    def __str__(self) -> str:
        step, node, joint, relation = self.item
        link = f"-{relation}->" if relation else "reaches"
        governed = ", ".join(sorted(joint.governed))
        line = f"step {step}: {self._name(node)} {link} {self._name(joint.node)} {{{governed}}}"
        return f"{line}  by {self.rule.name}" if self.rule else line

    def _name(self, node: PhraseReading) -> str:
        segment = self.segments[node.phrase]
        reading = f".{node.reading + 1}" if len(segment.readings) > 1 else ""
        return f"{segment.form}/{node.phrase + 1}{reading}"


@dataclass(frozen=True, slots=True)
class Rejected:
    """The sentence has no structure."""

    reason: str
    rule: ClassVar[None] = None

    def __str__(self) -> str:
        return f"no structure: {self.reason}"


@dataclass(frozen=True, slots=True)
class Listed:
    """One of `count` structures was read off the parse list. If there are none, it has fallback arcs."""

    number: int
    count: int
    cost: int
    words: Sequence[Word]
    rule: ClassVar[None] = None

    def __str__(self) -> str:
        arcs = [f"{word.form} -{word.deprel}-> {self.words[word.head - 1].form}" for word in self.words if word.head]
        name = f"structure {self.number} of {self.count}, cost {self.cost}" if self.count else "with fallbacks"
        return f"{name}: {', '.join(arcs) or self.words[0].form}"


Step = Registered | Rejected | Listed
