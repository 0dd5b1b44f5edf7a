"""Windows, and the values that are read through them."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter

from formalism.cuparse.syntax import Term
from formalism.diagnostics import GrammarError, did_you_mean
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.index import FeatureBits
from ucp.stages.cuparse.nodes import EXTRA_WINDOWS, NO_ATOMS, Node, Scope
from ucp.stages.cuparse.tries import StageName

Window = Callable[[Scope], Node | None]
Value = Callable[[Scope], frozenset[str]]
NodeTest = Callable[[Node, Scope], object]

OFFSETS = {"l": -2, "-": -1, "*": 0, "+": 1, "r": 2} | {f"{n:+}": n for n in range(-9, 10) if n}
RELATIVES = ("prev", "next", "before", "after", "first", "last", "head")
"""Each is the name of a node's field."""


def offset_of(term: Term) -> int | None:
    """Where a continuous window stands, counted from the focus."""
    return OFFSETS.get(term.text) if term.kind == "name" else None


def members(term: Term) -> Iterator[Term]:
    """The members of a union, and of the unions in it."""
    pending = [term]
    while pending:
        term = pending.pop()
        if term.kind == "union":
            pending += reversed(term.parts)
        else:
            yield term


def is_atom(term: Term) -> bool:
    return term.kind in ("name", "string")


class WindowCompiler:
    """The base of the compilers: each turns expanded terms into closures over a `Scope`."""

    def __init__(self, definitions: Definitions, stage: StageName) -> None:
        self.definitions = definitions
        self.stage = stage
        self.ranked = False
        """Whether the rules are compiled for a scorer."""
        self.weighted = False
        """Whether there is one program for both modes, in which the rules' weights choose."""
        self.horizon = sys.maxsize
        """How many words a search looks at, along the active path or upwards."""
        self.in_text = False
        """Whether the continuous windows and the searches pass over the text instead of the active path."""
        self.bits = FeatureBits()
        self.offsets: set[int] = set()
        """The continuous windows that were met since it was last cleared."""
        self.in_action = False
        self.over_deferred = False
        """Whether searches pass over the deferred words instead of the active path."""
        self._constants: dict[int, tuple[Term, frozenset[str] | None]] = {}

    def fault(self, term: Term, message: str, hint: str = "") -> GrammarError:
        return self.definitions.fault(term.position, message, hint)

    def unknown(self, term: Term, what: str, known: Iterable[str]) -> GrammarError:
        if term.kind not in ("name", "call"):
            return self.fault(term, f"expected {what}, not '{str(term)[:60]}'")
        return self.fault(term, f"'{term.text}' is not {what} in {self.stage.upper()}", did_you_mean(term.text, known))

    def arguments(self, call: Term, least: int, most: int | None = None) -> tuple[Term, ...]:
        most = most or least
        if not least <= len(call.parts) <= most:
            wanted = f"{least} to {most} arguments" if most > least else f"{least} argument{'s' * (least != 1)}"
            raise self.fault(call, f"'{call.text}' takes {wanted}, not {len(call.parts)}")
        return call.parts

    def window(self, term: Term) -> Window:
        offset = offset_of(term)
        if offset is not None:
            return self._continuous(term, offset)
        if term.kind == "name" and len(term.text) == 1 and term.text in EXTRA_WINDOWS:
            slot = EXTRA_WINDOWS.index(term.text)
            return lambda scope: scope.extra[slot]
        if term.kind == "name" and term.text == "top" and self.stage == "dtc":
            return attrgetter("root")
        if term.kind == "call" and term.text in RELATIVES:
            return self._relative(self.window(self.arguments(term, 1)[0]), term.text)
        if term.kind == "call" and term.text == "dep":
            parent, *description = self.arguments(term, 2, 3)
            return self._related(self.window(parent), self.dependent(description))
        raise self.fault(
            term, f"expected a window, not '{str(term)[:60]}'", "The windows are l - * + r, A to F, and head(W) etc."
        )

    def _continuous(self, term: Term, offset: int) -> Window:
        if self.stage == "cca" and abs(offset) > 1:
            raise self.fault(term, f"CCA has no window '{term.text}'", "Its continuous windows are - * +.")
        self.offsets.add(offset)
        if self.in_text and offset:
            return lambda scope: scope.in_text(offset)
        if self.in_action and not self.in_text:
            return lambda scope: scope.held[offset]
        if abs(offset) > 1:
            return lambda scope: scope.focus.neighbour(offset)
        if offset:
            return (lambda scope: scope.focus.prev) if offset < 0 else lambda scope: scope.focus.next
        return lambda scope: scope.focus

    @staticmethod
    def _related(base: Window, relative: Callable[[Node, Scope], Node | None]) -> Window:
        def window(scope: Scope) -> Node | None:
            node = base(scope)
            return node and relative(node, scope)

        return window

    @staticmethod
    def _relative(base: Window, relation: str) -> Window:
        def window(scope: Scope) -> Node | None:
            node = base(scope)
            found: Node | None = None if node is None else getattr(node.word, relation)
            if found is not None:
                scope.seen |= found.bit
            return found

        return window

    def dependent(self, description: list[Term], side: int = 0) -> Callable[[Node, Scope], Node | None]:
        """Finds a node's first dependent with some labels, a pattern or both; left of it if `side` is -1."""
        labels = self.constant(description[0])
        if labels is None and len(description) > 1:
            raise self.fault(description[0], "expected the labels of a dependent")
        test = self.node_test(description[-1]) if labels is None or len(description) > 1 else None

        def find(node: Node, scope: Scope) -> Node | None:
            for child in node.dependents:
                if (labels is None or child.label in labels) and (child.id - node.id) * side >= 0:
                    scope.seen |= child.bit
                    if test is None or test(child, scope):
                        return child
            return None

        return find

    def node_test(self, term: Term) -> NodeTest:
        raise NotImplementedError

    def extra_slot(self, term: Term) -> int:
        if term.kind != "name" or term.text not in list(EXTRA_WINDOWS[:-1]):
            raise self.fault(term, f"expected one of the extra windows A to F, not '{str(term)[:60]}'")
        return EXTRA_WINDOWS.index(term.text)

    def constant(self, term: Term) -> frozenset[str] | None:
        """The atoms of a value, if it has nothing else."""
        if id(term) not in self._constants:
            parts = list(members(term))
            atoms = frozenset(part.text for part in parts) - {""} if all(map(is_atom, parts)) else None
            self._constants[id(term)] = term, atoms  # holding the term keeps its id from being reused
        return self._constants[id(term)][1]

    def value(self, term: Term) -> Value:
        atoms = self.constant(term)
        if atoms is not None:
            return lambda scope: atoms
        if term.kind == "union":
            values = [self.value(part) for part in members(term)]
            return lambda scope: NO_ATOMS.union(*[value(scope) for value in values])
        if term.kind != "feature":
            raise self.fault(term, f"expected atoms or a feature of a window, not '{str(term)[:60]}'")
        window, feature = self.window(term.parts[0]), term.text.lower()

        def of_node(scope: Scope) -> frozenset[str]:
            node = window(scope)
            return NO_ATOMS if node is None else node.features.get(feature, NO_ATOMS)

        def of_readings(scope: Scope) -> frozenset[str]:
            node = window(scope)
            return NO_ATOMS.union(*[one.features.get(feature, NO_ATOMS) for one in node.readings]) if node else NO_ATOMS

        return of_readings if self.stage == "ld" else of_node
