"""A loaded grammar: the rules, filters and dictionaries that the chart processor runs."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from pathlib import Path

from formalism.diagnostics import Diagnostic, GrammarError, did_you_mean
from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.processor import Processor
from ucp.engine.procedures.compiler import CompiledGrammar, Compiler
from ucp.engine.procedures.conditions import Conditions
from ucp.engine.procedures.memory import Memory
from ucp.engine.procedures.registry import OPERATORS
from ucp.ground.cache import cached
from ucp.ground.manifest import Manifest, Section

_DEFAULT_OPTIONS = ChartOptions()


class Grammar(CompiledGrammar):
    """Raises one `GrammarError` with every fault found. Names in `without` that are not its rules are ignored."""

    def __init__(
        self, manifest: Manifest, dictionaries: Iterable[str | Path] = (), without: Collection[str] = ()
    ) -> None:
        faults: list[Diagnostic] = []
        super().__init__(manifest, dictionaries, faults)
        self._check(faults)
        self.start = self._start()
        self.root = self.rule_named(manifest, "root")
        left_out = {name.lower() for name in without if name.lower() in self.rules}
        self.leaves_rules_out = bool(left_out)
        if left_out:
            self.rules.leave_out(left_out)
            self.compiler = Compiler(self)
        self.conditions = Conditions(self.rules)
        self._memory = Memory(self, self.compiler)

    def processor(self, options: ChartOptions = _DEFAULT_OPTIONS, postponed: Collection[str] = ()) -> Processor:
        """A processor with an empty chart. Starting a rule in `postponed` is only recorded."""
        return Processor(self.memory, options, postponed)

    @property
    def memory(self) -> Memory:
        """Structures from one memory must not be used in the chart of another."""
        if self._memory.is_full:
            self._memory.forget_outcomes()
            for dictionary in self.dictionaries.values():
                # An article that can advance is part of procedures, which would pile up if it were decoded anew.
                dictionary.forget_articles(self.compiler.is_simple)
            self._memory = Memory(self, self.compiler)
        return self._memory

    def rule_named(self, section: Section, key: str) -> str | None:
        """The rule that a key of the manifest names, if the key is there."""
        name = section.text(key)
        if name is None:
            return None
        name = name.lower()
        if name not in self.rules or name[0] == "$":
            raise section.fault(key, f"unknown rule '{name}'", did_you_mean(name, self.rules))
        if self.rules[name].parameters:
            raise section.fault(key, f"'{name}' takes arguments, so it cannot be named here")
        return name

    def _start(self) -> str:
        name = self.manifest.text("start", "").lower()
        start = name if name in self.dictionaries else self.rule_named(self.manifest, "start")
        if start is None:
            raise self.manifest.fault("start", "the key 'start' is missing", "It names the first rule or dictionary.")
        return start

    def _check(self, faults: list[Diagnostic]) -> None:
        """Checking reads every rule, so the cache notes a grammar that has passed."""
        if faults:
            raise GrammarError(*faults)

        def check() -> str:
            from ucp.engine.procedures.rechecking import Rechecker

            if found := Rechecker(self).run():
                raise GrammarError(*found)
            return "passed"

        manifests = [layer.source.text for layer in self.manifest.layers]
        texts = [source.digest for source in self.rules.sources.values()]
        cached("checked", [*OPERATORS, *manifests, *texts], check, "procedural")
