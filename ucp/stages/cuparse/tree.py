"""What DTC and CCA share: nodes in a tree, whose features rules can change."""

from __future__ import annotations

from operator import attrgetter

from ucp.stages.cuparse.control import WindowRun, form_of
from ucp.stages.cuparse.nodes import Node

by_id = attrgetter("id")


class TreeRun(WindowRun):
    def set_feature(self, node: Node, feature: str, atoms: frozenset[str]) -> None:
        """`add`, `copy` and `delete` end here. A reading's features are shared, so they are copied and not changed."""
        is_new = feature not in node.features
        node.features = features = {**node.features, feature: atoms}
        if not atoms:
            del features[feature]
        if is_new:
            node.mask |= self.bits.mask({feature: atoms})
        else:
            self.renew_mask(node)
        self.changed(node)
        if self.is_traced:
            self.effects.append(f"{form_of(node) or 'N'}.{feature} = {'|'.join(sorted(atoms)) or 'nothing'}")

    def is_old_rule(self) -> bool:
        """Whether the running rule is of format 1, where a case node's features were the stage's own affair."""
        return self.origin.position.file in self.program.compiler.definitions.old_files

    def renew_mask(self, node: Node) -> None:
        bits = self.bits
        node.mask = bits.mask(node.features)
        for child in node.dependents:
            node.mask |= bits.dependent_mask(child.label, child.id < node.id)

    def changed(self, node: Node) -> None:
        """Called when a node's mask is new, to bring the index up to date."""
        raise NotImplementedError

    def add_dependent(self, head: Node, dependent: Node) -> None:
        dependent.head = head
        siblings = head.dependents
        if not siblings or siblings[-1].id < dependent.id:
            head.dependents = [*siblings, dependent]
        elif dependent.id < siblings[0].id:
            head.dependents = [dependent, *siblings]
        else:
            head.dependents = sorted([*siblings, dependent], key=by_id)
        head.mask |= self.bits.dependent_mask(dependent.label, dependent.id < head.id)
        first, last = dependent.first, dependent.last
        node: Node | None = head
        while node is not None:
            if first.id < node.first.id:
                node.first = first
            if last.id > node.last.id:
                node.last = last
            node = node.head
