"""The standard scores of Universal Dependencies, as the CoNLL 2018 shared task defined them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ucp.tools.evaluation.alignment import Alignment, PlacedWord, Span

_UNIVERSAL_FEATURES = frozenset({
    "Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender", "Mood", "Number",
    "NumType", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex", "Tense", "VerbForm", "Voice",
})  # fmt: skip
_FUNCTION_RELATIONS = frozenset({"aux", "case", "cc", "clf", "cop", "det", "mark"})
_CONTENT_RELATIONS = frozenset({
    "acl", "advcl", "advmod", "amod", "appos", "ccomp", "compound", "conj", "csubj", "dep", "discourse", "dislocated",
    "expl", "fixed", "flat", "goeswith", "iobj", "list", "nmod", "nsubj", "nummod", "obj", "obl", "orphan",
    "parataxis", "reparandum", "root", "vocative", "xcomp",
})  # fmt: skip

Agreement = Callable[[PlacedWord, PlacedWord], bool]


class Score(NamedTuple):
    """How many things were right, of those in the treebank and those in the parse. The shares are percentages."""

    correct: int
    gold: int
    system: int

    @property
    def precision(self) -> float:
        return percent(self.correct, self.system)

    @property
    def recall(self) -> float:
        return percent(self.correct, self.gold)

    @property
    def f1(self) -> float:
        return percent(2 * self.correct, self.gold + self.system)


def percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0


def universal(feats: Mapping[str, str]) -> dict[str, str]:
    """The features that the standard scores count."""
    return {name: value for name, value in feats.items() if name in _UNIVERSAL_FEATURES}


def standard_scores(alignment: Alignment) -> dict[str, Score]:
    """The scores under the names that the official scorer gives them."""
    gold, system, pairs = alignment.gold, alignment.system, alignment.pairs

    def of_words(agree: Agreement) -> Score:
        return Score(sum(agree(*pair) for pair in pairs), len(gold.words), len(system.words))

    def of_content_arcs(agree: Agreement) -> Score:
        correct = sum(g.relation in _CONTENT_RELATIONS and g.arc_agrees and agree(g, s) for g, s in pairs)
        totals = (sum(word.relation in _CONTENT_RELATIONS for word in side.words) for side in (gold, system))
        return Score(correct, *totals)

    return {
        "Tokens": _of_spans(gold.token_spans, system.token_spans),
        "Sentences": _of_spans(gold.sentence_spans, system.sentence_spans),
        "Words": of_words(lambda g, s: True),
        "UPOS": of_words(same_upos),
        "UFeats": of_words(same_feats),
        "Lemmas": of_words(same_lemma),
        "UAS": of_words(lambda g, s: g.head_agrees),
        "LAS": of_words(lambda g, s: g.arc_agrees),
        "CLAS": of_content_arcs(lambda g, s: True),
        "MLAS": of_content_arcs(_same_morphology),
        "BLEX": of_content_arcs(same_lemma),
    }


def relation_scores(alignment: Alignment) -> dict[str, Score]:
    """Labelled attachment for each relation, the most errors first."""
    counts: dict[str, list[int]] = {}
    for word in alignment.gold.words:
        row = counts.setdefault(word.relation, [0, 0, 0])
        row[0] += word.arc_agrees
        row[1] += 1
    for word in alignment.system.words:
        counts.setdefault(word.relation, [0, 0, 0])[2] += 1
    return {name: Score(*row) for name, row in sorted(counts.items(), key=lambda item: item[1][0] - item[1][1])}


def same_upos(gold: PlacedWord, system: PlacedWord) -> bool:
    return gold.word.upos == system.word.upos


def same_feats(gold: PlacedWord, system: PlacedWord) -> bool:
    return universal(gold.word.feats) == universal(system.word.feats)


def same_lemma(gold: PlacedWord, system: PlacedWord) -> bool:
    return gold.word.lemma in ("_", system.word.lemma)


def _same_morphology(gold: PlacedWord, system: PlacedWord) -> bool:
    """The word and all its function words are tagged and attached alike."""
    expected, found = ([d for d in word.dependents if d.relation in _FUNCTION_RELATIONS] for word in (gold, system))
    return (
        [word.partner for word in expected] == found
        and all(word.arc_agrees for word in expected)
        and all(same_upos(g, s) and same_feats(g, s) for g, s in zip([gold, *expected], [system, *found], strict=True))
    )


def _of_spans(gold: list[Span], system: list[Span]) -> Score:
    return Score(len(set(gold) & set(system)), len(gold), len(system))
