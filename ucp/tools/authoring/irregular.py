"""One article for a word that no paradigm fits: a paradigm for some of its forms, and the others listed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formalism.procedural import nodes
from formalism.procedural.spelling import needs_no_quotes, spell_key
from ucp.engine.watching.sources import ChartSources
from ucp.textio.parser import Parser
from ucp.tools.authoring.candidates import Drafts, Fits
from ucp.tools.authoring.inflection import Form
from ucp.tools.authoring.patterns import split_conjuncts

_MOST_BASES = 30
_LONGEST_TAIL = 2
_SLOT_TAKEN = 5.0
"""What it costs to list a form where the paradigm has one already."""
_PER_PLACE = 0.3
"""And for each declaration that `:irregular` names before the one used."""
_ARTICLE = re.compile(r"(\S+) ([^;]*);")


class _Listing(NamedTuple):
    label: str
    place: int
    readings: list[Form]
    """Those of the user's forms."""


def with_listed_forms(parser: Parser, forms: list[str], bases: dict[str, float], fits: Fits) -> dict[str, float]:
    """`bases` are single articles with their scores. The main dictionary's `:irregular` says how a form is listed."""
    lemma, listed = forms[0], parser.grammar.dictionaries[parser.grammar.main_dictionary or ""].meta.irregular
    most = max((len(fits[base]) for base in bases), default=0)
    best = sorted((base for base in bases if len(fits[base]) == most), key=lambda base: -bases[base])[:_MOST_BASES]
    if listed is None or not best:
        return {}
    alternatives = listed.operations if isinstance(listed, nodes.DependentDisjunction) else (listed,)
    declarations = list(map(ChartSources(parser.grammar).spelling, alternatives))
    drafts = Drafts(parser, best)
    regular = {base: given for base in best if (given := drafts.forms(base, lemma))}
    models = {_kind(given): base for base, given in reversed(regular.items())}
    missing = [form for form in forms if any(form not in fits[base] for base in regular)]
    labels = [(f"{key}: {each}", place) for key in _keys(missing) for place, each in enumerate(declarations)]
    drafts = Drafts(parser, [_extended(base, [label]) for base in models.values() for label, _ in labels])
    listings: dict[object, list[_Listing]] = {}
    for kind, base in models.items():
        for label, place in labels:
            readings = drafts.further_readings(_extended(base, [label]), missing, lemma)
            # A paradigm with one number only has that in all its forms, so a listed form may differ in one thing.
            if agreeing := [each for each in readings if ("", each.upos) in kind and len(kind - _kind([each])) <= 1]:
                listings.setdefault(kind, []).append(_Listing(label, place, agreeing))
    scores: dict[str, float] = {}
    for base, given in regular.items():
        if found := _cover([form for form in forms if form not in fits[base]], given, listings.get(_kind(given), [])):
            scores[_extended(base, found[0])] = bases[base] - found[1]
    return scores


def as_one_article(parser: Parser, lines: Sequence[str], lemma: str) -> dict[str, str]:
    """Each line of articles for several stems as one article, if that gives the same forms. `past.of('x)` becomes
    `past` where the grammar has such a rule and it does the same."""
    choices = {
        line: list(dict.fromkeys(_joined(line, parser, is_short) for is_short in (True, False))) for line in lines
    }
    drafts = Drafts(parser, [*lines, *(each for joined in choices.values() for each in joined)])

    def chosen(line: str) -> str:
        wanted = sorted(map(str, drafts.forms(line, lemma)))
        return next((each for each in choices[line] if sorted(map(str, drafts.forms(each, lemma))) == wanted), line)

    return {line: chosen(line) for line in lines}


def _joined(line: str, parser: Parser, is_short: bool) -> str:
    (key, body), *stems = _ARTICLE.findall(line)
    labels = []
    for stem, own in stems:
        own = ", ".join(each for each in split_conjuncts(own) if each not in split_conjuncts(body)) or own
        name, rules = own.partition(".of(")[0], parser.grammar.rules
        if len(split_conjuncts(own)) > 1 or "/" in own:
            own = f"({own})"
        elif is_short and name in rules and not rules[name].parameters:
            own = name
        labels.append(f"{stem}: {own}")
    return _extended(f"{key} {body};", labels)


def _extended(article: str, labels: list[str]) -> str:
    return ", ".join([article.removesuffix(";"), *labels]) + ";"


def _keys(forms: list[str]) -> Iterator[str]:
    """The longest tail first: a declaration that knows the form's ending is likelier to be the right one."""
    for size in range(_LONGEST_TAIL, 0, -1):
        yield from (
            f"{form[:-size]}|{form[-size:]}" for form in forms if len(form) > size + 1 and needs_no_quotes(form)
        )
    yield from map(spell_key, forms)


def _kind(given: list[Form]) -> frozenset[tuple[str, str]]:
    """The part of speech, and the features that all its forms share, such as a noun's gender."""
    own = [each for each in given if each.upos == given[0].upos]
    return frozenset.intersection(*(frozenset(each.feats.items()) for each in own)).union([("", given[0].upos)])


def _cover(missing: list[str], given: list[Form], listings: list[_Listing]) -> tuple[list[str], float] | None:
    """A label for each form that the earlier labels have not given, and the cost of them all."""
    slots = [(each.upos, each.feats) for each in given]
    labels, cost, done = [], 0.0, set[str]()

    def price(listing: _Listing, form: str) -> float:
        is_taken = all((each.upos, each.feats) in slots for each in listing.readings if each.form == form)
        return _SLOT_TAKEN * is_taken + _PER_PLACE * listing.place * ("|" not in listing.label)

    for form in missing:
        if form not in done:
            fitting = [listing for listing in listings if any(each.form == form for each in listing.readings)]
            if not fitting:
                return None
            best = min(fitting, key=lambda listing: (price(listing, form), "|" not in listing.label))
            labels.append(best.label)
            cost += price(best, form)
            done.update(each.form for each in best.readings)
            slots += [(each.upos, each.feats) for each in best.readings]
    return labels, cost
