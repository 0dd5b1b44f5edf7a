"""Eukalyptus as CoNLL-U that `ucp train --related` can read.

    python tools/eukalyptus.py grammars/swedish/ranking/eukalyptus.toml DATA/eukalyptus/*.conllu > eukalyptus.conllu

Its words have identifiers in place of numbers, and a tag in place of features. The correction file does the rest.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from formalism.decoding import read_text
from formalism.diagnostics import InputError
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.textio.treebank import format_sentence, word_in_cycle
from ucp.tools.corrections import correct, read_corrections

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def renumbered(path: Path) -> Iterator[TreebankSentence]:
    """The file's sentences, but for those whose heads do not form one tree."""
    line = 1
    for block in read_text(path).split("\n\n"):
        rows = [row.split("\t") for row in block.splitlines() if row and not row.startswith("#")]
        if any(len(row) < 8 for row in rows):
            raise InputError(f"{path}:{line}: a line of this sentence has fewer than 8 columns")
        numbers = {"0": 0} | {row[0]: number for number, row in enumerate(rows, 1)}
        words = [
            TreebankWord(number, form, lemma, upos, tag, head=numbers.get(head), deprel=deprel)
            for number, (_, form, lemma, upos, _, tag, head, deprel, *_) in enumerate(rows, 1)
        ]
        heads = [word.head for word in words]
        if heads.count(0) == 1 and None not in heads and not word_in_cycle(words):
            yield TreebankSentence(words, file=str(path), line=line)
        line += block.count("\n") + 2


@click.command(help=__doc__)
@click.argument("corrections", type=_FILE)
@click.argument("files", nargs=-1, required=True, type=_FILE)
def main(corrections: Path, files: tuple[Path, ...]) -> None:
    try:
        sentences = (sentence for path in files for sentence in renumbered(path))
        sys.stdout.writelines(map(format_sentence, correct(sentences, read_corrections(corrections))))
    except InputError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
