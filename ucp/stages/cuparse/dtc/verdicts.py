"""The arcs that one tree must have and may not have, as they have come to light."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ucp.ground.results import GIVEN, Origin, Segment

_ANY_HEAD = -1
_ABOVE_ALL = 1 << 30


class Verdict(NamedTuple):
    """About the arc from `head` to `word`, where 0 is the root. No head or no labels means any."""

    head: int | None
    word: int
    labels: tuple[str, ...]
    rule: Origin
    rank: tuple[int, int]
    """Of two that conflict, the higher holds: that of the later layer, and in it of the later rule."""

    def covers(self, head: int, label: str) -> bool:
        return self.head in (None, head) and (not self.labels or not head or label in self.labels)


class Verdicts:
    def __init__(self, segments: Sequence[Segment]) -> None:
        self.required: dict[int, Verdict] = {}
        self.forbidden: dict[tuple[int, int], list[Verdict]] = {}
        """By head and dependent."""
        self.conflicts: list[tuple[Verdict, Verdict]] = []
        """The one that holds, and the one that gave way."""
        self.changes = 0
        self._known: set[Verdict] = set()
        for word, segment in enumerate(segments, 1):
            head, label = segment.required_arc or (None, None)
            if (head is not None or label) and head != word and (head or 0) <= len(segments):
                head = 0 if label == "root" and head is None else head
                self.require(Verdict(head, word, (label,) if label else (), GIVEN, (_ABOVE_ALL, -word)))

    @property
    def is_empty(self) -> bool:
        return not self._known

    def permits(self, head: int, word: int, label: str | None = None) -> bool:
        """Without a label: whether it does with some."""
        required = self.required.get(word)
        if required is not None:
            if required.head is not None:
                return required.head == head and (label is None or self._is_required(required, label))
            if not head or (label is not None and not required.covers(head, label)):
                return False
        if not head and any(other.head == 0 for other in self.required.values()):
            return False
        for ban in self._bans(head, word):
            if not ban.labels or (label is not None and label in ban.labels) or not head:
                return False
        return True

    def require(self, new: Verdict) -> None:
        if new in self._known:
            return
        self._known.add(new)
        old = self.required.get(new.word)
        if old is not None and (old.head is None or old.head == new.head):
            shared = tuple([label for label in old.labels or new.labels if not new.labels or label in new.labels])
            if shared or not (old.labels and new.labels) or new.head == 0:
                self._set(Verdict(new.head, new.word, shared, *(old[3:] if old.rank > new.rank else new[3:])))
                return
        rivals = [old] if old is not None else []
        rivals += [other for other in self.required.values() if other.head == 0 == new.head and other is not old]
        if circle := self._circle(new):
            rivals.append(min(circle, key=lambda verdict: verdict.rank))
        if self._prevails(new, rivals):
            bans = self._bans(new.head or 0, new.word)
            self._set(new)
            for ban in bans:
                self._reconcile(ban)

    def forbid(self, ban: Verdict) -> None:
        if ban not in self._known:
            self._known.add(ban)
            self.forbidden.setdefault((_ANY_HEAD if ban.head is None else ban.head, ban.word), []).append(ban)
            self.changes += 1
            self._reconcile(ban)

    def _is_required(self, required: Verdict, label: str) -> bool:
        """A requirement that leaves the label open must still keep clear of the labels that are forbidden."""
        head = required.head or 0
        if required.labels or not head:
            return required.covers(head, label)
        return not any(label in ban.labels for ban in self._bans(head, required.word))

    def _bans(self, head: int, word: int) -> list[Verdict]:
        return self.forbidden.get((head, word), []) + (self.forbidden.get((_ANY_HEAD, word), []) if head else [])

    def _reconcile(self, ban: Verdict) -> None:
        """A ban narrows the labels of a required arc. If it leaves none, one of the two gives way."""
        required = self.required.get(ban.word)
        if required is None or required.head is None or ban.head not in (None, required.head):
            return
        labels = tuple([label for label in required.labels if label not in ban.labels])
        if not ban.labels or not required.head or (required.labels and not labels):
            self._prevails(ban, [required])
        elif required.labels:
            self._set(Verdict(required.head, required.word, labels, required.rule, required.rank))

    def _prevails(self, new: Verdict, rivals: list[Verdict]) -> bool:
        """One rule that applies in two ways is no conflict: its first way holds."""
        stronger = [rival for rival in rivals if rival.rank >= new.rank]
        pairs = [(stronger[0], new)] if stronger else [(new, rival) for rival in rivals]
        self.conflicts += [(winner, loser) for winner, loser in pairs if winner.rule != loser.rule]
        for rival in [] if stronger else rivals:
            self.required.pop(rival.word, None)
        return not stronger

    def _circle(self, new: Verdict) -> list[Verdict]:
        """The required arcs that lead from the new one's head back to its dependent."""
        chain, above = [], new.head
        while above != new.word and above is not None and above in self.required:
            chain.append(self.required[above])
            above = chain[-1].head
        return chain if above == new.word else []

    def _set(self, verdict: Verdict) -> None:
        self.required[verdict.word] = verdict
        self.changes += 1
