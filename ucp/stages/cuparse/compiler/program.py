"""A stage's links, compiled. A link's tree is laid out as a list of its paths, each of which is one compiled rule."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from formalism.cuparse import syntax
from formalism.cuparse.syntax import NODE_OPTIONS, LinkNode, Term
from formalism.diagnostics import Diagnostic, GrammarError, Position, did_you_mean
from ucp.ground.results import Origin
from ucp.stages.cuparse.additions import walk
from ucp.stages.cuparse.compiler.actions import STRENGTHS, ActionCompiler
from ucp.stages.cuparse.compiler.arc_weights import LARGE_FAVOUR, ArcWeights, Weigher
from ucp.stages.cuparse.compiler.conditions import Condition, is_weighing
from ucp.stages.cuparse.compiler.orders import OrderCompiler, alternatives, names_in
from ucp.stages.cuparse.compiler.parts import OrderStep, Repeat, RulePath, Scan, Standing, WindowProgram
from ucp.stages.cuparse.compiler.strengths import RANKED_ONLY, UNWEIGHED, Weighing, Weight
from ucp.stages.cuparse.index import Requirement, RuleIndex
from ucp.stages.cuparse.nodes import Scope

TOP_NODE = "top-node"
_LINK_OPTIONS = {
    "ld": (*NODE_OPTIONS, "leftward", "repeat", "sequence", "undecided"),
    "dtc": (*NODE_OPTIONS, "leftward", "repeat", "sequence", "once", "deferred"),
    "cca": ("repeat", "sequence", "unmapped"),
}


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
    weights: tuple[Weight, ...] = ()
    names: tuple[str, ...] = ()
    """For each condition, the name of its node."""
    options: tuple[str, ...] = ()
    written: tuple[Term, ...] = ()
    """The conditions before they were expanded."""
    earlier: tuple[Term, ...] = ()
    """Below `@`: the actions that may have run before its own."""


class _Builder:
    def __init__(self, compiler: ActionCompiler, without: Collection[str]) -> None:
        self.definitions = compiler.definitions
        self.stage = compiler.stage
        self.ranked = compiler.ranked
        self.without = without
        self.compiler = compiler
        self.rules: list[RulePath] = []
        self.requirements: list[dict[int, Requirement]] = []
        self.orders = OrderCompiler(self.definitions, self.stage, self.ranked, compiler.weighted)
        self.links, self.rules_of_link = self.orders.links, self.orders.rules_of_link
        self.faults: list[Diagnostic] = []
        self._weighings: dict[int, tuple[list[Weighing], set[int]]] = {}
        """By the id of a condition, which several paths of a link may share; and the windows that they read."""
        self._is_ordered = True
        self._names_a_root = False
        self.verdicts: list[RulePath] = []
        self.verdict_requirements: list[dict[int, Requirement]] = []
        self.weighers: list[Weigher] = []
        self.ordered = {step.text for order in self.definitions.orders.values() for step in names_in(order.steps)}

    def build(self) -> WindowProgram:
        for link in self.definitions.links.values():
            self._add_link(link)
        orders = self.definitions.orders
        steps = {name: self.orders.steps(order.steps, (name,)) for name, order in orders.items()}
        self.faults += self.orders.faults
        if self.faults:
            raise GrammarError(*sorted(set(self.faults), key=lambda fault: (fault.position, fault.message)))
        outermost = {name: steps[name] for name in orders if name not in self.definitions.used}
        outermost = alternatives(outermost, self.definitions) if self.stage == "cca" else outermost
        offered = [name for name, link in self.definitions.links.items() if self.definitions.is_in_library(link)]
        as_written = [step for name, steps in self.links.items() if name not in offered for step in steps]
        outermost = outermost or {"": as_written}
        bits = self.compiler.bits
        index = RuleIndex(self.requirements, len(bits))
        verdict_index, arc_weights = RuleIndex(self.verdict_requirements, len(bits)), ArcWeights(self.weighers, bits)
        weight_of: dict[Origin | None, float] = {
            rule.origin: sum([each.value for each in rule.weights]) for rule in self.rules
        }
        for rule in self.rules:
            favours = sum([max(each.weight.value, 0.0) for each in rule.weighings])
            rule.best_weight = sum([weight.value for weight in rule.weights]) + favours
        standing = Standing(self.verdicts, verdict_index, arc_weights, self._ceiling())
        return WindowProgram(
            self.stage,
            self.ranked,
            list(outermost.values()),
            self.rules,
            bits,
            index,
            self.compiler,
            standing,
            weight_of,
            list(outermost),
            self._top_node(),
        )

    def _top_node(self) -> Origin | None:
        """It is given the place of the first link order, or else of the first link."""
        definitions = self.definitions
        places = [order.position for order in definitions.orders.values()]
        places += [link.position for link in definitions.links.values() if not definitions.is_in_library(link)]
        has_none = self.stage == "dtc" and self.compiler.weighted and not self._names_a_root
        return Origin(TOP_NODE, places[0]) if has_none and places else None

    def _report(self, position: Position, message: str, hint: str = "") -> None:
        self.faults += self.definitions.fault(position, message, hint).diagnostics

    def _is_left_out(self, item: syntax.Link | LinkNode, known_options: Sequence[str]) -> bool:
        for option in item.options:
            if option not in known_options and not (option[0] in "+-" and self.stage == "dtc"):
                hint = did_you_mean(option, known_options) or f"The options are: {', '.join(known_options)}."
                self._report(item.position, f"unknown option '{option}'", hint)
        other_mode = "preference" if self.ranked else "ranked-only"
        return item.name in self.without or (other_mode in item.options and not self.compiler.weighted)

    def _add_link(self, link: syntax.Link) -> None:
        origin, options = Origin(link.name, link.position), link.options
        nodes = () if self._is_left_out(link, _LINK_OPTIONS[self.stage]) else link.nodes
        self._weighings.clear()
        self.compiler.over_deferred = deferred = "deferred" in options
        is_standing = self._is_standing(link)
        self.compiler.in_text, self._is_ordered = is_standing and self.stage == "dtc", not is_standing
        groups = [list(self._paths(node, _Path(origin, options=options), origin)) for node in nodes]
        self.compiler.in_text = False
        if is_standing:
            self.definitions.used.add(link.name)
            self.links[link.name], self.rules_of_link[link.name] = [], []
            self._add_verdicts([rule for group in groups for rule in group if rule.actions])
            return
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

    def _is_standing(self, link: syntax.Link) -> bool:
        """In LD a link of weights may also have its place in an order, so as to see what earlier links did."""
        commands: list[Term] = []
        for term in [term for node in walk(link.nodes) for term in node.actions]:
            with contextlib.suppress(GrammarError, RecursionError):  # compiling the node reports it
                commands += self.compiler.commands([self.definitions.expand(term)])
        if link.name in self.ordered or not self.definitions.is_in_library(link):
            self._names_a_root |= "root" in [term.text.lower() for term in commands]
        strong = [term for term in commands if term.text.lower() in STRENGTHS]
        if self.stage == "ld" and link.name in self.ordered and all(map(is_weighing, strong)):
            return False
        if strong and len(strong) < len(commands) and self.stage != "cca":
            other = next(term for term in commands if term.text.lower() not in STRENGTHS)
            hint = "Move it to a link of its own, which needs no place in a link order."
            self._report(strong[0].position, f"'{strong[0].text}' cannot share a link with '{other.text}'", hint)
        return bool(strong)

    def _add_verdicts(self, rules: list[RulePath]) -> None:
        for rule in rules:
            rule.bit = 1 << len(self.verdicts)
            self.verdicts.append(rule)
            compiler = self.compiler
            asked = (
                compiler.requirements(rule.conjuncts)
                if self.stage == "ld"
                else compiler.arc_requirements(rule.conjuncts)[0]
            )
            self.verdict_requirements.append({at: asked[at] for at in asked if at in (-1, 0) or self.stage == "ld"})

    def _add_weigher(self, call: Term, conjuncts: list[Term], written: tuple[Term, ...]) -> None:
        weight, of_arc = self.compiler.arc_weight(call)
        weight.condition = written
        asked, is_all = self.compiler.arc_requirements([*conjuncts, *of_arc])
        self.weighers.append(Weigher(weight, self.compiler.condition([*conjuncts, *of_arc]), asked, is_all))

    def _ceiling(self) -> float:
        """Only an unusually large favour can take an offer beyond what the best rule is worth."""
        favours = [each.weight.value for each in self.weighers]
        small = max([0.0, *[value for value in favours if value < LARGE_FAVOUR]])
        return (
            max([0.0, *[rule.best_weight for rule in self.rules]])
            + small
            + sum([value for value in favours if value >= LARGE_FAVOUR])
        )

    def _node_weights(self, node: LinkNode, name: str, above: _Path) -> tuple[Weight, ...]:
        """A copy that an extension made of a rule, from before there were weights, is worth what the rule is."""
        written = [float(option) for option in node.options if option[0] in "+-"]
        if not written and self.compiler.weighted and self.stage == "dtc":
            if node.name and (original := self.definitions.replaced.get(node.name)):
                written = [_best_weight(original, with_favours="favour(" not in str(node.condition))]
            elif "ranked-only" in node.options or (not above.conditions and "ranked-only" in above.options):
                written = [RANKED_ONLY]
            elif not node.children and not above.weights and self._is_ordered:
                written = [UNWEIGHED]
        return tuple([self.compiler.weight(value, name, node.position) for value in written])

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
                (*above.weights, *self._node_weights(node, name, above)),
                (*above.names, *[name] * bool(node.condition)),
                (*above.options, *node.options),
                (*above.written, *filter(None, [node.condition])),
                above.earlier,
            )
            if node.inclusive:
                branches, earlier = list[list[RulePath]](), [*path.earlier, *self.compiler.commands(path.actions)]
                self.compiler.actions(earlier)  # a fault in them is found before the children look at them
                for child in node.children:
                    start = _Path(path.origin, path.is_named, options=path.options, earlier=tuple(earlier))
                    branches.append(list(self._paths(child, start, link)))
                    earlier += [term for rule in branches[-1] for term in rule.commands]
                yield self._rule(path, link, branches)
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
        weighings: list[Weighing] = []
        read = {0}
        for name, condition in zip(path.names, path.conditions, strict=True):
            if id(condition) not in self._weighings:
                compiler.rule_name, compiler.offsets = name, set()
                self._weighings[id(condition)] = list(compiler.weighings([condition])), compiler.offsets
            own, offsets = self._weighings[id(condition)]
            weighings, read = weighings + own, read | offsets
        compiler.offsets = read
        compiler.rule_name = path.origin.name
        compiler.is_guess = "undecided" in path.options or ("preference" in path.options and compiler.weighted)
        conjuncts, commands = list(compiler.conjuncts(path.conditions)), compiler.commands(path.actions)
        if compiler.in_text:
            for call in filter(is_weighing, commands):
                self._add_weigher(call, conjuncts, path.written)
            commands = [term for term in commands if not is_weighing(term)]
        actions = compiler.actions(commands)
        attachments = compiler.attachments(commands)
        attachment = attachments[0] if attachments else None
        compiler.limit_binders(conjuncts)
        guards = compiler.guards(commands, attachment, list(path.earlier))
        matches = compiler.condition(path.conditions[-1:], *guards, _accept)
        for count in range(len(path.conditions) - 1, 0, -1):
            matches = compiler.condition([path.conditions[count - 1]], _passing(count), matches)
        offsets = compiler.offsets.union(*[rule.offsets for branch in branches for rule in branch])
        narrows = self.stage == "ld" and not branches and (compiler.is_guess or not any(map(is_weighing, commands)))
        only_cuts_focus = narrows and all(term.parts[0].text == "*" for term in commands)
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
            path.weights,
            tuple(weighings),
            tuple(attachments[1:] if compiler.weighted else ()),
            self.definitions.layer_of[path.origin.position.file],
            [*commands, *[term for branch in branches for rule in branch for term in rule.commands]],
        )


def _best_weight(node: LinkNode, with_favours: bool) -> float:
    """A node's own weight, and that of all that it favours."""
    own = sum(float(option) for option in node.options if option[0] in "+-")
    favours = re.findall(r"\bfavour\(([0-9]+\.?[0-9]*),", str(node.condition)) if with_favours else []
    return own + sum(map(float, favours))
