"""The weights that rules give an arc, whichever rule offers it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Final, NamedTuple

from ucp.stages.cuparse.compiler.conditions import Condition
from ucp.stages.cuparse.compiler.strengths import Weight
from ucp.stages.cuparse.index import FeatureBits, Fit, Requirement, RuleIndex, positions
from ucp.stages.cuparse.nodes import WINDOW_COUNT, Node, Scope

ARC_FEATURES = ("deprel", "rule", "side", "distance", "choice.head", "choice.label")
"""What rules about arcs can test on a word besides its own features."""
LARGE_FAVOUR = 4.0
"""An arc that is favoured by so much does not have to wait for its rule's turn to beat another."""
_FAR: Final = 10
_LAST_CHOICE: Final = 4
_REMEMBERED: Final = 6_000


class Weigher(NamedTuple):
    weight: Weight
    holds: Condition
    asks: Mapping[int, Requirement]
    """Of the word (0), its head (-1), and the next (1) and previous (-2) word on the active path."""
    asks_no_more: bool


class ArcKind:
    """The bits that such an arc gives its dependent, and the weighers that they allow."""

    __slots__ = ("mask", "weighers")

    def __init__(self, mask: int, weighers: int) -> None:
        self.mask = mask
        self.weighers = weighers


def _arc_mask(bits: FeatureBits, label: str, rule: str, offset: int, nth_head: int, nth_label: int) -> int:
    """`offset` is the dependent's place less its head's. The choices count from 0."""
    side, distance = "after" if offset > 0 else "before", str(abs(offset)) if abs(offset) < _FAR else "far"
    atoms = label, rule, side, distance, str(min(nth_head + 1, _LAST_CHOICE)), str(min(nth_label + 1, _LAST_CHOICE))
    mask = 0
    for feature, atom in zip(ARC_FEATURES, atoms, strict=True):
        mask |= bits.atom_mask(feature, atom)
    return mask


class ArcWeights:
    """Most such rules are plain tests, so indexes find the weights of an offer without trying any rule."""

    def __init__(self, weighers: Sequence[Weigher], bits: FeatureBits) -> None:
        self.weighers = weighers
        self._bits = bits
        of_arcs, of_words = bits.given_by(ARC_FEATURES)
        words: list[dict[int, Requirement]] = []
        arcs: list[dict[int, Requirement]] = []
        self._untested = 0
        self.large = sum([1 << number for number, each in enumerate(weighers) if each.weight.value >= LARGE_FAVOUR])
        for number, weigher in enumerate(weighers):
            asks = weigher.asks
            need, forbid = asks.get(0, Requirement(0, 0))
            words.append({at: asks[at] for at in (-1, 1) if at in asks})
            words[-1][0] = Requirement(need & ~of_arcs, forbid & ~of_arcs)
            arcs.append({-1: asks[-2]} if -2 in asks else {})
            arcs[-1][0] = Requirement(need & ~of_words, forbid & ~of_words)
            if not weigher.asks_no_more or (need | forbid) & of_arcs & of_words:
                self._untested |= 1 << number
        self._words, self._arcs = RuleIndex(words, len(bits)), RuleIndex(arcs, len(bits))
        self._by_arc: dict[object, ArcKind] = {}
        self._large_heads = [weighers[number].asks.get(-1, Requirement(0, 0)).need for number in positions(self.large)]
        self._listed: dict[int, tuple[Weight, ...]] = {}

    def may_favour_largely(self, bits: int) -> bool:
        """Whether a large favour can apply where no word has more than these bits."""
        for need in self._large_heads:  # noqa: SIM110
            if bits & need == need:
                return True
        return False

    def arc(self, label: str, rule: str, offset: int, nth_head: int, nth_label: int) -> ArcKind:
        offset = _FAR if offset > _FAR else -_FAR if offset < -_FAR else offset
        key: object = label, rule, offset, nth_head, nth_label
        kind = self._by_arc.get(key)
        if kind is None:
            if len(self._by_arc) > _REMEMBERED:
                self._by_arc.clear()
            mask = _arc_mask(self._bits, label, rule, offset, nth_head, nth_label)
            kind = self._by_arc[key] = ArcKind(mask, self._arcs.fit(mask).as_focus)
        return kind

    def around(self, word: Node) -> int:
        """The weighers, as bits, that the word and its neighbours allow."""
        left, right = word.prev, word.next
        before = self._arcs.edge if left is None else self._arcs.fit(left.mask)
        after = self._words.edge if right is None else self._fit(right)
        return before.on_left & self._fit(word).as_focus & after.on_right

    def _fit(self, word: Node) -> Fit:
        fit = word.weigher_fit
        if fit is None or word.weighed_mask != word.mask:
            fit = word.weigher_fit = self._words.fit(word.mask)
            word.weighed_mask = word.mask
        return fit

    def of_offer(
        self, scope: Scope, among: int, head: Node, word: Node, label: str, rule: str, nth_head: int, nth_label: int
    ) -> tuple[Weight, ...]:
        """`among` is what `around` gave."""
        kind = self.arc(label, rule, word.id - head.id, nth_head, nth_label)
        scope.seen |= head.bit
        among &= kind.weighers & self._fit(head).on_left
        if untested := among & self._untested:
            among ^= self._failing(scope, untested, head, word, label, kind.mask)
        weights = self._listed.get(among)
        if weights is None:
            if len(self._listed) > _REMEMBERED:
                self._listed.clear()
            weights = self._listed[among] = tuple([self.weighers[number].weight for number in positions(among)])
        return weights

    def _failing(self, scope: Scope, among: int, head: Node, word: Node, label: str, mask: int) -> int:
        """The word has the arc while they are tested, though its head does not yet have the word."""
        focus, bindings, own_mask, features = scope.focus, scope.extra, word.mask, word.features
        word.head, word.mask, word.features = head, own_mask | mask, {**features, "deprel": frozenset([label])}
        scope.focus, failing = word, 0
        for number in positions(among):
            scope.extra = [None] * WINDOW_COUNT
            if not self.weighers[number].holds(scope):
                failing |= 1 << number
        scope.focus, scope.extra, word.head, word.mask, word.features = focus, bindings, None, own_mask, features
        return failing
