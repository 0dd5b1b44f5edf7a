"""Turns operations into closures, out of `combinators` and the registered operators."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from formalism.diagnostics import Diagnostic
from formalism.procedural import nodes
from ucp.engine.dictionary.dictionary import Article
from ucp.engine.procedures import combinators
from ucp.engine.procedures.branch import Code, Test
from ucp.engine.procedures.comparison import compile_identity, compile_presence, compile_unification
from ucp.engine.procedures.procedure import Procedure
from ucp.engine.procedures.registry import OPERATORS
from ucp.engine.procedures.repertoire import Repertoire
from ucp.engine.procedures.terms import Term, Terms
from ucp.ground.manifest import Manifest

_IN_TURN = (nodes.Conjunction, nodes.DependentDisjunction)
_LOOKING = ("starts", "ends", "continue", "failure")


class Compiler:
    """An operation that can neither advance nor fork becomes a `Test`, which is much cheaper than a `Code`."""

    takes_shortcuts = True
    """Whether articles and searches may share code and results. A trace must see each run at its own place."""

    def __init__(self, grammar: Repertoire) -> None:
        self.grammar = grammar
        self.rules = grammar.rules
        self.dictionaries = grammar.dictionaries
        self.limits = grammar.limits
        self._terms = Terms(grammar.characters)
        self._simple: dict[nodes.Operation, bool] = {}
        self._looking: dict[nodes.Operation, bool] = {}
        self._tests: dict[nodes.Operation, Test] = {}
        self._articles: dict[str, Test] = {}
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
                code = combinators.guarded(self.condition(procedure.guard), code)
            self._procedures[procedure] = code
        return code

    def article(self, article: Article) -> Test | None:
        """The test of a simple article, which all with the same wording share."""
        test = self._articles.get(article.wording) if self.takes_shortcuts else None
        if test is None and self.is_simple(article.body):
            test = self._articles[article.wording] = self.test(article.body)
        return test

    def condition(self, operation: nodes.Operation) -> Test:
        """Whether the operation would succeed. It leaves no trace."""
        if self._only_looks(operation):
            return self.test(operation)
        code = self.code(operation, self.grammar.end)
        return combinators.without_trace(code)

    def _only_looks(self, operation: nodes.Operation) -> bool:
        """Whether it changes nothing, so that nothing has to be saved or copied before it."""
        if type(operation) in (nodes.Identity, nodes.Present):
            return True
        if not self.takes_shortcuts:
            return False
        if isinstance(operation, _IN_TURN):
            return all(map(self._only_looks, operation.operations))
        if isinstance(operation, nodes.Call):
            if operation.name in OPERATORS:
                return operation.name in _LOOKING
            body = self.rules.body(operation.name, operation.arguments)
            if body not in self._looking:
                self._looking[body] = False
                self._looking[body] = self._only_looks(body)
            return self._looking[body]
        return isinstance(operation, nodes.Not)

    def is_simple(self, operation: nodes.Operation) -> bool:
        if isinstance(operation, nodes.Call):
            if operation.name in OPERATORS:
                return operation.name != "advance"
            body = self.rules.body(operation.name, operation.arguments)
            if body not in self._simple:
                self._simple[body] = False  # a rule that calls itself has advanced in between
                self._simple[body] = self.is_simple(body)
            return self._simple[body]
        if isinstance(operation, _IN_TURN):
            return all(map(self.is_simple, operation.operations))
        if isinstance(operation, nodes.If):
            return all(
                self.is_simple(part) for part in (operation.condition, operation.then, operation.otherwise) if part
            )
        return not isinstance(operation, nodes.IndependentDisjunction)

    def test(self, operation: nodes.Operation) -> Test:
        """Compile a simple operation."""
        if isinstance(operation, nodes.Conjunction):
            return combinators.all_of([self.test(part) for part in operation.operations])
        if isinstance(operation, nodes.DependentDisjunction):
            return combinators.first_of([self._attempt(alternative) for alternative in operation.operations])
        if isinstance(operation, nodes.If):
            otherwise = self.test(operation.otherwise) if operation.otherwise else None
            return combinators.conditional(self._attempt(operation.condition), self.test(operation.then), otherwise)
        if isinstance(operation, nodes.Call) and operation.name not in OPERATORS:
            body = self.rules.body(operation.name, operation.arguments)
            if body not in self._tests:
                self._tests[body] = self.test(body)
            return self._tests[body]
        return self.primitive(operation)

    def _attempt(self, operation: nodes.Operation) -> Test:
        """A test that leaves no trace if it fails."""
        return self.test(operation) if self._only_looks(operation) else combinators.undoing(self.test(operation))

    def primitive(self, operation: nodes.Operation) -> Test:
        if isinstance(operation, nodes.Unify):
            return compile_unification(self.term(operation.left), self.term(operation.right))
        if isinstance(operation, nodes.Identity):
            return compile_identity(self.term(operation.left), self.term(operation.right))
        if isinstance(operation, nodes.Present):
            return compile_presence(self.term(operation.path))
        if isinstance(operation, nodes.Not):
            return combinators.negation(self.condition(operation.operation))
        assert isinstance(operation, nodes.Call)
        return OPERATORS[operation.name].compile(operation, self)

    def code(self, operation: nodes.Operation, rest: Procedure) -> Code:
        """Compile any operation. `rest` is what an `advance` in it leaves to do after the operation."""
        if self.is_simple(operation):
            return combinators.as_code(self.test(operation))
        if isinstance(operation, nodes.Conjunction):
            return self._sequence(operation.operations, rest)
        if isinstance(operation, nodes.DependentDisjunction):
            return combinators.first_branching([self.code(alternative, rest) for alternative in operation.operations])
        if isinstance(operation, nodes.IndependentDisjunction):
            return combinators.each_of([self.code(alternative, rest) for alternative in operation.operations])
        if isinstance(operation, nodes.If):
            return self._conditional(operation, rest)
        assert isinstance(operation, nodes.Call)
        if operation.name == "advance":
            return combinators.advancing(rest)
        body = self.rules.body(operation.name, operation.arguments)
        if (body, rest) not in self._codes:
            self._codes[body, rest] = self._lazily((body,), rest)
        return self._codes[body, rest]

    def _sequence(self, operations: tuple[nodes.Operation, ...], rest: Procedure) -> Code:
        split = next((at for at, operation in enumerate(operations) if not self.is_simple(operation)), len(operations))
        leading = combinators.all_of([self.test(operation) for operation in operations[:split]])
        if split == len(operations):
            return combinators.as_code(leading)
        later = operations[split + 1 :]
        code = self.code(operations[split], rest.after(later))
        if later:
            code = combinators.followed(code, self._lazily(later, rest))
        return combinators.guarded(leading, code) if split else code

    def _conditional(self, operation: nodes.If, rest: Procedure) -> Code:
        then = self.code(operation.then, rest)
        otherwise = self.code(operation.otherwise, rest) if operation.otherwise else None
        if self.takes_shortcuts and self.is_simple(operation.condition):
            return combinators.choosing(self._attempt(operation.condition), then, otherwise)
        condition = self.code(operation.condition, rest.after((operation.then,)))
        return combinators.conditional_branching(condition, then, otherwise)

    def _lazily(self, operations: tuple[nodes.Operation, ...], rest: Procedure) -> Code:
        """Compiling on first use ends recursion, and spares the parts of a grammar that a text never reaches."""
        return combinators.lazily(partial(self._sequence, operations, rest))


class CompiledGrammar(Repertoire):
    """A repertoire with the compiler that its charts share."""

    def __init__(self, manifest: Manifest, dictionaries: Iterable[str | Path], faults: list[Diagnostic]) -> None:
        super().__init__(manifest, dictionaries, faults)
        self.compiler = Compiler(self)
