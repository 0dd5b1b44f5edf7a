"""The sentences to learn from: checked, filled in, and less a part that is kept aside."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from formalism.diagnostics import InputError
from ucp.ground.annotation import MultiwordToken, TreebankSentence, TreebankWord
from ucp.tools.induction.lexemes import small

FEWEST_SENTENCES = 10
_MOST_KEPT_ASIDE = 5_000
_NAME = re.compile(r"\w+(?:[-:]\w+)*")
_FEATURE = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:\[[a-z0-9]+\])?")
_VALUE = re.compile(r"\w+(?:,\w+)*")
_TAKEN = ("cat", "lemma", "upos", "weight", "text", "parts", "guessed", "class")
"""Attributes that the written grammar needs for itself."""


def checked(sentences: Iterable[TreebankSentence]) -> list[TreebankSentence]:
    """Each must be one labelled tree of tagged words."""
    sentences = list(sentences)
    for sentence in sentences:
        roots = [word.form for word in sentence.words if word.head == 0]
        if len(roots) > 1:
            raise InputError(f"{_place(sentence, None)}: both '{roots[0]}' and '{roots[1]}' are the root")
        for word in sentence.words:
            for column, value in ("UPOS", word.upos), ("DEPREL", word.deprel):
                if value == "_" or not _NAME.fullmatch(value):
                    problem = "is not given" if value == "_" else f"must be a name, and is '{value[:40]}'"
                    raise InputError(f"{_place(sentence, word)}: the {column} of '{word.form}' {problem}")
    if len(sentences) < FEWEST_SENTENCES:
        raise InputError(
            f"a grammar needs at least {FEWEST_SENTENCES} sentences to learn from, and got {len(sentences)}"
        )
    if all(len(sentence.words) == 1 for sentence in sentences):
        raise InputError("every sentence has just one word, so there is no arc to learn from")
    if all(word.form == "_" for sentence in sentences for word in sentence.words):
        raise InputError(f"{sentences[0].file}: every FORM is '_'. Add the text, which such a treebank leaves out")
    return sentences


def _place(sentence: TreebankSentence, word: TreebankWord | None) -> str:
    before = (at for at, line in enumerate(sentence.lines) if word and line.startswith(f"{word.id}\t"))
    return f"{sentence.file}:{sentence.line + len(sentence.comments) + next(before, 0)}"


def kept_aside(sentences: Sequence[TreebankSentence], percent: int) -> int:
    """How many of the last sentences: so great a share of the words, but no more than a score needs."""
    wanted = min(sum(len(each.words) for each in sentences) * percent / 100, _MOST_KEPT_ASIDE * max(percent / 10, 1))
    count = words = 0
    while words < wanted and count < len(sentences) / 2:
        count += 1
        words += len(sentences[-count].words)
    return count


def is_usable(name: str, value: str) -> bool:
    return bool(_FEATURE.fullmatch(name) and _VALUE.fullmatch(value)) and name.lower() not in _TAKEN


def filled_in(sentences: Sequence[TreebankSentence]) -> list[TreebankSentence]:
    """A word with no lemma is its own, less a capital that it owes to its place. Only a root is labelled as one."""
    inside = Counter(word.form for each in sentences for word in each.words[1:])
    spelling = {name.lower(): name for each in sentences for word in each.words for name in word.feats}

    def filled(word: TreebankWord) -> TreebankWord:
        keeps_capital = word.upos == "PROPN" or inside[word.form] > inside[small(word.form)]
        lemma = word.lemma if word.lemma.strip("_ ") else word.form if keeps_capital else small(word.form)
        feats = {spelling[name.lower()]: value for name, value in word.feats.items() if is_usable(name, value)}
        deprel = "root" if not word.head else "dep" if word.deprel == "root" else word.deprel
        return replace(
            word, form=" ".join(word.form.split()), lemma=" ".join(lemma.split()), feats=feats, deprel=deprel
        )

    return [_spaced(replace(each, words=[filled(word) for word in each.words])) for each in sentences]


def _spaced(sentence: TreebankSentence) -> TreebankSentence:
    """Where MISC says nothing of blanks, the text does."""
    text, at, words, multiword = sentence.text, 0, list(sentence.words), list[MultiwordToken]()
    for token in sentence.tokens:
        if not text.startswith(token.form, at):
            return sentence
        end = at = at + len(token.form)
        while text[at : at + 1].isspace():
            at += 1
        spaces = " " if at > end or at == len(text) else ""
        if token.last > token.first:
            multiword.append(token._replace(spaces_after=spaces))
        elif spaces != token.spaces_after:
            words[token.first - 1] = replace(words[token.first - 1], misc={} if spaces else {"SpaceAfter": "No"})
    return replace(sentence, words=words, multiword_tokens=multiword)
