"""Turns what DTC has built into the words of one whole tree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ucp.cuparse.construction import ROOT, UNSPECIFIED, Construction
from ucp.cuparse.nodes import Node
from ucp.results import FALLBACK, Reading, Word


def words_of(tree: Construction, feats: Sequence[str], heads: Sequence[Sequence[float]] | None = None) -> list[Word]:
    """Words that no rule attached hang from the root. If no rule named one, it is the likeliest or widest of them.

    `feats` names the features that are shown in the output, and `heads` is the scorer's.
    """

    def claim_to_root(node: Node) -> float:
        return heads[node.id - 1][0] if heads else node.last.id - node.first.id

    root = tree.root or max(tree.active_path(), key=claim_to_root)
    hosts = _hosts_in_brackets(tree, root)
    words = []
    for node in tree.words:
        segment = node.segment
        reading = _edited_reading(node, feats) if node in tree.edited else node.reading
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


def _edited_reading(node: Node, shown: Sequence[str]) -> Reading:
    old = node.reading
    features = {name: atoms for name, atoms in node.features.items() if name != "deprel"}

    def text(name: str, unchanged: str) -> str:
        atoms = features.get(name.lower())
        return unchanged if atoms == old.features.get(name.lower()) else ",".join(sorted(atoms or ()))

    feats = {name: text(name, old.feats.get(name, "")) for name in sorted({*shown, *old.feats}, key=str.lower)}
    return replace(
        old,
        lemma=text("lemma", old.lemma) or old.lemma,
        upos=text("upos", old.upos) or old.upos,
        feats={name: value for name, value in feats.items() if value},
        features=features,
    )
