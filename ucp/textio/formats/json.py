"""One JSON object a line. Keys that do not apply are left out."""

from __future__ import annotations

import json
import re
from typing import Any

from ucp.ground.results import FALLBACK, UNKNOWN, CaseArc, Features, Phrase, Reading, Segment, Sentence, Word
from ucp.textio.fallback import fallback_arcs
from ucp.textio.formats.context import Context

_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
"""JSON allows these as they are, but they end lines, act on terminals or have no UTF-8."""


def render(sentence: Sentence, context: Context) -> str:
    text = json.dumps(to_json(sentence), ensure_ascii=False)
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text) + "\n"


def to_json(sentence: Sentence) -> dict[str, Any]:
    result: dict[str, Any] = {"text": sentence.text, "status": sentence.status}
    result |= _present(confidence=_rounded(sentence.confidence))
    result |= _present(record=sentence.record, count=sentence.count, analyses=sentence.analyses)
    if sentence.parses is not None:
        result["parses"] = [_present(**parse._asdict()) for parse in sentence.parses]
    if sentence.words is not None:
        result["words"] = [_word(word) for word in sentence.words]
        if sentence.trees and len(sentence.trees) > 1:
            result["trees"] = [[_word(word) for word in tree] for tree in sentence.trees]
    elif sentence.segments is not None:
        result["words"] = [_segment(number, segment) for number, segment in enumerate(sentence.segments, 1)]
        if sentence.is_treeless and sentence.segments:
            _add_fallback_tree(result["words"], sentence.segments)
        if sentence.phrases is not None:
            result["phrases"] = [_phrase(phrase, sentence.segments) for phrase in sentence.phrases]
    if "words" in result and (tokens := sentence.multiword_tokens):
        result["multiword_tokens"] = [{"first": each.first, "last": each.last, "form": each.form} for each in tokens]
    if sentence.network is not None:
        result["network"] = {"arcs": [_case_arc(arc) for arc in sentence.network]}
    if sentence.networks:
        result["networks"] = [{"order": name, "arcs": list(map(_case_arc, arcs))} for name, arcs in sentence.networks]
    if sentence.relaxed:
        result["relaxed"] = [{"word": flaw.word, "rule": flaw.rule, "cost": flaw.cost} for flaw in sentence.relaxed]
    if sentence.warnings:
        result["warnings"] = sentence.warnings
    if (counted := sentence.statistics) is not None:
        seconds = {stage: round(spent, 6) for stage, spent in counted.seconds.items()}
        result["statistics"] = {
            "grammar": counted.grammar, "version": counted.version, "seconds": seconds, "edges": counted.edges,
            "tasks": counted.tasks,
        }  # fmt: skip
    return result


def _word(word: Word) -> dict[str, Any]:
    return _present(
        id=word.id, form=word.form, start=word.start, end=word.end, lemma=word.lemma, upos=word.upos,
        feats=dict(word.feats), head=word.head, deprel=word.deprel, rule=word.rule,
        confidence=_rounded(word.confidence), case_node=word.case_node and _features(word.case_node),
    )  # fmt: skip


def _case_arc(arc: CaseArc) -> dict[str, Any]:
    case_node = arc.case_node and _features(arc.case_node)
    return _present(head=arc.head, dependent=arc.dependent, case=arc.case, rule=arc.rule, case_node=case_node)


def _rounded(confidence: float | None) -> float | None:
    return None if confidence is None else round(confidence, 4)


def _segment(number: int, segment: Segment) -> dict[str, Any]:
    result = {"id": number, "form": segment.form, "start": segment.start, "end": segment.end}
    result["readings"] = [_reading(reading) for reading in segment.readings]
    if segment.removed:
        result["removed"] = [_reading(reading) | {"rule": rule.name} for reading, rule in segment.removed]
    return result


def _add_fallback_tree(words: list[dict[str, Any]], segments: list[Segment]) -> None:
    for word, segment in zip(words, segments, strict=True):
        for best in segment.readings[:1]:
            word |= {"lemma": best.lemma, "upos": best.upos, "feats": dict(best.feats)}
    arcs = fallback_arcs([word.get("upos", UNKNOWN) for word in words], [each.required_arc for each in segments])
    for word, (head, deprel) in zip(words, arcs, strict=True):
        word |= {"head": head, "deprel": deprel, "rule": FALLBACK}


def _reading(reading: Reading) -> dict[str, Any]:
    morphs = [morph.text for morph in reading.morphs] or None
    return _present(lemma=reading.lemma, upos=reading.upos, feats=dict(reading.feats), morphs=morphs)


def _phrase(phrase: Phrase, segments: list[Segment]) -> dict[str, Any]:
    return _present(
        category=phrase.category, first=phrase.first, last=phrase.last,
        text=" ".join(segment.form for segment in segments[phrase.first - 1 : phrase.last]),
        features=_features(phrase.features), rule=phrase.rule.name if phrase.rule else None,
    )  # fmt: skip


def _features(features: Features) -> dict[str, Any]:
    return {name: min(atoms) if len(atoms) == 1 else sorted(atoms) for name, atoms in sorted(features.items())}


def _present(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
