"""Patterns: descriptions of one reading, such as `[NOUN case=Gen ~has(det)]`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from formalism.cuparse.syntax import Term
from ucp.stages.cuparse.compiler.windows import RELATIVES, NodeTest, WindowCompiler, is_atom, members
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.index import DEPENDENTS, LEFT_DEPENDENTS, RIGHT_DEPENDENTS
from ucp.stages.cuparse.nodes import NO_ATOMS, Node, Scope
from ucp.stages.cuparse.tries import StageName

_SIDES = {"has": (DEPENDENTS, 0), "lhas": (LEFT_DEPENDENTS, -1), "rhas": (RIGHT_DEPENDENTS, 1)}
FUNCTIONS = (*_SIDES, *RELATIVES, "all", "some", "starts", "ends")


class Pattern(NamedTuple):
    """Plain tests are bits of a node's mask; the others are closures."""

    need: int = 0
    forbid: int = 0
    tests: tuple[NodeTest, ...] = ()

    @property
    def is_one_bit(self) -> bool:
        return not self.tests and not self.forbid and self.need.bit_count() == 1

    def as_test(self) -> NodeTest:
        return _test_of(self.need, self.forbid, self.tests)


def _test_of(need: int, forbid: int, tests: tuple[NodeTest, ...]) -> NodeTest:
    care = need | forbid
    if need & forbid:
        return lambda node, scope: False
    if not tests:
        return lambda node, scope: node.mask & care == need
    if len(tests) == 1:
        only = tests[0]
        return (lambda node, scope: node.mask & care == need and only(node, scope)) if care else only

    def passes(node: Node, scope: Scope) -> bool:
        if node.mask & care != need:
            return False
        for test in tests:  # noqa: SIM110 - a plain loop takes half the time of all()
            if not test(node, scope):
                return False
        return True

    return passes


def conjoin(patterns: Iterable[Pattern]) -> Pattern:
    need, forbid, tests = Pattern()
    for pattern in patterns:
        need, forbid, tests = need | pattern.need, forbid | pattern.forbid, tests + pattern.tests
    return Pattern(need, forbid, tests)


def _negate(pattern: Pattern) -> Pattern:
    if not pattern.tests and (pattern.need | pattern.forbid).bit_count() == 1 and pattern.need != pattern.forbid:
        return Pattern(pattern.forbid, pattern.need)
    test = pattern.as_test()
    return Pattern(tests=(lambda node, scope: not test(node, scope),))


class PatternCompiler(WindowCompiler):
    def __init__(self, definitions: Definitions, stage: StageName) -> None:
        super().__init__(definitions, stage)
        self._patterns: dict[int, tuple[Term, Pattern]] = {}

    def node_test(self, term: Term) -> NodeTest:
        """Whether a word matches: in LD, whether one of its readings does."""
        test = self.pattern(term).as_test()
        if self.stage != "ld":
            return test

        def some_reading(word: Node, scope: Scope) -> bool:
            for reading in word.readings:  # noqa: SIM110
                if test(reading, scope):
                    return True
            return False

        return some_reading

    def pattern(self, term: Term) -> Pattern:
        """A named pattern is one shared term, so it is compiled once, unless it reads a continuous window."""
        if id(term) in self._patterns:
            return self._patterns[id(term)][1]
        outer, self.offsets = self.offsets, set()
        pattern = self._compile(term)
        if not self.offsets:
            self._patterns[id(term)] = term, pattern
        self.offsets |= outer
        return pattern

    def _compile(self, term: Term) -> Pattern:
        match term.kind:
            case "pattern" | "list" | "and":
                return conjoin(map(self.pattern, term.parts))
            case "name" | "string" | "union":
                return self._alternatives(term)
            case "not":
                return _negate(self.pattern(term.parts[0]))
            case "compare":
                return self._comparison(term.parts[0].text.lower(), term.text, term.parts[-1])
            case "match" if is_atom(term.parts[0]):  # the paper's F[V]
                feature, values = term.parts
                return self._comparison(feature.text.lower(), "=", values._replace(kind="union"))
            case "call" if term.text in FUNCTIONS:
                return self._function(term)
        raise self.unknown(term, "a test in a pattern", FUNCTIONS)

    def _alternatives(self, term: Term) -> Pattern:
        atoms = frozenset(part.text for part in members(term) if is_atom(part))
        patterns = [self.pattern(part) for part in members(term) if not is_atom(part)]
        if atoms:
            patterns.insert(0, Pattern(self.bits.bit("upos", atoms)))
        if len(patterns) == 1:
            return patterns[0]
        tests = [pattern.as_test() for pattern in patterns]

        def any_matches(node: Node, scope: Scope) -> bool:
            for test in tests:  # noqa: SIM110
                if test(node, scope):
                    return True
            return False

        need = self.bits.common_to([pattern.need for pattern in patterns])
        return Pattern(need, 0, () if all(pattern.is_one_bit for pattern in patterns) else (any_matches,))

    def _comparison(self, feature: str, operator: str, other: Term) -> Pattern:
        if operator == "?":
            return Pattern(self.bits.bit(feature, None))
        if operator == "!=":
            return _negate(self._comparison(feature, "=", other))
        atoms = self.constant(other)
        if operator == "=" and atoms is not None:
            return Pattern(self.bits.bit(feature, atoms or None))
        value = self.value(other)

        def shares(node: Node, scope: Scope) -> bool:
            return not value(scope).isdisjoint(node.features.get(feature, NO_ATOMS))

        def agrees(node: Node, scope: Scope) -> bool:
            own, others = node.features.get(feature), value(scope)
            return not own or not others or not own.isdisjoint(others)

        return Pattern(tests=(shares if operator == "=" else agrees,))

    def _function(self, call: Term) -> Pattern:
        if call.text in _SIDES:
            feature, side = _SIDES[call.text]
            description = list(self.arguments(call, 1, 2))
            labels = self.constant(description[0])
            plain = labels is not None and len(description) == 1
            return Pattern(self.bits.bit(feature, labels), 0, () if plain else (self.dependent(description, side),))
        if call.text in RELATIVES:
            follow, test = self.relative(call.text), self.node_test(self.arguments(call, 1)[0])
            return Pattern(tests=(lambda node, scope: (found := follow(node, scope)) and test(found, scope),))
        if call.text in ("all", "some"):
            return Pattern(tests=(self.over_readings(self.arguments(call, 1)[0], call.text == "all"),))
        name, affixes = self.arguments(call, 2)
        atoms = self.constant(affixes)
        if not is_atom(name) or atoms is None:
            raise self.fault(call, f"'{call.text}' takes a feature's name and atoms", 'For example: ends(form, "ing")')
        has_affix = str.startswith if call.text == "starts" else str.endswith
        feature, texts = name.text.lower(), tuple(atoms)
        return Pattern(tests=(lambda node, _: any(has_affix(atom, texts) for atom in node.features.get(feature, ())),))

    def over_readings(self, term: Term, every: bool) -> NodeTest:
        """Whether all, or some, of the readings that a word has left match."""
        test, mask = self.pattern(term).as_test(), self.bits.mask

        def quantified(node: Node, scope: Scope) -> bool:
            word = node.word
            if not word.readings and hasattr(word, "segment"):
                word.readings = [Node(0, one.features, mask(one.features)) for one in word.segment.readings]
                for reading in word.readings:
                    reading.word = word
            for reading in word.readings:
                if bool(test(reading, scope)) != every:
                    return not every
            return every

        return quantified
