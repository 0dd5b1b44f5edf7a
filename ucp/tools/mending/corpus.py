"""What an edit does to other text."""

from __future__ import annotations

from collections.abc import Sequence

from ucp.ground.results import Sentence
from ucp.tools.diffing import Difference, difference
from ucp.tools.mending.bench import Bench, Outcome
from ucp.tools.mending.edits import Edit


class Corpus:
    """Its words are read once, and a sentence is parsed only when some edit could touch it."""

    def __init__(self, bench: Bench, text: str, input: str, skipped: str = "") -> None:
        self._bench, self._text, self._input, self._skipped = bench, text, input, skipped
        self._words = {id(bench.reader(Edit())): self._read(Edit())}
        self.sentences = self._words[id(bench.reader(Edit()))]
        self._before: dict[int, Outcome] = {}

    def outcomes(self, edit: Edit) -> list[tuple[Outcome, Outcome]]:
        """Before and after, for the sentences that the edit may change."""
        key = id(self._bench.reader(edit))
        if key not in self._words:
            self._words[key] = self._read(edit)
        now = {sentence.start: sentence for sentence in self._words[key]}
        pairs = {number: now.get(old.start, old) for number, old in enumerate(self.sentences)}
        touched = [number for number, new in pairs.items() if _may_change(self.sentences[number], new, edit)]
        unparsed = [number for number in touched if number not in self._before]
        parsed = self._bench.parse([self.sentences[number] for number in unparsed], Edit())
        self._before.update(zip(unparsed, parsed, strict=True))
        after = self._bench.parse([pairs[number] for number in touched], edit)
        return list(zip((self._before[number] for number in touched), after, strict=True))

    def changed_by(self, edit: Edit) -> list[Difference]:
        """For each sentence that changes, how it does in the first mode in which it does."""
        by_mode = ((difference(before[mode], after[mode]) for mode in before) for before, after in self.outcomes(edit))
        return [found for each in by_mode if (found := next(filter(None, each), None))]

    def _read(self, edit: Edit) -> list[Sentence]:
        sentences = self._bench.read(self._text, edit, self._input)
        return [each for each in sentences if each.segments and " ".join(each.text.split()) != self._skipped]


def _may_change(old: Sentence, new: Sentence, edit: Edit) -> bool:
    if edit.replaces or (old is not new and _readings(old) != _readings(new)):
        return True
    segments = new.segments or []
    words = {segment.form.lower() for segment in segments}
    words.update(lemma for each in segments for reading in each.readings for lemma in reading.features["lemma"])
    return any(all(not need.isdisjoint(words) for need in rule.needs) for rule in edit.rules)


def _readings(sentence: Sentence) -> Sequence[object]:
    return [[reading.features for reading in segment.readings] for segment in sentence.segments or ()]
