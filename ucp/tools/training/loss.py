"""How far a network's scores are from their targets."""

from __future__ import annotations

from typing import Any

import torch
from torch import Tensor
from torch.nn import functional

from ucp.tools.training.examples import Batch
from ucp.tools.training.layout import IMPOSSIBLE, Layout
from ucp.tools.training.model import Model
from ucp.tools.training.targets import IGNORED, Targets

_LABEL_SMOOTHING = 0.01
_FLOOR = 1e-7
"""No arc is quite impossible, so that the Laplacian has an inverse."""


def tensors(targets: Targets) -> Any:
    """The same fields, as tensors."""
    return Targets._make(map(torch.from_numpy, targets))


def loss(model: Model, batch: Batch) -> Tensor:
    """Summed over the batch's words."""
    outputs = model(batch)
    layout, targets = outputs.layout, tensors(batch.targets)
    worse = layout.by_token(~targets.allowed, True)
    shares = layout.by_token(targets.reading_shares * torch.from_numpy(batch.left), 0)

    def reading_loss(scores: Tensor) -> Tensor:
        logs = scores.log_softmax(1)
        return -logs.masked_fill(worse, IMPOSSIBLE).logsumexp(1).sum() - (logs * shares).sum()

    # Parsing uses the marginals, so they are fitted. Each word's own guess gives the steadier gradient.
    heads = targets.heads.long()
    head_logs = outputs.heads.log_softmax(1).gather(1, heads)
    head_logs = 0.3 * head_logs + 0.7 * (marginals(outputs.heads, layout).gather(1, heads) + _FLOOR).log()

    tokens, arcs = targets.label_shares[:, :, 0].nonzero(as_tuple=True)
    label_logs = model.labels(outputs, tokens, heads[tokens, arcs]).log_softmax(1)
    label_logs = label_logs.gather(1, targets.labels[tokens, arcs].long()).lerp(
        label_logs.mean(1, keepdim=True), _LABEL_SMOOTHING
    )
    tagged = (targets.tags != IGNORED).nonzero()[:, 0]
    tags = model.tagger(outputs.lower.index_select(0, tagged))
    return (
        -(head_logs * targets.head_shares).sum()
        - (label_logs * targets.label_shares[tokens, arcs]).sum()
        + reading_loss(outputs.readings)
        + 0.5 * reading_loss(outputs.early_readings)
        + 0.2 * functional.cross_entropy(tags, targets.tags[tagged], reduction="sum")
    )


def marginals(scores: Tensor, layout: Layout) -> Tensor:
    """For each token and head, the arc's probability over whole trees, as in `ucp.stages.ranking.trees`."""
    words = torch.arange(1, layout.longest) < layout.lengths[:, None]
    weights = layout.by_sentence(scores.softmax(1))[:, 1:].double() + _FLOOR
    roots = weights[:, :, 0] * words
    arcs = weights[:, :, 1:] * (words[:, :, None] & words[:, None] & ~torch.eye(words.shape[1], dtype=torch.bool))
    laplacian = torch.diag_embed(arcs.sum(2) + ~words) - arcs
    derivatives = torch.linalg.inv(torch.cat([roots[:, :, None], laplacian[:, :, 1:]], 2)).transpose(1, 2)
    inner = functional.pad(derivatives[:, :, 1:], (1, 0))
    arcs = arcs * (inner.diagonal(dim1=1, dim2=2)[:, :, None] - inner)
    table = torch.cat([(roots * derivatives[:, :, 0])[:, :, None], arcs], 2)
    return layout.by_place(functional.pad(table.float().clamp(0, 1), (0, 0, 1, 0)))
