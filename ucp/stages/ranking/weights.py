"""The weights file: a line that names the format, a line of JSON, and raw numbers. Nothing in it can run."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalism.diagnostics import InputError
from ucp.ground.files import replacing
from ucp.stages.ranking.features import ALWAYS_PRESENT, DISTANCES

Floats = NDArray[np.float32]

FORMAT = 2
"""Format 1 is laid out alike, but its network also reads the readings that LD removed."""
WEIGHT_LEVELS = 127
MAX_WIDTH = 512
"""The most inputs that a matrix may have: see `ucp.stages.ranking.layers`."""
_MAGIC = b"ucp weights "
_LISTS = ("attributes", "lemmas", "labels", "vocabulary")
_RETRAIN = "`ucp train` makes a new one, and --rules-only needs none."


class Matrix(NamedTuple):
    """The map `x @ (levels * scales).T + bias`, with a row of `levels` for each output."""

    levels: NDArray[np.int8]
    scales: Floats
    bias: Floats

    @classmethod
    def rounded(cls, weights: Floats, bias: Floats | None = None) -> Matrix:
        scales = (np.maximum(np.abs(weights).max(axis=1), 1e-8) / WEIGHT_LEVELS).astype(np.float32)
        levels = np.rint(weights / scales[:, None]).astype(np.int8)
        return cls(levels, scales, np.zeros_like(scales) if bias is None else bias)


@dataclass(frozen=True)
class Sizes:
    """The widths of the network's parts."""

    embedding: int = 96
    state: int = 96
    layers: int = 2
    arc: int = 96
    label: int = 96

    def __post_init__(self) -> None:
        if not all(type(size) is int and 0 < size <= MAX_WIDTH for size in asdict(self).values()):
            raise ValueError(f"each size must be from 1 to {MAX_WIDTH}")
        if self.layers < 2 or max(self.layer_inputs) > MAX_WIDTH:
            raise ValueError(f"there must be two layers or more, each with at most {MAX_WIDTH} inputs")

    @property
    def layer_inputs(self) -> list[int]:
        return [2 * self.embedding, 2 * self.state + self.embedding, *[2 * self.state] * (self.layers - 2)]

    def shapes(self, features: int, labels: int) -> Iterator[tuple[str, int, int]]:
        """The name, outputs and inputs of each matrix, in the file's order."""
        yield "embeddings", features, self.embedding
        yield "label_distances", 2 * DISTANCES, self.label  # the second half is for arcs of the draft
        for layer, inputs in enumerate(self.layer_inputs):
            for direction in ("rightward", "leftward"):
                yield f"{direction}_{layer}_input", 4 * self.state, inputs
                yield f"{direction}_{layer}_state", 4 * self.state, self.state
        for name in ("early_reading", "lower_reading", "upper_reading"):
            yield name, self.embedding, 2 * self.state
        yield "arc_dependent", self.arc, 2 * self.state
        yield "arc_head", self.arc, 2 * self.state
        yield "arc_query", self.arc, self.arc
        yield "dependent_distances", DISTANCES, self.arc
        yield "head_distances", DISTANCES, self.arc
        yield "draft_trust", 1, self.arc
        yield "label_dependent", self.label, 2 * self.state
        yield "label_head", self.label, 2 * self.state
        yield "label_output", labels, self.label


@dataclass(frozen=True)
class Weights:
    """A trained network, with the names of what it reads and writes."""

    credit: str
    """The treebanks that it was trained on, and their licence."""
    sizes: Sizes
    attributes: list[str]
    lemmas: list[str]
    labels: list[str]
    vocabulary: list[str]
    matrices: Mapping[str, Matrix]
    format: int = FORMAT

    def save(self, path: Path | str) -> None:
        numbers = b"".join(
            matrix.levels.tobytes() + matrix.scales.astype("<f4").tobytes() + matrix.bias.astype("<f4").tobytes()
            for matrix in (self.matrices[name] for name, _, _ in self.sizes.shapes(0, 0))
        )
        header = {"credit": self.credit, "sizes": asdict(self.sizes), **{key: getattr(self, key) for key in _LISTS}}
        body = json.dumps(header, separators=(",", ":")).encode() + b"\n" + numbers
        with replacing(path) as stream:
            stream.write(b"%s%d %08x\n%s" % (_MAGIC, self.format, zlib.crc32(body), body))


def read_weights(path: Path | str) -> Weights:
    """Read and check a weights file."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None
    return decode_weights(content, path)


def decode_weights(content: bytes, path: Path | str) -> Weights:
    first_line = content[: content.find(b"\n")] if b"\n" in content else content
    body = memoryview(content)[len(first_line) + 1 :]  # the numbers are used where they lie
    if not first_line.startswith(_MAGIC):
        raise InputError(f"{path}: this is not a weights file. {_RETRAIN}")
    version, _, checksum = first_line.removeprefix(_MAGIC).decode(errors="replace").partition(" ")
    if version not in ("1", str(FORMAT)):
        reason = f"the weights have format {version[:20]}, and this release reads 1 and {FORMAT}"
        raise InputError(f"{path}: {reason}. {_RETRAIN}")
    try:
        if checksum != f"{zlib.crc32(body):08x}":
            raise ValueError("the checksum is wrong")
        length = content.index(b"\n", len(first_line) + 1) - len(first_line)
        return _weights(json.loads(bytes(body[:length])), body[length:], int(version))
    except (ValueError, TypeError, RecursionError) as fault:
        raise InputError(f"{path}: the weights file is damaged: {fault}. {_RETRAIN}") from None


def _weights(header: Any, numbers: memoryview, version: int) -> Weights:
    if not isinstance(header, dict) or set(header) != {"credit", "sizes", *_LISTS}:
        raise ValueError("the header has the wrong keys")
    for key in _LISTS:
        if not isinstance(header[key], list) or not set(map(type, header[key])) <= {str}:
            raise ValueError(f"'{key}' is not a list of strings")
    if not header["labels"] or tuple(header["vocabulary"][: len(ALWAYS_PRESENT)]) != ALWAYS_PRESENT:
        raise ValueError("the labels or the vocabulary are missing")
    sizes = Sizes(**header["sizes"])
    shapes = list(sizes.shapes(len(header["vocabulary"]), len(header["labels"])))
    if len(numbers) != sum(outputs * (inputs + 8) for _, outputs, inputs in shapes):
        raise ValueError("its length does not fit its header")
    matrices, offset = {}, 0
    for name, outputs, inputs in shapes:
        levels = np.frombuffer(numbers, np.int8, outputs * inputs, offset).reshape(outputs, inputs)
        floats = np.frombuffer(numbers, "<f4", 2 * outputs, offset + levels.size).astype(np.float32)
        if not (np.abs(floats) < 1e3).all():
            raise ValueError(f"'{name}' has a number out of range")
        matrices[name] = Matrix(levels, floats[:outputs], floats[outputs:])
        offset += levels.size + floats.nbytes
    return Weights(
        str(header["credit"]), sizes, matrices=matrices, format=version, **{key: header[key] for key in _LISTS}
    )
