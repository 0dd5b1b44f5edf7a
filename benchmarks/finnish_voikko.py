"""Compare the Finnish grammar with Voikko, on right and on wrongly formed words.

    apt-get install libvoikko1 voikko-fi && pip install libvoikko voikko
    python benchmarks/finnish_voikko.py [--every N] [--show N]

Only the headwords come from us: the everyday nouns and adjectives. Voikko's inflector (the package `voikko`) makes the
forms, by its own word list and tables, and libvoikko says which of them are right. The other words are made by
inflecting a headword in a wrong class or with a wrong gradation, by breaking its harmony, by gluing on endings, and by
slips of the pen.

A word is accepted here if it is read as one of those headwords. The last figure is about the words that Voikko cannot
read as anything: a line that holds one should have the status no-parse.
Comparatives and superlatives are left out on both sides. The exit status is 1 if the two agree on less than 98% of
the right words, or of the wrong ones.
"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import libvoikko
from voikko import inflect_word, voikkoinfl

import ucp
from formalism.procedural import nodes
from formalism.procedural.reader import read_dictionary
from ucp.ground.collector import collect_seldom
from ucp.ground.manifest import Manifest

TARGET = 0.98
SAMPLES = 12
"""Words of each sampled kind, for each headword."""

CASES = {
    "nimento": "Nom", "omanto": "Gen", "osanto": "Par", "olento": "Ess", "tulento": "Tra", "sisaolento": "Ine",
    "sisaeronto": "Ela", "sisatulento": "Ill", "ulkoolento": "Ade", "ulkoeronto": "Abl", "ulkotulento": "All",
    "vajanto": "Abe", "seuranto": "Com", "keinonto": "Ins",
}  # fmt: skip
NUMBERS = {"singular": "Sing", "plural": "Plur"}
POSSESSIVES = {"1s": "1Sing", "2s": "2Sing", "1p": "1Plur", "2p": "2Plur", "3": "3", None: None}
NOMINAL_CLASSES = {"nimisana", "laatusana", "nimisana_laatusana"}

GRADATIONS = ("", "-av1", "-av2", "-av3", "-av4", "-av5", "-av6")
POSSESSIVE_SUFFIXES = ("ni", "si", "mme", "nne", "nsa", "nsä", "an", "än", "en")
ENDINGS = "n t a ä ta tä ssa ssä lle ksi na nä an en on in han hon hin seen siin ja jä ia ien jen iden issa issä ten"
OTHER_HARMONY = str.maketrans("aouäöy", "äöyaou")

Analysis = tuple[str, str, str, str | None]
"""Lemma, case, number and possessive."""


@dataclass
class Score:
    words: int = 0
    disagreements: list[str] = field(default_factory=list)

    def add(self, word: str, agreed: bool) -> None:
        self.words += 1
        if not agreed:
            self.disagreements.append(word)

    @property
    def agreement(self) -> float:
        return 1 - len(self.disagreements) / self.words


def read_headwords(manifest: Manifest) -> list[str]:
    dictionaries = manifest.section("dictionaries")
    assert dictionaries is not None
    sources = (each for each in dictionaries.sources("stems") if Path(each.name).parent.name == "finnish")
    entries = (entry for source in sources for entry in read_dictionary(source))
    return sorted({entry.headword for entry in entries if isinstance(entry, nodes.ArticleEntry)})


def inflect(headword: str, inflection_class: str) -> list[str]:
    return [form.inflectedWord for form in voikkoinfl.inflectWord(headword, inflection_class, inflect_word.noun_types)]


def candidates(headword: str) -> Iterator[str]:
    """Forms of the headword and near misses. Which is which is for Voikko to say."""
    chance = random.Random(headword)
    forms = [
        form
        for paradigm in inflect_word.generate_forms(headword, pos="subst")
        if "nominatiivi" in paradigm
        for variants in paradigm.values()
        for form in variants
    ] or [headword]
    yield from forms
    classes = sorted({name for kind in inflect_word.noun_types for name in kind.joukahainenClasses})
    misclassed = sorted({form for name in classes for grade in GRADATIONS for form in inflect(headword, name + grade)})
    yield from chance.sample(misclassed, min(3 * SAMPLES, len(misclassed)))
    for _ in range(SAMPLES):
        form = chance.choice(forms)
        place = chance.randrange(1, len(form))
        yield chance.choice(forms).removesuffix("n") + chance.choice(POSSESSIVE_SUFFIXES)
        yield chance.choice(forms) + chance.choice(POSSESSIVE_SUFFIXES)
        yield headword + chance.choice(ENDINGS.split())
        yield form[:-2] + form[-2:].translate(OTHER_HARMONY)
        yield form[:place] + chance.choice(["", form[place] * 2, chance.choice("aeiokpt")]) + form[place + 1 :]


def voikko_analyses(voikko: libvoikko.Voikko, word: str, headwords: set[str]) -> set[Analysis]:
    return {
        (found["BASEFORM"], CASES[found["SIJAMUOTO"]], NUMBERS[found["NUMBER"]], POSSESSIVES[found.get("POSSESSIVE")])
        for found in voikko.analyze(word)
        if found.get("BASEFORM") in headwords
        and found.get("CLASS") in NOMINAL_CLASSES
        and found.get("SIJAMUOTO") in CASES
        and found.get("NUMBER") in NUMBERS
        and found.get("COMPARISON", "positive") == "positive"
    }


def our_analyses(sentence: ucp.Sentence, headwords: set[str]) -> set[Analysis]:
    return {
        (found["lemma"], found["case"], found["number"], found.get("possessive"))
        for found in sentence.analyses or ()
        if found["lemma"] in headwords
        and found["upos"] in ("NOUN", "ADJ")
        and "case" in found
        and "degree" not in found
    }


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare the Finnish grammar with Voikko.")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth headword")
    parser.add_argument("--show", type=int, default=20, metavar="N", help="show N disagreements of each kind")
    arguments = parser.parse_args()

    collect_seldom()
    finnish = ucp.load("finnish")
    voikko, headwords = libvoikko.Voikko("fi"), read_headwords(finnish.manifest)
    chosen, known = headwords[:: max(1, arguments.every)], set(headwords)
    right, wrong, analysed, no_word = Score(), Score(), Score(), Score()
    for word in sorted({word for headword in chosen for word in candidates(headword)}):
        (sentence,) = finnish.parse(word, input="lines", stop_after="words")
        theirs, ours = voikko_analyses(voikko, word, known), our_analyses(sentence, known)
        if not voikko.analyze(word):
            no_word.add(word, sentence.status == "no-parse")
        (right if theirs else wrong).add(word, bool(theirs) == bool(ours))
        if theirs:
            analysed.add(word, theirs <= ours)

    print(f"{len(chosen)} headwords")
    names = ("right, accepted", "wrong, rejected", "all Voikko's analyses", "no word, no parse")
    for name, score in zip(names, (right, wrong, analysed, no_word), strict=True):
        print(f"{name:22}{score.words - len(score.disagreements):>8,} of {score.words:>7,}{score.agreement:>9.2%}")
        if shown := random.Random(0).sample(score.disagreements, max(0, min(arguments.show, len(score.disagreements)))):
            print("    but not:", *sorted(shown))
    return 0 if min(right.agreement, wrong.agreement) >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
