"""From phrases with their readings to dependency trees and a conceptual network."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from formalism.diagnostics import UcpError
from ucp.ground.results import UNKNOWN, CaseArc, Origin, Reading, Segment, Sentence, Status, Word
from ucp.ground.setup import Setup
from ucp.stages.casedependency.dictionary import DependencyDictionary, DependencyRule
from ucp.stages.casedependency.notation import ROOT, read_dictionary
from ucp.stages.casedependency.parse_list import ParseList
from ucp.stages.casedependency.steps import Listed, Registered, Rejected, Step
from ucp.stages.casedependency.structures import Dependency, DependencyStructure, Structures

_DEFAULT_TREES = 20
_DEFAULT_ITEMS = 200_000
_REMEMBERED_PAIRS = 20_000


class CaseDependency:
    """The `[case-dependency]` table of a grammar, ready to parse."""

    def __init__(self, setup: Setup) -> None:
        section = setup.manifest.section("case-dependency", keys=("dictionary", "trees", "items"))
        if section is None:
            raise UcpError("this grammar has no [case-dependency] table")
        whole = read_dictionary(section.sources("dictionary"))
        if not whole.roots:
            raise section.fault("dictionary", f"the dependency dictionary has no '{ROOT}' rule, so no sentence can end")
        self.origins = whole.origins
        self.dictionary: DependencyDictionary = whole.without(setup.settings.without)
        self._most_trees = section.count("trees", _DEFAULT_TREES)
        self._most_items = section.count("items", _DEFAULT_ITEMS)
        self._rules: Callable[[Reading, Reading], Mapping[str, DependencyRule]] = lru_cache(_REMEMBERED_PAIRS)(
            lambda dependent, governor: self.dictionary.relations(dependent.features, governor.features)
        )

    def build_trees(self, sentence: Sentence, observer: Callable[[Step], object] | None = None) -> None:
        """Fill the sentence's status, count, words, trees, analyses and network. Its segments are the phrases."""
        for step in self.steps(sentence):
            if observer:
                observer(step)

    def steps(self, sentence: Sentence) -> Iterator[Step]:
        """`build_trees`, one step at a time."""
        segments = sentence.segments or []
        parse_list = self._parse_list(segments)
        for registered, item in enumerate(parse_list.fill()):
            if registered == self._most_items:
                yield _reject(sentence, "edge-limit", f"the parse list grew past {self._most_items} items")
                return
            dependency = Dependency(item.node, item.joint.node, item.relation) if item.relation else None
            yield Registered(item, segments, self._rule(dependency, segments).origin if dependency else None)

        structures = Structures(parse_list, lambda dependency: self._cost(dependency, segments))
        sentence.count, sentence.trees, sentence.analyses = structures.count, [], []
        if not structures.count:
            yield _reject(sentence, "no-parse", _why_rejected(parse_list.stranded, segments))
            return
        for number, structure in enumerate(islice(structures, self._most_trees), 1):
            words = self._words(structure, segments)
            sentence.trees.append(words)
            sentence.analyses.append(_analysis(words))
            if number == 1:
                sentence.status, sentence.words, sentence.network = "ok", words, self._network(words)
            yield Listed(number, sentence.count, structure.cost, words)

    def trees(self, segments: Sequence[Segment]) -> Iterator[list[Word]]:
        """Every tree, cheapest first, with no limit. Each is built when it is asked for."""
        parse_list = self._parse_list(segments)
        for _ in parse_list.fill():
            pass
        for structure in Structures(parse_list, lambda dependency: self._cost(dependency, segments)):
            yield self._words(structure, segments)

    def _parse_list(self, segments: Sequence[Segment]) -> ParseList[Reading]:
        return ParseList(
            [segment.readings for segment in segments],
            self._rules,
            lambda reading: self.dictionary.root(reading.features) is not None,
        )

    def _rule(self, dependency: Dependency, segments: Sequence[Segment]) -> DependencyRule:
        dependent, governor = (segments[phrase].readings[reading] for phrase, reading in dependency[:2])
        return self._rules(dependent, governor)[dependency.relation]

    def _cost(self, dependency: Dependency, segments: Sequence[Segment]) -> int:
        """The rule's cost, plus one for each phrase between the governor and where the dependent would like it."""
        rule = self._rule(dependency, segments)
        preferred = len(segments) - 1 if rule.far else dependency.dependent.phrase + 1
        return rule.cost + abs(dependency.governor.phrase - preferred)

    def _words(self, structure: DependencyStructure, segments: Sequence[Segment]) -> list[Word]:
        words = []
        for dependency in structure.dependencies:
            phrase, reading = dependency.dependent
            head, origin = dependency.governor.phrase + 1, self._rule(dependency, segments).origin
            words.append(_word(phrase + 1, segments[phrase], reading, head, dependency.relation, origin))
        root = self.dictionary.root(segments[-1].readings[structure.root.reading].features)
        assert root is not None
        return [*words, _word(len(segments), segments[-1], structure.root.reading, 0, ROOT, root)]

    def _network(self, words: Sequence[Word]) -> list[CaseArc]:
        arcs = []
        for word in words:
            if word.head and word.deprel:
                governor = words[word.head - 1]
                rule = self._rules(word.reading, governor.reading)[word.deprel]
                arcs += self._case_arcs(governor, word, rule)
                if gap := self._gap(word, governor, rule, words):
                    arcs += self._case_arcs(word, governor, gap)
        return arcs

    def _case_arcs(self, head: Word, dependent: Word, rule: DependencyRule) -> list[CaseArc]:
        case = self.dictionary.cases[rule.relation]
        return [CaseArc(head.id, dependent.id, case, *rule.origin)] if case else []

    def _gap(self, clause: Word, modified: Word, rule: DependencyRule, words: Sequence[Word]) -> DependencyRule | None:
        """The rule by which a word takes a free relation in the clause that modifies it."""
        taken = {word.deprel for word in words if word.head == clause.id}
        offers = [
            offer
            for gap in rule.gaps
            for relation, offer in self.dictionary.relations(
                gap.imposed_on(modified.reading.features), clause.reading.features
            ).items()
            if relation not in taken
        ]
        return min(offers, key=lambda offer: offer.cost, default=None)


def _word(number: int, segment: Segment, reading_index: int, head: int, relation: str, rule: Origin) -> Word:
    reading = segment.readings[reading_index]
    word = Word(number, segment.form, segment.start, segment.end, reading.lemma, reading.upos, reading.feats, reading)
    word.spaces_after, word.head, word.deprel = segment.spaces_after, head, relation
    word.rule, word.rule_position = rule
    return word


def _analysis(words: Sequence[Word]) -> dict[str, Any]:
    """A tree as a structure. No governor has a relation twice, so relations can be its attributes."""
    structures: list[dict[str, Any]] = [{"phrase": word.form, "lemma": word.lemma, **word.feats} for word in words]
    for word, structure in zip(words, structures, strict=True):
        if word.head and word.deprel:
            structures[word.head - 1][word.deprel] = structure
    return structures[-1]


def _reject(sentence: Sentence, status: Status, reason: str) -> Rejected:
    sentence.status = status
    sentence.warnings.append(reason)
    return Rejected(reason)


def _why_rejected(stranded: int | None, segments: Sequence[Segment]) -> str:
    if stranded is None:
        return "there are no phrases"
    if unknown := [segment.form for segment in segments if all(each.upos == UNKNOWN for each in segment.readings)]:
        return f"unknown or ill-formed phrase: {', '.join(unknown)}"
    phrase = f"{segments[stranded].form}/{stranded + 1}"
    if stranded == len(segments) - 1:
        return f"{phrase} cannot end a sentence"
    return f"no later phrase is free to govern {phrase}"
