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

_REMEMBERED_READINGS = 12_000
_Role = tuple[str, str]
"""A feature such as `phrase.head`, and a category."""


class PhraseChart:
    def __init__(self, grammar: Grammar, options: ChartOptions) -> None:
        self._grammar = grammar
        self._options = options
        self._wanted = attributes_read_by(grammar, grammar.phrase_rules)
        table = grammar.manifest.section("phrases")
        self._longest = table.count("longest", 0) if table else 0
        self._memory: Memory | None = None
        self._labels: dict[Reading, Structure] = {}
        self._with_roles = lru_cache(_REMEMBERED_READINGS)(_with_roles)

    def processor(self, segments: Sequence[Segment]) -> Processor:
        processor = self._grammar.processor(self._options)
        processor.longest = self._longest
        if processor.memory is not self._memory or len(self._labels) > _REMEMBERED_READINGS:
            self._memory, self._labels = processor.memory, {}
        labels = self._labels
        for index, segment in enumerate(segments):
            rules: dict[str, None] = {}
            for reading in segment.readings:
                if reading not in labels:
                    labels[reading] = self._label(reading, processor.memory)
                processor.lay_edge(index, index + 1, labels[reading])
                if isinstance(reading, ChartReading):
                    rules.update(dict.fromkeys(reading.phrase_rules))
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
        roles: dict[tuple[int, Structure], set[_Role]] = {}
        for first, last, category, edges in _maximal_phrases(processor):
            phrases.append(Phrase(category, first + 1, last, _features_of(edges), self._origin(edges)))
            for word, is_head in _words_of(edges):
                index = int(word.start.position)
                held = roles.setdefault((index, word.label), set())
                held.add(("phrase", category))
                if is_head:
                    held.add(("phrase.head", category))
                if index == first:
                    held.add(("phrase.first", category))
                if index == last - 1:
                    held.add(("phrase.last", category))
        for index, segment in enumerate(segments):
            for number, reading in enumerate(segment.readings):
                if found := roles.get((index, self._labels[reading])):
                    segment.readings[number] = self._with_roles(reading, frozenset(found))
        return phrases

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


def _with_roles(reading: Reading, roles: frozenset[_Role]) -> Reading:
    features = {**reading.features, **_features_of_roles(roles)}
    if not isinstance(reading, ChartReading):
        return replace(reading, features=features)
    return ChartReading(
        reading.lemma, reading.upos, reading.feats, features, reading.score, reading.morphs, reading.origins,
        reading.phrase_rules, reading.structure,
    )  # fmt: skip


@lru_cache(1024)
def _features_of_roles(roles: frozenset[_Role]) -> Features:
    features: dict[str, frozenset[str]] = {}
    for feature, category in sorted(roles):
        features[feature] = features.get(feature, frozenset()) | {category}
    return features
