"""Turns operations into closures. The control structures are here; the operators are in `ucp.operators`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from formalism.procedural import nodes
from ucp.operators import OPERATORS
from ucp.operators.comparison import compile_identity, compile_presence, compile_unification
from ucp.procedures.branch import Branch, Code, Test
from ucp.procedures.procedure import Procedure
from ucp.procedures.terms import Term, Terms

if TYPE_CHECKING:
    from ucp.grammar import Grammar


class Compiler:
    """An operation that can neither advance nor fork becomes a `Test`, which is much cheaper than a `Code`."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.rules = grammar.rules
        self._terms = Terms(grammar.characters)
        self._simple: dict[nodes.Operation, bool] = {}
        self._tests: dict[nodes.Operation, Test] = {}
        self._codes: dict[tuple[nodes.Operation, Procedure], Code] = {}
        self._procedures: dict[Procedure, Code] = {}

    def term(self, value: nodes.Value) -> Term:
        return self._terms.compile(value)

    def procedure(self, procedure: Procedure) -> Code:
        """Code that runs to an advance or to the end of the procedure."""
        code = self._procedures.get(procedure)
        if code is None:
            code = self._sequence(tuple(procedure.operations()), self.grammar.end)
            if procedure.guard is not None:
                code = _guarded(self.condition(procedure.guard), code)
            self._procedures[procedure] = code
        return code

    def condition(self, operation: nodes.Operation) -> Test:
        """Whether the operation would succeed. It leaves no trace."""
        if type(operation) in (nodes.Identity, nodes.Present):
            return self.test(operation)
        code = self.code(operation, self.grammar.end)
        return lambda branch: bool(code(branch.fork()))

    def is_simple(self, operation: nodes.Operation) -> bool:
        if isinstance(operation, nodes.Call):
            if operation.name in OPERATORS:
                return operation.name != "advance"
            body = self.rules.body(operation.name, operation.arguments)
            if body not in self._simple:
                self._simple[body] = False  # a rule that calls itself has advanced in between
                self._simple[body] = self.is_simple(body)
            return self._simple[body]
        if isinstance(operation, nodes.Conjunction | nodes.DependentDisjunction):
            return all(map(self.is_simple, operation.operations))
        if isinstance(operation, nodes.If):
            return all(
                self.is_simple(part) for part in (operation.condition, operation.then, operation.otherwise) if part
            )
        return not isinstance(operation, nodes.IndependentDisjunction)

    def test(self, operation: nodes.Operation) -> Test:
        """Compile a simple operation."""
        if isinstance(operation, nodes.Conjunction):
            return self._all(operation.operations)
        if isinstance(operation, nodes.DependentDisjunction):
            return _first([self.test(alternative) for alternative in operation.operations])
        if isinstance(operation, nodes.If):
            otherwise = self.test(operation.otherwise) if operation.otherwise else None
            return _conditional(self.test(operation.condition), self.test(operation.then), otherwise)
        if isinstance(operation, nodes.Call) and operation.name not in OPERATORS:
            body = self.rules.body(operation.name, operation.arguments)
            if body not in self._tests:
                self._tests[body] = self.test(body)
            return self._tests[body]
        return self.primitive(operation)

    def primitive(self, operation: nodes.Operation) -> Test:
        if isinstance(operation, nodes.Unify):
            return compile_unification(self.term(operation.left), self.term(operation.right))
        if isinstance(operation, nodes.Identity):
            return compile_identity(self.term(operation.left), self.term(operation.right))
        if isinstance(operation, nodes.Present):
            return compile_presence(self.term(operation.path))
        if isinstance(operation, nodes.Not):
            condition = self.condition(operation.operation)
            return lambda branch: not condition(branch)
        assert isinstance(operation, nodes.Call)
        return OPERATORS[operation.name].compile(operation, self)

    def code(self, operation: nodes.Operation, rest: Procedure) -> Code:
        """Compile any operation. `rest` is what an `advance` in it leaves to do after the operation."""
        if self.is_simple(operation):
            test = self.test(operation)
            return lambda branch: [branch] if test(branch) else []
        if isinstance(operation, nodes.Conjunction):
            return self._sequence(operation.operations, rest)
        if isinstance(operation, nodes.DependentDisjunction):
            return _first_branching([self.code(alternative, rest) for alternative in operation.operations])
        if isinstance(operation, nodes.IndependentDisjunction):
            return self.each(operation.operations, rest)
        if isinstance(operation, nodes.If):
            return self._conditional(operation, rest)
        assert isinstance(operation, nodes.Call)
        if operation.name == "advance":
            return self.advance(operation, rest)
        body = self.rules.body(operation.name, operation.arguments)
        if (body, rest) not in self._codes:
            self._codes[body, rest] = self._lazily((body,), rest)
        return self._codes[body, rest]

    def advance(self, operation: nodes.Call, rest: Procedure) -> Code:
        def advance(branch: Branch) -> list[Branch]:
            branch.resume = rest
            return [branch]

        return advance

    def each(self, alternatives: tuple[nodes.Operation, ...], rest: Procedure) -> Code:
        codes = [self.code(alternative, rest) for alternative in alternatives]
        return lambda branch: [result for code in codes for result in code(branch.fork())]

    def _all(self, operations: tuple[nodes.Operation, ...]) -> Test:
        tests = [self.test(operation) for operation in operations]
        if len(tests) == 1:
            return tests[0]

        def run(branch: Branch) -> bool:
            for test in tests:  # noqa: SIM110 - a generator would cost more than most tests
                if not test(branch):
                    return False
            return True

        return run

    def _sequence(self, operations: tuple[nodes.Operation, ...], rest: Procedure) -> Code:
        split = next((at for at, operation in enumerate(operations) if not self.is_simple(operation)), len(operations))
        leading = self._all(operations[:split])
        if split == len(operations):
            return lambda branch: [branch] if leading(branch) else []
        later = operations[split + 1 :]
        code = self.code(operations[split], rest.after(later))
        if later:
            code = _followed(code, self._lazily(later, rest))
        return _guarded(leading, code) if split else code

    def _conditional(self, operation: nodes.If, rest: Procedure) -> Code:
        condition = self.code(operation.condition, rest.after((operation.then,)))
        then = self.code(operation.then, rest)
        otherwise = self.code(operation.otherwise, rest) if operation.otherwise else None

        def run(branch: Branch) -> list[Branch]:
            if passed := condition(branch.fork()):
                return continued(passed, then)
            return otherwise(branch) if otherwise else [branch]

        return run

    def _lazily(self, operations: tuple[nodes.Operation, ...], rest: Procedure) -> Code:
        """Compiling on first use ends recursion, and spares the parts of a grammar that a text never reaches."""
        code: Code | None = None

        def run(branch: Branch) -> list[Branch]:
            nonlocal code
            if code is None:
                code = self._sequence(operations, rest)
            return code(branch)

        return run


def continued(branches: list[Branch], code: Code) -> list[Branch]:
    """Run more code on the branches that have not reached an advance."""
    results: list[Branch] = []
    for branch in branches:
        if branch.resume is None:
            results += code(branch)
        else:
            results.append(branch)
    return results


def _followed(first: Code, second: Code) -> Code:
    return lambda branch: continued(first(branch), second)


def _guarded(test: Test, code: Code) -> Code:
    return lambda branch: code(branch) if test(branch) else []


def _first(tests: list[Test]) -> Test:
    def run(branch: Branch) -> bool:
        saved = branch.active, branch.inactive, branch.shared, branch.effects, branch.score, branch.consulted
        for test in tests:
            if test(branch):
                return True
            branch.active, branch.inactive, branch.shared, branch.effects, branch.score, branch.consulted = saved
        return False

    return run


def _first_branching(codes: list[Code]) -> Code:
    *earlier, last = codes

    def run(branch: Branch) -> list[Branch]:
        for code in earlier:
            if results := code(branch.fork()):
                return results
        return last(branch)

    return run


def _conditional(condition: Test, then: Test, otherwise: Test | None) -> Test:
    return lambda branch: then(branch) if branch.attempt(condition) else otherwise is None or otherwise(branch)
