"""DTC: dependency tree construction over the active path."""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable, Iterator, Sequence

from formalism.diagnostics import Position
from ucp.ground.results import GIVEN, Alternative, Features, Flaw, MeritTerm, Origin, Reading, Segment
from ucp.stages.cuparse.compiler.parts import Scan, WindowProgram
from ucp.stages.cuparse.compiler.strengths import Weight
from ucp.stages.cuparse.control import Path, Trace, form_of
from ucp.stages.cuparse.dtc.verdicts import Verdict, Verdicts
from ucp.stages.cuparse.index import Fit
from ucp.stages.cuparse.nodes import Node, Scope, chain
from ucp.stages.cuparse.tree import TreeRun, by_id
from ucp.stages.cuparse.tries import RuleTry

UNSPECIFIED = "dep"
ROOT = "root"


class Decision:
    """`weight` is the sum of the rules' weights for the arc."""

    __slots__ = ("losers", "score", "terms", "weight")

    def __init__(
        self, score: float, weight: float, terms: tuple[MeritTerm, ...] = (), losers: tuple[Alternative, ...] = ()
    ) -> None:
        self.score = score
        self.weight = weight
        self.terms = terms
        self.losers = losers


class Construction(TreeRun):
    """Builds one tree from one path of readings. `N`, the allocated case node, is the only node with id 0."""

    def __init__(
        self,
        program: WindowProgram,
        segments: Sequence[Segment],
        readings: Sequence[Reading],
        trace: Trace,
        verdicts: Verdicts | None = None,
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
        self.root: Node | None = None
        self.brackets: Sequence[range] = ()
        """Stretches of word ids, each of which must become one connected piece of the tree."""
        self.edited: dict[Node, set[str]] = {}
        """The features that rules have changed."""
        self.case_nodes: dict[Node, Features] = {}
        """The features of the case node above a word."""
        self.touched = 0
        """The words that have changed since it was last cleared, as bits."""
        self.chosen_label = ""
        self.choices: dict[Node, Decision] = {}
        """For each arc that was chosen in a ranked group."""
        self.verdicts = verdicts or Verdicts(segments)
        self.is_free = self.verdicts.is_empty
        self.flaws: dict[tuple[int, Position], Flaw] = {}
        self.rank_of_rule = 0, 0
        """That of the standing rule whose actions are running."""
        self._length = len(self.words)
        self._narrowed = 0
        """The count of changes when `possible` was last made exact."""
        self._cursor: Node | None = None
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
        self._cursor = None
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
        self._cursor, self._shifts = focus, ""
        step = self.fire(focus, path)
        cursor, rule = self._cursor, path[0][0]
        has_changed = self.changes != changes
        if self._length == length and (has_changed or self._shifts.strip("LE" if self._leftward else "RE")):
            self.count_firing(rule)
        if self._shifts or cursor is None or (has_changed and not (once and cursor is focus)):
            return step, cursor
        if not once:
            self.warn(rule, "fired without changing anything, and would have done so for ever")
        return step, cursor.prev if self._leftward else cursor.next

    def allows(self, head: Node, dependent: Node, planned: dict[Node, Node] | None = None) -> bool:
        """An arc may not close a cycle, nor leave a bracket whose other words do not all hang together inside it.

        `planned` has the heads that words will have got by then.
        """
        for bracket in self.brackets:
            if dependent.id in bracket and head.id not in bracket:
                self.seen = -1
                for word in self.words[bracket.start - 1 : bracket.stop - 1]:
                    above = planned.get(word, word.head) if planned else word.head
                    if word is not dependent and not (above.id in bracket if above else word in self.deferred):
                        return False
        return not dependent.dominates(head) and (self.is_free or self._is_permitted(head, dependent))

    def _is_permitted(self, head: Node, dependent: Node) -> bool:
        """Nor may it close a cycle with the arcs that are required and yet to be made."""
        above: Node | None = head
        while above is not None and above is not dependent:
            self.seen |= above.bit
            above = above.head or self.required_head(above)
        return above is None and self.verdicts.permits(head.id, dependent.id)

    def required_head(self, word: Node) -> Node | None:
        required = self.verdicts.required.get(word.id)
        return self.words[required.head - 1] if required is not None and required.head else None

    def may_attach(self, head: Node, dependent: Node, labels: Callable[[Scope], tuple[str, ...]]) -> bool:
        if self.is_free and not self.brackets:
            return not dependent.dominates(head)
        if not self.allows(head, dependent):
            return False
        return self.is_free or any(self.verdicts.permits(head.id, dependent.id, label) for label in labels(self))

    def first_allowed(self, head: Node, dependent: Node, labels: tuple[str, ...]) -> str:
        for label in () if self.is_free else labels:
            if self.verdicts.permits(head.id, dependent.id, label):
                return label
        return labels[0]

    def may_be_root(self, word: Node | None) -> bool:
        return self.root is None and (self.is_free or word is None or self.verdicts.permits(0, word.id))

    def make_required(self, word: Node) -> bool:
        """Make the word's required arc in the name of the rule that requires it, since no other rule has."""
        head = self.required_head(word)
        had_head = word.head is not None  # tested directly, mypyc would take it to stay None
        if head is None or had_head:
            return False
        required, origin = self.verdicts.required[word.id], getattr(self, "origin", None)
        self.origin = required.rule
        self.attach(head, word, self.first_allowed(head, word, required.labels or (UNSPECIFIED,)))
        self.origin = origin or required.rule
        return word.head is not None

    def hang(self, head: Node | None, word: Node, label: str, rule: Origin | None) -> None:
        """Give a word that is left over its place in the finished tree. Without a head it is the root."""
        word.label, word.origin = label, rule
        word.features = {**word.features, "deprel": frozenset([label])}
        self.renew_mask(word)
        if head is not None:
            self.add_dependent(head, word)

    def judge(self, is_required: bool, head: int, word: int, labels: tuple[str, ...]) -> None:
        """`require(H, D, labels)` and `forbid`, on the finished tree."""
        verdict = Verdict(head, word, labels, self.origin, self.rank_of_rule)
        (self.verdicts.require if is_required else self.verdicts.forbid)(verdict)
        if self.is_traced:
            arc = f"{form_of(self.words[head - 1])} -{'|'.join(labels) or 'any'}->" if head else "root"
            self.effects.append(f"{'requires' if is_required else 'forbids'} {arc} {form_of(self.words[word - 1])}")

    def forbid_arc_of(self, word: Node | None) -> None:
        """`forbid(W)`"""
        if word is not None:
            self.judge(False, word.head.id if word.head else 0, word.id, (word.label,))

    def flaw(self, word: Node | None, cost: Weight) -> None:
        """`flaw(W, N)`"""
        if word is not None:
            self.flaws[word.id, cost.position] = Flaw(word.id, self.origin.name, cost.value, self.origin.position)
            if self.is_traced:
                self.effects.append(f"a flaw of {cost.value:g} at {form_of(word)}")

    def attach(self, head: Node, dependent: Node, label: str) -> None:
        """`attach(H, D, label)`: A B C, with C under B, leaves A B on the active path."""
        if not head.id or not dependent.id or not self.allows(head, dependent):
            return
        if not (self.is_free or self.verdicts.permits(head.id, dependent.id, label)):
            return
        if dependent.head is head and dependent.label == label:
            return
        if dependent.active:
            if self.start is self.end:
                return
            self._take_off_path(dependent)
        elif dependent.head is not None:
            if dependent.head is not head:
                self.case_nodes.pop(dependent, None)
            self._detach(dependent)
        if dependent is self.root:
            self.root = None
        self._label(dependent, label)
        self.add_dependent(head, dependent)
        self.touched |= dependent.bit
        self.changed(head)
        if self.is_traced:
            self.effects.append(f"{form_of(head)} -{label}-> {form_of(dependent)}")

    def relabel(self, word: Node, labels: frozenset[str]) -> None:
        if word.head is not None and word.label not in labels:
            self.attach(word.head, word, min(labels))

    def make_root(self, word: Node) -> None:
        if word.id and word.active and self.may_be_root(word):
            self.root = word
            self._label(word, ROOT)
            self.changed(word)
            if self.is_traced:
                self.effects.append(f"{form_of(word)} is the root")

    def defer(self, word: Node) -> None:
        """`defer(W)`: take W off the active path, with no head as yet. A given arc waits for a rule to build it."""
        required = self.verdicts.required.get(word.id)
        if required is not None and required.rule is not GIVEN and self.make_required(word):
            return
        if word.active and word is not self.root and self.start is not self.end:
            self._take_off_path(word)
            insort(self.deferred, word, key=by_id)
            self.changed(word)
            if self.is_traced:
                self.effects.append(f"{form_of(word)} is set aside")

    def allocate(self) -> None:
        """`alloc(N)`"""
        self.extra[-1] = case_node = Node(0, {}, 0)
        case_node.active = False

    def link(self, head: Node, dependent: Node) -> None:
        """`llink` and `rlink`. The arc is made when `combine` takes the dependent off the active path."""
        if dependent.id and dependent.link is not head:
            self.changes += 1
        dependent.link = head

    def combine(self, head: Node, dependent: Node) -> None:
        """`combine(H, D)`. If D was the focus, H is now, and the other windows follow."""
        link, dependent.link = dependent.link, None
        labelled = dependent
        if link is not None and not link.id:
            labelled, link = link, link.link
        self.attach(link or head, dependent, min(labelled.features.get("deprel") or [UNSPECIFIED]))
        if labelled is not dependent and dependent.head is (link or head) and not self.is_old_rule():
            self.case_nodes[dependent] = labelled.features
        if not self.focus.active:
            self.focus = head if head.active else self._cursor or self.start
        self.hold(tuple(self.held))

    def move(self, anchor: Node, word: Node) -> None:
        """`move(A, D)`: A B C D becomes A D B C."""
        if not anchor.active or not word.active or word is anchor or word is anchor.next:
            return
        self._take_off_path(word)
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
        self._cursor = self.end if self._leftward else self.start
        if self.is_traced:
            self.effects.append(f"{form_of(word)} moves to just after {form_of(anchor)}")

    def shift(self, direction: str) -> None:
        """`shift(R)`, `L`, `B` or `E`. Shifting left from the first word stays there."""
        self._shifts += direction
        cursor = self._cursor
        if direction == "L":
            self._cursor = cursor and (cursor.prev or (None if self._leftward else cursor))
        else:
            self._cursor = {"R": cursor and cursor.next, "B": self.start, "E": None}[direction]

    def set_feature(self, node: Node, feature: str, atoms: frozenset[str]) -> None:
        if feature in ("upos", "lemma") and node.id and node.segment.required_by:
            return
        self.edited.setdefault(node, set()).add(feature)
        super().set_feature(node, feature, atoms)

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

    def _label(self, word: Node, label: str) -> None:
        had_label = "deprel" in word.features
        word.label, word.origin = label, self.origin
        word.features = {**word.features, "deprel": frozenset((label,))}
        if had_label:
            self.renew_mask(word)
        else:
            word.mask |= self.bits.atom_mask("deprel", label)
        self.bits_met |= word.mask

    def _take_off_path(self, word: Node) -> None:
        left, right = word.prev, word.next
        if left is not None:
            left.next = right
        elif right is not None:
            self.start = right
        if right is not None:
            right.prev = left
        elif left is not None:
            self.end = left
        if word is self._cursor:
            self._cursor = (right or left) if self._leftward else (left or right)
        word.active, word.prev, word.next = False, None, None
        self._length -= 1
        self._renew_neighbours(left, right)
        self.left_path(word)

    def left_path(self, word: Node) -> None:
        """Called when a word has been taken off the active path."""

    def _detach(self, word: Node) -> None:
        head = word.head
        assert head is not None
        self.choices.pop(word, None)
        head.dependents = [child for child in head.dependents if child is not word]
        for node in head.and_ancestors():
            node.first = min([node, *(child.first for child in node.dependents)], key=by_id)
            node.last = max([node, *(child.last for child in node.dependents)], key=by_id)
        self.renew_mask(head)
        self.changed(head)
