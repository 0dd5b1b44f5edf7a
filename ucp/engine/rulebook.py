"""The rules of a grammar by name: read through the cache, and given their arguments when they are called."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from formalism.diagnostics import Diagnostic, GrammarError, Position, did_you_mean
from formalism.procedural import nodes, serial
from formalism.source import Source
from ucp.ground.cache import cached

_STRING = re.compile(r'"((?:[^"\\]|\\.)*)"')
_PLACE = re.compile(r"(?<=\d),\d+,\d+,\d+")
"""In a stored node, its line, column and width."""


class RuleBook:
    """Within a layer a name is defined once. A later layer, which extends the grammar, may define it anew."""

    def __init__(self, layers: Iterable[Iterable[Source]], faults: list[Diagnostic]) -> None:
        self.sources: dict[str, Source] = {}
        self._stored: dict[str, tuple[str, str]] = {}
        self._definitions: dict[str, Any] = {}
        self._instances: dict[object, nodes.Operation] = {}
        self._left_out: Collection[str] = ()
        self._layers: list[dict[str, tuple[str, str]]] = []
        for layer in layers:
            defined: dict[str, tuple[str, str]] = {}
            self._layers.append(defined)
            for source in layer:
                self._read(source, defined, faults)
            self._stored.update(defined)

    def __contains__(self, name: str) -> bool:
        return name in self._stored

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._stored if name[0] != "$")

    def __getitem__(self, name: str) -> nodes.RuleDefinition:
        rule: nodes.RuleDefinition = self._definition(name)
        return rule

    def files_of(self, name: str) -> set[str]:
        """The file that defines a rule, and those whose definitions it replaced."""
        return {layer[name][1] for layer in self._layers if name in layer}

    def only_adds_to(self, files: Collection[str]) -> bool:
        """Whether all that these files define still holds."""
        return all(
            self._stored[name][1] in files
            for layer in self._layers
            for name, (_, file) in layer.items()
            if file in files
        )

    def relied_on_by(self, stored: str) -> list[str]:
        """The definitions that stored operations may name. Only those that depend on arguments are spelled out."""
        found: dict[str, str] = {}
        pending = [stored]
        while pending:
            for name in {text.lower() for text in set(_STRING.findall(pending.pop()))} & self._stored.keys():
                if name not in found:
                    is_open = name[0] == "$" or self[name].parameters
                    found[name] = _PLACE.sub("", self._stored[name][0]) if is_open else ""
                    pending.append(found[name])
        return [f"{name} {found[name]}" for name in sorted(found)]

    def named_values(self) -> list[nodes.ValueDefinition]:
        return [self._definition(name) for name in self._stored if name[0] == "$"]

    def leave_out(self, names: Collection[str]) -> None:
        """Make these rules fail wherever they are called or started."""
        self._left_out = names
        self._instances.clear()

    def fault(self, position: Position, message: str, hint: str = "") -> GrammarError:
        source = self.sources.get(position.file)
        return GrammarError(Diagnostic(position, message, source.line(position.line) if source else "", hint))

    def body(self, name: str, arguments: tuple[nodes.Value, ...] = ()) -> nodes.Operation:
        """A rule's body with the arguments in place. Equal calls get the same nodes, so their edges can pack."""
        key = (name, *map(_argument_key, arguments)) if arguments else name
        body = self._instances.get(key)
        if body is None:
            rule = self[name]
            if name in self._left_out:
                body = nodes.Call(rule.position, len(name), "failure")
            elif '"$' in self._stored[name][0]:
                body = self.bound(rule.body, dict(zip(rule.parameters, arguments, strict=True)))
            else:
                body = rule.body
            self._instances[key] = body
        return body

    def bound(self, node: Any, arguments: dict[str, nodes.Value]) -> Any:
        """The node with values in place of parameters and named values."""
        kind = type(node)
        if kind is nodes.Atoms:
            return self._bound_atoms(node, arguments, ()) if node.parameters else node
        if kind is nodes.Path:
            if all(step[0] != "$" for step in node.steps):
                return node
            steps = (self._name(node, step, arguments) if step[0] == "$" else step for step in node.steps)
            return dataclasses.replace(node, steps=tuple(steps))
        if kind is nodes.Call and node.name[0] == "$":
            path = arguments.get(node.name)
            if isinstance(path, nodes.Path):
                return nodes.Present(node.position, node.width, path)
            return dataclasses.replace(node, name=self._name(node, node.name, arguments))
        if kind is tuple:
            return tuple([self.bound(part, arguments) for part in node])
        if not isinstance(node, nodes.ProceduralNode):
            return node
        return kind(
            node.position, node.width, *[self.bound(getattr(node, name), arguments) for name in nodes.fields(node)]
        )

    def _bound_atoms(
        self, node: nodes.Atoms, arguments: dict[str, nodes.Value], inside: tuple[str, ...]
    ) -> nodes.Value:
        atoms = list(node.atoms)
        for name in node.parameters:
            value = arguments.get(name) or self._named_value(node, name, arguments, inside)
            if isinstance(value, nodes.Atoms):
                atoms += value.atoms
            elif not node.atoms and len(node.parameters) == 1:
                return dataclasses.replace(value, position=node.position, width=node.width)
            else:
                raise self.fault(node.position, f"{name} stands in a set, so it must be given atoms, not a path")
        return nodes.Atoms(node.position, node.width, tuple(atoms))

    def _named_value(
        self, node: nodes.ProceduralNode, name: str, known: Iterable[str], inside: tuple[str, ...]
    ) -> nodes.Value:
        if name not in self._stored:
            names = [*known, *(value.name for value in self.named_values())]
            raise self.fault(node.position, f"unknown parameter or named value {name}", did_you_mean(name, names))
        if name in inside:
            raise self.fault(node.position, f"{name} is defined by itself")
        return self._bound_atoms(self._definition(name).value, {}, (*inside, name))

    def _name(self, node: nodes.ProceduralNode, parameter: str, arguments: dict[str, nodes.Value]) -> str:
        value = arguments.get(parameter) or self._named_value(node, parameter, arguments, ())
        if not isinstance(value, nodes.Atoms) or len(value.atoms) != 1 or value.atoms[0][:1] in "$:?":
            raise self.fault(node.position, f"{parameter} is used as a name here, so it must be given one name")
        return value.atoms[0].lower()

    def _definition(self, name: str) -> Any:
        if name not in self._definitions:
            self._definitions[name] = serial.loads(*self._stored[name])
        return self._definitions[name]

    def _read(self, source: Source, defined: dict[str, tuple[str, str]], faults: list[Diagnostic]) -> None:
        self.sources[source.name] = source
        try:
            text = cached("rules", [source.digest], lambda: _serialised(source), "procedural")
        except GrammarError:
            text = _serialised(source, faults)
        for line in filter(None, text.split("\n")):
            name, _, stored = line.partition(" ")
            if name in defined:
                first, again = serial.loads(*defined[name]), serial.loads(stored, source.name)
                faults.append(source.diagnostic(again.position, f"'{name}' is already defined at {first.position}"))
            defined[name] = stored, source.name


def _serialised(source: Source, faults: list[Diagnostic] | None = None) -> str:
    from formalism.procedural.reader import read_rules

    return "\n".join(f"{definition.name} {serial.dumps(definition)}" for definition in read_rules(source, faults))


def _argument_key(value: nodes.Value) -> object:
    if isinstance(value, nodes.Path):
        return value.root, value.steps
    return frozenset(value.atoms) if isinstance(value, nodes.Atoms) else value
