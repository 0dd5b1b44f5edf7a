"""The training loop."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import torch
from torch.optim.swa_utils import AveragedModel

from ucp.stages.ranking.weights import Weights
from ucp.tools.training.examples import Examples
from ucp.tools.training.model import Model
from ucp.tools.training.settings import Progress, Settings

_BATCH_TOKENS = 700
_MIN_BATCHES = 16
"""A small treebank gets smaller batches, so that an epoch still makes this many updates."""
_LEARNING_RATE = 4e-3
_FINAL_RATE = 0.1
_WEIGHT_DECAY = 0.03
_WARM_UP = 0.02
_AVERAGED = 0.25
"""The result is the mean of the weights after each epoch in this last share of training."""


def fit(examples: Examples, settings: Settings, progress: Progress) -> Weights:
    """Train a network. The same examples and settings give the same weights on the same machine."""
    with _own_torch_state(settings):
        random = np.random.default_rng(settings.seed)
        model = Model(settings.sizes, examples)
        average = AveragedModel(model)
        optimizer = torch.optim.AdamW(model.parameters(), betas=(0.9, 0.95), weight_decay=_WEIGHT_DECAY, fused=True)
        tokens = sum(len(example.heads) for example in examples.examples)
        batch_tokens = max(1, min(_BATCH_TOKENS, tokens // _MIN_BATCHES))
        seen = 0
        for epoch in range(1, settings.epochs + 1):
            total_loss = 0.0
            for batch in examples.batches(batch_tokens, random):
                seen += len(batch.example.heads)
                optimizer.param_groups[0]["lr"] = _learning_rate(seen / (tokens * settings.epochs))
                loss = model.loss(batch)
                optimizer.zero_grad()
                (loss / batch_tokens).backward()
                torch.nn.utils.clip_grad_norm_(model.parameters(), 2.0, foreach=True)
                optimizer.step()
                total_loss += loss.item()
            if epoch > (1 - _AVERAGED) * settings.epochs:
                average.update_parameters(model)
            progress("training", epoch, settings.epochs, f"loss {total_loss / tokens:.3f}")
        weights: Weights = average.module.export(examples, settings.credit)
        return weights


def _learning_rate(done: float) -> float:
    return _LEARNING_RATE * min(done / _WARM_UP, 1 - (1 - _FINAL_RATE) * done)


@contextmanager
def _own_torch_state(settings: Settings) -> Iterator[None]:
    threads = torch.get_num_threads()
    torch.set_num_threads(settings.threads)
    try:
        with torch.random.fork_rng(devices=[]):
            torch.manual_seed(settings.seed)
            yield
    finally:
        torch.set_num_threads(threads)
