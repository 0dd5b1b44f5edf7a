"""An unknown word is often akin to a known one: another form of it, or a compound that ends in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ucp.ground.annotation import TreebankWord
from ucp.tools.induction.naming import tag_name
from ucp.tools.induction.tokens import is_letter

_OPEN = ("NOUN", "VERB", "ADJ", "ADV", "PROPN")
_KINDS = {"start": ("starts", 4), "long-start": ("starts", 6), "end": ("ends", 5)}
_FOLDS = 5
WIDTH = len(_KINDS)


class Kinship:
    """Named sets of the first and the last letters of words, by the tag that most such words have."""

    def __init__(self, words: Iterable[TreebankWord]) -> None:
        tags: dict[tuple[str, str], Counter[str]] = {}
        for form, tag in dict.fromkeys((word.form.lower(), word.upos) for word in words):
            for part in _parts(form):
                tags.setdefault(part, Counter())[tag] += 1
        self._names: dict[tuple[str, str], str] = {}
        self.sets: dict[str, list[str]] = {}
        for (kind, letters), own in sorted(tags.items()):
            tag, count = own.most_common(1)[0]
            if tag in _OPEN and count > 0.6 * own.total():
                name = self._names[kind, letters] = f"{tag_name(tag)}-{kind}s"
                self.sets.setdefault(name, []).append(letters)

    def tests(self, form: str) -> list[tuple[str, str]]:
        return [
            (f"{_KINDS[part[0]][0]}-like", self._names[part]) for part in _parts(form.lower()) if part in self._names
        ]


def tests_as_new(words: Sequence[TreebankWord]) -> Iterator[list[tuple[str, str]]]:
    """Each word's tests, by the sets that the other parts of the treebank give."""
    for fold in range(_FOLDS):
        start, end = len(words) * fold // _FOLDS, len(words) * (fold + 1) // _FOLDS
        others = Kinship([*words[:start], *words[end:]])
        yield from (others.tests(word.form) for word in words[start:end])


def _parts(form: str) -> Iterator[tuple[str, str]]:
    for kind, (side, size) in _KINDS.items():
        letters = form[:size] if side == "starts" else form[-size:]
        if len(letters) == size and all(map(is_letter, letters)):
            yield kind, letters
