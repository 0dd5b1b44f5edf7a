"""A stage's definitions by name, and the expansion of named sets and shared rules."""

from __future__ import annotations

import operator
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from formalism.cuparse import serial
from formalism.cuparse.syntax import Definition, Link, LinkNode, LinkOrder, NamedValue, SharedRule, Term
from formalism.diagnostics import Diagnostic, GrammarError, Position, did_you_mean
from formalism.source import Source
from ucp.ground.cache import cached
from ucp.ground.manifest import Section
from ucp.stages.cuparse.additions import ADD, Misplaced, anchor_of, insert, walk
from ucp.stages.cuparse.nodes import EXTRA_WINDOWS

MAX_DEPTH = 100
MAX_TERMS = 200_000
_NO_ACTION = "Adummy"
_WINDOW_NAMES = frozenset([*EXTRA_WINDOWS, "l", "r"])
_TAKE_COMMANDS = frozenset(["prefer", "favour", "disfavour", "expect", "each", "all"])


def _read(source: Source) -> list[Definition]:
    def parse() -> str:
        from formalism.cuparse.reader import read

        return serial.dumps(read(source))

    return list(serial.loads(cached("cuparse", [source.digest], parse, notation="cuparse"), source.name))


class Definitions:
    """What a stage's files define. A definition in a later layer replaces one of the same name in an earlier layer.

    `table` is the stage's table in the manifest, with as many layers. Each may say what it has `renamed`.
    The first `libraries` layers only offer links, which run where an order names them.
    """

    def __init__(self, layers: Iterable[Sequence[Source]], table: Section | None = None, libraries: int = 0) -> None:
        self._libraries = libraries
        self.by_name: dict[str, Definition] = {}
        self.renamed: dict[str, str] = {}
        """The present name for each old one."""
        self.used: set[str] = set()
        self.layer_of: dict[str, int] = {}
        """For each file. Of two rules that conflict, that of the later layer holds."""
        self.old_files: set[str] = set()
        """Those of format 1, whose commands and link orders keep the meaning that they had there."""
        self.as_written: dict[Position, Term] = {}
        """The weighing conditions that have been expanded, with their named sets and shared rules."""
        self.replaced: dict[str, LinkNode] = {}
        """The named nodes that a later layer has put something in the place of."""
        self._sources: dict[str, Source] = {}
        self._values: dict[str, tuple[Term, int]] = {}
        self._expanded: dict[int, tuple[Term, Term]] = {}
        self._expanding: list[str] = []
        self._size = 0
        faults: list[Diagnostic] = []
        for number, sources in enumerate(layers):
            self.layer_of.update((source.name, number) for source in sources)
            self._add_layer(sources, faults)
            if table and not faults and (own := Section(table.name, [table.layers[number]]).section("renamed")):
                self._add_old_names(Section(f"{table.name}.renamed", own.layers), faults)
        if faults:
            raise GrammarError(*faults)

    def _add_layer(self, sources: Sequence[Source], faults: list[Diagnostic]) -> None:
        layer: dict[str, Definition] = {}
        additions: list[Link] = []
        for source in {source.name: source for source in sources}.values():
            self._sources[source.name] = source
            try:
                definitions = _read(source)
            except GrammarError as error:
                faults += error.diagnostics
                continue
            for definition in definitions:
                if isinstance(definition, Link) and ADD in definition.options:
                    additions.append(definition)
                    continue
                first = layer.setdefault(definition.name, definition)
                if first is not definition:
                    message = f"'{first.name}' is defined twice"
                    faults.append(source.diagnostic(definition.position, message, f"It is also at {first.position}."))
        for old, new in list(self.renamed.items()):
            # A layer that tells the two names apart had the new one first, for a thing of its own: so they swap.
            if new in layer and (old in layer or _renamed(layer[new], {old: new}) != layer[new]):
                self.renamed[new] = old
        for definition in layer.values():
            present = _renamed(definition, self.renamed) if self.renamed else definition
            if isinstance(old_link := self.by_name.get(present.name), Link):
                self.replaced.update((node.name, node) for node in walk(old_link.nodes))
            if old_link is not None and self.is_in_library(old_link):
                del self.by_name[present.name]  # it runs where it is written now
            self.by_name[present.name] = present
        links = [item for item in layer.values() if isinstance(item, Link) and anchor_of(item)]
        for link in [*links, *additions]:
            present = _renamed(link, self.renamed)
            assert isinstance(present, Link)
            try:
                self.replaced.update(insert(present, self.by_name, self.renamed))
            except Misplaced as error:
                faults += self.fault(link.position, *error.args).diagnostics

    def _add_old_names(self, table: Section, faults: list[Diagnostic]) -> None:
        known = {*self.by_name, *self.rule_names()} - self.renamed.keys()
        for old in table.names():
            new = table.text(old, "")
            if old in known:
                faults += table.fault(old, f"'{old}' is listed as an old name, but is still defined").diagnostics
            elif new not in known:
                message = f"'{old}' is renamed to '{new}', which is not defined"
                faults += table.fault(old, message, did_you_mean(new, known)).diagnostics
            elif old.startswith("$") != new.startswith("$"):
                faults += table.fault(old, f"'{old}' and '{new}' must both begin with $, or neither").diagnostics
            else:
                self.renamed[old] = new

    def is_in_library(self, definition: Definition) -> bool:
        return self.layer_of.get(definition.position.file, self._libraries) < self._libraries

    def with_present_names(self, names: Collection[str]) -> frozenset[str]:
        """These names, and what the old ones among them are called now."""
        return frozenset([*names, *[self.renamed.get(name, name) for name in names]])

    @property
    def links(self) -> dict[str, Link]:
        return {name: item for name, item in self.by_name.items() if isinstance(item, Link)}

    @property
    def orders(self) -> dict[str, LinkOrder]:
        return {name: item for name, item in self.by_name.items() if isinstance(item, LinkOrder)}

    def shared_names(self, files: Collection[str]) -> list[Diagnostic]:
        """In these files, the nodes that have the name of an earlier one."""
        first: dict[str, LinkNode] = {}
        links = [link for link in self.links.values() if link.name in self.used or not self.is_in_library(link)]
        nodes = [node for link in links for node in walk(link.nodes) if node.name]
        return [
            self.fault(
                node.position, f"two rules are called '{node.name}'", f"The other is at {other.position}."
            ).diagnostics[0]
            for node in nodes
            if (other := first.setdefault(node.name, node)) is not node and node.position.file in files
        ]

    def rule_names(self) -> Iterator[str]:
        """The names of links, of their nodes and of the actions that these call, and the old names of these."""

        def names(nodes: Sequence[LinkNode]) -> Iterator[str]:
            for node in nodes:
                yield from filter(None, [node.name, *self.action_names(node)])
                yield from names(node.children)

        present = [name for link in self.links.values() for name in [link.name, *names(link.nodes)]]
        yield from present
        yield from [old for old, new in self.renamed.items() if new in present]

    def action_names(self, node: LinkNode) -> list[str]:
        return [term.text for term in node.actions if isinstance(self.by_name.get(term.text), SharedRule)]

    def unused(self) -> list[Diagnostic]:
        """What nothing that was compiled has used. Without link orders, every link runs."""
        runs_anyway = LinkOrder if self.orders else Link
        idle = [
            item for name, item in self.by_name.items() if name not in self.used and not isinstance(item, runs_anyway)
        ]
        idle = [item for item in idle if not self.is_in_library(item)]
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
        if kind == "call" and text.endswith(("favour", "expect")):
            self.as_written[position] = term
        of_commands = _holds_commands(term, is_command)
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


def _holds_commands(term: Term, is_command: bool) -> bool:
    passes_on = term.kind in ("and", "or", "not") or (term.kind == "call" and term.text.lower() in _TAKE_COMMANDS)
    return term.kind == "list" or (is_command and passes_on)


def _renamed(item: Definition, names: Mapping[str, str]) -> Definition:
    """The definition with present names for old ones. Atoms, parameters and the names of nodes stay as they are."""
    name = names.get(item.name, item.name)
    if isinstance(item, NamedValue):
        return NamedValue(name, _renamed_term(item.value, names, False), item.position)
    if isinstance(item, SharedRule):
        free = {old: new for old, new in names.items() if old not in item.parameters}
        commands = tuple([_renamed_term(command, free, True) for command in item.commands])
        return SharedRule(name, item.parameters, commands, item.position)
    if isinstance(item, Link):
        return Link(name, item.options, tuple([_renamed_node(node, names) for node in item.nodes]), item.position)
    return LinkOrder(name, tuple([_renamed_step(step, names) for step in item.steps]), item.position)


def _renamed_node(node: LinkNode, names: Mapping[str, str]) -> LinkNode:
    condition = None if node.condition is None else _renamed_term(node.condition, names, True)
    actions = tuple([_renamed_term(action, names, True) for action in node.actions])
    children = tuple([_renamed_node(child, names) for child in node.children])
    return LinkNode(node.name, node.options, condition, actions, node.inclusive, children, node.position)


def _renamed_step(step: Term, names: Mapping[str, str]) -> Term:
    text = step.text if step.parts else names.get(step.text, step.text)
    return Term(step.kind, text, tuple([_renamed_step(part, names) for part in step.parts]), step.position)


def _renamed_term(term: Term, names: Mapping[str, str], is_command: bool) -> Term:
    refers = term.kind == "variable" or (is_command and term.kind in ("name", "call"))
    parts = tuple([_renamed_term(part, names, _holds_commands(term, is_command)) for part in term.parts])
    return Term(term.kind, names.get(term.text, term.text) if refers else term.text, parts, term.position)


def _size(term: Term) -> int:
    size, pending = 0, [term]
    while pending:
        size += 1
        pending += pending.pop().parts
    return size
