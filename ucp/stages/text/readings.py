"""Readings as the word chart makes them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import lru_cache

from ucp.ground.results import UNKNOWN, Features, Morph, Origin, Reading
from ucp.ground.structures import Structure

_SHAPES = {shape: frozenset((shape,)) for shape in ("upper", "capital", "lower", "other")}
_UNKNOWN_TAG = frozenset((UNKNOWN,))


@dataclass(frozen=True, slots=True, eq=False)
class ChartReading(Reading):
    phrase_rules: tuple[str, ...] = ()
    """The phrase rules that were started at this word, and wait for the sentence's chart."""
    structure: Structure | None = None
    """The label of the word's edge."""

    def __reduce__(self) -> tuple[type[Reading], tuple[object, ...]]:
        """What only the chart needs stays in its process."""
        return Reading, tuple(getattr(self, each.name) for each in fields(Reading))


def shape_of(form: str) -> str:
    first = form[:1]
    if first.isupper() or first.istitle():
        return "upper" if form.isupper() and sum(map(str.isalpha, form)) > 1 else "capital"
    return "lower" if first.islower() else "other"


@lru_cache(16)  # the readings of a form are made one after the other
def _of_form(form: str) -> Features:
    return {"form": frozenset((form.lower(),)), "shape": _SHAPES[shape_of(form)]}


@lru_cache(1024)
def _feats(values: tuple[tuple[str, frozenset[str]], ...]) -> Mapping[str, str]:
    return {name: ",".join(sorted(atoms)) for name, atoms in values}


def make_reading(
    form: str,
    attributes: Features,
    feat_names: Mapping[str, str],
    score: float = 0.0,
    morphs: tuple[Morph, ...] = (),
    origins: tuple[Origin, ...] = (),
    phrase_rules: tuple[str, ...] = (),
    structure: Structure | None = None,
) -> ChartReading:
    """The reading of `form` whose edge has these attributes. A missing lemma is the form itself."""
    features = {**attributes, **_of_form(form)}
    if "read.as" in features:
        features["form"] = features.pop("read.as")
    if "lemma" not in features:
        features["lemma"] = frozenset((form,))
    features.setdefault("upos", _UNKNOWN_TAG)
    feats = _feats(tuple([(name, attributes[key]) for key, name in feat_names.items() if key in attributes]))
    lemma, upos = min(features["lemma"]) or form, min(features["upos"])
    return ChartReading(lemma, upos, feats, features, score, morphs, origins, phrase_rules, structure)
