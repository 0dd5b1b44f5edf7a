"""A stage's definitions by name, and the expansion of named sets and shared rules."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence

from formalism.cuparse import serial
from formalism.cuparse.syntax import Definition, Link, LinkNode, LinkOrder, NamedValue, SharedRule, Term
from formalism.diagnostics import Diagnostic, GrammarError, Position, did_you_mean
from formalism.source import Source
from ucp.ground.cache import cached
from ucp.stages.cuparse.nodes import EXTRA_WINDOWS

MAX_DEPTH = 100
MAX_TERMS = 200_000
_NO_ACTION = "Adummy"
_WINDOW_NAMES = frozenset([*EXTRA_WINDOWS, "l", "r"])
_TAKE_COMMANDS = frozenset(["prefer", "each", "all"])


def _read(source: Source) -> list[Definition]:
    def parse() -> str:
        from formalism.cuparse.reader import read

        return serial.dumps(read(source))

    return list(serial.loads(cached("cuparse", [source.text], parse, notation="cuparse"), source.name))


class Definitions:
    """What a stage's files define. A definition in a later layer replaces one of the same name in an earlier layer."""

    def __init__(self, layers: Iterable[Sequence[Source]]) -> None:
        self.by_name: dict[str, Definition] = {}
        self.used: set[str] = set()
        self._sources: dict[str, Source] = {}
        self._values: dict[str, tuple[Term, int]] = {}
        self._expanded: dict[int, tuple[Term, Term]] = {}
        self._expanding: list[str] = []
        self._size = 0
        faults: list[Diagnostic] = []
        for sources in layers:
            self._add_layer(sources, faults)
        if faults:
            raise GrammarError(*faults)

    def _add_layer(self, sources: Sequence[Source], faults: list[Diagnostic]) -> None:
        layer: dict[str, Definition] = {}
        for source in {source.name: source for source in sources}.values():
            self._sources[source.name] = source
            try:
                definitions = _read(source)
            except GrammarError as error:
                faults += error.diagnostics
                continue
            for definition in definitions:
                first = layer.setdefault(definition.name, definition)
                if first is not definition:
                    message = f"'{first.name}' is defined twice"
                    faults.append(source.diagnostic(definition.position, message, f"It is also at {first.position}."))
        self.by_name.update(layer)

    @property
    def links(self) -> dict[str, Link]:
        return {name: item for name, item in self.by_name.items() if isinstance(item, Link)}

    @property
    def orders(self) -> dict[str, LinkOrder]:
        return {name: item for name, item in self.by_name.items() if isinstance(item, LinkOrder)}

    def rule_names(self) -> Iterator[str]:
        """The names of links, of their nodes and of the actions that these call."""

        def names(nodes: Sequence[LinkNode]) -> Iterator[str]:
            for node in nodes:
                yield from filter(None, [node.name, *self.action_names(node)])
                yield from names(node.children)

        for link in self.links.values():
            yield link.name
            yield from names(link.nodes)

    def action_names(self, node: LinkNode) -> list[str]:
        return [term.text for term in node.actions if isinstance(self.by_name.get(term.text), SharedRule)]

    def unused(self) -> list[Diagnostic]:
        """What nothing that was compiled has used. Without link orders, every link runs."""
        runs_anyway = LinkOrder if self.orders else Link
        idle = [
            item for name, item in self.by_name.items() if name not in self.used and not isinstance(item, runs_anyway)
        ]
        return [self.fault(item.position, f"'{item.name}' is never used").diagnostics[0] for item in idle]

    def fault(self, position: Position, message: str, hint: str = "") -> GrammarError:
        return GrammarError(self._sources[position.file].diagnostic(position, message, hint))

    def expand(self, command: Term) -> Term:
        """The command with every named set, parameter and shared rule replaced by what it stands for."""
        if id(command) not in self._expanded:
            self._size = 0
            self._expanding.clear()
            self._expanded[id(command)] = command, self._expand(command, {}, True, 0)  # which keeps the id taken
        return self._expanded[id(command)][1]

    def _expand(self, term: Term, arguments: Mapping[str, Term], is_command: bool, depth: int) -> Term:
        kind, text, parts, position = term
        self._size += 1
        if depth > MAX_DEPTH or self._size > MAX_TERMS:
            raise self.fault(position, "with its named sets and shared rules written out, this is too large or deep")
        if kind == "variable":
            return self._value(term, depth)
        if kind == "name" and text in arguments:
            self._size += _size(arguments[text])
            return arguments[text]
        if is_command and kind in ("name", "call"):
            if isinstance(rule := self.by_name.get(text), SharedRule):
                return self._call(rule, term, arguments, depth)
            if text == _NO_ACTION:
                return Term("and", "", (), position)
        if kind == "name" and "." in text:
            window, _, feature = text.partition(".")
            if window in arguments or window in _WINDOW_NAMES:
                return Term("feature", feature, (arguments.get(window, Term("name", window, (), position)),), position)
        if not parts:
            return term
        passes_on = kind in ("and", "or", "not") or (kind == "call" and text.lower() in _TAKE_COMMANDS)
        of_commands = kind == "list" or (is_command and passes_on)
        expanded = [self._expand(part, arguments, of_commands, depth + 1) for part in parts]
        return term if all(map(operator.is_, expanded, parts)) else Term(kind, text, tuple(expanded), position)

    def _value(self, variable: Term, depth: int) -> Term:
        name = variable.text
        if name in self._values:
            self._size += self._values[name][1]
            return self._values[name][0]
        definition = self.by_name.get(name)
        if not isinstance(definition, NamedValue):
            hint = did_you_mean(name, [known for known in self.by_name if known.startswith("$")])
            raise self.fault(variable.position, f"'{name}' is not defined", hint)
        self._enter(variable)
        size_before = self._size
        value = self._expand(definition.value, {}, False, depth + 1)
        self._expanding.pop()
        self._values[name] = value, self._size - size_before
        return value

    def _call(self, rule: SharedRule, call: Term, outer: Mapping[str, Term], depth: int) -> Term:
        if len(call.parts) != len(rule.parameters):
            message = f"'{rule.name}' takes {len(rule.parameters)} arguments, not {len(call.parts)}"
            raise self.fault(call.position, message, f"It is defined at {rule.position}.")
        given = [self._expand(part, outer, False, depth + 1) for part in call.parts]
        arguments = dict(zip(rule.parameters, given, strict=True))
        self._enter(call)
        commands = tuple([self._expand(command, arguments, True, depth + 1) for command in rule.commands])
        self._expanding.pop()
        return Term("and", "", commands, call.position)

    def _enter(self, term: Term) -> None:
        if term.text in self._expanding:
            circle = " -> ".join([*self._expanding[self._expanding.index(term.text) :], term.text])
            raise self.fault(term.position, f"'{term.text}' is defined by itself: {circle}")
        self.used.add(term.text)
        self._expanding.append(term.text)


def _size(term: Term) -> int:
    size, pending = 0, [term]
    while pending:
        size += 1
        pending += pending.pop().parts
    return size
