"""Parsing a treebank's text, and what the parse shows about each rule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from formalism.diagnostics import InputError, UcpError
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.files import replacing
from ucp.ground.results import FALLBACK, Reading, Segment, Sentence
from ucp.textio.treebank import format_sentence, running_text
from ucp.tools.evaluation.alignment import Alignment, PlacedWord
from ucp.tools.evaluation.confusions import Example, Match, match
from ucp.tools.evaluation.metrics import Score, percent, standard_scores

if TYPE_CHECKING:
    from ucp.textio.parser import Parser


@dataclass
class RuleRecord:
    """How often a rule fired on words that the treebank has too, and where it was wrong."""

    name: str
    firings: int = 0
    errors: list[Example] = field(default_factory=list)

    @property
    def precision(self) -> float:
        return percent(self.firings - len(self.errors), self.firings)


class Reachable(NamedTuple):
    """What the rules do under a scorer that knows the answer."""

    words: int
    offers: int
    missed: list[PlacedWord]


class Evaluation:
    """A parse of a treebank's text. `system` is the parse in the treebank's own form."""

    def __init__(self, gold: Sequence[TreebankSentence], parses: Sequence[Sentence], gold_tokens: bool = False) -> None:
        self.gold = gold
        self.parses = [parse for parse in parses if parse.text.strip()]
        self.system = [_as_treebank(parse) for parse in self.parses]
        if gold_tokens:
            for ours, theirs in zip(self.system, gold, strict=True):
                ours.multiword_tokens = theirs.multiword_tokens
        self.alignment = Alignment(gold, self.system)

    @cached_property
    def scores(self) -> dict[str, Score]:
        return standard_scores(self.alignment)

    @property
    def has_trees(self) -> bool:
        return any(word.word.head is not None for word in self.alignment.system.words)

    @property
    def named_share(self) -> float:
        """The percentage of arcs that a named rule built."""
        rules = [word.word.misc.get("Rule", FALLBACK) for word in self.alignment.system.words]
        return percent(len(rules) - rules.count(FALLBACK), len(rules))

    @cached_property
    def segments(self) -> list[tuple[PlacedWord, Segment]]:
        """Each gold word that the parse has too, with its readings."""
        pairs: list[tuple[PlacedWord, Segment]] = []
        for parse, words in self._placed_parses():
            pairs += [(w.partner, s) for w, s in zip(words, parse.segments or (), strict=False) if w.partner]
        return pairs

    def best_matches(self, after_ld: bool) -> list[Match]:
        """For each of `segments`, what is right in its best reading."""
        return [
            _best(segment.readings if after_ld else segment.all_readings, gold.word) for gold, segment in self.segments
        ]

    def dtc_rules(self) -> list[RuleRecord]:
        """A firing is an arc of the chosen tree, and is right if its head and relation are. Most errors first."""
        records: dict[str, RuleRecord] = {}
        for gold, system in self.alignment.pairs:
            if name := system.word.misc.get("Rule"):
                record = records.setdefault(name, RuleRecord(name))
                record.firings += 1
                if not gold.arc_agrees:
                    record.errors.append(Example(gold, system))
        return _worst_first(records)

    def ld_rules(self) -> list[RuleRecord]:
        """A firing is a word whose readings the rule told apart, and is wrong if the best was among those that lost."""
        records: dict[str, RuleRecord] = {}
        for gold, segment in self.segments:
            for name, lost, won in (*_removals(segment), *_weighings(segment)):
                record = records.setdefault(name, RuleRecord(name))
                record.firings += 1
                if _best(lost, gold.word) > _best(won, gold.word):
                    record.errors.append(Example(gold))
        return _worst_first(records)

    def reach(self, parser: Parser) -> Reachable:
        """Measured on the sentences that the parse cut exactly as the treebank does."""
        from ucp.stages.cuparse.oracle import reach

        if parser.stages is None or "dtc" not in parser.stages:
            raise UcpError("reach is measured on DTC rules, and this grammar has none")
        words = offers = 0
        missed: list[PlacedWord] = []
        for parse, placed in self._placed_parses():
            gold = [word.partner for word in placed if word.partner]
            sentence = gold[0].sentence if gold else None
            if sentence and len(placed) == len(gold) and [word.word for word in gold] == sentence.words:
                for word, result in zip(gold, reach(parser.stages, parse, sentence.words), strict=False):
                    words, offers = words + 1, offers + result.offers
                    if not result.reached:
                        missed.append(word)
        return Reachable(words, offers, missed)

    def save(self, path: Path | str) -> None:
        """Write the parse as CoNLL-U, for a later run to be compared with."""
        with replacing(path) as stream:
            stream.write("".join(map(format_sentence, self.system)).encode())

    def _placed_parses(self) -> Iterator[tuple[Sentence, list[PlacedWord]]]:
        end = 0
        for parse, sentence in zip(self.parses, self.system, strict=True):
            start, end = end, end + len(sentence.words)
            yield parse, self.alignment.system.words[start:end]


def evaluate(
    parser: Parser, gold: Sequence[TreebankSentence], *, gold_tokens: bool = False, stop_after: str | None = None
) -> Evaluation:
    """Parse the treebank's running text, or with `gold_tokens` its own words and sentences."""
    if not gold:
        raise InputError("the treebank has no sentences")
    if gold_tokens:
        parses = parser.parse("".join(map(format_sentence, gold)), input="conllu", stop_after=stop_after)
    else:
        parses = parser.parse(running_text(gold), stop_after=stop_after)
    if not any(parse.words or parse.segments for parse in parses):
        raise UcpError("the grammar gave no words with readings, so there is nothing to score")
    return Evaluation(gold, parses, gold_tokens)


def _as_treebank(parse: Sentence) -> TreebankSentence:
    words: list[TreebankWord] = []

    def add(form: str, spaces_after: str) -> TreebankWord:
        words.append(TreebankWord(len(words) + 1, form, misc={} if spaces_after else {"SpaceAfter": "No"}))
        return words[-1]

    if parse.words:
        for word in parse.words:
            new = add(word.form, word.spaces_after)
            new.lemma, new.upos, new.feats, new.head = word.lemma, word.upos, word.feats, word.head
            new.deprel = word.deprel or "_"
            new.misc = {"Rule": word.rule, **new.misc} if word.rule else new.misc
    elif parse.segments:
        for segment in parse.segments:
            new = add(segment.form, segment.spaces_after)
            for reading in segment.readings[:1]:
                new.lemma, new.upos, new.feats = reading.lemma, reading.upos, reading.feats
    else:
        for form in parse.text.split():
            add(form, " ")
    tokens = parse.multiword_tokens if parse.words or parse.segments else []
    return TreebankSentence(words, comments=[f"# text = {' '.join(parse.text.split())}"], multiword_tokens=list(tokens))


def _removals(segment: Segment) -> Iterator[tuple[str, list[Reading], list[Reading]]]:
    """Each rule that removed readings, with those that it took and those that it left."""
    left = list(segment.readings)
    for name in dict.fromkeys(rule.name for _, rule in reversed(segment.removed)):
        taken = [reading for reading, rule in segment.removed if rule.name == name]
        yield name, taken, left
        left = left + taken


def _weighings(segment: Segment) -> Iterator[tuple[str, list[Reading], list[Reading]]]:
    """Each rule that weighed the readings unevenly, with those that got less and those that got most."""
    terms = segment.terms or {}
    for name in dict.fromkeys(term.name for each in terms.values() for term in each):
        given = {
            reading: sum(term.value for term in terms.get(reading, ()) if term.name == name)
            for reading in segment.readings
        }
        most = max(given.values())
        if lost := [reading for reading, value in given.items() if value < most]:
            yield name, lost, [reading for reading, value in given.items() if value == most]


def _best(readings: Sequence[Reading], gold: TreebankWord) -> Match:
    return max((match(reading, gold) for reading in readings), default=Match(False, False, False))


def _worst_first(records: dict[str, RuleRecord]) -> list[RuleRecord]:
    return sorted(records.values(), key=lambda record: (-len(record.errors), -record.firings, record.name))
