"""Faults that can be found before anything runs: unknown names, wrong arguments, recursion without an advance."""

from __future__ import annotations

from collections.abc import Iterable

from formalism.diagnostics import Diagnostic, GrammarError, did_you_mean
from formalism.procedural import nodes
from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.dictionary.index import FileIndex
from ucp.engine.procedures.compiler import CompiledGrammar
from ucp.engine.procedures.registry import OPERATORS, Argument

_ADVANCE_CANNOT = "cannot advance or use '//' here"


class Checker:
    """Follows every call with its arguments, so that a name passed as an argument is checked too."""

    def __init__(self, grammar: CompiledGrammar) -> None:
        self.grammar = grammar
        self.rules = grammar.rules
        self.faults: dict[Diagnostic, None] = {}
        self.used: set[str] = set()
        """The rules and dictionaries that anything calls or starts."""
        self._seen: set[nodes.Operation] = set()
        self.consulted: set[str] = set()
        self._returns: dict[nodes.Operation, bool] = {}
        self._calling: dict[nodes.Operation, str] = {}

    def run(self) -> list[Diagnostic]:
        for name in self.rules:
            self._check_rule(self.rules[name])
        for name in self.grammar.filters:
            guard = self.grammar.filters[name]
            if name not in self.rules:
                self._report(guard, f"this guards no rule: '{name}' is not defined", did_you_mean(name, self.rules))
            self._check_unbound([guard.body])
        for dictionary in self.grammar.dictionaries.values():
            self._check_unbound(dictionary.meta_operations())
            for file in dictionary.files:
                self.check_file(file)
        if not self.faults:
            for dictionary in self.grammar.dictionaries.values():
                self._check_simple(dictionary)
        return list(self.faults)

    def check_file(self, file: FileIndex) -> None:
        self._check_unbound(file.distinct_operations())

    def passes(self, operation: nodes.Operation) -> bool:
        """Whether an operation from outside the grammar could run in it."""
        self._check_unbound([operation])
        return not self.faults

    def _check_rule(self, rule: nodes.RuleDefinition) -> None:
        if rule.name in OPERATORS:
            self._report(rule, f"'{rule.name}' is an operator, so no rule can have that name")
        elif rule.name in self.grammar.dictionaries:
            self._report(rule, f"'{rule.name}' is a dictionary, so no rule can have that name")
        elif not rule.parameters:
            self._check_call(nodes.Call(rule.position, rule.width, rule.name), is_use=False)
        else:
            for node in nodes.walk(rule.body):
                if isinstance(node, nodes.Call) and node.name[0] != "$":
                    self._is_known(node)

    def _check_unbound(self, operations: Iterable[nodes.Operation]) -> None:
        for operation in operations:
            try:
                self._check_call(self.rules.bound(operation, {}))
            except GrammarError as error:
                self.faults.update(dict.fromkeys(error.diagnostics))

    def _check_call(self, operation: nodes.Operation, is_use: bool = True) -> None:
        known_faults, pending = len(self.faults), [operation]
        while pending:
            for node in nodes.walk(pending.pop()):
                if isinstance(node, nodes.Call) and self._is_known(node):
                    if is_use or node is not operation:
                        self.used.add(node.name)
                    pending += self._unseen_body(node)
        if len(self.faults) == known_faults:
            try:
                self._can_return(operation)
            except RecursionError:
                self._calling.clear()
                self._report(operation, "the calls from here nest too deeply")

    def _unseen_body(self, call: nodes.Call) -> list[nodes.Operation]:
        if call.name in OPERATORS:
            self._check_arguments(call)
            return []
        try:
            body = self.rules.body(call.name, call.arguments)
        except GrammarError as error:
            self.faults.update(dict.fromkeys(error.diagnostics))
            return []
        unseen = [] if body in self._seen else [body]
        self._seen.add(body)
        return unseen

    def _is_known(self, call: nodes.Call) -> bool:
        given = len(call.arguments)
        if call.name in OPERATORS:
            operator = OPERATORS[call.name]
            if not operator.accepts(given):
                return self._report(call, f"'{call.name}' is written {operator.usage}")
        elif call.name not in self.rules:
            hint = did_you_mean(call.name, [*self.rules, *OPERATORS])
            if call.name in self.grammar.dictionaries:
                hint = f"A dictionary is started with process({call.name})."
            return self._report(call, f"unknown rule '{call.name}'", hint)
        elif given != (wanted := len(self.rules[call.name].parameters)):
            return self._report(call, f"'{call.name}' takes {wanted} argument{'s' * (wanted != 1)}, not {given}")
        elif any(isinstance(argument, nodes.StructureLiteral) for argument in call.arguments):
            return self._report(call, "a rule's argument is a name, an atom, a set or a path, not a structure")
        return True

    def _check_arguments(self, call: nodes.Call) -> None:
        for kind, value in OPERATORS[call.name].kinds(call.arguments):
            name = value.atoms[0].lower() if isinstance(value, nodes.Atoms) and len(value.atoms) == 1 else None
            if kind is Argument.PATH:
                if not isinstance(value, nodes.Path) or value.steps[-1:] in ((":type",), (":lower",)):
                    self._report(value, f"expected {kind.value}")
            elif kind is Argument.NUMBER:
                if not _is_number(name):
                    self._report(value, f"expected {kind.value}")
            elif kind is not Argument.VALUE:
                self._check_name(value, name, kind)

    def _check_name(self, node: nodes.ProceduralNode, name: str | None, kind: Argument) -> None:
        rules = self.rules if kind is not Argument.DICTIONARY else ()
        dictionaries = self.grammar.dictionaries if kind is not Argument.RULE else ()
        if name is None:
            self._report(node, f"expected the name of a {kind.value}")
        elif name[:1] == "$" or (name not in rules and name not in dictionaries):
            self._report(node, f"unknown {kind.value} '{name}'", did_you_mean(name, [*rules, *dictionaries]))
        elif name in rules and self.rules[name].parameters:
            self._report(node, f"'{name}' takes arguments, so it can only be called in place")
        else:
            self.used.add(name)
            if kind is Argument.DICTIONARY:
                self.consulted.add(name)

    def _can_return(self, operation: nodes.Operation) -> bool:
        """Whether the operation can end without an advance. Meeting a call in progress on the way is a fault."""
        if isinstance(operation, nodes.Conjunction):
            return all(map(self._can_return, operation.operations))
        if isinstance(operation, nodes.DependentDisjunction | nodes.IndependentDisjunction):
            return True in [self._can_return(alternative) for alternative in operation.operations]
        if isinstance(operation, nodes.Not):
            self._can_return(operation.operation)
        elif isinstance(operation, nodes.If):
            then = self._can_return(operation.condition) and self._can_return(operation.then)
            return (operation.otherwise is None or self._can_return(operation.otherwise)) or then
        elif isinstance(operation, nodes.Call):
            return operation.name != "advance" if operation.name in OPERATORS else self._call_can_return(operation)
        return True

    def _call_can_return(self, call: nodes.Call) -> bool:
        try:
            body = self.rules.body(call.name, call.arguments)
        except (GrammarError, KeyError, ValueError):  # reported where the call was checked
            return False
        if body in self._calling:
            names = list(self._calling.values())[list(self._calling).index(body) :]
            message = f"'{call.name}' calls itself without an advance: {' → '.join([*names, call.name])}"
            return self._report(call, message, f"Advance first, or start the rule with process({call.name}).")
        if body not in self._returns:
            self._calling[body] = call.name
            self._returns[body] = self._can_return(body)
            del self._calling[body]
        return self._returns[body]

    def _check_simple(self, dictionary: Dictionary) -> None:
        if dictionary.on_match and self._advances(dictionary.on_match):
            self._report(dictionary.on_match, ":on-match cannot advance: the search does that")
        for body in (dictionary.meta.new_word, dictionary.meta.amend, dictionary.meta.further):
            if body and not self.grammar.compiler.is_simple(body):
                self._report(body, f"this meta-entry {_ADVANCE_CANNOT}")
        if dictionary.name in self.consulted and dictionary.meta.new_word is None:
            for operation in dictionary.distinct_operations():
                if not self.grammar.compiler.is_simple(self.rules.bound(operation, {})):
                    self._report(operation, f"'{dictionary.name}' is consulted, so an article {_ADVANCE_CANNOT}")

    def _advances(self, operation: nodes.Operation) -> bool:
        seen, pending = set(), [operation]
        while pending:
            for node in nodes.walk(pending.pop()):
                if isinstance(node, nodes.Call) and node.name == "advance":
                    return True
                if isinstance(node, nodes.Call) and node.name not in OPERATORS:
                    body = self.rules.body(node.name, node.arguments)
                    pending += [] if body in seen else [body]
                    seen.add(body)
        return False

    def _report(self, node: nodes.ProceduralNode, message: str, hint: str = "") -> bool:
        self.faults.update(dict.fromkeys(self.rules.fault(node.position, message, hint).diagnostics))
        return False


def _is_number(text: str | None) -> bool:
    try:
        return abs(float(text or "")) < 1e12
    except ValueError:
        return False
