"""Articles for a word with several stems, after the model of such words in the dictionary.

A model is a headword's article together with the articles that name it as their lemma. The new word takes over
their bodies, and each further stem is sought in the forms that were given.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from os.path import commonprefix
from typing import NamedTuple

from ucp.textio.parser import Parser
from ucp.tools.authoring.analogy import likeness
from ucp.tools.authoring.candidates import Drafts, Fits
from ucp.tools.authoring.patterns import ArticlePattern, Written, lemmas_named

_LONGEST_SUFFIX = 6
_SHORTEST_RHYME = 2
_MOST_UNLIKE = 2
"""By so many letters may a stem's change differ from the model's. Without a limit, any two words would fit."""
_PER_LETTER = 0.1
"""What is left of a model's weight for each such letter, and for each of its stems that the new word lacks."""
_PER_SHARED_LETTER = 3.0
"""How much more a model weighs for each letter of its ending that the new word shares."""
_LEAST_SHARE = 1e-3


class _Stem(NamedTuple):
    headword: str
    pattern: ArticlePattern


class _Model(NamedTuple):
    lemma: str
    base: ArticlePattern
    stems: tuple[_Stem, ...]


def with_several_stems(parser: Parser, written: Written, forms: list[str], upos: str | None) -> dict[str, float]:
    """Lines of articles that analyse the forms together, each with the logarithm of its share among the models."""
    lemma = forms[0]
    models = [model for model in _models(written) if model.base.suits(lemma)]
    bases = Drafts(parser, [model.base.article(lemma) for model in models]).fits(forms, lemma, upos)
    models = [model for model in models if lemma in bases[model.base.article(lemma)]]
    patterns = dict.fromkeys(stem.pattern for model in models for stem in model.stems)
    keys = dict.fromkeys(form[: -cut or None] for form in forms[1:] for cut in range(min(_LONGEST_SUFFIX, len(form))))
    stems = [_Stem(key + each.tail, each) for each in patterns for key in keys if each.suits(key + each.tail)]
    fits = bases | Drafts(parser, [_article(stem, lemma) for stem in stems]).fits(forms, lemma, upos)
    attested: dict[ArticlePattern, list[_Stem]] = {pattern: [] for pattern in patterns}
    for stem in stems:
        if fits[_article(stem, lemma)]:
            attested[stem.pattern].append(stem)
    weights: dict[str, float] = defaultdict(float)
    for model in models:
        if found := _follow(model, forms, attested, fits):
            weights[found[0]] += found[1]
    total = sum(weights.values())
    return {line: math.log(weight / total) for line, weight in weights.items() if weight > _LEAST_SHARE * total}


def _models(written: Written) -> Iterator[_Model]:
    headwords = {key + tail for file in written.files for key, tail, _ in file}
    stems: dict[tuple[int, str], list[_Stem]] = defaultdict(list)
    for number, file in enumerate(written.files):
        for key, tail, body in file:
            for lemma in lemmas_named(key + tail, body) if "'" in body else ():
                if lemma in headwords:
                    stems[number, lemma].append(_Stem(key + tail, written.pattern(tail, body, lemma)))
    bases: dict[str, list[tuple[int, ArticlePattern]]] = {lemma: [] for _, lemma in stems}
    for number, file in enumerate(written.files):
        for key, tail, body in file:
            if key + tail in bases:
                bases[key + tail].append((number, written.pattern(tail, body)))
    for (number, lemma), own in stems.items():
        beside = [each for each in bases[lemma] if each[0] == number]  # one in another file is likely a homograph
        yield from (_Model(lemma, base, tuple(own)) for _, base in beside or bases[lemma])


def _follow(
    model: _Model, forms: list[str], attested: dict[ArticlePattern, list[_Stem]], fits: Fits
) -> tuple[str, float] | None:
    """The new word's line after this model, and its weight. The stems that are most like the model's choose first."""
    lemma, base = forms[0], model.base.article(forms[0])
    missing = set(forms) - fits[base].keys()
    weight = _PER_SHARED_LETTER ** likeness(lemma, model.lemma)
    offers = [
        (_unlikeness(_change(model.lemma, own.headword), _change(lemma, stem.headword)), place, stem)
        for place, own in enumerate(model.stems)
        for stem in attested[own.pattern]
    ]
    chosen: dict[int, _Stem] = {}
    for unlikeness, place, stem in sorted(offers):
        analysed = fits[_article(stem, lemma)].keys()
        if unlikeness <= _MOST_UNLIKE and place not in chosen and missing & analysed:
            chosen[place] = stem
            missing -= analysed
            weight *= _PER_LETTER**unlikeness
    if missing:
        return None
    stems = sorted(chosen.values(), key=lambda stem: min(map(forms.index, fits[_article(stem, lemma)])))
    unseen = (own for place, own in enumerate(model.stems) if place not in chosen)
    stems += filter(None, (_by_rhyme(model.lemma, own, lemma) for own in unseen))
    articles = dict.fromkeys([base, *(_article(stem, lemma) for stem in stems)])
    return " ".join(articles), weight * _PER_LETTER ** (len(model.stems) - len(stems))


def _by_rhyme(model: str, stem: _Stem, lemma: str) -> _Stem | None:
    """A stem that no form shows is still known, if the new word rhymes with the model in all that changes."""
    kept = len(commonprefix([model, stem.headword]))
    headword = lemma.removesuffix(model[kept:]) + stem.headword[kept:]
    rhymes = kept and lemma.endswith(model[kept:]) and lemma.endswith(model[-_SHORTEST_RHYME:])
    return _Stem(headword, stem.pattern) if rhymes and stem.pattern.suits(headword) else None


def _article(stem: _Stem, lemma: str) -> str:
    return stem.pattern.article(stem.headword, lemma)


@lru_cache(4096)
def _change(lemma: str, stem: str) -> Counter[str]:
    """The letters that the stem adds, and with negative counts those that it drops."""
    change = Counter(stem)
    change.subtract(lemma)
    return change


def _unlikeness(one: Counter[str], other: Counter[str]) -> int:
    return sum(abs(one[letter] - other[letter]) for letter in one.keys() | other.keys())
