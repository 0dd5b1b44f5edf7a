"""The files of the guesser."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from formalism.procedural.spelling import spell_atom
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.features import attribute_of
from ucp.tools.induction.articles import EXAMPLE, Vocabulary, atom_set, ends_in_mark, key
from ucp.tools.induction.guesses import Guess, RareWord, guesses_for, is_prefixing
from ucp.tools.induction.lexemes import feats_of, small
from ucp.tools.induction.templating import filled
from ucp.tools.induction.tokens import is_letter

_RARE = 8
"""It learns from the words that occur at most so often, for unknown words are like them."""
_MOST_WORDS = 12_000


class Guesser:
    """It has a list for words in small letters, and one for those with a capital. `words` are those with articles."""

    def __init__(
        self, sentences: Sequence[TreebankSentence], words: Sequence[TreebankWord], is_unspaced: bool,
        by_beginning: bool | None, is_list: bool,
    ) -> None:  # fmt: skip
        counts, firsts = Counter(small(word.lemma) for word in words), set[int]()
        for sentence in sentences:
            firsts.update([id(word) for word in sentence.words if any(map(str.isalnum, word.form))][:1])
        rare: dict[str, dict[RareWord, None]] = {"small": {}, "capital": {}}
        for word in [word for word in words if is_list or counts[small(word.lemma)] <= _RARE] or words:
            # A capital tells something only inside a sentence.
            is_capital = word.form[0].isupper() and (id(word) not in firsts or word.lemma[0].isupper())
            form, lemma = (word.form, word.lemma) if is_capital else (small(word.form), small(word.lemma))
            is_cut = is_unspaced and form.lower() == form.upper()
            if any(map(is_letter, form)) and not ends_in_mark(form) and not is_cut:
                found = RareWord(form, lemma, word.upos, feats_of(word.feats))
                rare["capital" if is_capital else "small"][found] = None
        self._capitals = sorted({word.lemma[0] for word in words if word.lemma[0].isupper()})
        rare["small"] = rare["small"] or {RareWord("", "", "X", ()): None}
        if self._capitals and not rare["capital"]:
            rare["capital"] = {RareWord("A", "A", "PROPN", ()): None}
        self._rare = {kind: list(each)[:: math.ceil(len(each) / _MOST_WORDS)] for kind, each in rare.items() if each}
        self.kinds = list(self._rare)
        self.by_beginning = is_prefixing(self._rare["small"][:3_000]) if by_beginning is None else by_beginning

    def files(self, rules: Vocabulary, features: Sequence[str]) -> dict[str, str]:
        files, defaults = dict[str, str](), []
        for kind, words in self._rare.items():
            guesses = guesses_for(words, self.by_beginning)
            rest = "\n    // ".join(_body(each, rules) for each in guesses if not each.affix) or 'guess(\'X, "", 0)'
            defaults.append(
                f"\n# A word that nothing in {kind}.dict fits.\n{EXAMPLE}any.{kind}\nany.{kind}:\n       {rest};"
            )
            lines = dict.fromkeys(f"{key(each.affix):6} {_body(each, rules)};\n" for each in guesses if each.affix)
            head = filled("guesses.dict", kind=kind, endings=not self.by_beginning, capitals=kind == "capital")
            files[f"guesser/{kind}.dict"] = head + "".join(lines)
        files["guesser/guesser.ucp"] = filled(
            "guesser.ucp", capitals="capital" in self._rare and atom_set(self._capitals or "A"),
            defaults="\n".join(defaults), endings=not self.by_beginning,
            affixes="beginnings" if self.by_beginning else "endings",
            attributes="".join(f",\n        <& {attribute_of(name)}>" for name in features),
        )  # fmt: skip
        return files


def _body(guess: Guess, rules: Vocabulary) -> str:
    tag, letters, weight = spell_atom(guess.upos), spell_atom(guess.replacement), f"{guess.weight:g}"
    call = f"guess{'.name' * guess.keeps_capital}({tag}, {letters}, {weight})"
    if guess.keeps_capital and guess.replacement == guess.affix:
        call = f"guess.written({tag}, {weight})"
    return ", ".join([call, *rules.features(guess.feats)])
