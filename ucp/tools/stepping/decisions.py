"""What was decided about one word and what lost, each with the fact that would ask `mend` for it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from formalism.diagnostics import InputError
from ucp.ground.results import FALLBACK, MeritTerm, Origin, Reading, Segment, Sentence, Word
from ucp.ground.showing.readings import chosen_reading, describe, hidden_difference, telling_feats
from ucp.textio.parser import Parser
from ucp.tools.holding import arc_text, forms_of, name_of

_NOMINALS = ("NOUN", "PROPN", "PRON")
_UNDER_NOMINAL = {"obl": "nmod", "advcl": "acl"}
_UNDER_OTHERS = {"nmod": "obl", "acl": "advcl"}
"""Universal Dependencies names these relations by the class of their head."""


class Choice(NamedTuple):
    """A reading, an attachment or a case."""

    label: str
    standing: str
    """`chosen`, `lost` or `removed`."""
    origins: tuple[Origin, ...]
    """The articles of a reading, or the rule of an arc."""
    fact: str | None = None
    """None if it holds, or if no fact tells it from what does."""
    score: float | None = None
    terms: tuple[MeritTerm, ...] = ()
    ruled_by: Origin | None = None
    """The rule that removed it, or that required it."""
    note: str = ""


class Decisions:
    """`sentence` is that of an `Explanation`, which keeps what lost."""

    def __init__(self, sentence: Sentence, word: int) -> None:
        self._sentence, self._id, self._forms = sentence, word, forms_of(sentence)
        _check(sentence, word)
        self.form = self._forms[word - 1]
        self.word = sentence.words[word - 1] if sentence.words else None

    def readings(self) -> list[Choice]:
        segments = self._sentence.segments or []
        found = self._readings(segments[self._id - 1]) if len(segments) == len(self._forms) else ()
        return sorted(found, key=lambda each: each.standing != "chosen")

    def attachments(self) -> Iterator[Choice]:
        """The arc to its head, and then those that lost: to it, or with their whole tree."""
        word = self.word
        if word is None or word.head is None:
            return
        rule = (Origin(word.rule, word.rule_position),) if word.rule and word.rule_position else ()
        label, note = arc_text(self._forms, word.head, word.deprel, word.id), "no rule built it" * (not rule)
        yield Choice(label, "chosen", rule, None, word.score, word.terms, word.required_by, note)
        for lost in word.alternatives:
            fact = arc_text(self._forms, lost.head, lost.deprel, word.id)
            is_late = bool(word.terms) and word.score is not None and lost.score > word.score
            note = "too late: its rule's turn had not come" * is_late
            yield Choice(
                fact, "lost", (lost.rule,), fact if fact != label else None, lost.score, lost.terms, None, note
            )
        known: set[object] = {(word.head, word.deprel), *(lost[:2] for lost in word.alternatives)}
        for number, tree in enumerate(self._sentence.trees or (), 1):
            twin = tree[word.id - 1] if len(tree) == len(self._forms) else word
            if (twin.head, twin.deprel) not in known and twin.rule and twin.rule_position:
                known.add((twin.head, twin.deprel))
                fact = arc_text(self._forms, twin.head, twin.deprel, word.id)
                yield Choice(fact, "lost", (Origin(twin.rule, twin.rule_position),), fact, note=f"in tree {number}")

    def cases(self) -> Iterator[Choice]:
        for arc in self._sentence.every_case_arc:
            if self._id in (arc.head, arc.dependent):
                rule = (Origin(arc.rule, arc.rule_position),) if arc.rule_position else ()
                label = arc_text(self._forms, arc.head, arc.case, arc.dependent)
                yield Choice(label, "chosen", rule, note="no rule built it" * (not rule))

    def _readings(self, segment: Segment) -> Iterator[Choice]:
        word, scores, every = self.word, self._sentence.scores, segment.all_readings
        chosen = chosen_reading(segment, word) if word else None
        for index, (reading, remover) in enumerate([*((each, None) for each in segment.readings), *segment.removed]):
            is_ranked = scores and not remover and len(segment.readings) > 1
            notes = [hidden_difference(reading, every)]
            if word and reading is chosen and describe(word) != describe(reading):
                notes.append(f"a rule of the tree changed it to {describe(word)}")
            is_kept = word and reading is chosen and (word.lemma, word.upos) == (reading.lemma, reading.upos)
            yield Choice(
                describe(reading),
                "removed" if remover else "chosen" if reading is chosen else "lost",
                reading.origins,
                self._fact(reading, every) if word and not is_kept and describe(word) != describe(reading) else None,
                math.exp(scores.readings[self._id - 1][index]) if is_ranked else None,
                segment.terms.get(reading, ()) if segment.terms else (),
                remover or (segment.required_by if reading is chosen else None),
                "; ".join(filter(None, notes)),
            )

    def _fact(self, reading: Reading, every: list[Reading]) -> str:
        feats = "|".join(map("=".join, telling_feats(reading, every).items()))
        return "/".join(filter(None, [name_of(self._forms, self._id), reading.lemma, reading.upos, feats]))


def attachment_fact(parser: Parser, sentence: Sentence, word: int, head: int, relation: str = "") -> str:
    """The fact that a word has this head. With no `relation`, it has the one that the grammar would give it there."""
    _check(sentence, word, head or word)
    if head == word:
        raise InputError("a word cannot depend on itself")
    if head and not relation and sentence.words:
        relation = _likely_relation(parser, sentence, sentence.words[word - 1], head)
    return arc_text(forms_of(sentence), head, relation, word)


def _likely_relation(parser: Parser, sentence: Sentence, word: Word, head: int) -> str:
    own = word.deprel if word.head and word.deprel else "dep"
    if word.head == head:
        return own
    if offered := [each for each in word.alternatives if each.head == head]:
        return max(offered, key=lambda each: each.score).deprel
    for again in parser.parse(sentence.text, input="lines", stop_after="phrases")[:1]:
        if again.segments and forms_of(again) == forms_of(sentence):
            again.segments[word.id - 1].required_arc = head, None
            forced = (parser.complete([again], "dtc")[0].words or sentence.words or [])[word.id - 1]
            if forced.head == head and forced.rule != FALLBACK and forced.deprel not in (None, "dep"):
                return forced.deprel or own
    is_nominal = (sentence.words or [])[head - 1].upos in _NOMINALS
    return (_UNDER_NOMINAL if is_nominal else _UNDER_OTHERS).get(own.partition(":")[0], own)


def _check(sentence: Sentence, *words: int) -> None:
    for word in words:
        if not 1 <= word <= len(forms_of(sentence)):
            raise InputError(f"the sentence has no word {word}")
