"""`--keep`: the lemmas, tags and arcs that came with CoNLL-U, as requirements on the parse."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from formalism.diagnostics import UcpError
from ucp.ground.annotation import TreebankWord
from ucp.ground.results import FALLBACK, GIVEN, Reading, Segment, Sentence, Word
from ucp.textio.fallback import fallback_arcs

KEEPABLE = ("lemmas", "upos", "tags", "arcs")


class _Wanted(NamedTuple):
    """What is neither given nor kept is None."""

    lemma: str | None
    upos: str | None
    feats: Mapping[str, str] | None


def check_keep(keep: Collection[str]) -> None:
    if isinstance(keep, str):
        raise UcpError("'keep' takes a list, also for one item")
    for name in keep:
        if name not in KEEPABLE:
            raise UcpError(f"'{name}' cannot be kept: choose among {', '.join(KEEPABLE)}")


def require_given(sentence: Sentence, keep: Collection[str]) -> None:
    """Leave each word the readings that agree with what is given, and make its arc a requirement."""
    for segment, word in zip(sentence.segments or (), sentence.given.words if sentence.given else (), strict=False):
        if any(wanted := _wanted(word, keep)):
            kept = _readings(segment, wanted)
            segment.removed += [(reading, GIVEN) for reading in segment.readings if reading not in kept]
            segment.readings, segment.required_by = kept, GIVEN
        if "arcs" in keep and (word.head is not None or word.deprel != "_"):
            head = 0 if word.head is None and word.deprel == "root" else word.head
            segment.required_arc = head, None if word.deprel == "_" else word.deprel


def restore_given(sentence: Sentence, keep: Collection[str]) -> None:
    """After the parse, put back what a stage that takes no requirements has changed or left out."""
    if not sentence.given:
        return None
    if not sentence.words:
        return require_given(sentence, keep)  # a grammar that parses in one chart has only now read the words
    for tree in [sentence.words, *(sentence.trees or ())]:
        for word, given in zip(tree, sentence.given.words, strict=True):
            lemma, upos, feats = _wanted(given, keep)
            word.lemma, word.upos, word.feats = lemma or word.lemma, upos or word.upos, feats or word.feats
        if "arcs" in keep and _force_arcs(tree, sentence.segments or []) and tree is sentence.words:
            sentence.status = "partial" if any(word.rule == FALLBACK for word in tree) else "ok"
    return None


def _wanted(word: TreebankWord, keep: Collection[str]) -> _Wanted:
    return _Wanted(
        word.lemma if "lemmas" in keep and word.lemma not in ("_", "") else None,
        word.upos if ("tags" in keep or "upos" in keep) and word.upos not in ("_", "") else None,
        word.feats if "tags" in keep and word.feats else None,
    )


def _readings(segment: Segment, wanted: _Wanted) -> list[Reading]:
    """Those nearest to what is wanted, made to agree with it. The articles' other attributes stay with their class."""

    def nearness(reading: Reading) -> tuple[bool, int]:
        shared = sum(
            bool(set(value.split(",")) & reading.features.get(name.lower(), frozenset()))
            + (reading.feats.get(name) == value)
            for name, value in (wanted.feats or {}).items()
        )
        return reading.lemma == wanted.lemma, 2 * shared + (reading.feats == wanted.feats)

    readings = [reading for reading in segment.readings if wanted.upos in (None, reading.upos)]
    if not readings:
        known = segment.readings[0].features if segment.readings else {}
        of_form = {name: known[name] for name in ("form", "shape") if name in known}
        lemma = segment.readings[0].lemma if segment.readings else segment.form
        readings = [Reading(lemma, "", {}, of_form)]
    nearest = max(map(nearness, readings))
    return [_agreeing(reading, wanted) for reading in readings if nearness(reading) == nearest]


def _agreeing(reading: Reading, wanted: _Wanted) -> Reading:
    lemma, upos, feats = wanted.lemma or reading.lemma, wanted.upos or reading.upos, wanted.feats or reading.feats
    if (lemma, upos, feats) == (reading.lemma, reading.upos, reading.feats):
        return reading
    replaced = {name.lower() for name in reading.feats}
    features = {name: atoms for name, atoms in reading.features.items() if name not in replaced}
    features |= {name.lower(): frozenset(value.split(",")) for name, value in feats.items()}
    features |= {"lemma": frozenset([lemma]), "upos": frozenset([upos])}
    changes: dict[str, Any] = {"lemma": lemma, "upos": upos, "feats": feats, "features": features}
    if hasattr(reading, "structure"):  # the phrase chart would prefer the word edge's old values
        changes["structure"] = None
    return dataclasses.replace(reading, **changes)


def _force_arcs(tree: list[Word], segments: list[Segment]) -> bool:
    """Whether any had to be. An arc of the parse that leaves no room for them gives way to a fallback arc."""
    required = [segment.required_arc or (None, None) for segment in segments]
    pairs = list(zip(tree, required, strict=True))
    tags = [word.upos for word in tree]
    heads = [head for head, _ in required]
    if 0 not in heads and any(word.head == 0 and arc != (None, None) for word, arc in pairs):
        heads[[head for head, _ in fallback_arcs(tags, required)].index(0)] = 0
    elif all(head in (None, word.head) and label in (None, word.deprel) for word, (head, label) in pairs):
        return False
    for index, word in enumerate(tree):
        above = word.head
        while above and above != word.id:
            above = heads[above - 1]
        if heads[index] is None and above != word.id and not (word.head == 0 and 0 in heads):
            heads[index] = word.head
    known = [
        (head, label or (word.deprel if head == word.head else None))
        for head, (word, (_, label)) in zip(heads, pairs, strict=True)
    ]
    for (word, (given, _)), arc in zip(pairs, fallback_arcs(tags, known), strict=True):
        if arc != (word.head, word.deprel):
            word.rule, word.rule_position = GIVEN.name if given is not None or arc[0] == word.head else FALLBACK, None
            word.head, word.deprel = arc
            word.universal_deprel = word.universal_deprel and word.deprel
    return True
