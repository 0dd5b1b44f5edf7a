"""Finding a pattern of words in a treebank sentence, and rewriting it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from formalism.diagnostics import InputError
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.textio.treebank import word_in_cycle

Words = list[TreebankWord]
Found = Mapping[str, TreebankWord]
Test = Callable[[TreebankWord, Found, Words], bool]
Edit = Callable[[TreebankWord, Found], None]
Description = Sequence[Test]


@dataclass(frozen=True)
class Correction:
    """One pattern and what to do with it. The fields are the keys of a correction file."""

    name: str
    find: Sequence[tuple[str, Description]]
    unless: Sequence[Description]
    promote: str | None
    stay: Sequence[Description]
    edits: Sequence[tuple[str, Edit]]

    def apply(self, sentence: TreebankSentence) -> None:
        """Rewrite the first match that starts at each word, from left to right."""
        words = sentence.words
        name, description = self.find[0]
        for word in words:
            if _fits(description, word, {}, words) and (found := next(self._matches({name: word}, words), None)):
                if self.promote:
                    self._promote(found[self.promote], found, words)
                for edited, edit in self.edits:
                    edit(found[edited], found)
                if word_in_cycle(words):
                    raise InputError(f"{sentence.file}:{sentence.line}: the correction '{self.name}' makes a cycle")

    def _matches(self, found: Found, words: Words) -> Iterator[Found]:
        others = [word for word in words if all(word is not taken for taken in found.values())]
        if len(found) < len(self.find):
            name, description = self.find[len(found)]
            for word in others:
                if _fits(description, word, found, words):
                    yield from self._matches({**found, name: word}, words)
        elif not any(_fits(description, word, found, words) for description in self.unless for word in others):
            yield found

    def _promote(self, word: TreebankWord, found: Found, words: Words) -> None:
        if not word.head:
            return
        demoted = words[word.head - 1]
        siblings = [other for other in words if other.head == demoted.id and other is not word]
        moving = [other for other in siblings if not any(_fits(kept, other, found, words) for kept in self.stay)]
        word.head, word.deprel, demoted.deprel = demoted.head, demoted.deprel, word.deprel
        for other in [demoted, *moving]:
            other.head = word.id


def correct(sentences: Iterable[TreebankSentence], corrections: Sequence[Correction]) -> Iterator[TreebankSentence]:
    """Rewrite each sentence in place by every correction in turn."""
    for sentence in sentences:
        for correction in corrections:
            correction.apply(sentence)
        yield sentence


def _fits(description: Description, word: TreebankWord, found: Found, words: Words) -> bool:
    return all(test(word, found, words) for test in description)
