"""Examples from the treebank, and those for the rules of the chart."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from formalism.facts import read_fact
from ucp.ground.annotation import TreebankSentence
from ucp.textio.parser import Parser
from ucp.tools.authoring.subjects import subjects_of
from ucp.tools.authoring.trial import try_example
from ucp.tools.holding import Findings, holds
from ucp.tools.induction.articles import EXAMPLE
from ucp.tools.induction.lexemes import as_listed, feats_of
from ucp.tools.induction.lexicon import Lexicon

_PLACEHOLDER = re.compile(rf"^( *){re.escape(EXAMPLE)}(.*)\n", re.MULTILINE)
_PROBES = 12


class Example(NamedTuple):
    text: str
    fact: str = ""

    def __str__(self) -> str:
        return f"{self.text} => {self.fact}" if self.fact else self.text

    @property
    def can_be_written(self) -> bool:
        return str(self).replace("\u200c", "").isprintable() and "=>" not in self.text and "; " not in self.fact


def with_examples(text: str, examples: Mapping[str, Example]) -> str:
    return _PLACEHOLDER.sub(lambda found: f"{found[1]}#+ {examples[found[2]]}\n" if found[2] in examples else "", text)


def word_examples(
    parser: Parser, lexicon: Lexicon, sentences: Sequence[TreebankSentence], unseen: Sequence[TreebankSentence]
) -> dict[str, Example]:
    """For the rules of the chart. The guesser's come from the `unseen` sentences, since the others' words are known."""
    subjects = {each.origin.name: each.places for each in subjects_of(parser) if each.phase == "words"}
    wanted = [found[2] for text in lexicon.files.values() for found in _PLACEHOLDER.finditer(text)]

    @cache
    def taking_part(example: Example) -> Collection[str]:
        trial, _ = try_example(parser.pipeline, example.text, "words", True)
        findings = [Findings(each, False) for each in trial.sentences]
        is_sound = example.can_be_written and (not example.fact or holds(read_fact(example.fact), findings))
        return [name for name in wanted if is_sound and not trial.evidence.took_part.isdisjoint(subjects.get(name, ()))]

    found: dict[str, Example] = {}
    for name, examples in _own_examples(lexicon, sentences).items():
        if example := next((each for each in examples[:4] if name in taking_part(each)), None):
            found[name] = example
    for example in [*found.values(), *_probes(parser, lexicon, sentences, unseen)]:
        found = dict.fromkeys(taking_part(example), example) | found
    return found


def _tagging(form: str, lemma: str, upos: str, feats: str = "") -> Example:
    return Example(form, "/".join(filter(None, (form, lemma, upos, feats))))


def _own_examples(lexicon: Lexicon, sentences: Sequence[TreebankSentence]) -> dict[str, list[Example]]:
    found: dict[str, list[Example]] = {}
    for paradigm in lexicon.paradigms:
        model = paradigm.members[0]
        shown = sorted(
            (each.form for each in paradigm.forms(model.lemma) if each in model.forms),
            key=lambda form: (form == model.lemma, -len(form), form),
        )
        found[paradigm.name] = [_tagging(form, model.lemma, model.upos) for form in shown]
    for word in (word for sentence in sentences for word in sentence.words):
        for pair in feats_of(word.feats):
            examples = found.setdefault(lexicon.rules.rules[pair], [])
            if (
                len(examples) < 4
                and (example := _tagging(as_listed(word.form, word.lemma), word.lemma, word.upos, "=".join(pair)))
                not in examples
            ):
                examples.append(example)
    return found


def _probes(
    parser: Parser, lexicon: Lexicon, sentences: Sequence[TreebankSentence], unseen: Sequence[TreebankSentence]
) -> Iterator[Example]:
    """Words of every kind, for the rules that all grammars have."""
    kinds: dict[object, list[Example]] = {}
    small_forms = {word.form for sentence in sentences for word in sentence.words if word.form.islower()}

    def add(kind: object, example: Example, most: int = 2) -> None:
        if len(kinds.setdefault(kind, [])) < most and example not in kinds[kind]:
            kinds[kind].append(example)

    for lexeme, paradigm, listed in lexicon.entries:
        for form, _ in listed[:1]:
            kind: object = paradigm is None, len(listed) > 1, form == lexeme.lemma, lexicon.ending_rules.get(form)
            add(kind, _tagging(form, lexeme.lemma, lexeme.upos))
    for word in (word for sentence in unseen for word in sentence.words[1:]):
        if all("guessed" in each.features for each in parser.reader.readings(word.form)):
            kind = word.form.isalpha(), word.form.islower(), word.form == word.lemma, word.upos == "PROPN"
            add(kind, _tagging(word.form, word.lemma, word.upos), _PROBES // 2)
    for sentence in [*sentences, *unseen]:
        for token in sentence.multiword_tokens:
            add(("contraction", id(sentence) in map(id, unseen)), Example(token.form), _PROBES)
        for at, word in enumerate(sentence.words[1:-1], 2):
            if word.form.istitle() and word.upos == "PROPN" and word.form.lower() in small_forms:
                add("capital", Example(stretch(sentence, at - 1, at)))
            if (
                word.form in ":!"
                or word.form.rstrip(".").isdecimal()
                or not word.form.strip(".").isalnum()
                and len(word.form) > 3
            ):
                kind = re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", word.form))[:3]
                add(kind, Example(stretch(sentence, at - 1, at + 1)), 1)
    return (example for examples in list(kinds.values())[:60] for example in examples)


def stretch(sentence: TreebankSentence, first: int, last: int) -> str:
    tokens = (token for token in sentence.tokens if token.last >= first and token.first <= last)
    return "".join(token.form + token.spaces_after for token in tokens).strip()
