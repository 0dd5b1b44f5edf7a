"""Action commands. Each calls the method of the running stage that does its work."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from formalism.cuparse.syntax import SharedRule, Term
from ucp.stages.cuparse.compiler.combining import combining_guards
from ucp.stages.cuparse.compiler.conditions import Condition, is_weighing
from ucp.stages.cuparse.compiler.strengths import WeightCompiler
from ucp.stages.cuparse.compiler.windows import Window, is_atom, members, offset_of
from ucp.stages.cuparse.nodes import NO_ATOMS, Node, Scope

Action = Callable[[Any], None]
"""Takes the running stage, which is also the scope."""

_EDITS: dict[str, Callable[[frozenset[str], frozenset[str]], frozenset[str]]] = {
    "add": lambda old, given: old | given,
    "copy": lambda old, given: given,
    "delete": lambda old, given: old - given,
    "discard": lambda old, given: old - given,
}
_SET_BY = (("attach", "deprel"), ("root", "deprel"), ("semlink", "case"), ("absorb", "case"))
# The method that does the work, and its arguments: W is a window, V a value, P a pattern, and lower case is optional.
_SIGNATURES = {
    "ld": {"cut": ("cut", "WP"), "select": ("select", "WP"), "require": ("require", "WP"), "forbid": ("forbid", "WP")},
    "dtc": {
        "llink": ("link", "WW"),
        "rlink": ("link", "WW"),
        "combine": ("combine", "WW"),
        "move": ("move", "WW"),
        "relabel": ("relabel", "WV"),
        "defer": ("defer", "W"),
        "root": ("make_root", "W"),
    },
    "cca": {
        "semlink": ("semlink", "WWv"),
        "absorb": ("absorb", "W"),
        "understand": ("understand", "WWV"),
    },
}
_GUARDS: dict[str, Callable[[Any], bool]] = {
    "defer": lambda stage: stage.start is not stage.end,
}
STRENGTHS = ("require", "forbid", "favour", "disfavour", "flaw")
ACTIONS = {
    "ld": (*_SIGNATURES["ld"], "favour", "disfavour"),
    "dtc": (*_SIGNATURES["dtc"], *_EDITS, "attach", "alloc", "shift", *STRENGTHS),
    "cca": (*_SIGNATURES["cca"], *_EDITS),
}


class Attachment(NamedTuple):
    """An `attach` of a path. The first is what the path offers in a ranked group."""

    head: Window
    dependent: Window
    labels: Callable[[Scope], tuple[str, ...]]
    fixed_labels: frozenset[str] | None
    offset: int | None
    """The dependent's window, if it is a continuous one."""


class ActionCompiler(WeightCompiler):
    def commands(self, terms: Iterable[Term]) -> list[Term]:
        self.in_action = True
        try:
            return list(self.conjuncts(terms))
        finally:
            self.in_action = False

    def actions(self, commands: list[Term]) -> tuple[Action, ...]:
        self.in_action = True
        try:
            offered = self._attaches(commands)[:1]
            actions = [self._action(term, any(term is each for each in offered)) for term in commands]
            for at in range(len(commands) - 1, -1, -1):
                if self._may_fail(commands[at]):
                    actions[at:] = [_only_if(self._has_feature(commands[at]), actions[at:])]
            return tuple(actions)
        finally:
            self.in_action = False

    def attachments(self, commands: list[Term]) -> list[Attachment]:
        parts = [term.parts for term in self._attaches(commands)]
        return [
            Attachment(
                self.window(head), self.window(word), self._labels(labels), self.constant(labels), offset_of(word)
            )
            for head, word, labels in parts
        ]

    def _attaches(self, commands: list[Term]) -> list[Term]:
        """Where weights choose, a path offers its first attachment of a word in a continuous window."""
        found = [term for term in commands if term.text.lower() == "attach" and len(term.parts) == 3]
        return sorted(found, key=lambda term: offset_of(term.parts[1]) is None) if self.weighted else found

    def guards(self, commands: list[Term], attachment: Attachment | None, earlier: list[Term]) -> list[Condition]:
        """What must hold for the actions to be possible. The `earlier` ones may run before them."""

        def can_attach(stage: Any) -> object:
            assert attachment is not None
            head, dependent = attachment.head(stage), attachment.dependent(stage)
            return head is not None and dependent is not None and stage.may_attach(head, dependent, attachment.labels)

        names = {term.text.lower() for term in commands}
        guards: list[Condition] = [can_attach] if attachment else []
        roots = [self.window(term.parts[0]) for term in commands if term.text.lower() == "root"]
        guards += [_can_be_root(window) for window in roots]
        guards += combining_guards(commands, self)
        for at, term in enumerate(commands):
            if self._may_fail(term) and not _may_supply([*earlier, *commands[:at]], term.parts[0]):
                guards.append(self._has_feature(term))
        return guards + [guard for name, guard in _GUARDS.items() if name in names]

    def _may_fail(self, call: Term) -> bool:
        is_old = call.position.file in self.definitions.old_files
        return call.text.lower() == "delete" and len(call.parts) == 2 and not is_old

    def _has_feature(self, delete: Term) -> Callable[[Any], bool]:
        """On an unbound window `delete` does nothing, like any action."""
        window, feature = self.window(delete.parts[0].parts[0]), delete.parts[0].text.lower()

        def holds(stage: Any) -> bool:
            node: Node | None = window(stage)
            return node is None or feature in node.features

        return holds

    def _action(self, call: Term, is_offered: bool) -> Action:
        command = call.text.lower()
        if call.kind != "call" or command not in ACTIONS[self.stage]:
            rules = [name for name, item in self.definitions.by_name.items() if isinstance(item, SharedRule)]
            raise self.unknown(call, "an action", [*ACTIONS[self.stage], *rules])
        if command in _EDITS:
            return self._edit(call)
        if self.stage == "ld" and (is_weighing(call) or (self.is_guess and command in ("cut", "select"))):
            return self.reading_weight(call)
        if self.stage == "dtc" and command in STRENGTHS:
            return self.verdict(call)
        if command == "attach":
            return self._attach(call, is_offered)
        if command in ("alloc", "shift"):
            (letter,) = self.arguments(call, 1)
            letters = ["N"] if command == "alloc" else list("RLBE")
            if letter.text not in letters:
                raise self.fault(letter, f"'{command}' takes {' or '.join(letters)}")
            return (lambda stage: stage.allocate()) if command == "alloc" else lambda stage: stage.shift(letter.text)
        method, signature = _SIGNATURES[self.stage][command]
        given = self.arguments(call, sum(map(str.isupper, signature)), len(signature))
        getters = [self._argument(kind, term) for kind, term in zip(signature.upper(), given, strict=False)]

        def act(stage: Any) -> None:
            arguments = [get(stage) for get in getters]
            if all(arguments):
                getattr(stage, method)(*arguments)

        return act

    def _argument(self, kind: str, term: Term) -> Callable[[Scope], object]:
        if kind == "P":
            test = self.pattern(term).as_test()
            return lambda scope: test
        return self.window(term) if kind == "W" else self.value(term)

    def _labels(self, term: Term) -> Callable[[Scope], tuple[str, ...]]:
        if all(map(is_atom, members(term))):
            labels = tuple(dict.fromkeys(part.text for part in members(term)))
            if not all(label and label.isprintable() and " " not in label for label in labels):
                raise self.fault(term, "a label cannot be empty or hold blanks")
            return lambda scope: labels
        value = self.value(term)
        return lambda scope: tuple(sorted(value(scope))) or ("dep",)

    def _attach(self, call: Term, is_offered: bool) -> Action:
        head_term, dependent_term, label_term = self.arguments(call, 3)
        heads, dependents, labels = self.window(head_term), self.window(dependent_term), self._labels(label_term)

        def attach(stage: Any) -> None:
            head, dependent = heads(stage), dependents(stage)
            if head is not None and dependent is not None:
                chosen = (stage.chosen_label,) if is_offered and stage.chosen_label else labels(stage)
                stage.attach(head, dependent, stage.first_allowed(head, dependent, chosen))

        return attach

    def _edit(self, call: Term) -> Action:
        command = call.text.lower()
        target, *source = self.arguments(call, 1 if command in ("delete", "discard") else 2, 2)
        if target.kind != "feature":
            raise self.fault(target, "expected a feature of a window", f"For example: {command}(*.role, subject)")
        window, feature = self.window(target.parts[0]), target.text.lower()
        value, edit = self.value(source[0] if source else target), _EDITS[command]

        def change(stage: Any) -> None:
            node: Node | None = window(stage)
            if node is not None:
                old = node.features.get(feature, NO_ATOMS)
                new = edit(old, value(stage))
                if new != old:
                    stage.set_feature(node, feature, new)

        return change


def _may_supply(commands: list[Term], target: Term) -> bool:
    """Whether only running the commands can tell if the feature `W.f` will be there."""
    feature, window = target.text.lower(), target.parts[0]
    for term in commands:
        name = term.text.lower()
        if name in ("add", "copy") and term.parts[0].text.lower() == feature:
            offsets = offset_of(window), offset_of(term.parts[0].parts[0])
            if None in offsets or offsets[0] == offsets[1]:
                return True
        elif name not in _EDITS and (window.parts or _rebinds(name, window) or (name, feature) in _SET_BY):
            return True
    return False


def _rebinds(command: str, window: Term) -> bool:
    if window.text == "N":
        return command in ("alloc", "understand")
    return command == "combine" and offset_of(window) is not None


def _only_if(holds: Callable[[Any], bool], actions: list[Action]) -> Action:
    def act(stage: Any) -> None:
        if holds(stage):
            for action in actions:
                action(stage)

    return act


def _can_be_root(window: Window) -> Callable[[Any], bool]:
    return lambda stage: bool(stage.may_be_root(window(stage)))
