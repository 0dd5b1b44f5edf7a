"""Chooses each word's type by the forms that are attested, then its class and how common it is."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from tools.finnish.inflection import Candidate, Inflection

_LISTED, _COUNTED, _ELSEWHERE, _MISSING = 1.0, 0.7, 0.2, -0.6
"""What a form adds to a candidate: the table gives it this lemma, the frequency list has it, the table gives it
another lemma, nothing has it."""
_SLIP = 0.001
"""A form that is this much rarer than the commonest of its word may be a slip of the pen."""
_FEWEST_FORMS = 4
_SHORT = 3


class Edited(NamedTuple):
    """The headwords that have articles already."""

    verbs: Collection[str]
    others: Collection[str]


class Builder:
    def __init__(
        self, language: Mapping[str, Any], lemma_of: Mapping[str, str], frequency: Mapping[str, float], edited: Edited
    ) -> None:
        self._inflection = Inflection(language)
        self._word = re.compile(language["word"], re.IGNORECASE)
        self._limits, self._classes = language["frequency"], language["classes"]
        self._lemma_of, self._frequency, self._edited = lemma_of, frequency, edited
        self._used = {lemma for form, lemma in lemma_of.items() if form.lower() in frequency}

    def files(self) -> dict[str, list[str]]:
        """The articles of each file."""
        lemmas = sorted(filter(self._word.fullmatch, self._used))
        verbs = self._fitted((each for each in lemmas if each.islower()), "verbs")
        nominals = self._fitted((each for each in lemmas if not self._is("not-listed", each)), "nominals")
        participles = {form for verb in verbs for form in verb.forms("derived")}
        known = {form for each in (*verbs, *nominals) for form in each.forms()}
        unlisted = list(self._unlisted({each.headword.lower() for each in nominals}, known, participles))
        uses = self._uses([*verbs, *nominals, *unlisted])
        files: dict[str, list[str]] = defaultdict(list)
        for verb in verbs:
            if verb.headword not in self._edited.verbs and uses[id(verb)] >= self._limits["least"]:
                files["verbs"].append(verb.article("verb", *self._marks(verb, uses[id(verb)])))
        for word in (*nominals, *unlisted):
            if word.headword not in self._edited.others and (used := uses[id(word)]) >= self._limits["least"]:
                for name in self._word_classes(word, used, word.headword in participles):
                    is_second = word.headword in participles or self._yields_to_twin(word)
                    marks = self._marks(word, min(used, self._limits["rare"]) if is_second else used)
                    marks[:0] = ["also.noun"] * (name == "adjective")
                    files[f"{name}s"].append(word.article(name, *marks))
        files["adverbs"] = list(self._adverbs([*verbs, *nominals, *unlisted]))
        return {name: sorted(articles, key=lambda line: line.replace("|", "")) for name, articles in files.items()}

    def _fitted(self, headwords: Iterable[str], group: str) -> list[Candidate]:
        return [best for headword in headwords if (best := self._best(headword, group))]

    def _best(self, headword: str, group: str) -> Candidate | None:
        best, most = None, 0.0
        for candidate in self._inflection.candidates(headword, group):
            forms = candidate.forms()
            counts = [self._frequency.get(form, 0.0) for form in forms]
            least, score, listed = max(counts) * _SLIP, 0.0, 0
            for form, count in zip(forms, counts, strict=True):
                lemma = self._lemma_of.get(form if headword.islower() else form.capitalize())
                listed += lemma == headword
                evidence = _LISTED * (lemma == headword) + _COUNTED * (count > least)
                score += evidence or (_ELSEWHERE if lemma else _MISSING)
            is_shown = listed >= _FEWEST_FORMS or (not listed and headword not in self._used)
            if is_shown and score > most + 1e-9:
                best, most = candidate, score
        return best

    def _unlisted(self, headwords: set[str], known: set[str], participles: set[str]) -> Iterator[Candidate]:
        """The words that only the frequency list has, commonest first. Compounds are left to the grammar."""
        taken: set[str] = set()
        for form, count in sorted(self._frequency.items(), key=lambda item: (-item[1], item[0])):
            if count < self._limits["unlisted"]:
                break
            if len(form) <= _SHORT or not self._word.fullmatch(form) or "-" in form or form in taken:
                continue
            if form in known or form in participles or form in self._lemma_of or form.capitalize() in self._lemma_of:
                continue
            if any(form[at:] in headwords and form[:at] in known for at in range(_SHORT, len(form) - _SHORT)):
                continue
            if (word := self._best(form, "nominals")) and "plural.only" not in word.type.name:
                own = {each: self._frequency[each] for each in word.forms() if each in self._frequency}
                if len(own.keys() - known - taken) >= _FEWEST_FORMS and count >= max(own.values()) / 4:
                    taken.update(own)
                    is_name = self._plural_share(word) < self._classes["plural-share"]
                    is_name = is_name and not (self._is("noun", form) or self._is_graded(word, sum(own.values())))
                    yield word.capitalised() if is_name else word

    def _uses(self, words: list[Candidate]) -> dict[int, float]:
        """How common each word is. A form that several have is shared out as their other forms are."""
        forms = [{form for form in word.forms() if form in self._frequency} for word in words]
        owners = Counter(form for each in forms for form in each)
        sure = []
        for each in forms:
            counts = sorted(self._frequency[form] for form in each if owners[form] == 1)
            # The two commonest may yet be forms of words that are not among these.
            sure.append(sum(counts[:-2]) + min(sum(counts[-2:]), 30 * sum(counts[:-2]) + 0.5) + 1e-3)
        claims: dict[str, float] = defaultdict(float)
        for each, weight in zip(forms, sure, strict=True):
            for form in each:
                claims[form] += weight
        return {
            id(word): min(sum(self._frequency[form] * weight / claims[form] for form in each), 12 * weight + 0.5)
            for word, each, weight in zip(words, forms, sure, strict=True)
        }

    def _word_classes(self, word: Candidate, used: float, is_participle: bool) -> list[str]:
        headword = word.headword
        if self._is("not-listed", headword):
            return []
        if not headword.islower():
            return ["name"]
        if self._is("adjective-and-noun", headword):
            return ["adjective", "noun"]
        if self._is_graded(word, used) and not self._is("noun", headword):
            return ["adjective"]
        if is_participle:
            return ["adjective"] * (self._lemma_of.get(headword) == headword)
        is_noun = used > self._limits["common"] and self._plural_share(word) > self._classes["noun-plural-share"]
        return ["adjective" if self._is("adjective", headword) and not is_noun else "noun"]

    def _yields_to_twin(self, word: Candidate) -> bool:
        """The frequency list has no capitals, so a name and a noun that are spelled alike have one count."""
        headword = word.headword
        if (headword.capitalize() if headword.islower() else headword.lower()) not in self._used:
            return False
        return bool(headword.islower() == (self._plural_share(word) < self._classes["name-plural-share"]))

    def _is_graded(self, word: Candidate, used: float) -> bool:
        """One form may be another word by chance, so it is enough only for a word that ends like an adjective."""
        counts = [self._frequency[form] for form in word.forms("graded") if form in self._frequency]
        is_shown = len(counts) > 1 or self._is("adjective", word.headword)
        return is_shown and sum(counts) > self._classes["graded-share"] * used

    def _plural_share(self, word: Candidate) -> float:
        counts = {form: self._frequency.get(form, 0.0) for form in word.forms()}
        plural = sum(n for form, n in counts.items() if form != word.headword.lower() and self._is("plural", form))
        return plural / (sum(counts.values()) or 1)

    def _is(self, kind: str, word: str) -> bool:
        return bool(re.search(self._classes[kind], word))

    def _marks(self, word: Candidate, used: float) -> list[str]:
        weights = [f"weight({weight})" for limit, weight in self._limits["weights"] if used < limit]
        is_doubtful = word.headword not in self._used or not word.headword.islower()
        needed, length = self._limits["compounds"], len(word.headword) - is_doubtful
        is_no_part = used < needed.get(str(length), needed["longer"]) or (is_doubtful and length <= _SHORT)
        is_rare = used < self._limits["rare"] and word.headword.islower()  # a capital speaks for a name
        return (["rare"] if is_rare else weights[:1]) + ["no.compounds"] * is_no_part

    def _adverbs(self, words: list[Candidate]) -> Iterator[str]:
        """One that is also a form of a listed word must be made of an adjective."""
        inflected = {form for word in words for form in word.forms()}
        graded = {form for word in words for form in word.forms("graded") if self._frequency.get(form)}
        headwords = {word.headword for word in words}
        for form, count in self._frequency.items():
            if count < self._limits["adverb"] or form in headwords or form in self._edited.others:
                continue
            is_listed = self._lemma_of.get(form) == form or self._is("productive-adverb", form)
            if is_listed and self._word.fullmatch(form) and (form in graded or form not in inflected):
                bodies = (body for ending, body in self._classes["adverbs"].items() if re.search(ending, form))
                if body := next(bodies, None):
                    yield f"{form} {body};"
