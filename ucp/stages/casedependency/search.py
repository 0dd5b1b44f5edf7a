"""Which arcs a sentence's parse list is built of: all of them, or those near the cheapest structure."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import NamedTuple

from ucp.stages.casedependency.bounds import Bounds
from ucp.stages.casedependency.offers import UNSPECIFIED, Offers, Pair
from ucp.stages.casedependency.parse_list import Item, ParseList, PhraseReading
from ucp.stages.casedependency.structures import Structures

_WIDENINGS = (1, 3, 9)
_FALLBACK_WIDTH = 12
_SMALL_LIST = 10_000


class Outcome(NamedTuple):
    """A filled list. If it grew past the limit, it has no structures."""

    parse_list: ParseList[PhraseReading]
    items: list[Item]
    structures: Structures | None

    @property
    def found(self) -> Structures | None:
        return self.structures if self.structures and self.structures.count else None


def filled(
    offers: Offers,
    kept: Container[Pair],
    most_items: float = math.inf,
    one_relation: bool = False,
    has_reserves: bool = True,
) -> Outcome:
    """With `one_relation` each arc takes the first relation that is free, so that the list does not branch."""

    def plain(dependent: PhraseReading, governor: PhraseReading) -> tuple[str, ...]:
        pair = dependent, governor
        return offers.arcs[pair].relations.plain if pair in kept and not one_relation else ()

    def reserves(dependent: PhraseReading, governor: PhraseReading) -> tuple[str, ...]:
        if not has_reserves or (dependent, governor) not in kept:
            return ()
        relations = offers.arcs[dependent, governor].relations
        return relations.plain + relations.reserves if one_relation else relations.reserves

    repeating = offers.matcher.dictionary.repeating
    if UNSPECIFIED not in offers.matcher.dictionary.cases:
        repeating |= {UNSPECIFIED}
    parse_list = ParseList(offers.nodes, plain, offers.roots.__contains__, repeating=repeating, reserves=reserves)
    items: list[Item] = []
    for item in parse_list.fill():
        if len(items) >= most_items:
            return Outcome(parse_list, items, None)
        items.append(item)
    return Outcome(parse_list, items, Structures(parse_list, offers.cost, offers.root_cost))


def narrowed(offers: Offers, width: int, most_items: int) -> Outcome:
    """A list with all the structures that cost at most `width` more than the cheapest could.

    It is widened until it has the cheapest structure for certain, as far as the limit allows.
    """
    bounds = Bounds(offers)
    for factor in _WIDENINGS:
        kept = bounds.within(factor * width)
        outcome = filled(offers, kept, most_items)
        if structures := outcome.found:
            if (excess := structures.least_cost - bounds.least) <= factor * width:
                return outcome
            wider = filled(offers, bounds.within(excess), most_items)
            return wider if wider.found else outcome
        if outcome.structures is None:
            return outcome
        if len(kept) == len(bounds.through):
            break
    return filled(offers, offers.arcs, most_items)


def without_reserves(offers: Offers, outcome: Outcome, most_items: int) -> Outcome:
    """If the cheapest structure needs no rule with `otherwise`, the whole list of the other rules, if it is small."""
    cheapest = next(iter(outcome.structures or ()))
    if any(offers.rule(dependency).otherwise for dependency in cheapest.dependencies):
        return outcome
    whole = filled(offers, offers.arcs, min(most_items, _SMALL_LIST), has_reserves=False)
    return whole if whole.found else outcome


def with_fallbacks(offers: Offers, most_items: int) -> Outcome:
    """A list in which arcs that no rule allows make up for what is missing. Only brackets can leave it empty."""
    offers.add_fallbacks()
    bounds = Bounds(offers)
    outcome = filled(offers, bounds.within(_FALLBACK_WIDTH), most_items)
    return outcome if outcome.structures else filled(offers, bounds.cheapest_arcs(), one_relation=True)
