"""Coverage, ambiguity and speed of the word chart.

python benchmarks/lexicon.py --treebank talbanken-dev.conllu --forms saldo-sample.tsv
"""

from __future__ import annotations

import argparse
import gc
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from formalism.diagnostics import InputError, UcpError
from ucp.engine.grammar import Grammar
from ucp.ground.manifest import read_manifest
from ucp.ground.results import Reading
from ucp.stages.text.words.reader import Reader
from ucp.textio.treebank import read_sentences

SALDO_CLASSES = {"nn": "NOUN", "vb": "VERB", "av": "ADJ"}
# A word is the head of a fixed expression only in context.
SYNTACTIC_FEATURES = ("ExtPos",)


class Gold(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: Mapping[str, str] | None = None

    def is_word(self, reading: Reading) -> bool:
        return (reading.lemma, reading.upos) == (self.lemma, self.upos)

    def is_reading(self, reading: Reading) -> bool:
        return self.is_word(reading) and reading.feats == self.feats


def treebank_words(path: Path) -> Iterator[Gold]:
    with path.open(encoding="utf-8") as lines:
        for sentence in read_sentences(lines, str(path)):
            for word in sentence.words:
                feats = {name: value for name, value in word.feats.items() if name not in SYNTACTIC_FEATURES}
                yield Gold(word.form, word.lemma, word.upos, feats)


def listed_forms(path: Path) -> Iterator[Gold]:
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        match line.split("\t"):
            case [form, lemma, word_class, *_] if word_class in SALDO_CLASSES:
                yield Gold(form, lemma, SALDO_CLASSES[word_class])
            case _:
                raise InputError(f"{path}:{number}: expected a form, a lemma and one of {', '.join(SALDO_CLASSES)}")


def measure(grammar: str, path: Path, words: list[Gold], misses: int) -> None:
    if not words:
        raise InputError(f"{path}: there are no words in this file")
    reader = Reader(Grammar(read_manifest(grammar)))
    started = time.process_time()
    readings = {form: reader.readings(form) for form in dict.fromkeys(word.form for word in words)}
    seconds = time.process_time() - started

    counts: Counter[str] = Counter()
    missed: Counter[tuple[str, ...]] = Counter()
    for word in words:
        found = readings[word.form]
        counts["lemma and UPOS among the readings"] += (is_found := any(map(word.is_word, found)))
        if word.feats is not None:
            counts["with the features too"] += any(map(word.is_reading, found))
            counts["lemma and UPOS in the first reading"] += any(map(word.is_word, found[:1]))
            counts["with the features too, in the first"] += any(map(word.is_reading, found[:1]))
        counts["only guessed"] += all("guessed" in reading.features for reading in found)
        if not is_found:
            missed[word.form, word.lemma, word.upos] += 1

    pairs = {form: dict.fromkeys((item.lemma, item.upos) for item in found) for form, found in readings.items()}
    print(f"{path.name}: {len(words)} words, {len(readings)} distinct forms in {seconds:.2f} s of processor time")
    for name, count in counts.items():
        print(f"  {100 * count / len(words):6.2f} %  {name}")
    print(f"  {sum(len(pairs[word.form]) for word in words) / len(words):6.2f}    pairs of lemma and UPOS a word")
    for (form, lemma, upos), count in missed.most_common(misses):
        print(f"  {count:4} {form} {lemma}/{upos}: {' '.join('/'.join(pair) for pair in pairs[form])}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--grammar", default="swedish")
    parser.add_argument("--treebank", type=Path, action="append", default=[], help="a CoNLL-U file")
    parser.add_argument("--forms", type=Path, action="append", default=[], help="form, lemma and SALDO class, by tabs")
    parser.add_argument("--misses", type=int, default=0, metavar="N", help="list the N most frequent misses")
    arguments = parser.parse_args()
    if not arguments.treebank and not arguments.forms:
        parser.error("give --treebank or --forms")
    # As the command line does, so that the times compare.
    gc.set_threshold(200_000, 5, 10)
    try:
        for path in arguments.treebank:
            measure(arguments.grammar, path, list(treebank_words(path)), arguments.misses)
        for path in arguments.forms:
            measure(arguments.grammar, path, list(listed_forms(path)), arguments.misses)
    except (OSError, UnicodeError, UcpError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
