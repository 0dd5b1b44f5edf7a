"""The constructions of a treebank: which class of word depends on which, on what side, and with what relation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.tools.induction.conditions import Tagged

Arc = tuple[str, str, bool]
"""A word's relation and tag, and whether it stands before its head."""
_MOST = 220
_RARE = 4_000
"""A construction must occur about once in so many words."""
_LEAST_CROSSING = 4
_LEAST_SLIPS = 3


class Construction(NamedTuple):
    label: str
    tag: str
    offset: int
    """Where the head stands among the words that have no head yet: 1 is the next, and -2 the last but one."""
    heads: tuple[str, ...]
    """The tags that it may have, commonest first."""
    count_: int
    slips: tuple[str, ...] = ()
    """The tags that LD often gives such a word by mistake."""


def arcs_in_order(words: Sequence[TreebankWord]) -> Iterator[tuple[TreebankWord, TreebankWord, int]]:
    """Each word with its head and the head's offset, in an order that builds the tree. Only a crossing arc is long."""
    path, waiting = [word.id for word in words], Counter(word.head for word in words)
    while True:
        place = {number: at for at, number in enumerate(path)}
        ready = [words[number - 1] for number in path if not waiting[number]]
        arcs = [(word, place[word.head] - place[word.id]) for word in ready if word.head]
        if not arcs:
            return
        near = [arc for arc in arcs if abs(arc[1]) == 1] or [min(arcs, key=lambda arc: abs(arc[1]))]
        for word, offset in near:
            assert word.head is not None
            waiting[word.head] -= 1
            path.remove(word.id)
            yield word, words[word.head - 1], offset


def constructions_of(sentences: Sequence[TreebankSentence]) -> list[Construction]:
    """The commonest first. A small treebank keeps even those that it has once."""
    found: dict[tuple[str, str, int], Counter[str]] = {}
    for sentence in sentences:
        for word, head, offset in arcs_in_order(sentence.words):
            if abs(offset) <= 2:
                found.setdefault((word.deprel, word.upos, offset), Counter())[head.upos] += 1
    size = sum(len(sentence.words) for sentence in sentences)
    least = 1 if size < _RARE / 2 else max(2, round(size / _RARE / 3))
    kept = []
    for (label, tag, offset), heads in found.items():
        if heads.total() >= (least if abs(offset) == 1 else max(_LEAST_CROSSING * (least > 1), least)):
            tags = tuple(head for head, count in heads.most_common() if count * 300 >= heads.total())
            kept.append(Construction(label, tag, offset, tags, heads.total()))
    return sorted(kept, key=lambda each: (-each.count_, each))[:_MOST]


def with_slips(
    constructions: Sequence[Construction], gold: Sequence[TreebankSentence], tagged: Sequence[Sequence[Tagged]]
) -> list[Construction]:
    """A wrong tag need not spoil the arc: they are widened to the tags that LD mistakes their words and heads for."""
    slips, heads = Counter[tuple[Arc, str]](), Counter[tuple[Arc, str]]()
    for sentence, seen in zip(gold, tagged, strict=True):
        for word, own in zip(sentence.words, seen, strict=True):
            if word.head:
                arc = word.deprel, word.upos, word.id < word.head
                slips[arc, own.upos] += word.upos in own.rivals
                heads[arc, seen[word.head - 1].upos] += 1

    def widened(each: Construction) -> Construction:
        arc = each.label, each.tag, each.offset > 0
        least = max(_LEAST_SLIPS, each.count_ / 100)
        of_word, of_head = (
            [tag for (other, tag), count in found.most_common() if other == arc and count >= fewest]
            for found, fewest in ((slips, least), (heads, least - 1))
        )
        return each._replace(slips=tuple(of_word), heads=tuple(dict.fromkeys([*each.heads, *of_head])))

    return [widened(each) if abs(each.offset) == 1 else each for each in constructions]


def words_by_arc(sentences: Sequence[TreebankSentence]) -> dict[Arc, list[int]]:
    """The words are numbered through the treebank, from 0."""
    found: dict[Arc, list[int]] = {}
    for number, word in enumerate(word for each in sentences for word in each.words):
        found.setdefault((word.deprel, word.upos, word.id < (word.head or 0)), []).append(number)
    return found
