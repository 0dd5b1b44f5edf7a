"""Corrections that bring a treebank to other annotation conventions while it is read. The file is never changed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from ucp.ground.annotation import TreebankSentence
from ucp.textio.treebank import read_treebank
from ucp.tools.corrections.notation import read_corrections
from ucp.tools.corrections.rewriting import Correction, correct

__all__ = ["Correction", "correct", "corrected_treebanks", "read_corrections"]


def corrected_treebanks(
    paths: Iterable[Path | str], corrections: Path | str | None, encoding: str | None = None
) -> Iterator[TreebankSentence]:
    """The sentences of several treebanks, rewritten by a correction file if one is given."""
    sentences = (sentence for path in paths for sentence in read_treebank(path, encoding))
    return correct(sentences, read_corrections(corrections) if corrections else [])
