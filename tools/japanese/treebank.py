"""The B-phrases of a treebank that marks them with BunsetuBILabel, and the arcs between them."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

import conllu

Span = tuple[int, int]
"""Offsets in a sentence, with its blanks left out."""
_STUDIED = 0.7


class Phrased(NamedTuple):
    text: str
    spans: list[Span]
    heads: dict[Span, Span]


def spans_of(forms: Iterable[str]) -> list[Span]:
    return list(pairwise([0, *accumulate(len("".join(form.split())) for form in forms)]))


def read_parts(path: Path) -> tuple[list[Phrased], list[Phrased]]:
    """The first 70% of the sentences, which may be studied, and the rest, which are only for scoring."""
    sentences = [_phrased(each) for each in conllu.parse(path.read_text(encoding="utf-8"))]
    cut = round(_STUDIED * len(sentences))
    return sentences[:cut], sentences[cut:]


def _phrased(sentence: conllu.TokenList) -> Phrased:
    begins = ((word["misc"] or {}).get("BunsetuBILabel") == "B" or word["id"] == 1 for word in sentence)
    phrase_of = [0, *accumulate(begins)]
    forms, heads = [""] * phrase_of[-1], {}
    for word in sentence:
        own, above = phrase_of[word["id"]], phrase_of[word["head"]]
        forms[own - 1] += word["form"]
        if above != own and word["upos"] != "PUNCT":
            heads[own] = above
    spans = spans_of(forms)
    arcs = {spans[own - 1]: spans[above - 1] for own, above in heads.items() if above}
    return Phrased(sentence.metadata["text"], spans, arcs)
