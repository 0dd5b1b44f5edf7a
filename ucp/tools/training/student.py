"""The network that parsing uses, fitted to a treebank or to a teacher's probabilities."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch

from ucp.stages.ranking.weights import Sizes, Weights
from ucp.tools.training.checkpoints import WorkFolder
from ucp.tools.training.examples import Vocabulary
from ucp.tools.training.fitting import Course, fit
from ucp.tools.training.model import Model
from ucp.tools.training.settings import DISTILLED_EPOCHS, DISTILLED_SIZES, EPOCHS, Progress, Settings
from ucp.tools.training.targets import Annotated, Targets

_DROPOUT = 0.33
_DISTILLED_DROPOUT = 0.1
"""With so much text, and probabilities for targets, there is little to overfit."""
_TREEBANK_USES = 2.0
"""Beside raw text, the treebanks are read this often in each epoch."""


def from_treebank(
    sentences: Sequence[Annotated], vocabulary: Vocabulary, settings: Settings, work: WorkFolder, progress: Progress
) -> Weights:
    examples = list(vocabulary.examples(sentences))
    course = Course("training", settings.epochs or EPOCHS, settings.seed)
    torch.manual_seed(settings.seed)
    model = Model(settings.sizes or Sizes(), vocabulary, _DROPOUT)
    checkpoint = work.after(examples).checkpoint("scorer", course, model.sizes)
    fit(model, examples, np.ones(len(examples)), course, checkpoint, progress)
    return model.export(settings.credit)


def from_teacher(
    sentences: Sequence[Annotated],
    taught: Sequence[Targets],
    vocabulary: Vocabulary,
    settings: Settings,
    work: WorkFolder,
    progress: Progress,
) -> Weights:
    examples = [
        example._replace(targets=targets._replace(tags=example.targets.tags))
        for example, targets in zip(vocabulary.examples(sentences), taught, strict=True)
    ]
    uses = np.array([_TREEBANK_USES if sentence.gold else 1.0 for sentence in sentences])
    course = Course("training", settings.epochs or DISTILLED_EPOCHS, settings.seed, 1600, 5e-3, feature_dropout=0.06)
    torch.manual_seed(settings.seed)
    model = Model(settings.sizes or DISTILLED_SIZES, vocabulary, _DISTILLED_DROPOUT)
    fit(model, examples, uses, course, work.after(examples).checkpoint("scorer", course, model.sizes), progress)
    return model.export(settings.credit)


def for_student(sentence: Annotated) -> Annotated:
    """The teacher has put every sentence in the first treebank's conventions, so the student knows no others."""
    return Annotated(None if sentence.related else sentence.gold, sentence.segments)
