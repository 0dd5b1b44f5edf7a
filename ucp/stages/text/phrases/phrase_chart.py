"""Runs the phrase rules over a sentence's words, and hands the phrases on as features of the readings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from ucp.engine.chart.edges import Edge
from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.processor import Processor
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.branch import MINORSTORE
from ucp.engine.procedures.memory import Memory
from ucp.engine.procedures.procedure import Procedure
from ucp.ground.results import Features, Origin, Phrase, Reading, Segment, Sentence
from ucp.ground.structures import Structure
from ucp.stages.text.phrases.mentions import attributes_read_by
from ucp.stages.text.readings import ChartReading

_REMEMBERED_READINGS = 6_000
_ROLES = ("phrase", "phrase.head", "phrase.first", "phrase.last")
"""A word's roles are bits: these four for each category."""


class PhraseChart:
    def __init__(self, grammar: Grammar, options: ChartOptions) -> None:
        self._grammar = grammar
        self._options = options
        self._wanted = attributes_read_by(grammar, grammar.phrase_rules)
        table = grammar.manifest.section("phrases")
        self._longest = table.count("longest", 0) if table else 0
        self._memory: Memory | None = None
        self._labels: dict[Reading, Structure] = {}
        self._categories: dict[str, int] = {}
        self._with_roles = lru_cache(_REMEMBERED_READINGS)(self._new_with_roles)
        self._features_of_roles = lru_cache(1024)(self._new_features_of_roles)

    def processor(self, segments: Sequence[Segment]) -> Processor:
        processor = self._grammar.processor(self._options)
        processor.longest = self._longest
        if processor.memory is not self._memory or len(self._labels) > _REMEMBERED_READINGS:
            self._memory, self._labels = processor.memory, {}
        labels = self._labels
        for index, segment in enumerate(segments):
            rules: tuple[str, ...] = ()
            for reading in segment.readings:
                label = labels.get(reading)
                if label is None:
                    label = labels[reading] = self._label(reading, processor.memory)
                processor.lay_edge(index, index + 1, label)
                if isinstance(reading, ChartReading) and reading.phrase_rules != rules:
                    rules += reading.phrase_rules
            for rule in rules:
                processor.start(rule, processor.chart.vertex(index))
        return processor

    def find(self, sentence: Sentence) -> None:
        if not self._grammar.phrase_rules or sentence.status in ("too-long", "edge-limit"):
            return
        segments = sentence.segments or []
        processor = self.processor(segments)
        processor.run()
        if processor.limit_reached:
            sentence.status = "edge-limit"
            sentence.warnings.append(f"phrases: {processor.limit_reached}")
        else:
            sentence.phrases = self._hand_on(processor, segments)
        processor.chart.dispose()

    def _hand_on(self, processor: Processor, segments: Sequence[Segment]) -> list[Phrase]:
        phrases = []
        roles: list[dict[Structure, int]] = [{} for _ in segments]
        for first, last, category, edges in _maximal_phrases(processor):
            phrases.append(Phrase(category, first + 1, last, _features_of(edges), self._origin(edges)))
            shift = len(_ROLES) * self._categories.setdefault(category, len(self._categories))
            for word, is_head in _words_of(edges):
                index = int(word.start.position)
                own = 1 | (2 if is_head else 0) | (4 if index == first else 0) | (8 if index == last - 1 else 0)
                roles[index][word.label] = roles[index].get(word.label, 0) | own << shift
        for index, held in enumerate(roles):
            if held:
                readings = segments[index].readings
                for number, reading in enumerate(readings):
                    if found := held.get(self._labels[reading], 0):
                        readings[number] = self._with_roles(reading, found)
        return phrases

    def _new_with_roles(self, reading: Reading, roles: int) -> Reading:
        features = {**reading.features, **self._features_of_roles(roles)}
        if not isinstance(reading, ChartReading):
            return replace(reading, features=features)
        return ChartReading(
            reading.lemma, reading.upos, reading.feats, features, reading.score, reading.morphs, reading.origins,
            reading.phrase_rules, reading.structure,
        )  # fmt: skip

    def _new_features_of_roles(self, roles: int) -> Features:
        features: dict[str, frozenset[str]] = {}
        for at, feature in enumerate(_ROLES):
            held = [category for category, number in self._categories.items() if roles >> len(_ROLES) * number + at & 1]
            if held:
                features[feature] = frozenset(held)
        return features

    def _label(self, reading: Reading, memory: Memory) -> Structure:
        """A word's edge has only what the rules can see of it, so that words alike to them share their tasks."""
        structure = reading.structure if isinstance(reading, ChartReading) else None
        features, nested = reading.features, structure.attributes if structure else {}
        kept = {}
        for name in [*features, *nested] if self._wanted is None else self._wanted:
            if name in nested:
                kept[name] = nested[name]
            elif name in features:
                kept[name] = features[name]
        return memory.table.intern(kept, structure.shared if structure else {})

    def _origin(self, edges: list[Edge]) -> Origin | None:
        """The rule that was started to build the edges; of several, the first by name."""
        names, pending, seen = [], list(edges), set(edges)
        while pending:
            for active, _, _ in pending.pop().links:
                if active is None or active in seen:
                    continue
                seen.add(active)
                started = active.remainder
                if type(started) is Procedure and started.name in self._grammar.phrase_rules:
                    names.append(started.name)
                else:
                    pending.append(active)
        return Origin(min(names), self._grammar.rules[min(names)].position) if names else None


def _maximal_phrases(processor: Processor) -> Iterator[tuple[int, int, str, list[Edge]]]:
    """The spans inside no longer one of their category, with their edges: left to right, longer first."""
    reach: dict[str, int] = {}
    for first, vertex in enumerate(processor.chart.vertices):
        spans: dict[tuple[int, str], list[Edge]] = {}
        for edge in vertex.leaving:
            if edge.links[0][0] is not None:
                for category in edge.label.atoms("cat"):
                    spans.setdefault((-int(edge.end.position), category), []).append(edge)
        for key in sorted(spans):
            last, category = -key[0], key[1]
            if last > max(first, reach.get(category, 0)):
                reach[category] = last
                yield first, last, category, spans[key]


def _features_of(edges: list[Edge]) -> Features:
    """What any of the edges has."""
    features: dict[str, frozenset[str]] = edges[0].label.features()
    for edge in edges[1:]:
        for name, atoms in edge.label.features().items():
            features[name] = atoms.union(features.get(name, ()))
    return dict(sorted(features.items()))


def _words_of(phrase: list[Edge]) -> Iterator[tuple[Edge, bool]]:
    """The word edges in any derivation of a phrase, and whether each is its head there."""
    pending = [(edge, "head" in edge.label.attributes) for edge in phrase]
    seen = set(pending)
    while pending:
        edge, holds_head = pending.pop()
        for active, inactive, effect in edge.links:
            if active is None or inactive is None:
                if type(edge.label) is Structure:
                    yield edge, holds_head
                continue
            was_set = "head" in active.structure.attributes
            daughters = [(active, holds_head and was_set)]
            if effect.kind is not MINORSTORE:
                daughters.append((inactive, holds_head and not was_set))
            for daughter in daughters:
                if daughter not in seen:
                    seen.add(daughter)
                    pending.append(daughter)
