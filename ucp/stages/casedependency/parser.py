"""From phrases with their readings to dependency trees and a conceptual network."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from formalism.diagnostics import UcpError
from ucp.ground.results import FALLBACK, UNKNOWN, Segment, Sentence, Status, Word
from ucp.ground.setup import Setup
from ucp.stages.casedependency.dictionary import DependencyDictionary
from ucp.stages.casedependency.matching import Matcher
from ucp.stages.casedependency.notation import ROOT, read_dictionary
from ucp.stages.casedependency.offers import FALLBACK_ARC, Offers
from ucp.stages.casedependency.search import Outcome, filled, narrowed, with_fallbacks, without_reserves
from ucp.stages.casedependency.steps import Listed, Registered, Rejected, Step
from ucp.stages.casedependency.structures import Dependency
from ucp.stages.casedependency.trees import analysis_of, network_of, note_rivals, words_of

_TABLE = "case-dependency"
_DEFAULT_TREES = 20
_DEFAULT_ITEMS = 200_000


class CaseDependency:
    """The `[case-dependency]` table of a grammar, ready to parse."""

    def __init__(self, setup: Setup) -> None:
        section = setup.manifest.section(_TABLE, keys=("dictionary", "trees", "items", "width", "score-cost"))
        if section is None:
            raise UcpError("this grammar has no [case-dependency] table")
        whole = read_dictionary(*section.layered_sources("dictionary"))
        if not whole.roots:
            raise section.fault("dictionary", f"the dependency dictionary has no '{ROOT}' rule, so no sentence can end")
        self.origins = whole.origins
        self.dictionary: DependencyDictionary = whole.without(setup.settings.without)
        self._matcher = Matcher(self.dictionary)
        self._most_trees = section.count("trees", _DEFAULT_TREES)
        self._most_items = section.count("items", _DEFAULT_ITEMS)
        self._width = section.count("width", 0)
        self._score_cost = section.number("score-cost", 0)
        self._falls_back = setup.manifest.format_of(_TABLE) > 1

    def build_trees(
        self, sentence: Sentence, observer: Callable[[Step], object] | None = None, keep_alternatives: bool = False
    ) -> None:
        """Fill the sentence's status, count, words, trees, analyses and network. Its segments are the phrases."""
        for step in self._steps(sentence, observer is not None, keep_alternatives):
            if observer:
                observer(step)

    def steps(self, sentence: Sentence) -> Iterator[Step]:
        """`build_trees`, one step at a time."""
        return self._steps(sentence, shows_items=True, keeps_rivals=True)

    def trees(self, segments: Sequence[Segment]) -> Iterator[list[Word]]:
        """Every tree that the rules allow, cheapest first, with no limit. Each is built when it is asked for."""
        offers = self.offers(segments)
        for structure in filled(offers, offers.arcs).structures or ():
            yield words_of(structure, offers)

    def offers(self, segments: Sequence[Segment], brackets: Sequence[tuple[int, int]] = ()) -> Offers:
        return Offers(self._matcher, segments, self._score_cost, [(first - 1, last - 1) for first, last in brackets])

    def _steps(self, sentence: Sentence, shows_items: bool, keeps_rivals: bool) -> Iterator[Step]:
        if reason := _keep_to_constraints(sentence):
            sentence.status, sentence.count, sentence.trees, sentence.analyses = "no-parse", 0, [], []
            sentence.warnings.append(reason)
            yield Rejected(reason)
            return
        offers = self.offers(
            sentence.segments or [], [*sentence.brackets, *(each[:2] for each in sentence.constraints)]
        )
        if self._width and offers.segments:
            outcome = narrowed(offers, self._width, self._most_items)
            outcome = without_reserves(offers, outcome, self._most_items) if outcome.found else outcome
        else:
            outcome = filled(offers, offers.arcs, self._most_items)
        yield from _registered(outcome, offers) if shows_items else ()
        if outcome.found:
            yield from self._listed(sentence, outcome, offers, keeps_rivals)
            return

        status: Status = "no-parse" if outcome.structures else "edge-limit"
        reason = f"the parse list grew past {self._most_items} items"
        if outcome.structures:
            sentence.count, sentence.trees, sentence.analyses = 0, [], []
            reason = _why_rejected(
                outcome.parse_list.stranded, offers.segments, bool(sentence.brackets or sentence.constraints)
            )
        sentence.status = status
        sentence.warnings.append(reason)
        yield Rejected(reason)
        if self._falls_back and offers.segments:
            outcome = with_fallbacks(offers, self._most_items)
            yield from _registered(outcome, offers) if shows_items else ()
            yield from self._listed(sentence, outcome, offers, keeps_rivals)

    def _listed(self, sentence: Sentence, outcome: Outcome, offers: Offers, keeps_rivals: bool) -> Iterator[Step]:
        """Of the trees that need a fallback only the first is given, and it does not count."""
        if not (structures := outcome.found):
            return
        sentence.count, sentence.trees, sentence.analyses = structures.count, [], []
        for number, structure in enumerate(islice(structures, self._most_trees), 1):
            words = words_of(structure, offers)
            is_partial = any(word.rule == FALLBACK and word.rule_position is None for word in words)
            if is_partial and number > 1:
                break
            if number == 1:
                sentence.status = "partial" if is_partial else "ok"
                sentence.words, sentence.network = words, network_of(words, structure, offers)
                if keeps_rivals:
                    note_rivals(words, structure, offers)
                sentence.count = 0 if is_partial else sentence.count
            sentence.trees.append(words)
            sentence.analyses.append(analysis_of(words))
            yield Listed(number, sentence.count, structure.cost, words)
            if is_partial:
                break


def _keep_to_constraints(sentence: Sentence) -> str:
    """A constraint on several phrases is about their head, which is the last. Says why not, if it cannot be met."""
    for _, last, wanted in sentence.constraints:
        head = (sentence.segments or [])[last - 1]
        agreeing = [
            reading
            for reading in head.readings
            if all(atoms & reading.features.get(name, atoms) for name, atoms in wanted.items())
        ]
        if not agreeing:
            return f"no reading of {head.form}/{last} meets the constraint on the stretch that it heads"
        head.readings = agreeing
    return ""


def _registered(outcome: Outcome, offers: Offers) -> Iterator[Registered]:
    for item in outcome.items:
        rule = offers.rule(Dependency(item.node, item.joint.node, item.relation)) if item.relation else None
        yield Registered(item, offers.segments, rule.origin if rule and rule is not FALLBACK_ARC else None)


def _why_rejected(stranded: int | None, segments: Sequence[Segment], has_brackets: bool) -> str:
    if stranded is None:
        return "there are no phrases"
    if unknown := [segment.form for segment in segments if all(each.upos == UNKNOWN for each in segment.readings)]:
        return f"unknown or ill-formed phrase: {', '.join(unknown)}"
    phrase = f"{segments[stranded].form}/{stranded + 1}"
    if stranded == len(segments) - 1:
        return f"{phrase} cannot end a sentence"
    return f"no later phrase is free to govern {phrase}" + " and keep to the brackets" * has_brackets
