"""The work folder, from which an interrupted training goes on. Its files hold numbers only, and nothing can run."""

from __future__ import annotations

import hashlib
import json
import os
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch

from formalism.diagnostics import InputError
from ucp.ground.files import replacing
from ucp.tools.training.examples import Example

_OUTLINE = "outline"


def work_folder(path: Path | str | None) -> WorkFolder:
    """The folder is made if it is missing."""
    if path is None:
        return WorkFolder(None)
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot make the work folder: {error.strerror}") from None
    if not os.access(path, os.W_OK):
        raise InputError(f"{path}: the work folder is read-only")
    return WorkFolder(Path(path))


class WorkFolder(NamedTuple):
    """A file's name holds a fingerprint of all that its step depends on, so work on other data is never taken up."""

    path: Path | None
    """With None, nothing is kept."""
    fingerprint: bytes = b""

    def after(self, examples: Sequence[Example], *choices: object) -> WorkFolder:
        """The folder for steps that depend on these too."""
        digest = hashlib.sha256(self.fingerprint + repr(choices).encode())
        for sentence, inputs, targets in examples if self.path else ():
            digest.update(repr([sentence.source, *(segment.form for segment in sentence.segments)]).encode())
            for column in (*inputs, *targets):
                digest.update(column.tobytes())
        return WorkFolder(self.path, digest.digest())

    def checkpoint(self, name: str, *choices: object) -> Checkpoint:
        fingerprint = self.after((), *choices).fingerprint.hex()[:12]
        return Checkpoint(self.path and self.path / f"{name.replace(' ', '-')}-{fingerprint}.npz")


class Checkpoint(NamedTuple):
    """The saved state of one step of training."""

    path: Path | None

    def read(self) -> dict[str, Any] | None:
        if self.path is None or not self.path.exists():
            return None
        try:
            with self.path.open("rb") as stream, np.load(stream, allow_pickle=False) as arrays:
                state: dict[str, Any] = _filled(json.loads(arrays[_OUTLINE].tobytes()), arrays)
                return state
        except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
            raise InputError(f"{self.path}: the checkpoint is damaged. Remove it, and that step is made anew") from None

    def write(self, state: Mapping[str, Any]) -> None:
        """`state` holds tensors and JSON values, in mappings to any depth."""
        if self.path:
            arrays: dict[str, Any] = {}
            outline = json.dumps(_outline(state, arrays)).encode()
            arrays[_OUTLINE] = np.frombuffer(outline, np.uint8)
            with replacing(self.path) as stream:
                np.savez(stream, **arrays)


def _outline(value: Any, arrays: dict[str, Any]) -> Any:
    """The value as JSON, with its tensors moved to `arrays`. Pairs keep the type of a mapping's keys."""
    if isinstance(value, torch.Tensor):
        arrays[name := str(len(arrays))] = value.numpy()
        return {"tensor": name}
    if isinstance(value, Mapping):
        return {"pairs": [(key, _outline(item, arrays)) for key, item in value.items()]}
    return {"plain": value}


def _filled(outline: Any, arrays: Mapping[str, Any]) -> Any:
    if "tensor" in outline:
        return torch.from_numpy(arrays[outline["tensor"]])
    if "pairs" in outline:
        return {key: _filled(item, arrays) for key, item in outline["pairs"]}
    return outline["plain"]
