"""The stage `analyses`: a grammar of running text still gives `analyses`, and judges a word that stands alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ucp.engine.loading import Engine
from ucp.ground.results import Parse, Segment, Sentence
from ucp.ground.setup import Setup
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.steps import Step
from ucp.ground.stage import Stage, Watch


class AnalysesStage(Stage):
    """A word's analyses are the structures of those readings that pass the grammar's `root`."""

    name = "analyses"
    phase = "words"

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        table = setup.manifest.section(self.name, ("hide",))
        self._hidden = {name.lower() for name in table.texts("hide")} if table else set()
        self._grammar = setup.shared(Engine).grammar

    def takes(self, sentence: Sentence) -> bool:
        return True

    def steps(self, sentence: Sentence, watch: Watch) -> Iterator[Step]:
        segments = sentence.segments or []
        if len(segments) == 1:
            self._judge(sentence, self._parses(segments[0]))
        else:
            found = ((number, self._parses(segment)) for number, segment in enumerate(segments, 1))
            sentence.analyses = [{"word": number, **each.structure} for number, parses in found for each in parses]
        return iter(())

    def explain(self, record: Record) -> Account:
        from ucp.stages.spanning.explaining import LoneWordAccount

        return LoneWordAccount(record, self.setup)

    def _judge(self, sentence: Sentence, parses: list[Parse]) -> None:
        sentence.analyses = sorted((each.structure for each in parses), key=lambda each: str(sorted(each.items())))
        sentence.count, sentence.is_lone_word = len(parses), True
        if self.setup.settings.best:
            sentence.parses = parses[: self.setup.settings.best]
        if not parses and sentence.status == "ok":
            sentence.status, sentence.is_treeless = "no-parse", True

    def _parses(self, segment: Segment) -> list[Parse]:
        root, passes = self._grammar.root, self._grammar.memory.passes
        found: list[Parse] = []
        for reading in segment.readings:
            structure = getattr(reading, "structure", None)
            if structure is not None and (root is None or passes(root, structure)):
                shown: dict[str, Any] = {"lemma": reading.lemma} | structure.to_json()
                shown = {name: shown[name] for name in sorted(shown) if name not in self._hidden}
                if all(shown != each.structure for each in found):
                    found.append(Parse(reading.score, shown, None))
        return found
