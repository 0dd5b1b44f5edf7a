"""What the three stages have in common: running link orders, finding a successful path, and showing the steps."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum

from ucp.ground.results import Origin
from ucp.stages.cuparse.compiler.parts import OrderStep, RankedGroup, Repeat, RulePath, Scan, WindowProgram
from ucp.stages.cuparse.compiler.windows import OFFSETS
from ucp.stages.cuparse.nodes import EXTRA_WINDOWS, WINDOW_COUNT, Bindings, Node, Scope
from ucp.stages.cuparse.tries import Failure, RuleTry, WindowView

Path = list[tuple[RulePath, Bindings]]
"""The rules whose actions are to run, each with its extra windows."""

_WINDOW_NAMES = {offset: name for name, offset in reversed(OFFSETS.items())}
_CHANGES_FOR_EACH_WORD = 20


class Trace(IntEnum):
    """Which steps a run yields."""

    NOTHING = 0
    FIRINGS = 1
    FAILURES = 2
    """Every rule is tried everywhere, without the index, and its failures are yielded too."""


class WindowRun(Scope):
    """One stage at work on one sentence. A subclass scans it, and has a method for each action command."""

    origin: Origin
    """The rule whose actions are running."""

    def __init__(self, program: WindowProgram, size: int, trace: Trace) -> None:
        super().__init__()
        self.program = program
        self.rules, self.bits, self.rule_index = program.rules, program.bits, program.rule_index
        self.trace = trace
        self.tries_all = trace is Trace.FAILURES
        self.ignores_index = self.tries_all
        self._edge = program.rule_index.edge
        self.is_traced = trace is not Trace.NOTHING
        self.changes = 0
        self.warnings: dict[str, None] = {}
        self.possible = 0
        """At least every rule that is a candidate somewhere."""
        self.effects: list[str] = []
        self.stopped = 0
        self._scanned: dict[Scan, int] = {}
        """The count of changes when each scan last began. If it is the same now, the scan would do nothing."""
        self._firings: dict[RulePath, int] = {}
        self._most_firings = _CHANGES_FOR_EACH_WORD * (size + 1)

    def follow(self, steps: list[OrderStep]) -> Iterator[RuleTry]:
        tries_all = self.tries_all
        for step in steps:
            if type(step) is Scan:
                if tries_all or (step.rules & self.possible and self._is_worth(step)):
                    self._scanned[step] = self.changes
                    yield from self.scan(step)
            elif type(step) is Repeat:
                changes = -1
                while changes != self.changes:
                    changes = self.changes
                    yield from self.follow(step.steps)
            elif type(step) is RankedGroup:
                yield from self.rank(step)

    def forget_scans(self) -> None:
        self._scanned.clear()

    def _is_worth(self, scan: Scan) -> bool:
        return self._scanned.get(scan) != self.changes and self.has_candidates(scan)

    def has_candidates(self, scan: Scan) -> bool:
        """False only if none of the scan's rules can apply anywhere."""
        return True

    def scan(self, scan: Scan) -> Iterator[RuleTry]:
        raise NotImplementedError

    def rank(self, group: RankedGroup) -> Iterator[RuleTry]:
        raise NotImplementedError

    def active_ids(self) -> tuple[int, ...]:
        return ()

    def renew_candidates(self, node: Node) -> None:
        if self.ignores_index:
            node.candidates = self.possible = -1
            return
        left, right = node.prev, node.next
        before, after = self._edge if left is None else left.fit, self._edge if right is None else right.fit
        node.candidates = candidates = before.on_left & node.fit.as_focus & after.on_right
        self.possible |= candidates

    def find_path(self, focus: Node, candidates: int, failures: list[RuleTry]) -> Path | None:
        """The first successful path among the candidate rules."""
        self.focus = focus
        rules = self.rules
        if self.stopped:
            candidates &= ~self.stopped
        while candidates:
            bit = candidates & -candidates
            candidates ^= bit
            rule = rules[bit.bit_length() - 1]
            self.nodes_passed = 0
            if rule.matches(self):
                path = self.complete(rule, self.extra)
                self.extra = [None] * WINDOW_COUNT
                if path:
                    return path
            elif self.tries_all:
                failures.append(self.failed_step(rule))
            elif candidates:
                candidates &= ~rule.sharers[self.nodes_passed]
        return None

    def every_match(self, rule: RulePath, focus: Node) -> list[Path]:
        """Each way in which a rule applies in a place."""
        matches: list[Bindings] = []
        self.focus, self.matches = focus, matches
        rule.matches(self)
        self.matches = None
        if not matches:
            return []
        paths = [self.complete(rule, bindings) for bindings in matches]
        self.extra = [None] * WINDOW_COUNT
        return [path for path in paths if path]

    def conflict(self, winner: Origin, loser: Origin, about: str) -> None:
        rules = f"the rules '{winner.name}' ({winner.position}) and '{loser.name}' ({loser.position})"
        self.warnings[f"{rules} conflict over {about}; '{winner.name}' holds"] = None

    def complete(self, rule: RulePath, bindings: Bindings) -> Path | None:
        """The path of a rule that has matched, with every inclusive child that succeeds. One of them must."""
        path = [(rule, bindings)]
        for branch in rule.branches:
            for child in branch:
                self.extra = bindings[:]
                if child.matches(self) and (rest := self.complete(child, self.extra)):
                    path += rest
                    break
        return path if len(path) > 1 or not rule.branches else None

    def fire(self, focus: Node, path: Path, score: float | None = None) -> RuleTry | None:
        """Run the actions along a path. Gives the step, if steps are traced."""
        first, bindings = path[0]
        self.focus = focus
        self.hold(first.offsets)
        before = (self._windows(first, bindings), self.active_ids()) if self.is_traced else None
        for rule, self.extra in path:  # noqa: B020
            self.origin = rule.origin
            for action in rule.actions:
                action(self)
        self.extra = [None] * WINDOW_COUNT
        if before is None:
            return None
        effects, self.effects = tuple(self.effects), []
        return RuleTry(self.program.stage, first.link, self.origin, *before, effects, None, score)

    def noted(self, rule: Origin, focus: Node, score: float | None = None) -> RuleTry | None:
        """The step for effects that no path had: those of a requirement that makes its own arc."""
        if not self.is_traced:
            return None
        effects, self.effects = tuple(self.effects), []
        windows = {"*": self._view(focus), **({"A": self._view(focus.head)} if focus.head else {})}
        return RuleTry(self.program.stage, rule, rule, windows, self.active_ids(), effects, None, score)

    def hold(self, offsets: tuple[int, ...]) -> None:
        focus = self.focus
        held: dict[int, Node | None] = {0: focus}
        self.held = held
        for offset in offsets:
            if offset:
                held[offset] = focus.next if offset == 1 else focus.neighbour(offset)

    def count_firing(self, rule: RulePath) -> None:
        """Stop a rule that has fired more often than any finite task needs."""
        self._firings[rule] = count = self._firings.get(rule, 0) + 1
        if count > self._most_firings:
            self.stop(rule, f"was stopped after firing {count} times without getting anywhere")

    def stop(self, rule: RulePath, problem: str) -> None:
        self.stopped |= rule.bit
        self.warn(rule, problem)

    def warn(self, rule: RulePath, problem: str) -> None:
        self.warnings[f"{rule.origin.position}: the rule '{rule.origin.name}' {problem}"] = None

    def failed_step(self, rule: RulePath) -> RuleTry:
        """Find the condition that stops a rule at the focus, by trying ever more of them."""
        compiler, bindings = self.program.compiler, self.extra
        compiler.ranked, compiler.over_deferred = self.program.ranked, self.focus in self.deferred
        failure = Failure("its actions are impossible here", rule.origin.position, len(rule.conjuncts))
        for passed, term in enumerate(rule.conjuncts):
            if passed == len(rule.prefixes):
                rule.prefixes.append(compiler.condition(rule.conjuncts[: passed + 1]))
            self.extra = [None] * WINDOW_COUNT
            if not rule.prefixes[passed](self):
                failure = Failure(str(term), term.position, passed)
                break
            bindings = self.extra
        self.extra = bindings
        self.hold(rule.offsets)
        head = rule.attachment.head(self) if rule.attachment and self.program.stage == "dtc" else None
        left = len(rule.conjuncts) - failure.passed
        failure = Failure(*failure[:3], left, head.id if head else None, self._is_meant(rule))
        self.extra = [None] * WINDOW_COUNT
        windows = self._windows(rule, bindings)
        return RuleTry(self.program.stage, rule.link, rule.origin, windows, self.active_ids(), (), failure)

    def _is_meant(self, rule: RulePath) -> bool:
        offset = rule.attachment.offset if rule.attachment else None
        word = self.focus.neighbour(offset) if offset is not None and abs(offset) == 1 else None
        fits = -1 if word is None else word.fit.on_left if offset == -1 else word.fit.on_right
        return bool(rule.bit & fits & self.focus.fit.as_focus)

    def _windows(self, rule: RulePath, bindings: Bindings) -> dict[str, WindowView]:
        reach = 1 if self.program.stage == "cca" else 2
        offsets = sorted({*range(-reach, reach + 1), *rule.offsets})
        nodes = {_WINDOW_NAMES[offset]: self.focus.neighbour(offset) for offset in offsets}
        nodes.update(zip(EXTRA_WINDOWS, bindings, strict=True))
        return {name: self._view(node) for name, node in nodes.items() if node is not None}

    def _view(self, node: Node) -> WindowView:
        readings = node.readings if self.program.stage == "ld" else [node]
        labels = tuple(dependent.label for dependent in node.dependents)
        return WindowView(node.id, form_of(node), tuple(reading.features for reading in readings), labels)


def form_of(node: Node) -> str:
    return node.segment.form if hasattr(node, "segment") else node.label
