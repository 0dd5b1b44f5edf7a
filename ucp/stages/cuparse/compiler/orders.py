"""Link orders, written out as steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formalism.cuparse import syntax
from formalism.cuparse.syntax import Term
from formalism.diagnostics import Diagnostic, Position, did_you_mean
from ucp.stages.cuparse.compiler.parts import OrderStep, RankedGroup, Repeat, RulePath
from ucp.stages.cuparse.definitions import MAX_DEPTH, Definitions

MAX_STEPS = 100_000


class OrderCompiler:
    """It is given each link's scans and rules before it is asked for steps."""

    def __init__(self, definitions: Definitions, stage: str, ranked: bool, weighted: bool) -> None:
        self.links: dict[str, list[OrderStep]] = {}
        self.rules_of_link: dict[str, list[RulePath]] = {}
        self.faults: list[Diagnostic] = []
        self._definitions = definitions
        self._stage = stage
        self._ranked = ranked
        self._weighted = weighted
        self._step_count = 0
        self._has_turns = False

    def report(self, position: Position, message: str, hint: str = "") -> None:
        self.faults += self._definitions.fault(position, message, hint).diagnostics

    def steps(
        self, terms: Sequence[Term], within: tuple[str, ...], group: RankedGroup | None = None
    ) -> list[OrderStep]:
        """The steps of a link order. Inside a ranked group, the links' rules also join the group."""
        steps: list[OrderStep] = []
        for term in terms:
            self._step_count += 1
            if self._step_count > MAX_STEPS or len(within) > MAX_DEPTH:
                raise self._definitions.fault(term.position, "written out, the link orders are too long or deep")
            if term.kind == "name":
                steps += self._named_steps(term, within, group)
            elif term.text not in ("repeat", "ranked", "at-once") or (term.text != "repeat" and self._stage != "dtc"):
                hint = "There is repeat( ), and in DTC ranked( ) and at-once( )."
                self.report(term.position, f"unknown group '{term.text}'", hint)
            elif term.text != "repeat" and self._ranked and group is None:
                steps.append(new_group := RankedGroup())
                self._has_turns = self._weighted and term.text == "ranked"
                turns = self.steps(term.parts, (*within, ""), new_group)
                new_group.turns = turns if self._has_turns else []
            else:
                inner = self.steps(term.parts, (*within, ""), group)
                steps += [Repeat(inner)] if term.text == "repeat" else inner
        return steps

    def _named_steps(self, term: Term, within: tuple[str, ...], group: RankedGroup | None) -> list[OrderStep]:
        self._definitions.used.add(term.text)
        definition = self._definitions.by_name.get(term.text)
        if term.text in within:
            self.report(term.position, f"the link order '{term.text}' contains itself")
        elif isinstance(definition, syntax.LinkOrder):
            return self.steps(definition.steps, (*within, term.text), group)
        elif not isinstance(definition, syntax.Link):
            self.report(term.position, f"there is no link '{term.text}'", did_you_mean(term.text, self.links))
        elif group is None:
            return self.links[term.text]
        elif "deferred" in definition.options:
            self.report(term.position, f"'{term.text}' scans deferred words, so it cannot be in a ranked group")
        else:
            for rule in self.rules_of_link[term.text]:
                self._join(group, rule)
            return self.links[term.text]
        return []

    def _join(self, group: RankedGroup, rule: RulePath) -> None:
        if self._has_turns and (rule.attachment is None or rule.attachment.offset is None):
            return  # it acts only in its turn
        if rule.attachment is None or (offset := rule.attachment.offset) is None:
            self.report(
                rule.origin.position,
                f"'{rule.origin.name}' is in a ranked group, so it needs an attach whose dependent is one of l - * + r",
                "Move its link out of the group, or mark it as a preference.",
            )
        else:
            group.rules_by_offset[offset] = group.rules_by_offset.get(offset, 0) | rule.bit
            for label in rule.attachment.fixed_labels or [""]:
                group.rules_by_label[label] = group.rules_by_label.get(label, 0) | rule.bit


def alternatives(steps: dict[str, list[OrderStep]], definitions: Definitions) -> dict[str, list[OrderStep]]:
    """In CCA an order of format 1 is no alternative: it goes on with each network that was begun before it."""
    begun: dict[str, list[OrderStep]] = {}
    for name, own in steps.items():
        if begun and definitions.orders[name].position.file in definitions.old_files:
            begun = {first: [*earlier, *own] for first, earlier in begun.items()}
        else:
            begun[name] = own
    return begun


def names_in(steps: Sequence[Term]) -> Iterator[Term]:
    for step in steps:
        yield from names_in(step.parts) if step.parts else [step]
