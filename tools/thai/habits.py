"""The classes that a word's uses in the treebank put it in."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ucp.ground.annotation import TreebankSentence, TreebankWord

_OPEN_CLASSES = ("NOUN", "VERB")
_LEAST_SHARES = {"bound": 0.4, "binding": 0.4, "transitive": 0.45, "serialising": 0.35, "attributive": 0.45}
_INTRANSITIVE_BELOW, _INTRANSITIVE_FROM = 0.12, 4


def classes_of(treebank: Sequence[TreebankSentence]) -> dict[tuple[str, str], list[str]]:
    """By word and tag. One use more than the treebank has speaks against each class."""
    uses: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for sentence in treebank:
        for word in sentence.words:
            if word.upos in _OPEN_CLASSES:
                uses[word.form, word.upos].update({"", *_signs(word, sentence.words)})
    classes = {}
    for key, signs in uses.items():
        classes[key] = [name for name, least in _LEAST_SHARES.items() if signs[name] >= least * (signs[""] + 1)]
        if (
            key[1] == "VERB"
            and signs[""] >= _INTRANSITIVE_FROM
            and signs["transitive"] < _INTRANSITIVE_BELOW * signs[""]
        ):
            classes[key].append("intransitive")
    return classes


def _signs(word: TreebankWord, words: Sequence[TreebankWord]) -> Iterator[str]:
    if word.head == word.id - 1 and word.deprel in ("compound", "nmod", "acl"):
        yield "bound" if word.deprel == "compound" else "attributive"
    for other in words:
        if other.head == word.id and other.deprel == "obj":
            yield "transitive"
        elif other.head == word.id and other.deprel == "compound" and other.id == word.id + 1:
            yield "serialising" if other.upos == word.upos == "VERB" else "binding"
