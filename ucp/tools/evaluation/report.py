"""An evaluation as plain text, a section at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ucp.tools.evaluation import confusions
from ucp.tools.evaluation.alignment import Alignment
from ucp.tools.evaluation.comparison import compare
from ucp.tools.evaluation.confusions import Confusion, Example
from ucp.tools.evaluation.metrics import Score, percent, relation_scores, standard_scores
from ucp.tools.evaluation.trial import Evaluation, Reachable, RuleRecord

Lines = Iterator[str]
_Row = TypeVar("_Row")

_CONFUSIONS: dict[str, tuple[str, Callable[[Alignment], list[Confusion]]]] = {
    "tokens": ("Tokens that the parse cut otherwise", confusions.token_confusions),
    "sentences": ("Sentence ends", confusions.sentence_confusions),
    "tags": ("Tags (gold -> parse)", confusions.tag_confusions),
    "features": ("Features, where the tag is right (gold -> parse)", confusions.feature_confusions),
    "lemmas": ("Lemmas (gold -> parse)", confusions.lemma_confusions),
    "arcs": ("Arcs (gold -> parse)", confusions.arc_confusions),
}
SECTIONS = ("scores", "relations", "dtc", "ld", "readings", *_CONFUSIONS)
_ABOUT_TREES = ("relations", "dtc", "arcs", "UAS", "LAS", "CLAS", "MLAS", "BLEX")


@dataclass(frozen=True)
class Report:
    """Each list shows its `top` rows whose name contains `containing`, with so many `examples` for each."""

    evaluation: Evaluation
    top: int = 10
    examples: int = 2
    containing: str = ""

    def section(self, name: str) -> Lines:
        """One of SECTIONS. It is empty if there is nothing to say."""
        evaluation = self.evaluation
        if name in _ABOUT_TREES and not evaluation.has_trees:
            return
        if name == "scores":
            yield from self._scores()
        elif name == "relations":
            yield from _score_table("Relation", dict(self._chosen(relation_scores(evaluation.alignment).items())))
        elif name == "dtc":
            yield from self._rules("DTC rule", evaluation.dtc_rules())
        elif name == "ld":
            yield from self._rules("LD rule", evaluation.ld_rules())
        elif name == "readings":
            missing = confusions.missing_readings((gold, segment.all_readings) for gold, segment in evaluation.segments)
            yield from self._confusions("Readings that the chart lacks (gold -> nearest)", missing)
        else:
            title, find = _CONFUSIONS[name]
            yield from self._confusions(title, find(evaluation.alignment))

    def reach(self, reachable: Reachable) -> Lines:
        words, offers, missed = reachable
        yield (
            f"The rules reach {percent(words - len(missed), words):.2f}% of the gold arcs of {words} words, "
            f"and offer a word {offers / max(words, 1):.2f} attachments when it gets one."
        )
        yield from self._confusions("Gold arcs out of reach", confusions.by_construction(missed))

    def comparison(self, earlier: Alignment) -> Lines:
        yield f"{'Change':<10}{'Before':>9}{'Now':>9}"
        before = standard_scores(earlier)
        for name, now in self._shown_scores().items():
            yield f"{name:<10}{before[name].f1:9.2f}{now.f1:9.2f}{now.f1 - before[name].f1:+9.2f}"
        changes = compare(earlier, self.evaluation.alignment)
        for title, chosen in (
            ("Worse", [change for change in changes if change.gain < 0]),
            ("Better", [change for change in reversed(changes) if change.gain > 0]),
        ):
            yield f"\n{title} sentences: {len(chosen)}"
            for change in chosen[: self.top]:
                yield f"{change.gain:+6d}  {change.sentence.name}: {change.sentence.text}"
                yield from (f"{'':10}{detail}" for detail in change.details if self.examples)

    def _shown_scores(self) -> dict[str, Score]:
        has_trees = self.evaluation.has_trees
        return {name: score for name, score in self.evaluation.scores.items() if has_trees or name not in _ABOUT_TREES}

    def _scores(self) -> Lines:
        evaluation = self.evaluation
        yield from _score_table("Score", self._shown_scores())
        yield ""
        if evaluation.has_trees:
            yield f"Named rules built {evaluation.named_share:.2f}% of the arcs."
        if segments := [segment for _, segment in evaluation.segments]:
            for title, after_ld in (("In the chart", False), ("After LD", True)):
                matches = evaluation.best_matches(after_ld)
                readings = sum(len(segment.readings if after_ld else segment.all_readings) for segment in segments)
                upos, feats, lemmas = (percent(sum(part), len(matches)) for part in zip(*matches, strict=True))
                yield (
                    f"{title}: {readings / len(segments):.2f} readings a word; "
                    f"the best has UPOS {upos:.2f}, UFeats {feats:.2f}, Lemmas {lemmas:.2f}."
                )

    def _rules(self, title: str, records: Sequence[RuleRecord]) -> Lines:
        if records:
            yield f"{'Errors':>6}{'Firings':>9}{'Precision':>11}  {title} ({len(records)} fired)"
        for name, record in self._chosen((record.name, record) for record in records):
            yield f"{len(record.errors):6d}{record.firings:9d}{record.precision:11.1f}  {name}"
            yield from self._examples(record.errors)

    def _confusions(self, title: str, found: Sequence[Confusion]) -> Lines:
        if found:
            yield f"{title}: {sum(len(confusion.examples) for confusion in found)}"
        for kind, examples in self._chosen(found):
            yield f"{len(examples):6d}  {kind}"
            yield from self._examples(examples)

    def _examples(self, examples: Sequence[Example]) -> Lines:
        """Taken from all through the treebank, since neighbouring errors tend to be alike."""
        count = min(self.examples, len(examples))
        return (f"{'':10}{examples[index * len(examples) // count]}" for index in range(count))

    def _chosen(self, rows: Iterable[tuple[str, _Row]]) -> list[tuple[str, _Row]]:
        return [(name, row) for name, row in rows if self.containing in name][: self.top]


def _score_table(title: str, scores: Mapping[str, Score]) -> Lines:
    yield f"{title:<10}{'Precision':>11}{'Recall':>9}{'F1':>9}{'Gold':>9}"
    for name, score in scores.items():
        yield f"{name:<12}{score.precision:9.2f}{score.recall:9.2f}{score.f1:9.2f}{score.gold:9d}"
