"""Weights, requirements and bans: what a rule says beyond allowing."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from formalism.cuparse.syntax import Term
from formalism.diagnostics import Position
from ucp.ground.results import MeritTerm
from ucp.stages.cuparse.compiler.conditions import Condition, ConditionCompiler, command_of, is_weighing
from ucp.stages.cuparse.compiler.windows import Window, members, offset_of
from ucp.stages.cuparse.definitions import Definitions
from ucp.stages.cuparse.index import Requirement
from ucp.stages.cuparse.tries import StageName

LARGEST_WEIGHT = 1000
UNWEIGHED = 2.0
"""What a rule with no weight is worth: enough to act in its turn."""
# What the marks of format 1 are worth in an extension of a grammar whose weights choose.
UNPREFERRED, RANKED_ONLY, GUESS = -6.0, -4.0, 2.0
_NUMBER = re.compile(r"[-+]?[0-9]{1,9}(\.[0-9]+)?")
_NOTHING = Requirement(0, 0)
_INDEXED = {"*": 0, "head(*)": -1, "next(*)": 1, "prev(*)": -2}
"""The windows by which the rules about arcs are indexed."""


class Weight:
    """One number in a grammar. All the paths through its node share it."""

    def __init__(self, value: float, name: str, position: Position) -> None:
        self.value = value
        self.name = name
        self.position = position
        self.condition: Sequence[Term] = ()
        """As it is written."""
        self.is_for_failing = False
        self._term: MeritTerm | None = None

    @property
    def term(self) -> MeritTerm:
        term = self._term
        if term is None or term.value != self.value:
            about = " & ".join(map(str, self.condition)) or "the rule"
            about = f"it expects {about}" if self.is_for_failing else about
            term = self._term = MeritTerm(self.value, self.name, self.position, about)
        return term


class Weighing(NamedTuple):
    """A weight that counts where a condition holds."""

    weight: Weight
    holds: Condition


class WeightCompiler(ConditionCompiler):
    def __init__(self, definitions: Definitions, stage: StageName) -> None:
        super().__init__(definitions, stage)
        self.rule_name = ""
        self.is_guess = False
        """Whether the rule is marked `preference`, in a grammar whose weights choose."""
        self.weights: dict[Position, Weight] = {}

    def weight(self, value: float, name: str, position: Position) -> Weight:
        if abs(value) > LARGEST_WEIGHT:
            raise self.definitions.fault(position, f"a weight can be at most {LARGEST_WEIGHT}")
        return self.weights.setdefault(position, Weight(value, name, position))

    def _number(self, call: Term, number: Term, name: str) -> Weight:
        if number.kind not in ("name", "string") or not _NUMBER.fullmatch(number.text):
            raise self.fault(number, f"'{call.text}' needs a number here, not '{str(number)[:40]}'", "For example: 2.5")
        sign = -1 if command_of(call) in ("disfavour", "expect") else 1
        return self.weight(sign * float(number.text), name, call.position)

    def weighings(self, terms: Iterable[Term]) -> Iterator[Weighing]:
        """The `expect`, `favour` and `disfavour` among a path's conditions. They are tested once the others hold."""
        for term in terms:
            if term.kind == "and":
                yield from self.weighings(term.parts)
            elif is_weighing(term) and self.stage == "dtc":
                number, condition = self.arguments(term, 2)
                weight = self._number(term, number, self.rule_name)
                weight.condition = self.definitions.as_written.get(term.position, term).parts[1:]
                if command_of(term) == "expect":
                    condition, weight.is_for_failing = Term("not", "", (condition,), term.position), True
                yield Weighing(weight, self.condition([condition]))
            elif command_of(term) == "prefer" and self.weighted:
                failing = self.condition([Term("not", "", self.arguments(term, 1), term.position)])
                yield Weighing(self.weight(UNPREFERRED, self.rule_name, term.position), failing)
            elif inner := _weighing_in(term):
                raise self.fault(inner, f"'{inner.text}' can be a condition only in DTC, and only joined by &")

    def reading_weight(self, call: Term) -> Callable[[Any], None]:
        """In LD: `favour(W, pattern, N)`, `disfavour`, or a `select` or `cut` that is a mere guess."""
        if is_weighing(call):
            target, description, number = self.arguments(call, 3)
            weight = self._number(call, number, self.rule_name)
        else:
            target, description = self.arguments(call, 2)
            weight = self.weight(GUESS if command_of(call) == "select" else -GUESS, self.rule_name, call.position)
        window, test, is_guess = self.window(target), self.pattern(description).as_test(), self.is_guess

        def weigh(stage: Any) -> None:
            if word := window(stage):
                stage.weigh(word, test, weight, is_guess)

        return weigh

    def verdict(self, call: Term) -> Callable[[Any], None]:
        """In DTC. An arc is `H, D` or `H, D, labels`, where H may be `root`; a lone W is the arc that W has."""
        command = command_of(call)
        if command == "flaw":
            target, number = self.arguments(call, 2)
            window, cost = self.window(target), self._number(call, number, self.rule_name)
            return lambda stage: stage.flaw(window(stage), cost)
        given = self.arguments(call, 2 if command == "require" else 1, 3)
        is_required, words = command == "require", self.window(given[min(len(given) - 1, 1)])
        if len(given) == 1:
            return lambda stage: stage.forbid_arc_of(words(stage))
        is_root = given[0].kind == "name" and given[0].text == "root"
        heads: Window = words if is_root else self.window(given[0])
        labels = self._written_labels(given[2]) if len(given) == 3 else ()

        def judge(stage: Any) -> None:
            head, word = heads(stage), words(stage)
            if head is not None and word is not None and (is_root or head is not word):
                stage.judge(is_required, 0 if is_root else head.id, word.id, labels)

        return judge

    def arc_weight(self, call: Term) -> tuple[Weight, list[Term]]:
        """`favour(*, N)` or `favour(H, *, labels, N)`: the weight, and the conditions that the arc amounts to."""
        *arc, number = self.arguments(call, 2, 4)
        word, at = arc[min(len(arc) - 1, 1)], call.position
        if offset_of(word) != 0:
            raise self.fault(word, f"the dependent of '{call.text}' must be *", "Put the focus on the dependent.")
        conditions = []
        if len(arc) > 1:
            conditions.append(Term("call", "same", (arc[0], Term("call", "head", (word,), at)), at))
        if len(arc) > 2:
            label = Term("compare", "=", (Term("string", "deprel", (), at), arc[2]), at)
            conditions.append(Term("match", "", (word, Term("pattern", "", (label,), at)), at))
        return self._number(call, number, self.rule_name), conditions

    def arc_requirements(self, conjuncts: Iterable[Term]) -> tuple[dict[int, Requirement], bool]:
        """What a rule about arcs plainly asks of the word, its head and its neighbours; and whether that is all."""
        found: dict[int, Requirement] = {}
        is_all = True

        def ask(offset: int, need: int, forbid: int) -> None:
            earlier = found.get(offset, _NOTHING)
            found[offset] = Requirement(earlier.need | need, earlier.forbid | forbid)

        for term in conjuncts:
            offset = _INDEXED.get(str(term.parts[0])) if term.kind == "match" else None
            if offset is None:
                is_all = False
                if term.kind == "or":
                    ask(0, self.requirements([term]).get(0, _NOTHING).need, 0)
                continue
            pattern = self.pattern(term.parts[1])
            ask(offset, pattern.need, pattern.forbid)
            if offset == 0 and pattern.head_need:
                ask(-1, pattern.head_need, 0)
            is_all = is_all and not pattern.tests
        return found, is_all

    def _written_labels(self, term: Term) -> tuple[str, ...]:
        atoms = self.constant(term)
        if not atoms or not all(label.isprintable() and " " not in label for label in atoms):
            raise self.fault(term, "expected labels", "For example: obj|iobj")
        return tuple(dict.fromkeys(part.text for part in members(term)))


def _weighing_in(term: Term) -> Term | None:
    if is_weighing(term):
        return term
    return None if term.kind in ("match", "pattern") else next(filter(None, map(_weighing_in, term.parts)), None)
