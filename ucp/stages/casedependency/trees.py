"""A structure of the parse list as words, as an analysis and as a conceptual network."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from ucp.ground.results import FALLBACK, Alternative, CaseArc, MeritTerm, Word
from ucp.stages.casedependency.bounds import Bounds
from ucp.stages.casedependency.dictionary import DependencyDictionary, DependencyRule, RootRule
from ucp.stages.casedependency.notation import ROOT
from ucp.stages.casedependency.offers import FALLBACK_ARC, FALLBACK_ROOT, UNSPECIFIED, Offers
from ucp.stages.casedependency.parse_list import PhraseReading
from ucp.stages.casedependency.structures import Dependency, DependencyStructure

_MOST_RIVALS = 8


def words_of(structure: DependencyStructure, offers: Offers) -> list[Word]:
    words = [
        _word(offers, each.dependent, each.governor.phrase + 1, each.relation, offers.rule(each))
        for each in structure.dependencies
    ]
    return [*words, _word(offers, structure.root, 0, ROOT, offers.roots[structure.root])]


def _word(offers: Offers, node: PhraseReading, head: int, relation: str, rule: DependencyRule | RootRule) -> Word:
    segment, reading = offers.segments[node.phrase], offers.reading(node)
    word = Word(
        node.phrase + 1, segment.form, segment.start, segment.end, reading.lemma, reading.upos, reading.feats, reading,
        segment.spaces_after, head, relation, FALLBACK,
    )  # fmt: skip
    if rule is not FALLBACK_ARC and rule is not FALLBACK_ROOT:
        word.rule, word.rule_position = rule.origin
    if universal := offers.matcher.dictionary.universal:
        word.universal_deprel = universal.get(relation, UNSPECIFIED) if head else ROOT
    return word


def note_rivals(words: Sequence[Word], structure: DependencyStructure, offers: Offers) -> None:
    """Give each arc its merit, which is less its cost, and the other governors that its phrase was offered.

    A rival is also charged with what the rest of the tree would lose by it.
    """
    rivals: dict[int, dict[int, tuple[float, Dependency]]] = {}
    for pair, whole in sorted(Bounds(offers).through.items(), key=lambda each: each[1]):
        if offers.rule(dependency := offers.cheapest(pair)) is not FALLBACK_ARC:
            rivals.setdefault(pair[0].phrase, {}).setdefault(pair[1].phrase, (whole, dependency))
    for word, chosen in zip(words, structure.dependencies, strict=False):
        if word.rule == FALLBACK:
            continue
        word.score, word.terms = -offers.cost(chosen), offers.terms(chosen)
        others = [each for head, each in rivals.get(word.id - 1, {}).items() if head != chosen.governor.phrase]
        word.alternatives = tuple(
            _alternative(offers, dependency, word.score - max(0, whole - structure.cost))
            for whole, dependency in others[:_MOST_RIVALS]
            if whole - structure.cost < FALLBACK_ARC.cost // 2
        )


def _alternative(offers: Offers, dependency: Dependency, score: float) -> Alternative:
    rest = score + offers.cost(dependency)
    terms = offers.terms(dependency) + (MeritTerm(rest, "tree", about="the rest of the tree"),) * bool(rest)
    return Alternative(
        dependency.governor.phrase + 1, dependency.relation, offers.rule(dependency).origin, score, terms
    )


def analysis_of(words: Sequence[Word]) -> dict[str, Any]:
    """A tree as a structure, with the relations as attributes. One that repeats is numbered from its second time."""
    structures: list[dict[str, Any]] = [{"phrase": word.form, "lemma": word.lemma, **word.feats} for word in words]
    taken: set[tuple[int, str]] = set()
    for word, structure in zip(words, structures, strict=True):
        if word.head and word.deprel:
            names = (f"{word.deprel}.{number}" if number > 1 else word.deprel for number in count(1))
            name = next(name for name in names if (word.head, name) not in taken)
            taken.add((word.head, name))
            structures[word.head - 1][name] = structure
    return structures[-1]


def network_of(words: Sequence[Word], structure: DependencyStructure, offers: Offers) -> list[CaseArc]:
    dictionary, arcs = offers.matcher.dictionary, []
    for word, dependency in zip(words, structure.dependencies, strict=False):
        governor, rule = words[dependency.governor.phrase], offers.rule(dependency)
        for head, dependent, by in (
            (governor, word, rule),
            (word, governor, _gap(word, governor, rule, words, dictionary)),
        ):
            if by and by is not FALLBACK_ARC and (case := dictionary.cases[by.relation]):
                arcs.append(CaseArc(head.id, dependent.id, case, *by.origin))
    return arcs


def _gap(
    clause: Word, modified: Word, rule: DependencyRule, words: Sequence[Word], dictionary: DependencyDictionary
) -> DependencyRule | None:
    """The rule by which a word takes a free relation in the clause that modifies it."""
    taken = {word.deprel for word in words if word.head == clause.id} if rule.gaps else ()
    offers = [
        offer
        for gap in rule.gaps
        for relation, offer in dictionary.relations(
            gap.imposed_on(modified.reading.features), clause.reading.features
        ).items()
        if relation not in taken and not offer.otherwise
    ]
    return min(offers, key=lambda offer: offer.cost, default=None)
