"""A parse's errors, grouped so that the most frequent kind comes first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ucp.ground.annotation import TreebankWord
from ucp.ground.results import FALLBACK, Reading
from ucp.tools.evaluation.alignment import Alignment, PlacedWord
from ucp.tools.evaluation.metrics import same_feats, same_lemma, same_upos, universal

_CONTEXT_WORDS = 6


class Example(NamedTuple):
    """A gold word, and for an arc also the word in the parse, so that both heads can be shown."""

    word: PlacedWord
    attached: PlacedWord | None = None
    shows_head: bool = False

    def __str__(self) -> str:
        marks = {self.word.word.id: "[{}]"}
        if self.attached:
            chosen = self.attached.head.partner if self.attached.head else None
            if chosen and chosen.sentence is self.word.sentence:
                marks[chosen.word.id] = "{}<parse>"
        if self.word.head and (self.attached or self.shows_head):
            marks[self.word.head.word.id] = "{}<both>" if self.attached and self.word.head_agrees else "{}<gold>"
        words = self.word.sentence.words[max(0, min(marks) - 1 - _CONTEXT_WORDS) : max(marks) + _CONTEXT_WORDS]
        shown = " ".join(marks.get(word.id, "{}").format(word.form) for word in words)
        if self.attached:
            rule = self.attached.word.misc.get("Rule", FALLBACK)
            shown += f"  ({self.word.word.deprel} -> {self.attached.word.deprel} by {rule})"
        return f"{self.word.sentence.name}: {shown}"


class Confusion(NamedTuple):
    """One kind of error, written `gold -> parse`, and every place where it was made."""

    kind: str
    examples: list[Example]


def token_confusions(alignment: Alignment) -> list[Confusion]:
    """Gold words that the parse cut otherwise."""
    return _grouped((word.word.form, Example(word)) for word in alignment.gold.words if not word.partner)


def sentence_confusions(alignment: Alignment) -> list[Confusion]:
    """Sentence ends that only one side has."""
    gold_ends, system_ends = ({end for _, end in side.sentence_spans} for side in (alignment.gold, alignment.system))
    return _grouped(
        (f"{'missed' if end in gold_ends else 'extra'} end after {_word_kind(word.word)}", Example(word))
        for word in alignment.gold.words
        if ((end := word.span[1]) in gold_ends) != (end in system_ends)
    )


def tag_confusions(alignment: Alignment) -> list[Confusion]:
    return _grouped((f"{g.word.upos} -> {s.word.upos}", Example(g)) for g, s in alignment.pairs if not same_upos(g, s))


def feature_confusions(alignment: Alignment) -> list[Confusion]:
    """Wrong features on words whose tag is right."""
    return _grouped(
        (f"{g.word.upos} {_differing(g.word.feats, s.word.feats)}", Example(g))
        for g, s in alignment.pairs
        if same_upos(g, s) and not same_feats(g, s)
    )


def lemma_confusions(alignment: Alignment) -> list[Confusion]:
    return _grouped(
        (f"{g.word.lemma} -> {s.word.lemma}", Example(g)) for g, s in alignment.pairs if not same_lemma(g, s)
    )


def arc_confusions(alignment: Alignment) -> list[Confusion]:
    return _grouped(
        (f"{g.relation} -> {s.relation}, {'right' if g.head_agrees else 'wrong'} head", Example(g, s))
        for g, s in alignment.pairs
        if not g.arc_agrees
    )


def by_construction(words: Iterable[PlacedWord]) -> list[Confusion]:
    """Gold arcs, grouped by their relation and the tags at their ends."""

    def kind(word: PlacedWord) -> str:
        if word.head is None:
            return f"root: {word.word.upos}"
        side = "before" if word.word.id < word.head.word.id else "after"
        return f"{word.relation}: {word.word.upos} {side} {word.head.word.upos}"

    return _grouped((kind(word), Example(word, shows_head=True)) for word in words)


def missing_readings(offered: Iterable[tuple[PlacedWord, Sequence[Reading]]]) -> list[Confusion]:
    """Gold words whose analysis is not among the readings that they were offered, with the nearest that is."""

    def faults() -> Iterator[tuple[str, Example]]:
        for gold, readings in offered:
            nearest = max(readings, key=lambda reading: match(reading, gold.word), default=None)
            if nearest is None or not match(nearest, gold.word).upos:
                yield f"{gold.word.form.lower()}: no {gold.word.upos}", Example(gold)
            elif not match(nearest, gold.word).feats:
                yield f"{gold.word.upos} {_differing(gold.word.feats, nearest.feats)}", Example(gold)
            elif not match(nearest, gold.word).lemma:
                yield f"lemma {gold.word.lemma} -> {nearest.lemma}", Example(gold)

    return _grouped(faults())


class Match(NamedTuple):
    """Which parts of a reading are right. The better of two matches compares greater."""

    upos: bool
    feats: bool
    lemma: bool


def match(reading: Reading, gold: TreebankWord) -> Match:
    same_features = universal(reading.feats) == universal(gold.feats)
    return Match(reading.upos == gold.upos, same_features, gold.lemma in ("_", reading.lemma))


def _word_kind(word: TreebankWord) -> str:
    return f"'{word.form}'" if word.upos == "PUNCT" else word.upos


def _differing(gold: Mapping[str, str], system: Mapping[str, str]) -> str:
    expected, found = set(universal(gold).items()), set(universal(system).items())
    sides = (sorted(expected - found), sorted(found - expected))
    return " -> ".join("|".join(map("=".join, side)) or "_" for side in sides)


def _grouped(errors: Iterable[tuple[str, Example]]) -> list[Confusion]:
    groups: dict[str, list[Example]] = {}
    for kind, example in errors:
        groups.setdefault(kind, []).append(example)
    return sorted((Confusion(*group) for group in groups.items()), key=lambda group: (-len(group.examples), group.kind))
