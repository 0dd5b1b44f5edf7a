"""Links and link orders. A link's tree is laid out as a list of its paths, each of which is one compiled rule."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from formalism.cuparse import syntax
from formalism.cuparse.syntax import NODE_OPTIONS, LinkNode, Term
from formalism.diagnostics import Diagnostic, GrammarError, Position, did_you_mean
from ucp.ground.results import Origin
from ucp.stages.cuparse.compiler.actions import Action, ActionCompiler, Attachment
from ucp.stages.cuparse.compiler.conditions import Condition
from ucp.stages.cuparse.definitions import MAX_DEPTH
from ucp.stages.cuparse.index import FeatureBits, Requirement, RuleIndex
from ucp.stages.cuparse.nodes import Scope
from ucp.stages.cuparse.tries import StageName

_LINK_OPTIONS = {
    "ld": (*NODE_OPTIONS, "leftward", "repeat", "sequence"),
    "dtc": (*NODE_OPTIONS, "leftward", "repeat", "sequence", "once", "deferred"),
    "cca": ("repeat", "sequence", "unmapped"),
}
MAX_STEPS = 100_000


@dataclass(slots=True, eq=False)
class RulePath:
    """A path through a link, down to a leaf or to a node whose children are inclusive."""

    origin: Origin
    link: Origin
    conjuncts: list[Term]
    matches: Condition
    actions: tuple[Action, ...]
    attachment: Attachment | None
    offsets: tuple[int, ...]
    """The continuous windows that it uses."""
    only_cuts_focus: bool
    branches: list[list[RulePath]]
    """For each inclusive child, its paths."""
    nodes: tuple[Term, ...]
    """The condition of each node along the path that has one."""
    bit: int = 0
    sharers: list[int] = field(default_factory=list)
    """For each of `nodes`, the rules that fail with this one if it fails there."""
    prefixes: list[Condition] = field(default_factory=list)
    """Its first condition, its first two, and so on: compiled when a failure has to be explained."""


@dataclass(slots=True, eq=False)
class Scan:
    """One pass of the windows over the sentence, with the rules that are tried at each place."""

    rules: int
    leftward: bool
    once: bool
    deferred: bool
    skips_settled: bool
    """Whether to pass over a word with one reading (LD), or a relation with a case (CCA)."""


@dataclass(slots=True)
class Repeat:
    steps: list[OrderStep]


@dataclass(slots=True)
class RankedGroup:
    rules_by_offset: dict[int, int] = field(default_factory=dict)
    """The rules, by the window that holds their dependent."""
    rules_by_label: dict[str, int] = field(default_factory=dict)
    """The rules, by the labels that they can give. Those that read their label from a feature stand under ""."""


OrderStep = Scan | Repeat | RankedGroup


class WindowProgram(NamedTuple):
    """A stage, compiled either for a scorer or for the rules alone."""

    stage: StageName
    ranked: bool
    orders: list[list[OrderStep]]
    rules: list[RulePath]
    bits: FeatureBits
    rule_index: RuleIndex
    compiler: ActionCompiler


def compile_stage(compiler: ActionCompiler, ranked: bool, without: Collection[str] = ()) -> WindowProgram:
    """Raises GrammarError with the faults of every link. A stage's two programs share the compiler, and so its bits."""
    compiler.ranked = ranked
    return _Builder(compiler, without).build()


def _accept(scope: Scope) -> bool:
    if scope.matches is None:
        return True
    scope.matches.append(scope.extra[:])
    return False


def _passing(count: int) -> Condition:
    def note(scope: Scope) -> bool:
        if scope.nodes_passed < count:
            scope.nodes_passed = count
        return True

    return note


def _find_sharers(rules: Sequence[RulePath]) -> None:
    def prefixes(rule: RulePath) -> list[tuple[int, ...]]:
        return [tuple(map(id, rule.nodes[:count])) for count in range(1, len(rule.nodes) + 1)]

    sharing: dict[tuple[int, ...], int] = {}
    for rule in rules:
        for prefix in prefixes(rule):
            sharing[prefix] = sharing.get(prefix, 0) | rule.bit
    for rule in rules:
        # A failure past the last node may be that of the rule's own actions.
        rule.sharers = [*(sharing[prefix] for prefix in prefixes(rule)[:-1]), rule.bit]


class _Path(NamedTuple):
    """What a node inherits from the nodes above it."""

    origin: Origin
    is_named: bool = False
    conditions: tuple[Term, ...] = ()
    actions: tuple[Term, ...] = ()


class _Builder:
    def __init__(self, compiler: ActionCompiler, without: Collection[str]) -> None:
        self.definitions = compiler.definitions
        self.stage = compiler.stage
        self.ranked = compiler.ranked
        self.without = without
        self.compiler = compiler
        self.rules: list[RulePath] = []
        self.requirements: list[dict[int, Requirement]] = []
        self.links: dict[str, list[OrderStep]] = {}
        self.rules_of_link: dict[str, list[RulePath]] = {}
        self.faults: list[Diagnostic] = []
        self.step_count = 0

    def build(self) -> WindowProgram:
        for link in self.definitions.links.values():
            self._add_link(link)
        orders = self.definitions.orders
        steps = {name: self._steps(order.steps, (name,)) for name, order in orders.items()}
        if self.faults:
            raise GrammarError(*sorted(set(self.faults), key=lambda fault: (fault.position, fault.message)))
        outermost = [steps[name] for name in orders if name not in self.definitions.used]
        as_written = [step for steps in self.links.values() for step in steps]
        bits = self.compiler.bits
        index = RuleIndex(self.requirements, len(bits))
        return WindowProgram(self.stage, self.ranked, outermost or [as_written], self.rules, bits, index, self.compiler)

    def _report(self, position: Position, message: str, hint: str = "") -> None:
        self.faults += self.definitions.fault(position, message, hint).diagnostics

    def _is_left_out(self, item: syntax.Link | LinkNode, known_options: Sequence[str]) -> bool:
        for option in item.options:
            if option not in known_options:
                hint = did_you_mean(option, known_options) or f"The options are: {', '.join(known_options)}."
                self._report(item.position, f"unknown option '{option}'", hint)
        return item.name in self.without or ("preference" if self.ranked else "ranked-only") in item.options

    def _add_link(self, link: syntax.Link) -> None:
        origin, options = Origin(link.name, link.position), link.options
        nodes = () if self._is_left_out(link, _LINK_OPTIONS[self.stage]) else link.nodes
        self.compiler.over_deferred = deferred = "deferred" in options
        groups = [list(self._paths(node, _Path(origin), origin)) for node in nodes]
        self.rules_of_link[link.name] = every_rule = [rule for group in groups for rule in group]
        for rule in every_rule:
            rule.bit = 1 << len(self.rules)
            self.rules.append(rule)
            self.requirements.append({} if deferred else self.compiler.requirements(rule.conjuncts))
        _find_sharers(every_rule)
        scans: list[OrderStep] = []
        for rules in filter(None, groups if "sequence" in options else [every_rule]):
            skips = "unmapped" in options or all(rule.only_cuts_focus for rule in rules)
            bits = sum(rule.bit for rule in rules)
            scans.append(Scan(bits, "leftward" in options, "once" in options, deferred, skips))
        self.links[link.name] = [Repeat(scans)] if "repeat" in options else scans

    def _paths(self, node: LinkNode, above: _Path, link: Origin) -> Iterator[RulePath]:
        action_names = self.definitions.action_names(node)
        if self._is_left_out(node, NODE_OPTIONS) or any(name in self.without for name in action_names):
            return
        name = node.name or (action_names[-1] if action_names and not above.is_named else above.origin.name)
        try:
            path = _Path(
                Origin(name, node.position),
                above.is_named or bool(node.name),
                (*above.conditions, *map(self.definitions.expand, filter(None, [node.condition]))),
                (*above.actions, *map(self.definitions.expand, node.actions)),
            )
            if node.inclusive:
                start = _Path(path.origin, path.is_named)
                yield self._rule(path, link, [list(self._paths(child, start, link)) for child in node.children])
            elif node.children:
                for child in node.children:
                    yield from self._paths(child, path, link)
            else:
                yield self._rule(path, link, [])
        except GrammarError as error:
            self.faults += error.diagnostics
        except RecursionError:
            self._report(node.position, "with its named sets and shared rules written out, this is too deep")

    def _rule(self, path: _Path, link: Origin, branches: list[list[RulePath]]) -> RulePath:
        compiler = self.compiler
        compiler.offsets = {0}
        conjuncts, commands = list(compiler.conjuncts(path.conditions)), list(compiler.conjuncts(path.actions))
        actions = compiler.actions(commands)
        attachment = compiler.attachment(commands)
        compiler.limit_binders(conjuncts)
        matches = compiler.condition(path.conditions[-1:], *compiler.guards(commands, attachment), _accept)
        for count in range(len(path.conditions) - 1, 0, -1):
            matches = compiler.condition([path.conditions[count - 1]], _passing(count), matches)
        offsets = compiler.offsets.union(*[rule.offsets for branch in branches for rule in branch])
        only_cuts_focus = self.stage == "ld" and not branches and all(term.parts[0].text == "*" for term in commands)
        return RulePath(
            path.origin,
            link,
            conjuncts,
            matches,
            actions,
            attachment,
            tuple(sorted(offsets)),
            only_cuts_focus,
            branches,
            path.conditions,
        )

    def _steps(
        self, terms: Sequence[Term], within: tuple[str, ...], group: RankedGroup | None = None
    ) -> list[OrderStep]:
        """The steps of a link order. Inside a ranked group there are none: the links' rules join the group."""
        steps: list[OrderStep] = []
        for term in terms:
            self.step_count += 1
            if self.step_count > MAX_STEPS or len(within) > MAX_DEPTH:
                raise self.definitions.fault(term.position, "written out, the link orders are too long or deep")
            if term.kind == "name":
                steps += self._named_steps(term, within, group)
            elif term.text not in ("repeat", "ranked") or (term.text == "ranked" and self.stage != "dtc"):
                self._report(term.position, f"unknown group '{term.text}'", "There is repeat( ), and in DTC ranked( ).")
            elif term.text == "ranked" and self.ranked and group is None:
                steps.append(new_group := RankedGroup())
                self._steps(term.parts, (*within, ""), new_group)
            else:
                inner = self._steps(term.parts, (*within, ""), group)
                steps += [Repeat(inner)] if term.text == "repeat" else inner
        return steps

    def _named_steps(self, term: Term, within: tuple[str, ...], group: RankedGroup | None) -> list[OrderStep]:
        self.definitions.used.add(term.text)
        definition = self.definitions.by_name.get(term.text)
        if term.text in within:
            self._report(term.position, f"the link order '{term.text}' contains itself")
        elif isinstance(definition, syntax.LinkOrder):
            return self._steps(definition.steps, (*within, term.text), group)
        elif not isinstance(definition, syntax.Link):
            self._report(term.position, f"there is no link '{term.text}'", did_you_mean(term.text, self.links))
        elif group is None:
            return self.links[term.text]
        elif "deferred" in definition.options:
            self._report(term.position, f"'{term.text}' scans deferred words, so it cannot be in a ranked group")
        else:
            for rule in self.rules_of_link[term.text]:
                self._join(group, rule)
        return []

    def _join(self, group: RankedGroup, rule: RulePath) -> None:
        if rule.attachment is None or (offset := rule.attachment.offset) is None:
            self._report(
                rule.origin.position,
                f"'{rule.origin.name}' is in a ranked group, so it needs an attach whose dependent is one of l - * + r",
                "Move its link out of the group, or mark it as a preference.",
            )
        else:
            group.rules_by_offset[offset] = group.rules_by_offset.get(offset, 0) | rule.bit
            for label in rule.attachment.fixed_labels or [""]:
                group.rules_by_label[label] = group.rules_by_label.get(label, 0) | rule.bit
