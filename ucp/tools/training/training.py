"""From a grammar and treebanks to a weights file."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from formalism.diagnostics import InputError, UcpError
from ucp.ground.annotation import TreebankSentence
from ucp.ground.manifest import FILE_NAME, Manifest, bundled_folder
from ucp.ground.results import Sentence
from ucp.stages.ranking import ranking_table
from ucp.stages.ranking.weights import Weights
from ucp.tools.training.examples import Annotated, Examples
from ucp.tools.training.settings import Progress, Settings

if TYPE_CHECKING:
    from ucp.stages.cuparse.stages import Stages
    from ucp.textio.parser import Parser

logger = logging.getLogger(__name__)


def train(
    parser: Parser,
    treebank: Sequence[TreebankSentence],
    settings: Settings | None = None,
    progress: Progress = lambda *_: None,
) -> Weights:
    """Fit a scorer to the treebank's trees, over the readings that the parser's grammar gives its words."""
    if find_spec("torch") is None:
        raise UcpError("training needs PyTorch: pip install torch")
    sentences = list(_with_readings(parser, treebank, progress))
    if not sentences:
        raise InputError("there is no sentence to train on")
    if left_out := len(treebank) - len(sentences):
        logger.warning("%d of %d sentences are past the grammar's limits, and are left out", left_out, len(treebank))
    table = ranking_table(parser.manifest)
    examples = Examples(sentences, *(table.texts(key) if table else [] for key in ("attributes", "lemmas")))

    from ucp.tools.training.fitting import fit

    return fit(examples, settings or Settings(), progress)


def weights_path(manifest: Manifest, output: Path | None = None) -> Path:
    """Where new weights go: `output`, or else the file that a user's own grammar names. Checked before training."""
    if output is None:
        if manifest.folder.is_relative_to(bundled_folder() / "grammars"):
            raise UcpError(f"'{manifest.grammar_name}' is an installed grammar: name a file for the weights (--output)")
        table = ranking_table(manifest)
        name = table.text("weights") if table and "weights" in manifest.layers[-1].table.get("ranking", {}) else None
        if not name:
            raise UcpError(f'name a file for the weights: --output, or weights = "FILE" under [ranking] in {FILE_NAME}')
        output = Path(os.path.normpath(manifest.folder / name))
        if not output.resolve().is_relative_to(manifest.folder):
            raise UcpError(f"{output} is outside the grammar's folder: to write there, name it with --output")
    if output.is_dir() or not os.access(output.parent, os.W_OK):
        reason = "it is a folder" if output.is_dir() else "its folder is missing or read-only"
        raise UcpError(f"{output}: cannot write the weights there: {reason}")
    return output


def _with_readings(parser: Parser, treebank: Sequence[TreebankSentence], progress: Progress) -> Iterator[Annotated]:
    for done, gold in enumerate(treebank, 1):
        sentence = parser.reader.tokens(gold.forms, gold.spaces_after, 0)
        if sentence.segments and sentence.status != "too-long":
            parser.complete([sentence], stop_after="phrases")
            if parser.stages:
                _add_drafts(parser.stages, sentence)
            yield Annotated(gold, sentence.segments)
        progress("reading words", done, len(treebank), "")


def _add_drafts(stages: Stages, sentence: Sentence) -> None:
    """The drafts are made after LD, as in parsing, but the words keep all their readings to learn from."""
    segments = sentence.segments or []
    copies = [replace(segment, removed=[]) for segment in segments]
    copy = replace(sentence, segments=copies)
    stages.disambiguate(copy, ranked=True)
    stages.draft(copy)
    for segment, drafted in zip(segments, copies, strict=True):
        segment.draft = drafted.draft
