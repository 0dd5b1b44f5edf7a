"""Turns a finished tree into its words."""

from __future__ import annotations

from collections.abc import Mapping

from ucp.ground.results import FALLBACK, GIVEN, Reading, Word
from ucp.stages.cuparse.dtc.construction import Construction
from ucp.stages.cuparse.nodes import Node


def words_of(tree: Construction, feats: Mapping[str, str]) -> list[Word]:
    """`feats` gives the output name of each feature that is shown."""
    words = []
    for node in tree.words:
        segment = node.segment
        reading = _edited_reading(node, tree.edited[node], feats) if node in tree.edited else node.reading
        word = Word(
            node.id, segment.form, segment.start, segment.end, reading.lemma, reading.upos, reading.feats, reading,
            segment.spaces_after, node.head.id if node.head else 0, node.label, FALLBACK,
        )  # fmt: skip
        if node.origin is not None:
            word.rule, word.rule_position = node.origin.name, None if node.origin is GIVEN else node.origin.position
        if node in tree.case_nodes:
            word.case_node = {name: atoms for name, atoms in tree.case_nodes[node].items() if name != "deprel"} or None
        if decision := tree.choices.get(node):
            word.score, word.terms, word.alternatives = decision.score, decision.terms, decision.losers
        if required := tree.verdicts.required.get(node.id):
            word.required_by = required.rule
        words.append(word)
    return words


def _edited_reading(node: Node, edited: set[str], shown: Mapping[str, str]) -> Reading:
    old, features = node.reading, node.features

    def text(feature: str) -> str:
        return ",".join(sorted(features.get(feature, ())))

    feats = old.feats
    if not edited.isdisjoint(shown):
        merged = {**feats, **{shown[feature]: text(feature) for feature in edited if feature in shown}}
        feats = {name: merged[name] for name in sorted(merged, key=str.lower) if merged[name]}
    lemma = text("lemma") if "lemma" in edited and "lemma" in features else old.lemma
    upos = text("upos") if "upos" in edited and "upos" in features else old.upos
    return Reading(lemma, upos, feats, features, old.score, old.morphs, old.origins)
