"""What a scorer says of a sentence's arcs, given those that are required and forbidden."""

from __future__ import annotations

from collections.abc import Mapping
from math import exp, log
from typing import Any, Final

from ucp.ground.scores import LEAST_CLAIM, LIKELY, Outline, Scores
from ucp.stages.cuparse.dtc.verdicts import Verdicts

LEAST_PROBABILITY: Final = 1e-9
"""Stands in for a smaller or missing one, so that whatever a rule offers can be made."""
_SUREST: Final = 0.999
_MOST_CERTAIN: Final = 1 - 1e-6


class Opinion:
    """A `term` is `scale` times a log-probability. What it adds to a merit is its `worth`."""

    def __init__(self, scores: Scores, scale: float, as_odds: bool, heads: list[list[float]] | None = None) -> None:
        """`heads` take the place of the scorer's own."""
        self._as_odds = as_odds
        self.scale = scale
        self.heads: Any = heads or scores.heads
        self._scores = scores
        self._labels: dict[object, Mapping[str, float]] = {}
        self._required: dict[int, tuple[str, ...]] = {}
        self._favourites: dict[int, tuple[int, str, float]] = {}
        ids = range(len(self.heads) + 1)
        self.claims: list[list[tuple[int, int, float]]] = [[] for _ in ids]
        """The outline's claims, by head."""
        self.likely: list[list[tuple[int, int, str, float]]] = [[] for _ in ids]
        """Its arcs, by word."""
        outline: Any = (None if heads else getattr(scores, "outline", None)) or self._outline()
        for claim in outline.claims:
            self.claims[claim[1]].append(claim)
        for arc in outline.arcs:
            self.likely[arc[0]].append(arc)

    def _outline(self) -> Outline:
        claims: list[tuple[int, int, float]] = []
        arcs: list[tuple[int, int, str, float]] = []
        for word, row in enumerate(self.heads, 1):
            claims += [(word, head, float(each)) for head, each in enumerate(row) if each > LEAST_CLAIM]
        for word, head, each in claims:
            if head and each >= LIKELY:
                labels = self._label_probabilities(head, word).items()
                arcs += [(word, head, label, float(own * each)) for label, own in labels if own * each >= LIKELY]
        return Outline(claims, arcs)

    def given(self, verdicts: Verdicts) -> Opinion:
        """Each word's probability is shared among the heads that it can still have."""
        if verdicts.is_empty:
            return self
        below: dict[int, list[int]] = {word: [] for _, word in verdicts.forbidden}
        for word, verdict in verdicts.required.items():
            below.setdefault(word, [])
            if verdict.head:
                below.setdefault(verdict.head, []).append(word)
        has_root = any(verdict.head == 0 for verdict in verdicts.required.values())
        heads = list(self.heads)
        for word in range(1, len(heads) + 1) if has_root else below:
            excluded = [word, *below.get(word, [])]
            row = [
                max(probability, LEAST_PROBABILITY) if head not in excluded and verdicts.permits(head, word) else 0.0
                for head, probability in enumerate(heads[word - 1])
            ]
            total = sum(row) or 1.0
            heads[word - 1] = [probability / total for probability in row]
        opinion = Opinion(self._scores, self.scale, self._as_odds, heads)
        opinion._labels.update(self._labels)
        opinion._required = {word: verdict.labels for word, verdict in verdicts.required.items() if verdict.labels}
        return opinion

    def probability(self, head: int, word: int, label: str) -> float:
        if word not in self._required:
            for _, its_head, its_label, probability in self.likely[word]:
                if its_head == head and its_label == label:
                    return probability
        labels = self._label_probabilities(head, word)
        of_label: float = max(labels.get(label, 0), LEAST_PROBABILITY)
        if word in self._required and label in self._required[word]:
            of_label /= sum([max(labels.get(each, 0), LEAST_PROBABILITY) for each in self._required[word]])
        of_head: float = max(self.heads[word - 1][head], LEAST_PROBABILITY)
        return of_head * of_label

    def term(self, head: int, word: int, label: str) -> float:
        return self.scale * log(self.probability(head, word, label))

    def worth(self, term: float) -> float:
        """Weights are log-odds, so where they choose, the scorer speaks in log-odds too."""
        if not self._as_odds:
            return term
        probability = exp(term / self.scale)
        return term - self.scale * log(1 - (probability if probability < _SUREST else _SUREST))

    def head_term(self, head: int, word: int) -> float:
        """What the term of any label can at most be."""
        return self.scale * log(max(self.heads[word - 1][head], LEAST_PROBABILITY))

    def against(self, claim: float) -> float:
        """The term for a claim's being wrong."""
        return self.scale * log(1 - min(claim, _MOST_CERTAIN))

    def favourite(self, word: int) -> tuple[int, str, float]:
        """The likeliest head, its likeliest label, and a term that no other arc can exceed."""
        if word not in self._favourites:
            self._favourites[word] = self._favourite(word)
        return self._favourites[word]

    def _favourite(self, word: int) -> tuple[int, str, float]:
        heads = self.heads[word - 1]
        head, runner_up = _best_two(list(heads[1:]))
        labels = self._label_probabilities(head + 1, word)
        number, other_label = _best_two(list(labels.values()))
        label = list(labels)[number] if labels else ""
        return head + 1, label, self.scale * log(max(runner_up, max(heads[head + 1], LEAST_PROBABILITY) * other_label))

    def _label_probabilities(self, head: int, word: int) -> Mapping[str, float]:
        labels = self._labels.get((head, word))
        if labels is None:
            labels = self._labels[head, word] = self._scores.labels(head, word)
        return labels


def _best_two(probabilities: list[float]) -> tuple[int, float]:
    """Where the first of the highest is, and what the others have at most."""
    place, best, second = 0, -1.0, LEAST_PROBABILITY
    for index, probability in enumerate(probabilities):
        if probability > best:
            place, best, second = index, probability, max(best, second)
        elif probability > second:
            second = probability
    return place, second
