"""Whether a fact holds of a sentence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from formalism.facts import Arc, Fact, Tagging, numbered
from ucp.ground.results import Reading, Sentence, Word


def forms_of(sentence: Sentence) -> list[str]:
    return [" ".join(word.form.split()) for word in sentence.words or sentence.segments or ()]


def ids_named(forms: Sequence[str], name: str) -> list[int]:
    """The words that a form or `form#2` can mean, counted from 1."""
    ids = [number for number, form in enumerate(forms, 1) if form == name]
    if not ids and (nth := numbered(name)):
        return ids_named(forms, nth[0])[nth[1] - 1 : nth[1]]
    return ids


def name_of(forms: Sequence[str], word: int) -> str:
    """What a fact calls a word, so that it means no other."""
    alike = ids_named(forms, forms[word - 1])
    return forms[word - 1] + (f"#{alike.index(word) + 1}" if len(alike) > 1 else "")


def arc_text(forms: Sequence[str], head: int | None, relation: str | None, word: int) -> str:
    return f"{name_of(forms, head)} {relation} {name_of(forms, word)}" if head else f"root {name_of(forms, word)}"


def is_read_as(reading: Reading | Word, lemma: str, upos: str, feats: Iterable[tuple[str, str]]) -> bool:
    is_word = " ".join(reading.lemma.split()) == lemma and reading.upos == upos
    return is_word and all(reading.feats.get(name) == value for name, value in feats)


class Findings:
    """What facts can be about: the arcs and readings of a result.

    Before there is a tree every reading counts, or with `is_disambiguated` the first. Several trees that nothing has
    ranked all count, except for what is denied. With `ignores_retagging`, so does the reading that a rule of the tree
    made another of.
    """

    def __init__(self, sentence: Sentence, is_disambiguated: bool = True, ignores_retagging: bool = False) -> None:
        self.sentence = sentence
        self.forms = forms_of(sentence)
        self._most_readings = 1 if is_disambiguated else None
        self._ignores_retagging = ignores_retagging

    def confirms(self, fact: Fact) -> bool:
        """Whether what the fact states, or denies, is there."""
        return any(self._has(sense, fact.is_denied) for sense in fact.senses)

    def about(self, fact: Fact) -> Iterator[str]:
        """What is there of the same kind about the same word, as facts."""
        for sense in fact.senses:
            if isinstance(sense, Arc):
                ids = ids_named(self.forms, sense.dependent)
                yield from (arc_text(self.forms, *arc) for arc in self._arcs(False) if arc[2] in ids)
            else:
                ids = ids_named(self.forms, sense.form)
                for word, reading in self._readings(False):
                    feats = "|".join(f"{name}={reading.feats.get(name, '_')}" for name, _ in sense.feats)
                    parts = [name_of(self.forms, word), reading.lemma, reading.upos, feats]
                    yield from ["/".join(filter(None, parts))] * (word in ids)

    def _has(self, sense: Arc | Tagging, only_chosen: bool) -> bool:
        if isinstance(sense, Tagging):
            ids = ids_named(self.forms, sense.form)
            return any(word in ids and is_read_as(reading, *sense[1:]) for word, reading in self._readings(only_chosen))
        heads = [0] if sense.head is None else ids_named(self.forms, sense.head)
        ids = ids_named(self.forms, sense.dependent)
        return any(
            word in ids and head in heads and (not head or relation == sense.relation)
            for head, relation, word in self._arcs(only_chosen)
        )

    def _words(self, only_chosen: bool) -> list[Word]:
        sentence = self.sentence
        is_ranked = only_chosen or sentence.confidence is not None or not sentence.trees
        return [word for tree in ([sentence.words or []] if is_ranked else sentence.trees or []) for word in tree]

    def _arcs(self, only_chosen: bool) -> Iterator[tuple[int | None, str | None, int]]:
        yield from ((word.head, word.deprel, word.id) for word in self._words(only_chosen) if word.head is not None)
        yield from ((arc.head, arc.case, arc.dependent) for arc in self.sentence.every_case_arc)

    def _readings(self, only_chosen: bool) -> Iterator[tuple[int, Reading | Word]]:
        words = self._words(only_chosen)
        yield from ((word.id, word) for word in words)
        for word in words if self._ignores_retagging and self.sentence.segments else ():
            readings = (self.sentence.segments or [])[word.id - 1].readings
            if word.reading not in readings:
                yield from ((word.id, each) for each in readings if each.origins is word.reading.origins)
        for number, segment in enumerate(() if words else self.sentence.segments or (), 1):
            yield from ((number, reading) for reading in segment.readings[: self._most_readings])


def holds(fact: Fact, findings: Iterable[Findings]) -> bool:
    return any(each.confirms(fact) for each in findings) != fact.is_denied
