"""Pairing the words of a parse with those of a treebank, when the two may cut the same text differently."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from os.path import commonprefix

from formalism.diagnostics import InputError
from ucp.ground.annotation import TreebankSentence, TreebankWord

Span = tuple[int, int]


@dataclass(eq=False, slots=True)
class PlacedWord:
    """A word with its place in the text, counted without blanks. The words of a multiword token share its span."""

    word: TreebankWord
    sentence: TreebankSentence
    span: Span
    in_multiword: bool
    head: PlacedWord | None = field(default=None, repr=False)
    dependents: list[PlacedWord] = field(default_factory=list, repr=False)
    partner: PlacedWord | None = field(default=None, repr=False)
    """The same word on the other side."""

    @property
    def relation(self) -> str:
        """The relation without its subtype, as the standard scores take it."""
        return self.word.deprel.partition(":")[0]

    @property
    def head_agrees(self) -> bool:
        if self.partner is None or self.word.head is None or self.partner.word.head is None:
            return False
        if self.head is None or self.partner.head is None:
            return self.head is self.partner.head
        return self.head.partner is self.partner.head

    @property
    def arc_agrees(self) -> bool:
        return self.partner is not None and self.head_agrees and self.relation == self.partner.relation


class Side:
    """One annotation of the text."""

    def __init__(self, sentences: Sequence[TreebankSentence]) -> None:
        self.words: list[PlacedWord] = []
        self.token_spans: list[Span] = []
        self.sentence_spans: list[Span] = []
        self.text = "".join(self._place(sentence) for sentence in sentences)

    def _place(self, sentence: TreebankSentence) -> str:
        start = offset = self.sentence_spans[-1][1] if self.sentence_spans else 0
        pieces, words = [], []
        for token in sentence.tokens:
            pieces.append(_without_blanks(token.form))
            span = (offset, offset := offset + len(pieces[-1]))
            self.token_spans.append(span)
            for word in sentence.words[token.first - 1 : token.last]:
                words.append(PlacedWord(word, sentence, span, token.last > token.first))
        for placed in words:
            if placed.word.head:
                placed.head = words[placed.word.head - 1]
                placed.head.dependents.append(placed)
        self.words += words
        self.sentence_spans.append((start, offset))
        return "".join(pieces)


class Alignment:
    """A treebank and a parse of its text, with the words that they have in common made partners."""

    def __init__(self, gold: Sequence[TreebankSentence], system: Sequence[TreebankSentence]) -> None:
        self.gold = Side(gold)
        self.system = Side(system)
        if self.gold.text != self.system.text:
            raise self._different_texts(system)
        for gold_words, system_words in _stretches(self.gold.words, self.system.words):
            if any(word.in_multiword for word in gold_words + system_words):
                pairs = list(_common_subsequence(gold_words, system_words))
            else:
                by_span = {word.span: word for word in system_words}
                pairs = [(word, by_span[word.span]) for word in gold_words if word.span in by_span]
            for gold_word, system_word in pairs:
                gold_word.partner, system_word.partner = system_word, gold_word

    @property
    def pairs(self) -> list[tuple[PlacedWord, PlacedWord]]:
        """Each gold word that has a partner, with that partner."""
        return [(word, word.partner) for word in self.gold.words if word.partner]

    def _different_texts(self, system: Sequence[TreebankSentence]) -> InputError:
        offset = len(commonprefix([self.gold.text, self.system.text]))
        sentence = next((word.sentence for word in self.gold.words if word.span[1] > offset), None)
        place = f"{sentence.file}:{sentence.line}: " if sentence else ""
        other = system[0].file if system and system[0].file else "the parse"
        expected, found = (
            f"'{side.text[offset : offset + 20]}'" if offset < len(side.text) else "no more text"
            for side in (self.gold, self.system)
        )
        return InputError(f"{place}the texts differ: the treebank has {expected} where {other} has {found}")


def _without_blanks(form: str) -> str:
    return "".join(unicodedata.normalize("NFC", form).split())


def _stretches(gold: list[PlacedWord], system: list[PlacedWord]) -> Iterator[tuple[list[PlacedWord], list[PlacedWord]]]:
    """Cut both sides wherever both end a token."""
    cuts = sorted({word.span[1] for word in gold} & {word.span[1] for word in system})
    yield from zip(_cut(gold, cuts), _cut(system, cuts), strict=True)


def _cut(words: list[PlacedWord], cuts: list[int]) -> Iterator[list[PlacedWord]]:
    end = 0
    for cut in cuts:
        start = end
        while end < len(words) and words[end].span[1] <= cut:
            end += 1
        yield words[start:end]


def _common_subsequence(gold: list[PlacedWord], system: list[PlacedWord]) -> Iterator[tuple[PlacedWord, PlacedWord]]:
    """Inside a multiword token words have no place of their own, so they are paired by form."""
    left, right = ([_without_blanks(placed.word.form).lower() for placed in side] for side in (gold, system))
    longest = [[0] * (len(right) + 1) for _ in range(len(left) + 1)]
    for i in reversed(range(len(left))):
        for j in reversed(range(len(right))):
            longest[i][j] = max(longest[i + 1][j], longest[i][j + 1], longest[i + 1][j + 1] + (left[i] == right[j]))
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] == right[j]:
            yield gold[i], system[j]
            i, j = i + 1, j + 1
        elif longest[i + 1][j] == longest[i][j]:
            i += 1
        else:
            j += 1
