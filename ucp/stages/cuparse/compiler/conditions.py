"""Condition commands.

A condition that binds a window may succeed in several ways, so it is given the rest of the path to call: it succeeds
if the rest does, and otherwise restores the window and tries its next way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Final

from formalism.cuparse.syntax import SharedRule, Term
from ucp.stages.cuparse.compiler.patterns import Pattern, PatternCompiler, negated
from ucp.stages.cuparse.compiler.windows import NodeTest, offset_of
from ucp.stages.cuparse.index import Requirement
from ucp.stages.cuparse.nodes import EXTRA_WINDOWS, Node, Scope

Condition = Callable[[Scope], object]

_COMPARISONS: dict[str, Callable[[frozenset[str], frozenset[str]], bool]] = {
    "intersect": lambda a, b: not a.isdisjoint(b),
    "subset": lambda a, b: bool(b) and b <= a,
    "equal": lambda a, b: bool(a) and a == b,
    "agree": lambda a, b: not a or not b or not a.isdisjoint(b),
}
_SHARED = (*_COMPARISONS, "wbind", "single", "all", "bind", "precedes", "same", "prefer", "each", "lsearch", "rsearch")
_ON_TREES = (*_SHARED, "usearch", "dominates", "crosses")
CONDITIONS = {"ld": _SHARED, "dtc": _ON_TREES, "cca": (*_ON_TREES, "child", "csearch", "nsearch", "linked")}
_SEARCHES = ("lsearch", "rsearch", "usearch", "csearch", "nsearch")
_BINDERS = (*_SEARCHES, "each", "bind", "child")
_NEXT: Final = 0
_PREV: Final = 1
_AFTER: Final = 2
_BEFORE: Final = 3
_HEAD: Final = 4
_ON_PATH = {"lsearch": _PREV, "rsearch": _NEXT}
_IN_TEXT = {"lsearch": _BEFORE, "rsearch": _AFTER}
_CONDITION_KINDS = ("list", "match", "and", "or")
MAX_BINDERS = 60
_MOST_CHAINED = 16
"""A chain of calls is quicker than a loop, but takes room on the stack."""


def command_of(term: Term) -> str:
    return term.text.lower() if term.kind == "call" else ""


def is_weighing(term: Term) -> bool:
    return command_of(term) in ("favour", "disfavour", "expect")


def _binders(term: Term) -> int:
    if term.kind in ("and", "or") or command_of(term) == "prefer":
        return sum(map(_binders, term.parts))
    return command_of(term) in _BINDERS


def _all_of(conditions: list[Condition]) -> Condition:
    if len(conditions) == 1:
        return conditions[0]
    if len(conditions) == 2:
        first, second = conditions
        return lambda scope: first(scope) and second(scope)
    if len(conditions) == 3:
        first, second, third = conditions
        return lambda scope: first(scope) and second(scope) and third(scope)

    def holds(scope: Scope) -> bool:
        for condition in conditions:  # noqa: SIM110 - a plain loop takes half the time of all()
            if not condition(scope):
                return False
        return True

    return holds


def _any_of(conditions: list[Condition]) -> Condition:
    def holds(scope: Scope) -> bool:
        for condition in conditions:  # noqa: SIM110
            if condition(scope):
                return True
        return False

    return holds


class ConditionCompiler(PatternCompiler):
    def conjuncts(self, terms: Iterable[Term]) -> Iterator[Term]:
        """The commands that must all hold, with shared rules opened, `prefer` settled and weights left out."""
        for term in terms:
            if term.kind == "and":
                yield from self.conjuncts(term.parts)
            elif command_of(term) != "prefer":
                yield from () if is_weighing(term) and not self.in_action else (term,)
            elif not self.ranked:
                yield from self.conjuncts(self.arguments(term, 1))

    def condition(self, terms: Iterable[Term], *rest: Condition) -> Condition:
        """Holds if the terms do, and then the rest."""
        conjuncts = list(self.conjuncts(terms))
        self.limit_binders(conjuncts)
        following = list(rest)
        for term in reversed(conjuncts):
            if _binders(term):
                following = [self._binding(term, _all_of(following))]
            elif term.kind == "match" and following and len(conjuncts) <= _MOST_CHAINED:
                following = [self._match(term.parts[0], self.of_word(term.parts[1]), _all_of(following))]
            else:
                following.insert(0, self._test(term))
        return _all_of(following)

    def limit_binders(self, conjuncts: Sequence[Term]) -> None:
        if sum(map(_binders, conjuncts)) > MAX_BINDERS:
            raise self.fault(conjuncts[0], f"a path may hold at most {MAX_BINDERS} searches")

    def requirements(self, conjuncts: Iterable[Term]) -> dict[int, Requirement]:
        """What the conditions plainly ask of the windows `-`, `*` and `+`."""
        found: dict[int, Requirement] = {}
        for term in conjuncts:
            for offset, asked in self._requirement(term).items():
                need, forbid = found.get(offset, (0, 0))
                # In LD the index sees all of a word's readings at once, so it cannot tell what one of them lacks.
                found[offset] = Requirement(need | asked.need, 0 if self.stage == "ld" else forbid | asked.forbid)
        return found

    def _requirement(self, term: Term) -> dict[int, Requirement]:
        term = term.parts[0] if command_of(term) == "all" else term
        if term.kind == "or":
            ways = [self.requirements(self.conjuncts([part])) for part in term.parts]
            offsets = [offset for offset in ways[0] if all(offset in way for way in ways)]
            return {at: Requirement(self.bits.common_to([way[at].need for way in ways]), 0) for at in offsets}
        if term.kind == "match":
            window, pattern = term.parts[0], self.pattern(term.parts[1])
        elif command_of(term) == "intersect" and term.parts[0].kind == "feature" and self.constant(term.parts[1]):
            window, pattern = term.parts[0].parts[0], self._comparison(term.parts[0].text.lower(), "=", term.parts[1])
        else:
            return {}
        offset = offset_of(window)
        return {offset: Requirement(pattern.need, pattern.forbid)} if offset in (-1, 0, 1) else {}

    def _test(self, term: Term) -> Condition:
        command = command_of(term)
        if term.kind == "match":
            return self._match(term.parts[0], self.of_word(term.parts[1]))
        if term.kind == "or":
            return _any_of([self.condition([part]) for part in term.parts])
        if term.kind == "not":
            return self._negation(term.parts[0])
        if command not in CONDITIONS[self.stage]:
            rules = [name for name, item in self.definitions.by_name.items() if isinstance(item, SharedRule)]
            raise self.unknown(term, "a condition", [*CONDITIONS[self.stage], *rules])
        if command in _COMPARISONS:
            return self._values(term)
        if command == "wbind":
            return self.window(self.arguments(term, 1)[0])
        if command == "single" and self.stage == "ld":
            return self._on_window(self.arguments(term, 1)[0], lambda node, _: len(node.readings) == 1)
        if command == "single":
            return self._on_window(
                self.arguments(term, 1)[0],
                lambda node, _: not hasattr(node, "segment") or len(node.segment.readings) == 1,
            )
        if command == "all":
            (match,) = self.arguments(term, 1)
            if match.kind != "match":
                raise self.fault(match, "expected a window with a pattern", "For example: all(+[NOUN])")
            return self._on_window(match.parts[0], self.over_readings(match.parts[1], every=True))
        if command == "linked":
            return self._linked(term)
        left, right = map(self.window, self.arguments(term, 2))
        if command == "dominates":
            return lambda scope: (a := left(scope)) and (b := right(scope)) and _dominates(a, b, scope)
        if command == "crosses":
            return lambda scope: (a := left(scope)) and (b := right(scope)) and _crosses(a, b, scope)
        if command == "same":
            return lambda scope: (a := left(scope)) and (b := right(scope)) and a.id == b.id
        return lambda scope: (a := left(scope)) and (b := right(scope)) and a.id < b.id

    def _match(self, term: Term, pattern: Pattern, then: Condition | None = None) -> Condition:
        """The common windows are read in place, since a call costs more than the test."""
        window, care, need, rest = self.window(term), pattern.care, pattern.need, pattern.rest
        offset = None if self.in_action or (self.in_text and offset_of(term)) else offset_of(term)
        slot = EXTRA_WINDOWS.find(term.text) if term.kind == "name" and len(term.text) == 1 else -1

        def in_focus(scope: Scope) -> object:
            node = scope.focus
            if node.mask & care != need or (rest is not None and not rest(node, scope)):
                return False
            return then is None or then(scope)

        def elsewhere(scope: Scope) -> object:
            if slot >= 0:
                node = scope.extra[slot]
            else:
                node = scope.focus.next if is_next else scope.focus.prev if is_previous else window(scope)
            if node is None or node.mask & care != need or (rest is not None and not rest(node, scope)):
                return False
            return then is None or then(scope)

        is_next, is_previous = offset == 1, offset == -1
        return in_focus if offset == 0 else elsewhere

    def _on_window(self, term: Term, test: NodeTest) -> Condition:
        return self._match(term, Pattern(tests=(test,)))

    def _negation(self, term: Term) -> Condition:
        if term.kind == "match" and offset_of(term.parts[0]) == 0 and not self.in_action:
            return self._match(term.parts[0], negated(self.of_word(term.parts[1])))
        condition = self.condition([term])
        if not _binders(term):
            return lambda scope: not condition(scope)

        def fails(scope: Scope) -> bool:
            bindings = scope.extra[:]
            held = condition(scope)
            scope.extra[:] = bindings
            return not held

        return fails

    def _values(self, call: Term) -> Condition:
        first, second = self.arguments(call, 2)
        left, right, compare = self.value(first), self.value(second), _COMPARISONS[command_of(call)]
        if self.constant(second) == frozenset():
            return left
        return lambda scope: compare(left(scope), right(scope))

    def _linked(self, call: Term) -> Condition:
        head, dependent, *cases = self.arguments(call, 2, 3)
        heads, dependents = self.window(head), self.window(dependent)
        wanted = self.value(cases[0]) if cases else None

        def linked(scope: Scope) -> bool:
            a, b = heads(scope), dependents(scope)
            found = scope.cases_between(a, b) if a and b else frozenset()
            return bool(found & wanted(scope) if wanted else found)

        return linked

    def _binding(self, term: Term, rest: Condition) -> Condition:
        command = command_of(term)
        if term.kind == "or":
            return _any_of([self.condition([part], rest) for part in term.parts])
        if command not in CONDITIONS[self.stage]:
            raise self.unknown(term, "a condition", CONDITIONS[self.stage])
        if command in _SEARCHES:
            return self._search(term, rest, each=False)
        if command == "each":
            (search,) = self.arguments(term, 1)
            if command_of(search) not in _SEARCHES or command_of(search) not in CONDITIONS[self.stage]:
                raise self.fault(search, "expected a search", "For example: each(lsearch(*, A, [NOUN]))")
            return self._search(search, rest, each=True)
        extra, origin = self.arguments(term, 2)[:: 1 if command == "bind" else -1]
        slot, window = self.extra_slot(extra), self.window(origin)

        def bind(scope: Scope) -> bool:
            node = window(scope)
            if node is not None and command == "child":
                node = next(iter(scope.children(node)), None)
            earlier, scope.extra[slot] = scope.extra[slot], node
            if node is not None and rest(scope):
                return True
            scope.extra[slot] = earlier
            return False

        return bind

    def _search(self, call: Term, rest: Condition, each: bool) -> Condition:
        command = command_of(call)
        origin, extra, *descriptions = self.arguments(call, 3, 4)
        start, slot = self.window(origin), self.extra_slot(extra)
        target, *barriers = [self._description(description) for description in descriptions]
        has_barrier, barrier = bool(barriers), barriers[0] if barriers else Pattern()
        barrier_care, barrier_need, stops = barrier.care, barrier.need, barrier.rest
        care, need, matches = target.care, target.need, target.rest
        listed, is_from_focus = _lister(command, self.over_deferred), offset_of(origin) == 0 and not self.in_action
        way = (_IN_TEXT if self.stage == "cca" or self.in_text else _ON_PATH).get(command, _HEAD)
        horizon = -1 if self.in_text or listed else self.horizon

        def search(scope: Scope) -> bool:
            node, bindings = scope.focus if is_from_focus else start(scope), scope.extra
            if node is None:
                return False
            earlier, left = bindings[slot], horizon
            others = None if listed is None else listed(node, scope)
            while left:
                if others is not None:
                    node = next(others, None)
                elif way <= _PREV:
                    node = node.next if way == _NEXT else node.prev
                elif way != _HEAD:
                    node = node.after if way == _AFTER else node.before
                elif left != horizon:  # going up, it looks at the word itself first
                    node = node.head
                if node is None:
                    break
                left -= 1
                scope.seen |= node.bit
                bindings[slot], mask = node, node.mask
                if mask & care == need and (matches is None or matches(node, scope)):
                    if rest(scope):
                        return True
                    if not each:
                        break
                elif has_barrier and mask & barrier_care == barrier_need and (stops is None or stops(node, scope)):
                    break
            bindings[slot] = earlier
            return False

        return search

    def _description(self, term: Term) -> Pattern:
        if term.kind not in _CONDITION_KINDS:
            return self.of_word(term)
        condition = self.condition(term.parts if term.kind == "list" else [term])
        return Pattern(tests=(lambda node, scope: condition(scope),))


def _dominates(upper: Node, lower: Node, scope: Scope) -> bool:
    scope.seen |= upper.bit  # whatever joins or leaves its subtree changes it
    return upper.dominates(lower)


def _crosses(head: Node, dependent: Node, scope: Scope) -> bool:
    """Whether an arc between the two would cross another, or pass over a word that is still on the active path."""
    scope.seen = -1
    left, right = (head, dependent) if head.id < dependent.id else (dependent, head)
    word = left.after
    while word is not None and word.id < right.id:
        ends = [word.head, *word.dependents] if word.head is not None else word.dependents
        if (word.head is None and word.active) or any(not left.id <= end.id <= right.id for end in ends):
            return True
        word = word.after
    return False


def _lister(search: str, over_deferred: bool) -> Callable[[Node, Scope], Iterator[Node]] | None:
    """The nodes that a search looks at, unless it goes from each to the next by a step."""
    if search == "csearch":
        return lambda node, scope: iter(scope.children(node))
    if search == "nsearch":
        return lambda node, scope: iter(node.dependents)
    if over_deferred and search == "rsearch":
        return lambda node, scope: iter([word for word in scope.deferred if word.id > node.id])
    if over_deferred and search == "lsearch":
        return lambda node, scope: reversed([word for word in scope.deferred if word.id < node.id])
    return None
