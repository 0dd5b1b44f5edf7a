"""DTC: the commands that build a tree, within what brackets, requirements and bans allow."""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable, Sequence

from formalism.diagnostics import Position
from ucp.ground.results import GIVEN, Alternative, Features, Flaw, MeritTerm, Origin, Reading, Segment
from ucp.stages.cuparse.compiler.parts import WindowProgram
from ucp.stages.cuparse.compiler.strengths import Weight
from ucp.stages.cuparse.control import Trace, form_of
from ucp.stages.cuparse.dtc.active_path import ActivePath
from ucp.stages.cuparse.dtc.verdicts import Verdict, Verdicts
from ucp.stages.cuparse.nodes import Node, Scope
from ucp.stages.cuparse.tree import by_id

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


class Construction(ActivePath):
    """Builds one tree from one path of readings. `N`, the allocated case node, is the only node with id 0."""

    def __init__(
        self,
        program: WindowProgram,
        segments: Sequence[Segment],
        readings: Sequence[Reading],
        trace: Trace,
        verdicts: Verdicts | None = None,
    ) -> None:
        super().__init__(program, segments, readings, trace)
        self.root: Node | None = None
        self.brackets: Sequence[range] = ()
        """Stretches of word ids, each of which must become one connected piece of the tree."""
        self.edited: dict[Node, set[str]] = {}
        """The features that rules have changed."""
        self.case_nodes: dict[Node, Features] = {}
        """The features of the case node above a word."""
        self.chosen_label = ""
        self.choices: dict[Node, Decision] = {}
        """For each arc that was chosen in a ranked group."""
        self.verdicts = verdicts or Verdicts(segments)
        self.is_free = self.verdicts.is_empty
        self.flaws: dict[tuple[int, Position], Flaw] = {}
        self.rank_of_rule = 0, 0
        """That of the standing rule whose actions are running."""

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
            self.take_off_path(dependent)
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
            self.take_off_path(word)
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
            self.focus = head if head.active else self.cursor or self.start
        self.hold(tuple(self.held))

    def set_feature(self, node: Node, feature: str, atoms: frozenset[str]) -> None:
        if feature in ("upos", "lemma") and node.id and node.segment.required_by:
            return
        self.edited.setdefault(node, set()).add(feature)
        super().set_feature(node, feature, atoms)

    def _label(self, word: Node, label: str) -> None:
        had_label = "deprel" in word.features
        word.label, word.origin = label, self.origin
        word.features = {**word.features, "deprel": frozenset((label,))}
        if had_label:
            self.renew_mask(word)
        else:
            word.mask |= self.bits.atom_mask("deprel", label)
        self.bits_met |= word.mask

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
