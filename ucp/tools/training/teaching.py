"""The teacher: two judges that clean the treebanks, and a large network that learns from what they leave."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from numpy.typing import NDArray

from ucp.stages.ranking.weights import Sizes
from ucp.tools.training.checkpoints import WorkFolder
from ucp.tools.training.encoder_file import EncoderFile, installed_encoder
from ucp.tools.training.examples import Example, Vocabulary
from ucp.tools.training.fitting import Course, fit
from ucp.tools.training.labelling import Plausibility, label, split
from ucp.tools.training.model import Model
from ucp.tools.training.pretrained import PretrainedEncoder
from ucp.tools.training.settings import Progress, Settings
from ucp.tools.training.targets import Annotated, Targets

_JUDGES = 2
_JUDGE_SIZES = Sizes(embedding=96, state=128, layers=2, arc=128, label=96)
_JUDGE_EPOCHS = 2
"""For each of the large network's."""
_LARGE_SIZES = Sizes(embedding=128, state=192, layers=2, arc=256, label=192)
_DROPOUT = 0.33
_RELATED_USES = 0.4
"""A related treebank is read this often for each pass over the others."""
_LABELLED_TOGETHER = 4000


class Teacher:
    """Learns from annotated sentences, and then gives any sentence its probabilities. Every step can be resumed."""

    def __init__(
        self,
        sentences: Sequence[Annotated],
        vocabulary: Vocabulary,
        settings: Settings,
        work: WorkFolder,
        progress: Progress,
    ) -> None:
        self.vocabulary, self._settings, self._progress = vocabulary, settings, progress
        self._examples = list(vocabulary.examples(sentences))
        self._plausibility = Plausibility(sentences, vocabulary.labels)
        self._work = work.after(self._examples, settings.seed)
        self.panel: list[Model] = []

    def learn(self) -> None:
        judges, cleaned = self.judge()
        # Beside the large network the judges add time and no accuracy.
        self.panel = [self._large_network(cleaned)] if self._settings.encoder else judges

    def judge(self) -> tuple[list[Model], list[Example]]:
        """Each judge is kept from a part of the sentences, and may then overrule their annotation where it is sure.

        The first of several treebanks is trusted.
        """
        examples, seed = self._examples, self._settings.seed
        own = {each.sentence.source for each in examples if not each.sentence.related}
        doubted = [not each.sentence.related and (each.sentence.source > 0 or len(own) == 1) for each in examples]
        parts = np.where(doubted, np.arange(len(examples)) % _JUDGES, -1)
        if sum(not each.sentence.related for each in examples) < _JUDGES:
            parts[:] = -1
        judges, cleaned = [], list(examples)
        for part in range(_JUDGES):
            course = Course(f"judge {part + 1}", _JUDGE_EPOCHS * self._settings.teacher_epochs, seed + part + 1, 900)
            torch.manual_seed(course.seed)
            judges.append(judge := Model(_JUDGE_SIZES, self.vocabulary, _DROPOUT))
            uses = self._uses(_RELATED_USES / _JUDGE_EPOCHS) * (parts != part)
            fit(judge, examples, uses, course, self._work.checkpoint(course.name, course), self._progress)
            unseen = np.flatnonzero(parts == part)
            verdicts = label([judge], [examples[number] for number in unseen], self._plausibility, seed)
            for number, targets in zip(unseen, verdicts, strict=True):
                cleaned[number] = examples[number]._replace(targets=targets)
        return judges, cleaned

    def label(self, sentences: Sequence[Annotated]) -> list[Targets]:
        """In the conventions of the first treebank."""
        settings = self._settings
        found: list[Targets] = []
        for first in range(0, len(sentences), _LABELLED_TOGETHER):
            examples = list(self.vocabulary.examples(sentences[first : first + _LABELLED_TOGETHER]))
            checkpoint = self._work.after(examples).checkpoint("labels", settings.teacher_epochs, settings.encoder)
            if saved := checkpoint.read():
                found += split(Targets(**{name: column.numpy() for name, column in saved.items()}), examples)
            else:
                found += label(self.panel, examples, self._plausibility, settings.seed)
                columns = map(np.concatenate, zip(*found[first:], strict=True))
                checkpoint.write(dict(zip(Targets._fields, map(torch.from_numpy, columns), strict=True)))
            self._progress("labelling", len(found), len(sentences), "sentences")
        return found

    def _large_network(self, examples: Sequence[Example]) -> Model:
        course = Course("teacher", self._settings.teacher_epochs, self._settings.seed, 600, rate=2e-3)
        torch.manual_seed(course.seed)
        model = Model(_LARGE_SIZES, self.vocabulary, _DROPOUT, PretrainedEncoder(EncoderFile(installed_encoder())))
        checkpoint = self._work.checkpoint(course.name, course)
        fit(model, examples, self._uses(_RELATED_USES), course, checkpoint, self._progress)
        return model

    def _uses(self, related: float) -> NDArray[np.float64]:
        return np.array([related if example.sentence.related else 1.0 for example in self._examples])
