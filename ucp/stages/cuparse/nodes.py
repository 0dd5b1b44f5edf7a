"""What windows are bound to."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from ucp.ground.results import Features, Origin
from ucp.stages.cuparse.index import Fit

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ucp.ground.results import Reading, Segment

NO_ATOMS: Final[frozenset[str]] = frozenset()
_NO_NODES: Final[list[Node]] = []
"""Never changed: a node's lists are replaced."""
_FIELDS = (
    "active", "after", "before", "bit", "candidates", "dependents", "features", "first", "fit", "head", "id",
    "label", "last", "link", "mask", "next", "origin", "prev", "reading", "readings", "segment", "word",
    "weighed_mask", "weigher_fit",
)  # fmt: skip


class Node:
    """A word, one of its readings, or a case node: as in CUPARSE, one structure serves for all."""

    __slots__ = _FIELDS

    reading: Reading
    segment: Segment
    fit: Fit
    candidates: int
    """The rules that it and its neighbours allow when it is the focus."""
    weighed_mask: int

    def __init__(self, id: int, features: Features, mask: int) -> None:
        self.id = id
        self.bit = 1 << id
        self.features = features
        self.mask = mask
        """The plain tests that it passes; see `FeatureBits`."""
        self.word = self.first = self.last = self
        self.prev: Node | None = None
        self.next: Node | None = None
        self.before: Node | None = None
        self.after: Node | None = None
        self.head: Node | None = None
        self.link: Node | None = None
        """The head that `llink`, `rlink` or `semlink` has named."""
        self.weigher_fit: Fit | None = None
        """Its fit among the weights of arcs, while its mask is `weighed_mask`."""
        self.label = ""
        self.origin: Origin | None = None
        self.active = True
        self.dependents: list[Node] = _NO_NODES
        self.readings: list[Node] = _NO_NODES

    def copy(self) -> Node:
        twin = Node(self.id, self.features, self.mask)
        for name in _FIELDS:
            if hasattr(self, name):
                setattr(twin, name, getattr(self, name))
        return twin

    def and_ancestors(self) -> Iterator[Node]:
        node: Node | None = self
        while node is not None:
            yield node
            node = node.head

    def dominates(self, other: Node | None) -> bool:
        while other is not None and other is not self:
            other = other.head
        return other is self

    def neighbour(self, offset: int) -> Node | None:
        """The node `offset` places to the right on the active path."""
        node: Node | None = self
        while offset > 0 and node is not None:
            node, offset = node.next, offset - 1
        while offset < 0 and node is not None:
            node, offset = node.prev, offset + 1
        return node


def chain(nodes: list[Node]) -> None:
    """Make the nodes neighbours, both in the text and on the active path."""
    left: Node | None = None
    for right in nodes:
        if left is not None:
            left.next = left.after = right
            right.prev = right.before = left
        left = right


def release(nodes: list[Node]) -> None:
    """Nodes point at each other and at themselves, so without this they live until the cycle collector comes by."""
    for node in nodes:
        if node.readings:
            release(node.readings)
        node.word = node.first = node.last = _NOWHERE
        node.prev = node.next = node.before = node.after = node.head = node.link = None
        node.dependents = _NO_NODES


_NOWHERE: Final = Node(0, {}, 0)
EXTRA_WINDOWS = "ABCDEFN"
WINDOW_COUNT: Final = 7
Bindings = list[Node | None]


class Scope:
    """The windows. Compiled conditions read them, and searches bind them."""

    focus: Node

    def __init__(self) -> None:
        self.extra: Bindings = [None] * WINDOW_COUNT
        self.held: dict[int, Node | None] = {}
        """The continuous windows by offset, as they were when the running actions began."""
        self.seen = 0
        """The words outside the continuous windows that conditions have looked at, as bits."""
        self.nodes_passed = 0
        """How far down its path the last rule got, so that the paths that share the failing node need not be tried."""
        self.matches: list[Bindings] | None = None
        """If a list, a rule adds every way in which it matches, instead of stopping at the first."""
        self.deferred: list[Node] = []
        """The words that `defer` has set aside, in the order of the text."""

    def in_text(self, offset: int) -> Node | None:
        """The word `offset` places to the right of the focus, attached or not."""
        node: Node | None = self.focus
        for _ in range(abs(offset)):
            node = node and (node.after if offset > 0 else node.before)
        self.seen |= node.bit if node else 0
        return node

    def children(self, node: Node) -> Sequence[Node]:
        """The nodes just below `node`. In CCA, case nodes lie between a word and its dependents."""
        return node.dependents

    def cases_between(self, head: Node, dependent: Node) -> frozenset[str]:
        """The conceptual cases assigned so far, of which there are none before CCA."""
        return NO_ATOMS
