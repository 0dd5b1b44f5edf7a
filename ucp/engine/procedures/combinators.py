"""The control structures of the formalism, as functions from compiled operations to compiled operations."""

from __future__ import annotations

from collections.abc import Callable

from ucp.engine.procedures.branch import Branch, Code, Test
from ucp.engine.procedures.procedure import Procedure


def all_of(tests: list[Test]) -> Test:
    """`a, b`"""
    if len(tests) == 1:
        return tests[0]

    def run(branch: Branch) -> bool:
        for test in tests:  # noqa: SIM110 - a generator would cost more than most tests
            if not test(branch):
                return False
        return True

    return run


def first_of(tests: list[Test]) -> Test:
    """`a / b`, of tests that leave no trace if they fail."""

    def run(branch: Branch) -> bool:
        for test in tests:  # noqa: SIM110
            if test(branch):
                return True
        return False

    return run


def undoing(test: Test) -> Test:
    return lambda branch: branch.attempt(test)


def conditional(condition: Test, then: Test, otherwise: Test | None) -> Test:
    """The condition leaves no trace if it fails. So in `choosing`."""
    return lambda branch: then(branch) if condition(branch) else otherwise is None or otherwise(branch)


def choosing(condition: Test, then: Code, otherwise: Code | None) -> Code:
    return lambda branch: then(branch) if condition(branch) else [branch] if otherwise is None else otherwise(branch)


def negation(condition: Test) -> Test:
    return lambda branch: not condition(branch)


def without_trace(code: Code) -> Test:
    """Whether the code would succeed."""
    return lambda branch: bool(code(branch.fork()))


def as_code(test: Test) -> Code:
    return lambda branch: [branch] if test(branch) else []


def advancing(rest: Procedure) -> Code:
    def run(branch: Branch) -> list[Branch]:
        branch.resume = rest
        return [branch]

    return run


def lazily(make: Callable[[], Code]) -> Code:
    made: list[Code] = []

    def run(branch: Branch) -> list[Branch]:
        if not made:
            made.append(make())
        return made[0](branch)

    return run


def guarded(test: Test, code: Code) -> Code:
    return lambda branch: code(branch) if test(branch) else []


def followed(first: Code, second: Code) -> Code:
    return lambda branch: _continued(first(branch), second)


def each_of(codes: list[Code]) -> Code:
    """`a // b`"""

    def run(branch: Branch) -> list[Branch]:
        results: list[Branch] = []
        for code in codes:
            results += code(branch.fork())
        return results

    return run


def first_branching(codes: list[Code]) -> Code:
    """`a / b`, where an alternative can advance or fork."""
    earlier, last = codes[:-1], codes[-1]

    def run(branch: Branch) -> list[Branch]:
        for code in earlier:
            if results := code(branch.fork()):
                return results
        return last(branch)

    return run


def conditional_branching(condition: Code, then: Code, otherwise: Code | None) -> Code:
    def run(branch: Branch) -> list[Branch]:
        if passed := condition(branch.fork()):
            return _continued(passed, then)
        return otherwise(branch) if otherwise else [branch]

    return run


def _continued(branches: list[Branch], code: Code) -> list[Branch]:
    """Run more code on the branches that have not reached an advance."""
    results: list[Branch] = []
    for branch in branches:
        if branch.resume is None:
            results += code(branch)
        else:
            results.append(branch)
    return results
