"""From a teacher's probabilities to a model-labelled treebank sentence."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.textio.treebank import word_in_cycle
from ucp.tools.training.targets import Annotated, Targets

_ROOT, _UNSPECIFIED = "root", "dep"


def likeliest(sentence: Annotated, targets: Targets, labels: Sequence[str]) -> TreebankSentence:
    """`Confidence` in MISC is the probability of the word's head. A treebank's own tags and lemmas are kept."""
    words, first = [], 1
    own = sentence.gold if not sentence.related else None
    for number, segment in enumerate(sentence.segments, 1):
        word = TreebankWord(number, segment.form, head=int(targets.heads[number, 0]))
        shares = targets.reading_shares[first : first + len(segment.readings)]
        first += len(shares) or 1
        if own or segment.readings:
            tagged = own.words[number - 1] if own else segment.readings[shares.argmax()]
            word.lemma, word.upos, word.feats = tagged.lemma, tagged.upos, tagged.feats
        words.append(word)
    if word_in_cycle(words) or [word.head for word in words].count(0) != 1:
        _grow_tree(words, targets)
    for word, segment in zip(words, sentence.segments, strict=True):
        (arcs,) = np.nonzero((targets.heads[word.id] == word.head) & (targets.label_shares[word.id, :, 0] > 0))
        word.deprel = labels[targets.labels[word.id, arcs[0], 0]] if len(arcs) else _UNSPECIFIED if word.head else _ROOT
        word.misc = {"Confidence": f"{targets.head_shares[word.id, arcs].sum():.2f}"}
        if not segment.spaces_after:
            word.misc = {**word.misc, "SpaceAfter": "No"}
    result = TreebankSentence(words)
    origin = own.name if own else "related treebank" if sentence.related else "raw text"
    result.comments = [f"# origin = {origin}", "# annotation = model-labelled", f"# text = {result.text}"]
    return result


def _grow_tree(words: Sequence[TreebankWord], targets: Targets) -> None:
    """Where the likeliest heads form no tree: start from the likeliest root, and add the likeliest arc each time."""
    ids = np.arange(len(words) + 1)
    table = -1e-9 * np.abs(ids[:, None] - ids)  # of arcs with no probability, the shortest
    np.add.at(table, (ids[:, None], targets.heads), targets.head_shares)
    root = int(table[1:, 0].argmax()) + 1
    words[root - 1].head = 0
    inside, outside = [root], [word.id for word in words if word.id != root]
    while outside:
        row, column = divmod(int(table[np.ix_(outside, inside)].argmax()), len(inside))
        inside.append(outside.pop(row))
        words[inside[-1] - 1].head = inside[column]
