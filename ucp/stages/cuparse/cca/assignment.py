"""CCA: conceptual case assignment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ucp.ground.results import FALLBACK, GIVEN, CaseArc, Features, Origin, Segment, Word
from ucp.stages.cuparse.compiler.parts import Scan, WindowProgram
from ucp.stages.cuparse.control import Trace, form_of
from ucp.stages.cuparse.nodes import NO_ATOMS, Node, chain, release
from ucp.stages.cuparse.tree import TreeRun
from ucp.stages.cuparse.tries import RuleTry

UNMAPPED = "REL"
ABSORBED = "none"
"""The `case` of a relation that gives no arc."""


class CaseAssignment(TreeRun):
    """Maps one tree to a network. A case node's `prev` is the syntactic head and its `next` the dependent.

    An understood participant is a stand-in: a copy of its word, with a head and a case node of its own.
    """

    def __init__(
        self, program: WindowProgram, words: Sequence[Word], segments: Sequence[Segment], trace: Trace
    ) -> None:
        super().__init__(program, len(words), trace)
        self._forms = [word.form for word in words]
        nodes: list[Node] = []
        self._words = nodes
        for word, segment in zip(words, segments, strict=True):
            features = {**word.reading.features, "deprel": frozenset([word.deprel or ""])}
            if word.required_by is not None and word.required_by is not GIVEN:
                features["required"] = frozenset(["yes"])
            node = Node(word.id, features, program.bits.mask(features))
            node.segment, node.label = segment, word.deprel or ""
            nodes.append(node)
        chain(nodes)
        for word, node in zip(words, nodes, strict=True):
            if word.head:
                self.add_dependent(nodes[word.head - 1], node)
        for node in nodes:
            node.fit = program.rule_index.fit(node.mask)
        self._case_nodes: dict[Node, Node] = {}
        """By dependent."""
        self._scan_order: list[Node] = []
        self._arcs: dict[tuple[int, int, str], tuple[Origin, Node | None]] = {}
        """The arcs that `semlink` has drawn, each with the case node that it stands for."""
        self._shown: dict[Node, set[str]] = {}
        """The features of each case node that go into the network."""
        self._drawn: set[Node] = set()
        """The case nodes whose arc is already in the network."""
        pending = [node for node in nodes if node.head is None]
        while pending:
            node = pending.pop()
            pending += reversed(node.dependents)
            if node.head is not None:
                self._add_case_node(node.head, node)
        for word, node in zip(words, nodes, strict=True):
            if word.case_node and word.head:
                self._inherit(self._case_nodes[node], word, word.case_node)

    def _inherit(self, case_node: Node, word: Word, features: Features) -> None:
        """What DTC gave the case node. A `case` among it is the relation's case, by the rule of its arc."""
        case_node.features = {**features, **case_node.features}
        self._shown[case_node] = set(features)
        if "case" in features and word.rule and word.rule_position:
            case_node.origin = Origin(word.rule, word.rule_position)
        self.renew_mask(case_node)
        self.changed(case_node)

    def _add_case_node(self, head: Node, dependent: Node) -> None:
        mask = self.bits.atom_mask("deprel", dependent.label)
        case_node = Node(dependent.id, {"deprel": frozenset([dependent.label])}, mask)
        case_node.label, case_node.prev, case_node.next = dependent.label, head, dependent
        case_node.fit = self.rule_index.fit(case_node.mask)
        self.renew_candidates(case_node)
        self._case_nodes[dependent] = case_node
        self._scan_order.append(case_node)

    def release(self) -> None:
        release([*self._words, *self._case_nodes, *self._scan_order])

    def scan(self, scan: Scan) -> Iterator[RuleTry]:
        """Depth first and left to right; then the understood relations, also those that this scan adds."""
        rules = scan.rules
        failures: list[RuleTry] = []
        for case_node in self._scan_order:
            candidates = case_node.candidates & rules
            if candidates and not (scan.skips_settled and "case" in case_node.features):
                path = self.find_path(case_node, candidates, failures)
                if failures:
                    yield from failures
                    failures.clear()
                if path:
                    changes = self.changes
                    step = self.fire(case_node, path)
                    if self.changes != changes:
                        self.count_firing(path[0][0])
                    if step:
                        yield step

    def children(self, node: Node) -> Sequence[Node]:
        if _is_word(node):
            return [self._case_nodes[child] for child in node.dependents]
        return [node.next] if node.next else []

    def cases_between(self, head: Node, dependent: Node) -> frozenset[str]:
        return NO_ATOMS.union(
            arc.case for arc in self._mapped_arcs() if (arc.head, arc.dependent) == (head.id, dependent.id)
        )

    def semlink(self, head: Node, dependent: Node, cases: frozenset[str] = NO_ATOMS) -> None:
        """`semlink(H, D)` gives the relation in focus its direction. With a case, it draws an arc between any words."""
        case_node = self.focus
        assert case_node.prev is not None and case_node.next is not None
        is_own_relation = {head.id, dependent.id} == {case_node.prev.id, case_node.next.id}
        if not cases:
            if is_own_relation:
                case_node.link = head
            else:
                self._draw(head.id, dependent.id, case_node.features.get("case", NO_ATOMS), case_node)
            return
        self._draw(head.id, dependent.id, cases, case_node if is_own_relation else None)
        if is_own_relation and "case" not in case_node.features:
            self._drawn.add(case_node)
            self._settle(case_node, cases)

    def absorb(self, node: Node) -> None:
        """`absorb(*)`: the relation gives no arc, as that of a function word. A word stands for its own relation."""
        case_node = self._case_nodes.get(node) if _is_word(node) else node
        if case_node is not None and "case" not in case_node.features:
            self._settle(case_node, frozenset([ABSORBED]))
            if self.is_traced:
                self.effects.append(f"{case_node.label} gives no arc")

    def understand(self, head: Node, word: Node, labels: frozenset[str]) -> None:
        """`understand(H, D, label)`: let later rules see D as such a dependent of H too. N is bound to it."""
        self.extra[-1] = None
        label = min(labels)
        if not _is_word(head) or not _is_word(word) or head.id == word.id:
            return
        head = head.word
        if any(child.id == word.id and child.label == label for child in head.dependents):
            return
        stand_in = self.extra[-1] = word.word.copy()
        stand_in.label, stand_in.head = label, head
        stand_in.features = {**word.word.features, "deprel": frozenset([label]), "understood": frozenset(["yes"])}
        self.renew_mask(stand_in)
        stand_in.fit = self.rule_index.fit(stand_in.mask)
        head.dependents = [*head.dependents, stand_in]
        self._add_case_node(head, stand_in)
        self.renew_mask(head)
        self.changed(head)
        if self.is_traced:
            self.effects.append(f"{form_of(word)} is understood as {label} of {form_of(head)}")

    def set_feature(self, node: Node, feature: str, atoms: frozenset[str]) -> None:
        if feature == "case":
            node.origin = self.origin
        elif not _is_word(node) and not self.is_old_rule():
            self._shown.setdefault(node, set()).add(feature)
        super().set_feature(node, feature, atoms)

    def changed(self, node: Node) -> None:
        self.changes += 1
        node.fit = self.rule_index.fit(node.mask)
        if not _is_word(node):
            self.renew_candidates(node)
            return
        for dependent in (node, *node.dependents):
            if dependent in self._case_nodes:
                self.renew_candidates(self._case_nodes[dependent])

    def _settle(self, case_node: Node, cases: frozenset[str]) -> None:
        case_node.features = {**case_node.features, "case": cases}
        case_node.mask |= self.bits.mask({"case": cases})
        self.changed(case_node)

    def _draw(self, head: int, dependent: int, cases: frozenset[str], case_node: Node | None) -> None:
        for case in sorted(cases):
            if head != dependent and (head, dependent, case) not in self._arcs:
                self._arcs[head, dependent, case] = self.origin, case_node
                self.changes += 1
                if self.is_traced:
                    self.effects.append(f"{self._forms[head - 1]} -{case}-> {self._forms[dependent - 1]}")

    def _mapped_arcs(self) -> Iterator[CaseArc]:
        for (head, dependent, case), (origin, source) in self._arcs.items():
            yield CaseArc(head, dependent, case, origin.name, origin.position, self._features(source))
        for case_node in self._scan_order:
            if case_node.origin is not None and case_node not in self._drawn:
                name, position = case_node.origin
                for case in sorted(case_node.features.get("case", NO_ATOMS) - {ABSORBED}):
                    yield CaseArc(*_ends(case_node), case, name, position, self._features(case_node))

    def _features(self, case_node: Node | None) -> Features | None:
        if case_node is None or case_node not in self._shown:
            return None
        names = self._shown[case_node] - {"case", "deprel"}
        return {name: atoms for name, atoms in case_node.features.items() if name in names} or None

    def unmapped(self) -> list[CaseArc]:
        relations = [node for node in self._scan_order if "case" not in node.features]
        return [CaseArc(*_ends(node), UNMAPPED, FALLBACK, None, self._features(node)) for node in relations]

    def network(self) -> list[CaseArc]:
        arcs = {(arc.head, arc.dependent, arc.case): arc for arc in [*self.unmapped(), *self._mapped_arcs()]}
        return [arcs[key] for key in sorted(arcs)]


def _is_word(node: Node) -> bool:
    return hasattr(node, "segment")


def _ends(case_node: Node) -> tuple[int, int]:
    """The conceptual head and dependent, which are the syntactic ones unless `semlink` reversed them."""
    head, dependent = case_node.prev, case_node.next
    assert head is not None and dependent is not None
    is_reversed = case_node.link is not None and case_node.link.id == dependent.id
    return (dependent.id, head.id) if is_reversed else (head.id, dependent.id)
