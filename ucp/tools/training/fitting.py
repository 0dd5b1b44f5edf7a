"""The training loop."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray

from ucp.stages.ranking.features import Indices
from ucp.tools.training.checkpoints import Checkpoint
from ucp.tools.training.examples import Batch, Example, grouped
from ucp.tools.training.loss import loss
from ucp.tools.training.model import Model
from ucp.tools.training.settings import Progress

_MIN_BATCHES = 16
"""A small treebank gets smaller batches, so that an epoch still makes this many updates."""
_FINAL_RATE = 0.02
_WEIGHT_DECAY = 0.03
_WARM_UP = 0.03
_SAVE_SECONDS = 120


@dataclass(frozen=True)
class Course:
    """How one network is trained. `name` is what progress calls it."""

    name: str
    epochs: int
    seed: int
    batch_tokens: int = 700
    rate: float = 4e-3
    encoder_rate: float = 2e-4
    feature_dropout: float = 0.12


def fit(
    model: Model,
    examples: Sequence[Example],
    uses: NDArray[np.float64],
    course: Course,
    checkpoint: Checkpoint,
    progress: Progress,
) -> None:
    """Train the model on each example `uses` times an epoch, on average. Being resumed does not change the result."""
    lengths = np.array([example.inputs.lengths[0] for example in examples])
    batch_tokens = max(1, min(course.batch_tokens, int(lengths @ uses) // _MIN_BATCHES))
    plan = _plan(lengths, uses, batch_tokens, course)
    optimizer = _optimizer(model, course)
    rates = [group["lr"] for group in optimizer.param_groups]
    done = 0
    if saved := checkpoint.read():
        done = saved["done"]
        model.load_state_dict(saved["model"])
        if done < len(plan):
            optimizer.load_state_dict(saved["optimizer"])
        progress(course.name, done, len(plan), "resumed")
    model.train()
    total_loss, tokens, last_saved = 0.0, 0, time.monotonic()
    for step, (epoch, members) in enumerate(plan[done:], done + 1):
        random = np.random.default_rng([course.seed, step])
        torch.manual_seed(int(random.integers(2**62)))
        batch = Batch.of([examples[member] for member in members])
        for group, rate in zip(optimizer.param_groups, rates, strict=True):
            group["lr"] = rate * min(step / len(plan) / _WARM_UP, 1 - (1 - _FINAL_RATE) * step / len(plan))
        batch_loss = loss(model, model.vocabulary.with_dropout(batch, course.feature_dropout, random))
        optimizer.zero_grad()
        (batch_loss / batch_tokens).backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 2.0, foreach=True)
        optimizer.step()
        total_loss, tokens = total_loss + batch_loss.item(), tokens + lengths[members].sum()
        remark = ""
        if step == len(plan) or plan[step][0] > epoch or time.monotonic() > last_saved + _SAVE_SECONDS:
            going_on = {"optimizer": optimizer.state_dict()} if step < len(plan) else {}
            checkpoint.write({"done": step, "model": model.state_dict(), **going_on})
            remark = f"epoch {epoch}/{course.epochs}, loss {total_loss / tokens:.3f}"
            total_loss, tokens, last_saved = 0.0, 0, time.monotonic()
        progress(course.name, step, len(plan), remark)
    model.zero_grad()
    model.eval()


def _plan(lengths: Indices, uses: NDArray[np.float64], batch_tokens: int, course: Course) -> list[tuple[int, Indices]]:
    """Every batch of the course, with its epoch. An example's uses are spread evenly over the epochs."""
    random = np.random.default_rng(course.seed)
    phases = random.random(len(uses))
    plan = []
    for epoch in range(1, course.epochs + 1):
        times = np.floor(phases + uses * epoch) - np.floor(phases + uses * (epoch - 1))
        chosen = np.repeat(np.arange(len(uses)), times.astype(np.int64))
        plan += [(epoch, chosen[group]) for group in grouped(lengths[chosen], batch_tokens, random) if len(group)]
    return plan


def _optimizer(model: Model, course: Course) -> torch.optim.Optimizer:
    by_rate: dict[float, list[torch.Tensor]] = {}
    for name, parameter in model.named_parameters():
        if parameter.requires_grad:
            rate = course.encoder_rate if name.startswith("encoder.layers") else course.rate
            by_rate.setdefault(rate, []).append(parameter)
    groups = [{"params": parameters, "lr": rate} for rate, parameters in by_rate.items()]
    return torch.optim.AdamW(groups, betas=(0.9, 0.95), weight_decay=_WEIGHT_DECAY, fused=True)
