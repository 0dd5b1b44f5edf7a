"""The stages of one grammar, in order."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from formalism.diagnostics import UcpError, did_you_mean
from ucp.engine.loading import Engine
from ucp.ground.manifest import Manifest
from ucp.ground.meter import Meter
from ucp.ground.results import Sentence
from ucp.ground.scores import Scorer
from ucp.ground.settings import ORDERS, PHASES, Settings
from ucp.ground.setup import Setup
from ucp.ground.stage import Amendment, FirstStage, Stage
from ucp.pipeline.registry import makers_for

if TYPE_CHECKING:
    from ucp.pipeline.choosing import Choice

_TREES = PHASES.index("dtc")


class Pipeline:
    def __init__(self, manifest: Manifest, settings: Settings) -> None:
        for name in ("dictionaries", "without"):
            if isinstance(getattr(settings, name), str | Path):
                raise UcpError(f"'{name}' takes a list, also for one item")
        if settings.agenda not in ORDERS:
            raise UcpError(f"unknown agenda order '{settings.agenda}': choose one of {', '.join(ORDERS)}")
        self.setup = Setup(manifest, settings, _load_scorer)
        self.engine = self.setup.shared(Engine)
        self.meter = Meter(self.setup, self.engine.work)
        self._stages = [make(self.setup) for make in makers_for(self.setup)]
        self.first().choose = self.chosen
        # Format 1 took one path of a lattice, and left the heads empty if no stage gave them.
        is_recent = self._is_recent = any(layer.table.get("format", 1) > 1 for layer in manifest.layers)
        self._is_treeless = is_recent and "words" in manifest and all(each.phase != PHASES[_TREES] for each in self)
        if settings.without:
            self._check_without()

    def __iter__(self) -> Iterator[Stage]:
        return iter(self._stages)

    def variant(self, settings: Settings, amendments: Mapping[str, Amendment]) -> Pipeline:
        """With the same words, and its later stages under other settings. `amendments` are by the name of the stage."""
        pipeline = copy.copy(self)
        pipeline.setup = setup = self.setup.variant(settings)
        pipeline._stages = [
            stage if isinstance(stage, FirstStage) else stage.variant(setup, amendments.get(stage.name))
            for stage in self
        ]
        setup.parts.update((type(stage), stage) for stage in pipeline)
        return pipeline

    def first(self, stop_after: str | None = None) -> FirstStage:
        """The stage that makes the sentences: the one that `stop_after` names, if it can."""
        able = [stage for stage in self._stages if isinstance(stage, FirstStage)]
        return next((stage for stage in able if stage.name == stop_after), able[0])

    def until(self, phase: str | None) -> list[Stage]:
        last = PHASES.index(phase or PHASES[-1])
        return [stage for stage in self._stages if PHASES.index(stage.phase) <= last]

    def complete(self, sentences: list[Sentence], stop_after: str | None = None) -> list[Sentence]:
        """Take sentences from the first stage through the others."""
        choices = [(each, choice) for each in sentences if each.rivals and (choice := self._choice(each, stop_after))]
        self._run(sentences, stop_after)
        for sentence, choice in choices:
            self._adopt(sentence, choice)
        for sentence in sentences if self._is_treeless and stop_after in (None, *PHASES[_TREES:]) else ():
            sentence.is_treeless = True
        return sentences

    def chosen(self, sentence: Sentence) -> Sentence:
        """The cut that `complete` would take, as it is before the later stages, and with the reasons for it."""
        choice = self._choice(sentence, None) if sentence.rivals else None
        if choice is None:
            return sentence
        self._run([sentence], None)
        winner, _ = choice.best(sentence, in_full=True)
        winner.cuts = choice.cuts
        return winner

    def _run(self, sentences: list[Sentence], stop_after: str | None) -> None:
        for stage in self.until(stop_after):
            if taken := [sentence for sentence in sentences if stage.takes(sentence)]:
                stage.run(taken, self.meter)

    def _choice(self, sentence: Sentence, stop_after: str | None) -> Choice | None:
        if stop_after in PHASES[:_TREES] or not self._is_recent:
            sentence.rivals = None
            return None
        from ucp.pipeline.choosing import Choice

        return Choice(sentence, self.engine.grammar.limits.paths, lambda rival: self._run([rival], stop_after))

    def _adopt(self, sentence: Sentence, choice: Choice) -> None:
        """In place, since callers hold the sentence."""
        statistics = sentence.statistics
        with self.meter.together("rivals", [sentence]):
            vars(sentence).update(vars(choice.best(sentence)[1]), statistics=statistics)

    @property
    def rule_names(self) -> list[str]:
        return [*self.engine.grammar.rules, *(name for stage in self for name in stage.rule_names)]

    @property
    def pass_names(self) -> list[str]:
        return [name for stage in self for name in stage.pass_names]

    def _check_without(self) -> None:
        names = self.rule_names
        known = {name.lower() for name in names}
        for name in self.setup.settings.without:
            if name.lower() not in known:
                raise UcpError(f"there is no rule '{name}' to leave out. {did_you_mean(name, names)}".rstrip())


def _load_scorer(manifest: Manifest) -> Scorer | None:
    if "ranking" not in manifest:
        return None
    from ucp.stages.ranking import load_scorer

    return load_scorer(manifest)


def read_scorer(path: Path) -> Scorer:
    """A scorer to take the place of a grammar's own."""
    from ucp.stages import ranking

    return ranking.read_scorer(path)
