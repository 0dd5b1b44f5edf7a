"""The words that have no head yet, and the scans that move the windows along them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ucp.ground.results import Reading, Segment
from ucp.stages.cuparse.compiler.parts import Scan, WindowProgram
from ucp.stages.cuparse.control import Path, Trace, form_of
from ucp.stages.cuparse.index import Fit
from ucp.stages.cuparse.nodes import Node, chain
from ucp.stages.cuparse.tree import TreeRun
from ucp.stages.cuparse.tries import RuleTry


class ActivePath(TreeRun):
    """It keeps each word's candidate rules up to date as words leave the path and change."""

    def __init__(
        self, program: WindowProgram, segments: Sequence[Segment], readings: Sequence[Reading], trace: Trace
    ) -> None:
        super().__init__(program, len(segments), trace)
        self.words: list[Node] = []
        self.bits_met = 0
        """All that any word's mask has had."""
        for index, reading in enumerate(readings):
            word = Node(index + 1, reading.features, self.bits.reading_mask(reading))
            word.segment, word.reading, word.fit = segments[index], reading, self.rule_index.fit(word.mask)
            self.bits_met |= word.mask
            self.words.append(word)
        chain(self.words)
        for word in self.words:
            self.renew_candidates(word)
        self.start, self.end = self.words[0], self.words[-1]
        """The ends of the active path."""
        self.touched = 0
        """The words that have changed since it was last cleared, as bits."""
        self._length = len(self.words)
        self._narrowed = 0
        """The count of changes when `possible` was last made exact."""
        self.cursor: Node | None = None
        self._leftward = False
        self._shifts = ""

    def active_path(self) -> Iterator[Node]:
        node: Node | None = self.start
        while node is not None:
            yield node
            node = node.next

    def active_ids(self) -> tuple[int, ...]:
        return tuple(node.id for node in self.active_path())

    def has_candidates(self, scan: Scan) -> bool:
        if self._narrowed != self.changes:
            possible = 0
            node: Node | None = self.start
            while node is not None:
                possible |= node.candidates
                node = node.next
            self._narrowed, self.possible = self.changes, possible
        return bool(scan.rules & self.possible)

    def scan(self, scan: Scan) -> Iterator[RuleTry]:
        return self._scan_deferred(scan) if scan.deferred else self._scan_active_path(scan)

    def _scan_deferred(self, scan: Scan) -> Iterator[RuleTry]:
        """Each headless deferred word is the focus once, between the nearest words that were not deferred."""
        deferred = set(self.deferred)
        self.cursor = None
        for word in self.deferred[:: -1 if scan.leftward else 1]:
            if word.head is not None:
                continue
            word.prev, word.next = word.before, word.after
            while word.prev in deferred:
                word.prev = word.prev.before
            while word.next in deferred:
                word.next = word.next.after
            failures: list[RuleTry] = []
            changes = self.changes
            path = self.find_path(word, scan.rules, failures)
            step = path and self.fire(word, path)
            if path and self.changes != changes:
                self.count_firing(path[0][0])
            word.prev = word.next = None
            yield from [*failures, step] if step else failures

    def _scan_active_path(self, scan: Scan) -> Iterator[RuleTry]:
        rules = scan.rules
        failures: list[RuleTry] = []
        self._leftward = leftward = scan.leftward
        node: Node | None = self.end if leftward else self.start
        while node is not None:
            if candidates := node.candidates & rules:
                path = self.find_path(node, candidates, failures)
                if failures:
                    yield from failures
                    failures.clear()
                if path:
                    step, node = self._fire_and_go_on(node, path, scan.once)
                    if step:
                        yield step
                    continue
            node = node.prev if leftward else node.next

    def _fire_and_go_on(self, focus: Node, path: Path, once: bool) -> tuple[RuleTry | None, Node | None]:
        changes, length = self.changes, self._length
        self._place_cursor(focus)
        step = self.fire(focus, path)
        cursor, rule = self.cursor, path[0][0]
        has_changed = self.changes != changes
        if self._length == length and (has_changed or self._shifts.strip("LE" if self._leftward else "RE")):
            self.count_firing(rule)
        if self._shifts or cursor is None or (has_changed and not (once and cursor is focus)):
            return step, cursor
        if not once:
            self.warn(rule, "fired without changing anything, and would have done so for ever")
        return step, cursor.prev if self._leftward else cursor.next

    def _place_cursor(self, focus: Node) -> None:
        """Set in the caller, mypyc would take the cursor never to be None there."""
        self.cursor, self._shifts = focus, ""

    def move(self, anchor: Node, word: Node) -> None:
        """`move(A, D)`: A B C D becomes A D B C."""
        if not anchor.active or not word.active or word is anchor or word is anchor.next:
            return
        self.take_off_path(word)
        following = anchor.next
        word.active, word.prev, word.next, anchor.next = True, anchor, following, word
        self._length += 1
        if following is None:
            self.end = word
        else:
            following.prev = word
        self.touched = -1
        self.changed(word)
        self._renew_neighbours(anchor, following)
        self._shifts += "B"
        self.cursor = self.end if self._leftward else self.start
        if self.is_traced:
            self.effects.append(f"{form_of(word)} moves to just after {form_of(anchor)}")

    def shift(self, direction: str) -> None:
        """`shift(R)`, `L`, `B` or `E`. Shifting left from the first word stays there."""
        self._shifts += direction
        cursor = self.cursor
        if direction == "L":
            self.cursor = cursor and (cursor.prev or (None if self._leftward else cursor))
        else:
            self.cursor = {"R": cursor and cursor.next, "B": self.start, "E": None}[direction]

    def changed(self, node: Node) -> None:
        if not node.id:
            return
        self.changes += 1
        self.bits_met |= node.mask
        if node.active:
            self.touched |= node.bit
            self.refit(node, self.fit_of(node))
        else:
            for ancestor in node.and_ancestors():
                self.touched |= ancestor.bit

    def indexed_rules(self, focus: Node) -> int:
        """Its candidates by the index alone, whatever `fit_of` leaves out."""
        index, left, right = self.rule_index, focus.prev, focus.next
        before = index.edge if left is None else index.fit(left.mask)
        after = index.edge if right is None else index.fit(right.mask)
        return -1 if self.ignores_index else before.on_left & index.fit(focus.mask).as_focus & after.on_right

    def fit_of(self, word: Node) -> Fit:
        return self.rule_index.fit(word.mask)

    def refit(self, word: Node, fit: Fit) -> None:
        """For a word on the active path."""
        old, word.fit, left, right = word.fit, fit, word.prev, word.next
        self.renew_candidates(word)
        if left is not None and (fit.on_right != old.on_right or self.ignores_index):
            self.renew_candidates(left)
        if right is not None and (fit.on_left != old.on_left or self.ignores_index):
            self.renew_candidates(right)

    def _renew_neighbours(self, left: Node | None, right: Node | None) -> None:
        if left is not None:
            self.renew_candidates(left)
        if right is not None:
            self.renew_candidates(right)

    def take_off_path(self, word: Node) -> None:
        left, right = word.prev, word.next
        if left is not None:
            left.next = right
        elif right is not None:
            self.start = right
        if right is not None:
            right.prev = left
        elif left is not None:
            self.end = left
        if word is self.cursor:
            self.cursor = (right or left) if self._leftward else (left or right)
        word.active, word.prev, word.next = False, None, None
        self._length -= 1
        self._renew_neighbours(left, right)
        self.left_path(word)

    def left_path(self, word: Node) -> None:
        """Called when a word has been taken off the active path."""
