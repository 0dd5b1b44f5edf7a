"""Finds each rule of LD and DTC an example: a short stretch of the treebank that `ucp test` accepts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from formalism.examples import Example as Written
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.textio.parser import Parser
from ucp.tools.authoring.judging import Judge
from ucp.tools.holding import arc_text, name_of
from ucp.tools.induction.examples import Example, stretch
from ucp.tools.induction.links import Rule

_MOST_WORDS, _MOST_TRIES = 30, 4


class _Place(NamedTuple):
    """The words from `first` to `last` may show a rule at work on `word`."""

    sentence: TreebankSentence
    word: TreebankWord
    first: int
    last: int

    @property
    def is_whole(self) -> bool:
        return self.last - self.first + 1 == len(self.sentence.words)

    def awkwardness(self) -> float:
        """A good example is short and whole, but no lone word, and has no stray marks."""
        words = self.sentence.words[self.first - 1 : self.last]
        return (
            abs(len(words) - 4)
            - 3 * self.is_whole
            + 4 * sum(each.upos == "PUNCT" for each in words[: -self.is_whole or None])
        )

    def example(self, is_about_arc: bool) -> Example:
        tokens = [token for token in self.sentence.tokens if token.last >= self.first and token.first <= self.last]
        start, word = tokens[0].first - 1, self.word
        forms = self.sentence.forms[start : tokens[-1].last]
        fact = f"{name_of(forms, word.id - start)}/{word.lemma}/{word.upos}"
        if is_about_arc:
            fact = arc_text(forms, word.head and word.head - start, word.deprel, word.id - start)
        return Example(stretch(self.sentence, self.first, self.last), fact)


class LinkExamples:
    """For the rules of LD and DTC, whose `words` are those of these sentences."""

    def __init__(self, sentences: Sequence[TreebankSentence]) -> None:
        self._words = [(sentence, word) for sentence in sentences for word in sentence.words]
        self._found: dict[str, Example] = {}

    def found(self, parser: Parser, rules: Iterable[Rule]) -> dict[str, Example]:
        """Those that hold in this parser, which may have lost some rules since the last."""
        judge = Judge(parser, quick=True, rules_only=True)
        positions = {(each.phase, each.origin.name): each.origin.position for each in judge.subjects}
        earlier, found = self._found, dict[str, Example]()
        for rule in rules:
            at = positions[rule.stage, rule.name]
            for example in chain([earlier[rule.name]] if rule.name in earlier else [], self._candidates(rule)):
                written = Written(at, True, example.text, (example.fact,) * bool(example.fact), at)
                if example.can_be_written and not judge.verdict(parser.setup.sources.source(at.file), written)[1]:
                    found[rule.name] = earlier[rule.name] = example
                    break
        return found

    def _candidates(self, rule: Rule) -> Iterator[Example]:
        """Short phrases first, and whole sentences if those are parsed otherwise by themselves.

        Last come those with no fact, in which the rule need only offer an arc.
        """
        for numbers, has_fact in (rule.words, True), (rule.instances, False):
            words = sorted((self._words[at] for at in numbers), key=lambda pair: len(pair[0].words))[:_MOST_WORDS]
            places = sorted((place for pair in words for place in _places(*pair)), key=_Place.awkwardness)
            whole = [each for each in places if each.is_whole]
            for place in [*places[:_MOST_TRIES], *whole[:_MOST_TRIES]]:
                example = place.example(rule.stage == "dtc")
                yield example if has_fact else Example(example.text)


def _places(sentence: TreebankSentence, word: TreebankWord) -> list[_Place]:
    """The two smallest phrases that hold the word and its head, less the marks at their ends; and the sentence."""
    spans, above = list[tuple[int, int]](), word
    while above.head and len(spans) < 2:
        above = sentence.words[above.head - 1]
        first, last = _span(sentence, above)
        while first < word.id and sentence.words[first - 1].upos == "PUNCT":
            first += 1
        while last > word.id and sentence.words[last - 1].upos == "PUNCT":
            last -= 1
        spans += [(first, last)] * (first <= above.id <= last)
    return [_Place(sentence, word, *span) for span in dict.fromkeys([*spans, (1, len(sentence.words))])]


def _span(sentence: TreebankSentence, top: TreebankWord) -> tuple[int, int]:
    inside, size = {top.id}, 0
    while len(inside) > size:
        size = len(inside)
        inside.update(word.id for word in sentence.words if word.head in inside)
    return min(inside), max(inside)
