"""PyTorch's arithmetic, made fast on a processor."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

import torch
from torch import Tensor

_FAST_BFLOAT16 = any(getattr(torch.cpu, f"_is_{name}_supported", bool)() for name in ("amx_tile", "avx512_bf16"))
"""Without these instructions, bfloat16 is slower than float32."""


def fast_arithmetic(wanted: bool = True) -> AbstractContextManager[object]:
    """Multiply matrices in half the precision, where that saves time."""
    context: AbstractContextManager[object] = torch.autocast("cpu", torch.bfloat16, enabled=wanted and _FAST_BFLOAT16)
    return context


def thinned(values: Tensor, share: float) -> Tensor:
    """Dropout. Drawing random numbers is slow, so each one is cut into eight bytes."""
    lost = round(share * 256)
    numbers = torch.empty(values.numel() // 8 + 1, dtype=torch.int64).random_(-(2**63), None)
    kept = numbers.view(torch.uint8)[: values.numel()].view(values.shape).ge_(lost)
    return values * kept.to(values.dtype).mul_(256 / (256 - lost))


@contextmanager
def own_torch_state(threads: int) -> Iterator[None]:
    """The caller's threads and random numbers are as they were afterwards."""
    before = torch.get_num_threads()
    torch.set_num_threads(threads)
    try:
        with torch.random.fork_rng(devices=[]):
            yield
    finally:
        torch.set_num_threads(before)
