"""The probabilities that a panel of networks with one vocabulary gives a sentence, as targets for another."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from ucp.stages.ranking.weights import Floats
from ucp.tools.training.examples import Batch, Example, grouped
from ucp.tools.training.layout import IMPOSSIBLE, Layout
from ucp.tools.training.loss import marginals, tensors
from ucp.tools.training.model import Model, Outputs
from ucp.tools.training.targets import ARCS, LABELS, Annotated, Targets

_BATCH_TOKENS = 1200
_ANNOTATION = math.log(60)
"""What a treebank's choice adds to the score. So it is overruled where the networks give it less than 1 in 60."""
_DRAFTED = math.log(1.6)
"""What the rules' choice adds. They know much that is too rare to learn from a treebank."""
_UNLIKELY_ARC = 0.1
"""How much the label of an arc counts if the arc has no probability. A rule may force that arc."""
_UNSEEN = 0.01
_TEMPERATURE = 1.5
"""A network is too sure of sentences that it has not seen."""


class Plausibility:
    """How often each relation joins two parts of speech in each direction.

    A network learns labels from right arcs alone, and would call a word an object whatever head it was given.
    """

    def __init__(self, sentences: Sequence[Annotated], labels: Sequence[str]) -> None:
        trees = [each.gold.words for each in sentences if each.gold and not each.related]
        tags = sorted({word.upos for words in trees for word in words})
        self._numbers = {tag: number for number, tag in enumerate(tags, 2)}  # 0 is the root, and 1 any other tag
        counts = np.full((len(tags) + 2, len(tags) + 2, 2, len(labels)), _UNSEEN, np.float32)
        for words in trees:
            for word in words:
                if word.deprel in labels:
                    head = self._numbers[words[word.head - 1].upos] if word.head else 0
                    way = int((word.head or 0) > word.id)
                    counts[head, self._numbers[word.upos], way, labels.index(word.deprel)] += 1
        # Where a pair of tags is rare, what the head takes and what the dependent can be decide.
        apart = _shares(counts.sum(1, keepdims=True)) * _shares(counts[1:].sum(0, keepdims=True) + 1)
        self._logs = torch.from_numpy(np.log(_shares(counts + _shares(apart))))

    def tags(self, sentences: Sequence[Annotated], ranks: Tensor) -> Tensor:
        """Each token's part of speech, given the rank of its reading."""
        segments = (segment for sentence in sentences for segment in (None, *sentence.segments))
        return torch.tensor(
            [
                0 if each is None else self._numbers.get(each.readings[rank].upos, 1) if each.readings else 1
                for each, rank in zip(segments, ranks.tolist(), strict=True)
            ]
        )

    def logs(self, head_tags: Tensor, tags: Tensor, leftward: Tensor) -> Tensor:
        return self._logs[head_tags, tags, leftward.long()]


def label(panel: Sequence[Model], examples: Sequence[Example], plausibility: Plausibility, seed: int) -> list[Targets]:
    """New targets for each example. The annotation that it has is weighed in, but can be overruled."""
    if not examples:
        return []
    torch.manual_seed(seed)
    found: dict[int, Targets] = {}
    for members in grouped(np.array([example.inputs.lengths[0] for example in examples]), _BATCH_TOKENS):
        batch = Batch.of([examples[member] for member in members])
        with torch.no_grad():
            targets = _label(panel, batch, plausibility)
        found.update(zip(members.tolist(), split(targets, [examples[member] for member in members]), strict=True))
    return [found[number] for number in range(len(examples))]


def split(targets: Targets, examples: Sequence[Example]) -> list[Targets]:
    """Each example's part of targets that are laid end to end."""
    readings = np.cumsum([len(example.inputs.reading_sizes) for example in examples])[:-1]
    tokens = np.cumsum([example.inputs.lengths[0] for example in examples])[:-1]
    columns = [np.split(column, readings) for column in targets[:2]] + [np.split(each, tokens) for each in targets[2:]]
    return list(map(Targets._make, zip(*columns, strict=True)))


def _label(panel: Sequence[Model], batch: Batch, plausibility: Plausibility) -> Targets:
    outputs: list[Outputs] = [model(batch) for model in panel]
    layout, given = outputs[0].layout, tensors(batch.targets)

    def mixed(scores: Sequence[Tensor]) -> Tensor:
        return torch.stack(list(scores)).mean(0) / _TEMPERATURE

    bonus = _ANNOTATION * given.allowed + _DRAFTED * torch.from_numpy(batch.inputs.drafted)
    readings = (mixed([each.readings for each in outputs]) + layout.by_token(bonus, 0)).softmax(1)
    scores = mixed([each.heads for each in outputs]).scatter_add(1, given.heads.long(), _ANNOTATION * given.head_shares)
    draft_heads = outputs[0].draft_heads
    scores += _DRAFTED * (torch.arange(layout.longest) == draft_heads[:, None])
    heads, head_shares, possible = _arcs(marginals(scores, layout), scores, layout)

    tokens, flat = torch.arange(len(heads)).repeat_interleave(ARCS), heads.flatten()
    names = panel[0].vocabulary.labels
    count = len(names)
    labels = mixed([model.labels(each, tokens, flat) for model, each in zip(panel, outputs, strict=True)])
    annotated = given.label_shares[tokens, 0, :1] * (flat == given.heads[tokens, 0])[:, None]
    labels = labels.scatter_add(1, given.labels[tokens, 0, :1].long(), _ANNOTATION * annotated)[:, :count]
    labels += _DRAFTED * _drafted_labels(batch.sentences, names)[tokens] * (flat == draft_heads[tokens])[:, None]
    tags = plausibility.tags(batch.sentences, readings.argmax(1))
    usual = plausibility.logs(tags[layout.first_token[tokens] + flat], tags[tokens], flat > layout.place[tokens])
    doubt = (1 - 2 * head_shares).clamp(min=0).reshape(-1, 1)
    labels = (labels * (1 - 0.4 * doubt) + usual * doubt).softmax(1)
    label_shares, best = functional.pad(labels, (0, LABELS)).topk(LABELS)
    label_shares *= ((head_shares + _UNLIKELY_ARC) * possible).reshape(-1, 1) / label_shares.sum(1, keepdim=True)
    return Targets(
        np.ones_like(batch.targets.allowed),
        layout.by_reading(readings).numpy(),
        batch.targets.tags,
        heads.int().numpy(),
        head_shares.numpy(),
        best.clamp(max=count - 1).short().view(-1, ARCS, LABELS).numpy(),
        label_shares.view(-1, ARCS, LABELS).numpy(),
    )


def _drafted_labels(sentences: Sequence[Annotated], labels: Sequence[str]) -> Tensor:
    """For each token and label, whether the draft has it."""
    drafts = (draft for each in sentences for draft in (None, *(segment.draft for segment in each.segments)))
    return torch.from_numpy(np.array([draft.deprel if draft else "" for draft in drafts])[:, None] == np.array(labels))


def _arcs(probabilities: Tensor, scores: Tensor, layout: Layout) -> tuple[Tensor, Tensor, Tensor]:
    """Each token's likeliest heads and one drawn from those near it; their shares; and which of them exist."""
    possible = functional.pad((scores > IMPOSSIBLE / 10) & (layout.place > 0)[:, None], (0, ARCS))
    probabilities = functional.pad(probabilities, (0, ARCS))
    likeliest = torch.where(possible, probabilities, -1).topk(ARCS - 1).indices
    nearness = 1 / (1 + (torch.arange(possible.shape[1]) - layout.place[:, None]).abs())
    draws = torch.where(possible, nearness / torch.empty_like(nearness).exponential_(), -1).scatter(1, likeliest, -2)
    heads = torch.cat([likeliest, draws.argmax(1, keepdim=True)], 1)
    exists = possible.gather(1, heads)
    shares = probabilities.gather(1, heads) * exists
    return heads * exists, shares / shares.sum(1, keepdim=True).clamp(min=1e-9), exists


def _shares(counts: Floats) -> Floats:
    shares: Floats = counts / counts.sum(-1, keepdims=True)
    return shares
