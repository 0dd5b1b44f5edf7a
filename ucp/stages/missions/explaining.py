"""What stopped the rules of a CAP grammar."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cached_property

from ucp.ground.showing.account import TreeAccount
from ucp.ground.showing.attempts import Attempt, Stop
from ucp.ground.showing.steps import ReportedStep, Step
from ucp.stages.missions.steps import Applied, Refused, Tried

_SHOWN_BETWEEN = 2


class MissionsAccount(TreeAccount):
    @cached_property
    def _steps(self) -> list[ReportedStep]:
        return [step for step in self.record.rerun() if isinstance(step, ReportedStep)]

    @cached_property
    def _refusals(self) -> _Refusals:
        return _Refusals(self._steps)

    @cached_property
    def _tentative(self) -> _Refusals | None:
        """Those within tentative missions, which are the stricter."""
        steps = [step for step in self._steps if isinstance(step.report, Tried) and step.report.is_tentative]
        return _Refusals(steps) if steps else None

    def failures(self, words: Collection[int]) -> list[Attempt]:
        if self.sentence.status == "ok" and not self.sentence.relaxed:
            return []
        if self._tentative and (missed := self._tentative.near_misses()):
            return self.touching(missed, words)
        if lenient := {flaw.rule for flaw in self.sentence.relaxed}:
            return self.touching(self._refusals.overruled(lenient), words)
        if self.sentence.status not in ("no-parse", "partial") or self.record.unknown:
            return []
        return self.touching(self._refusals.near_misses(), words)

    def attempts(self, rule: str | None, words: Collection[int]) -> list[Attempt]:
        return self._refusals.asked(rule, words)


class _Refusals:
    """The refusals in a run that reports them, but for those of a rule that applied to another reading of the span."""

    def __init__(self, steps: Iterable[Step]) -> None:
        reports = [(step, step.report) for step in steps if isinstance(step, ReportedStep)]
        self._applied = {(each.rule, _span(each)) for _, each in reports if isinstance(each, Applied)}
        self._refused = [
            (step.rules, each)
            for step, each in reports
            if isinstance(each, Refused) and (each.rule, _span(each)) not in self._applied
        ]

    def asked(self, rule: str | None, words: Collection[int]) -> list[Attempt]:
        """`rule` may also be a scout or a mission, in lower case."""
        attempts = (_attempt(each, names) for names, each in self._refused if rule is None or rule in names)
        return [each for each in attempts if all(each.span[0] < word <= each.span[1] for word in words)]

    def overruled(self, lenient: Collection[str]) -> list[Attempt]:
        """The clashes where one of these rules then applied."""
        spans = {span for rule, span in self._applied if rule.name in lenient}
        found = [
            _attempt(each, names)
            for names, each in self._refused
            if each.is_clash and _span(each) in spans and "<>" not in each.values
        ]
        return _first_of_each_rule(sorted(found, key=lambda each: -each.stop.progress))

    def near_misses(self) -> list[Attempt]:
        """The clashes between neighbours that no arc has joined, and then the best inside one arc.

        A rule that finds a property empty was seldom meant for those arcs, so it is shown only as a last resort.
        """
        spans = {span for _, span in self._applied}
        clashes = [
            (names, each)
            for names, each in self._refused
            if each.is_clash and (len(each.path) == 1 or _span(each) not in spans)
        ]
        between: list[Attempt] = []
        inside: list[Attempt] = []
        for names, each in [clash for clash in clashes if "<>" not in clash[1].values] or clashes:
            (between if len(each.path) > 1 else inside).append(_attempt(each, names))
        between.sort(key=lambda each: -each.stop.progress)
        inside.sort(key=lambda each: (-each.stop.progress, each.span[0] - each.span[1]))
        return [*_first_of_each_rule(between), *inside[:1]]


def _first_of_each_rule(attempts: list[Attempt]) -> list[Attempt]:
    first: dict[str, Attempt] = {}
    for attempt in attempts:
        first.setdefault(attempt.rule, attempt)
    return list(first.values())[:_SHOWN_BETWEEN]


def _span(step: Tried) -> tuple[float, float]:
    return step.path[0].start.position, step.path[-1].end.position


def _attempt(step: Refused, names: frozenset[str]) -> Attempt:
    condition, rule = step.refusal.condition, step.rule.name
    node = condition.node
    stop = Stop(step.reason, node.position, node.width, rule, step.refusal.passed, step.is_clash)
    return Attempt("missions", rule, step.graph.text(step.path[0].start, step.path[-1].end), stop, _span(step), names)
