"""Turns what DTC has built into the words of one whole tree."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ucp.ground.results import FALLBACK, Reading, Word
from ucp.stages.cuparse.dtc.construction import ROOT, UNSPECIFIED, Construction
from ucp.stages.cuparse.nodes import Node


def words_of(
    tree: Construction, feats: Mapping[str, str], heads: Sequence[Sequence[float]] | None = None
) -> list[Word]:
    """Words that no rule attached hang from the root. If no rule named one, it is the likeliest or widest of them.

    `feats` gives the output name of each feature that is shown, and `heads` is the scorer's.
    """

    def claim_to_root(node: Node) -> float:
        return heads[node.id - 1][0] if heads else node.last.id - node.first.id

    root = tree.root or max(tree.active_path(), key=claim_to_root)
    hosts = _hosts_in_brackets(tree, root)
    words = []
    for node in tree.words:
        segment = node.segment
        reading = _edited_reading(node, tree.edited[node], feats) if node in tree.edited else node.reading
        word = Word(
            node.id, segment.form, segment.start, segment.end, reading.lemma, reading.upos, reading.feats, reading,
            segment.spaces_after,
        )  # fmt: skip
        if node.origin is not None:
            word.head, word.deprel = node.head.id if node.head else 0, node.label
            word.rule, word.rule_position = node.origin
            word.score, word.alternatives = tree.choices.get(node, (None, ()))
        else:
            word.head, word.deprel = (0, ROOT) if node is root else (hosts.get(node, root).id, UNSPECIFIED)
            word.rule = FALLBACK
        words.append(word)
    return words


def _hosts_in_brackets(tree: Construction, root: Node) -> dict[Node, Node]:
    """A headless word in a bracket hangs from the bracket's own top word. Inner brackets come first."""
    hosts: dict[Node, Node] = {}
    for bracket in tree.brackets:
        inside = [word for word in tree.words if word.id in bracket and word not in hosts]
        tops = [word for word in inside if word.head is None or word.head.id not in bracket]
        top = max(tops, key=lambda word: (word is root, word.head is not None, word.active), default=root)
        for word in tops:
            above: Node | None = top
            while above is not None and above is not word:
                above = above.head or hosts.get(above)
            if word.head is None and above is None:
                hosts[word] = top
    return hosts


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
