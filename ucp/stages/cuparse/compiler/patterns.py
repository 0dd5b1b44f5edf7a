"""Patterns: descriptions of one reading, such as `[NOUN case=Gen ~has(det)]`."""

from __future__ import annotations

from formalism.cuparse.syntax import Term
from ucp.stages.cuparse.compiler.windows import RELATIVES, NodeTest, WindowCompiler, is_atom, members
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.index import DEPENDENTS, LEFT_DEPENDENTS, RIGHT_DEPENDENTS
from ucp.stages.cuparse.nodes import NO_ATOMS, Node, Scope
from ucp.stages.cuparse.tries import StageName

_SIDES = {"has": (DEPENDENTS, 0), "lhas": (LEFT_DEPENDENTS, -1), "rhas": (RIGHT_DEPENDENTS, 1)}
FUNCTIONS = (*_SIDES, *RELATIVES, "all", "some", "starts", "ends")


class Pattern:
    """Plain tests are bits of a node's mask; the others are closures."""

    __slots__ = ("care", "forbid", "head_need", "need", "rest", "tests")

    def __init__(self, need: int = 0, forbid: int = 0, tests: tuple[NodeTest, ...] = (), head_need: int = 0) -> None:
        self.need = need
        self.forbid = forbid
        self.tests = (_never,) if need & forbid else tests
        self.head_need = head_need
        """Bits that its tests ask of the node's head, for an index."""
        self.care = need | forbid
        self.rest = _every(self.tests) if self.tests else None
        """A node matches if `mask & care == need`, and passes this. Callers test the bits, which saves a call."""

    @property
    def is_one_bit(self) -> bool:
        return not self.tests and not self.forbid and self.need.bit_count() == 1

    def as_test(self) -> NodeTest:
        care, need, rest = self.care, self.need, self.rest
        if rest is None:
            return lambda node, scope: node.mask & care == need
        return (lambda node, scope: node.mask & care == need and rest(node, scope)) if care else rest


def _never(node: Node, scope: Scope) -> bool:
    return False


def _every(tests: tuple[NodeTest, ...]) -> NodeTest:
    if len(tests) == 1:
        return tests[0]

    def passes(node: Node, scope: Scope) -> bool:
        for test in tests:  # noqa: SIM110 - a plain loop takes half the time of all()
            if not test(node, scope):
                return False
        return True

    return passes


def _any(patterns: list[Pattern]) -> NodeTest:
    def any_matches(node: Node, scope: Scope) -> bool:
        mask = node.mask
        for pattern in patterns:
            if mask & pattern.care == pattern.need and ((rest := pattern.rest) is None or rest(node, scope)):
                return True
        return False

    return any_matches


def _of_relative(relation: str, pattern: Pattern) -> NodeTest:
    care, need, rest = pattern.care, pattern.need, pattern.rest

    def matches(node: Node, scope: Scope) -> object:
        found: Node | None = getattr(node.word, relation)
        if found is None:
            return False
        scope.seen |= found.bit
        return found.mask & care == need and (rest is None or rest(found, scope))

    return matches


def _of_some_reading(pattern: Pattern) -> Pattern:
    care, need, rest = pattern.care, pattern.need, pattern.rest

    def some_reading(word: Node, scope: Scope) -> bool:
        for reading in word.readings:  # noqa: SIM110
            if reading.mask & care == need and (rest is None or rest(reading, scope)):
                return True
        return False

    return Pattern(need, 0, (some_reading,))  # a word has the bits of all its readings


def conjoin(patterns: list[Pattern]) -> Pattern:
    if len(patterns) == 1:
        return patterns[0]
    need = forbid = head_need = 0
    tests: tuple[NodeTest, ...] = ()
    for pattern in patterns:
        need, forbid, tests = need | pattern.need, forbid | pattern.forbid, tests + pattern.tests
        head_need |= pattern.head_need
    return Pattern(need, forbid, tests, head_need)


def negated(pattern: Pattern) -> Pattern:
    care, need, rest = pattern.care, pattern.need, pattern.rest
    if rest is not None:
        return Pattern(tests=(lambda node, scope: node.mask & care != need or not rest(node, scope),))
    if care.bit_count() == 1:
        return Pattern(pattern.forbid, need)
    return Pattern(tests=(lambda node, scope: node.mask & care != need,))


class PatternCompiler(WindowCompiler):
    def __init__(self, definitions: Definitions, stage: StageName) -> None:
        super().__init__(definitions, stage)
        self._patterns: dict[int, tuple[Term, Pattern]] = {}

    def node_test(self, term: Term) -> NodeTest:
        return self.of_word(term).as_test()

    def of_word(self, term: Term) -> Pattern:
        """Whether a word matches: in LD, whether one of its readings does."""
        return _of_some_reading(self.pattern(term)) if self.stage == "ld" else self.pattern(term)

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
                return conjoin([self.pattern(part) for part in term.parts])
            case "name" | "string" | "union":
                return self._alternatives(term)
            case "not":
                return negated(self.pattern(term.parts[0]))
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
        need = self.bits.common_to([pattern.need for pattern in patterns])
        return Pattern(need, 0, () if all(pattern.is_one_bit for pattern in patterns) else (_any(patterns),))

    def _comparison(self, feature: str, operator: str, other: Term) -> Pattern:
        if operator == "?":
            return Pattern(self.bits.bit(feature, None))
        if operator == "!=":
            return negated(self._comparison(feature, "=", other))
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
            related = self.of_word(self.arguments(call, 1)[0])
            return Pattern(0, 0, (_of_relative(call.text, related),), related.need if call.text == "head" else 0)
        if call.text in ("all", "some"):
            return Pattern(tests=(self.over_readings(self.arguments(call, 1)[0], call.text == "all"),))
        name, affixes = self.arguments(call, 2)
        atoms = self.constant(affixes)
        if not is_atom(name) or atoms is None:
            raise self.fault(call, f"'{call.text}' takes a feature's name and atoms", 'For example: ends(form, "ing")')
        has_affix = str.startswith if call.text == "starts" else str.endswith
        feature, texts = name.text.lower(), tuple(atoms)

        def has(node: Node, scope: Scope) -> bool:
            for atom in node.features.get(feature, NO_ATOMS):  # noqa: SIM110
                if has_affix(atom, texts):
                    return True
            return False

        return Pattern(tests=(has,))

    def over_readings(self, term: Term, every: bool) -> NodeTest:
        """Whether all, or some, of the readings that a word has left match."""
        pattern, bits = self.pattern(term), self.bits
        care, need, rest = pattern.care, pattern.need, pattern.rest

        def quantified(node: Node, scope: Scope) -> bool:
            word = node.word
            if not word.readings and hasattr(word, "segment"):
                word.readings = [Node(0, one.features, bits.reading_mask(one)) for one in word.segment.readings]
                for reading in word.readings:
                    reading.word = word
            for reading in word.readings:
                if (reading.mask & care == need and (rest is None or bool(rest(reading, scope)))) != every:
                    return not every
            return every

        return quantified
