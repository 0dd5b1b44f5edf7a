"""Facts, tied to the words of one sentence."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from formalism.diagnostics import InputError, did_you_mean
from formalism.facts import HOW_TO_WRITE, ROOT, Arc, Fact, Tagging, numbered
from ucp.ground.results import Reading, Sentence, Word
from ucp.tools.holding import arc_text, forms_of, ids_named, is_read_as, name_of

ANY = ""
"""As the relation of a goal."""


class ArcGoal(NamedTuple):
    word: int
    head: int
    relation: str
    is_denied: bool = False

    def holds(self, tree: Sequence[Word]) -> bool:
        word = tree[self.word - 1]
        return (word.head == self.head and (not self.head or self.relation in (ANY, word.deprel))) != self.is_denied

    def text(self, forms: Sequence[str]) -> str:
        return "not " * self.is_denied + arc_text(forms, self.head, self.relation, self.word)

    @property
    def words(self) -> set[int]:
        return {self.word, self.head} - {0}


class ReadingGoal(NamedTuple):
    word: int
    lemma: str
    upos: str
    feats: tuple[tuple[str, str], ...] = ()
    is_denied: bool = False

    def allows(self, reading: Reading | Word) -> bool:
        return is_read_as(reading, self.lemma, self.upos, self.feats) != self.is_denied

    def holds(self, tree: Sequence[Word]) -> bool:
        return self.allows(tree[self.word - 1])

    def text(self, forms: Sequence[str]) -> str:
        parts = [name_of(forms, self.word), self.lemma, self.upos, "|".join(map("=".join, self.feats))]
        return "not " * self.is_denied + "/".join(filter(None, parts))

    @property
    def words(self) -> set[int]:
        return {self.word}


Goal: TypeAlias = ArcGoal | ReadingGoal


def ids_meant(forms: Sequence[str], name: str) -> list[int]:
    """A capital counts only where the sentence has the form as it was typed."""
    return ids_named(forms, name) or ids_named([form.casefold() for form in forms], name.casefold())


def sense_in(fact: Fact, forms: Sequence[str]) -> Arc | Tagging | None:
    return next((sense for sense in fact.senses if all(ids_meant(forms, name) for name in _names(sense))), None)


def sentence_for(facts: Sequence[Fact], sentences: Sequence[Sentence]) -> Sentence:
    """The first that has all the words of the facts."""
    if malformed := next((fact for fact in facts if not fact.senses), None):
        raise InputError(f"'{malformed.text[:60]}' is not a fact. {HOW_TO_WRITE} Each fact is one argument, in quotes.")
    if not sentences:
        raise InputError("there is no sentence to mend")
    for sentence in sentences:
        if sentence.status == "too-long" or not sentence.segments:
            raise InputError(f"the sentence gets no words ({sentence.status}); 'ucp explain' shows why")
        if all(sense_in(fact, forms_of(sentence)) for fact in facts):
            return sentence
    forms = [form for sentence in sentences for form in forms_of(sentence)]
    for fact in facts:
        if not sense_in(fact, forms):
            raise _no_such_word(fact, forms)
    cut = " | ".join(" ".join(sentence.text.split()) for sentence in sentences)
    raise InputError(f"the facts are about different sentences: {cut[:300]}. Mend one at a time.")


def goals_of(fact: Fact, parses: Mapping[str, Sentence], notes: list[str]) -> list[Goal]:
    """A denial is about every word that it can mean. Otherwise a form that occurs twice is the likeliest of them."""
    forms = forms_of(next(iter(parses.values())))
    sense = sense_in(fact, forms)
    assert sense is not None
    goals: list[Goal]
    if isinstance(sense, Tagging):
        goals = [ReadingGoal(word, *sense[1:], fact.is_denied) for word in ids_meant(forms, sense.form)]
    else:
        heads = [0] if sense.head is None else ids_meant(forms, sense.head)
        pairs = itertools.product(ids_meant(forms, sense.dependent), heads)
        goals = [ArcGoal(word, head, sense.relation, fact.is_denied) for word, head in pairs if word != head]
        if not goals:
            raise InputError(f"'{fact.text}': a word cannot depend on itself")
        if sense.head is not None and sense.relation == ROOT:
            raise InputError(f"'{fact.text}': the root has no head. Write: root {sense.dependent}")
    if fact.is_denied or len(goals) == 1:
        return goals
    best = min(goals, key=lambda goal: _remoteness(goal, parses.values()))
    other = next(goal for goal in goals if goal != best)
    notes.append(f"'{fact.text}' is taken as '{best.text(forms)}'. For another, write as in '{other.text(forms)}'.")
    return [best]


def check_together(goals: Sequence[Goal], forms: Sequence[str]) -> None:
    """Raises if no tree could meet them all."""
    for one, other in itertools.combinations(goals, 2):
        if _clash(one, other) or _clash(other, one):
            raise InputError(f"'{one.text(forms)}' and '{other.text(forms)}' cannot both hold")
    arcs = {goal.word: goal for goal in goals if isinstance(goal, ArcGoal) and not goal.is_denied}
    for first in arcs.values():
        chain = [first]
        while chain[-1].head in arcs and len(chain) <= len(arcs):
            if chain[-1].head == first.word:
                raise InputError(f"these would make a circle: {'; '.join(goal.text(forms) for goal in chain)}")
            chain.append(arcs[chain[-1].head])


def _remoteness(goal: Goal, parses: Collection[Sentence]) -> tuple[int, ...]:
    """What holds is nearest, then what the grammar thought of, and then the shortest arc."""
    trees = [sentence.words for sentence in parses if sentence.words]
    is_built = any(goal.holds(tree) for sentence in parses for tree in sentence.trees or ())
    offers = [each[:2] for tree in trees for each in tree[goal.word - 1].alternatives]
    return -sum(map(goal.holds, trees)), not (is_built or goal[1:3] in offers), max(goal.words) - min(goal.words)


def _clash(one: Goal, other: Goal) -> bool:
    if one.is_denied or type(one) is not type(other):
        return False
    if other.is_denied:
        return one[:-1] == other[:-1]
    if isinstance(one, ArcGoal) and isinstance(other, ArcGoal):
        return one != other and (one.word == other.word or one.head == other.head == 0)
    return one.word == other.word and one[1:3] != other[1:3]


def _names(sense: Arc | Tagging) -> list[str]:
    return [sense.form] if isinstance(sense, Tagging) else [name for name in (sense.head, sense.dependent) if name]


def _no_such_word(fact: Fact, forms: Collection[str]) -> InputError:
    name = next(name for name in _names(fact.senses[0]) if not ids_meant(list(forms), name))
    nth = numbered(name)
    if nth and (count := len(ids_meant(list(forms), nth[0]))):
        return InputError(f"'{fact.text}': the sentence has only {count} of '{nth[0]}'")
    if any(form.startswith(name) and not form[len(name)].isalnum() for form in forms):
        token = next(form for form in forms if form.startswith(name) and not form[len(name)].isalnum())
        hint = f"If '{name}' is unknown to the grammar, give its reading as a fact too."
        return InputError(f"'{fact.text}': the sentence has no word '{name}', but the token '{token}'. {hint}")
    hint = did_you_mean(name, forms) or f"Its words are: {' '.join(forms)[:300]}"
    return InputError(f"'{fact.text}': the sentence has no word '{name}'. {hint}")
