"""From a grammar and treebanks to a weights file."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from formalism.diagnostics import InputError, UcpError
from ucp.ground.annotation import TreebankSentence
from ucp.ground.manifest import FILE_NAME, Manifest, bundled_folder
from ucp.stages.ranking import ranking_table
from ucp.stages.ranking.weights import Weights
from ucp.tools.training.decoding import likeliest
from ucp.tools.training.encoder_file import installed_encoder
from ucp.tools.training.examples import Vocabulary
from ucp.tools.training.sentences import Drafts, annotated, unannotated
from ucp.tools.training.settings import Progress, Settings
from ucp.tools.training.targets import OPEN

if TYPE_CHECKING:
    from ucp.textio.parser import Parser


def train(
    parser: Parser,
    treebank: Sequence[TreebankSentence],
    settings: Settings | None = None,
    progress: Progress = lambda *_: None,
    *,
    raw: Sequence[str] = (),
    related: Sequence[TreebankSentence] = (),
    work: Path | str | None = None,
    labelled: Callable[[TreebankSentence], object] | None = None,
) -> Weights:
    """Fit a scorer to the treebank's trees, over the readings that the parser's grammar gives its words.

    With `raw` texts or a `related` treebank, a teacher is trained first, and the scorer learns from its probabilities.
    `labelled` is then given each sentence as the teacher has it. Training can be resumed from the folder `work`.
    """
    settings = settings or Settings()
    taught = bool(raw or related)
    if isinstance(raw, str):
        raise UcpError("'raw' takes a list of texts, also for one")
    if find_spec("torch") is None:
        raise UcpError("training needs PyTorch: pip install torch")
    if taught and settings.encoder:
        installed_encoder()

    from ucp.tools.training.arithmetic import own_torch_state
    from ucp.tools.training.checkpoints import work_folder
    from ucp.tools.training.student import for_student, from_teacher, from_treebank
    from ucp.tools.training.teaching import Teacher

    folder = work_folder(work)
    table = ranking_table(parser.manifest)
    attributes, lemmas = (table.texts(key) if table else [] for key in ("attributes", "lemmas"))
    declared = bool(table and table.flag("drafts"))
    drafts: Drafts = "declared" if declared else "whole" if taught else "none"
    sentences = annotated(parser, treebank, related, drafts, progress)
    own = [each.gold for each in sentences if each.gold and not each.related]
    if not own:
        raise InputError("there is no sentence to train on")
    if all(word.deprel == OPEN for gold in own for word in gold.words):
        raise InputError(f"{own[0].file or 'the treebank'}: no word has a relation, so there is nothing to train on")
    with own_torch_state(settings.threads):
        vocabulary = Vocabulary(sentences, attributes, lemmas, drafts != "none")
        if not taught:
            return from_treebank(sentences, vocabulary, settings, folder, progress)
        teacher = Teacher(sentences, vocabulary, settings, folder, progress)
        teacher.learn()
        sentences += unannotated(parser, raw, drafts, progress)
        targets = teacher.label(sentences)
        if labelled:
            for sentence, its_targets in zip(sentences, targets, strict=True):
                labelled(likeliest(sentence, its_targets, vocabulary.labels))
        sentences = list(map(for_student, sentences))
        vocabulary = Vocabulary(sentences, attributes, lemmas, declared)
        return from_teacher(sentences, targets, vocabulary, settings, folder, progress)


def weights_path(manifest: Manifest, output: Path | None = None) -> Path:
    """Where new weights go: `output`, or else the file that a user's own grammar names. Checked before training."""
    if output is None:
        if manifest.folder.is_relative_to(bundled_folder() / "grammars"):
            raise UcpError(f"'{manifest.grammar_name}' is an installed grammar: name a file for the weights (--output)")
        table = ranking_table(manifest)
        name = table.text("weights") if table and "weights" in manifest.layers[-1].table.get("ranking", {}) else None
        if not name:
            raise UcpError(f'name a file for the weights: --output, or weights = "FILE" under [ranking] in {FILE_NAME}')
        output = Path(os.path.normpath(manifest.folder / name.replace("*", "scorer")))
        if not output.resolve().is_relative_to(manifest.folder):
            raise UcpError(f"{output} is outside the grammar's folder: to write there, name it with --output")
    if output.is_dir() or not os.access(output.parent, os.W_OK):
        reason = "it is a folder" if output.is_dir() else "its folder is missing or read-only"
        raise UcpError(f"{output}: cannot write the weights there: {reason}")
    return output
