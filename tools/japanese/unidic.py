"""The entries of a compiled MeCab dictionary, and how the occurrences of a spelling are shared among them."""

from __future__ import annotations

import math
import struct
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

_HEADER = struct.Struct("<10I32s")
_TOKEN = struct.Struct("<HHHhII")
_COST_OF_A_NAT = 800
"""MeCab's costs are log-probabilities times this."""


class Entry(NamedTuple):
    form: str
    base: str
    """The dictionary form, in the same spelling."""
    tag: str
    """The parts of the word class and the conjugation, joined by hyphens."""
    lemma_reading: str
    left: int
    right: int
    cost: int


def read_entries(folder: Path) -> list[Entry]:
    data = (folder / "sys.dic").read_bytes()
    trie_size, tokens_size = _HEADER.unpack_from(data)[6:8]
    tokens = _HEADER.size + trie_size
    features = tokens + tokens_size
    entries = []
    for left, right, _, cost, offset, _ in _TOKEN.iter_unpack(data[tokens:features]):
        start = features + offset
        fields = data[start : data.index(b"\0", start)].decode().split(",", 11)
        tag = "-".join(field for field in fields[:5] if field != "*")
        entries.append(Entry(fields[8], fields[10], tag, fields[6], left, right, cost))
    return entries


def shared_frequencies(
    folder: Path, entries: list[Entry], frequencies: Mapping[str, float], neighbours: Iterable[list[str]]
) -> dict[Entry, float]:
    """A word list counts spellings. Each entry gets the share that its cost earns it between typical neighbours.

    A neighbour is a form and the beginning of its tag.
    """
    by_form: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_form[entry.form].append(entry)
    typical = [
        min((each for each in by_form[form] if each.tag.startswith(tag)), key=lambda each: each.cost)
        for form, tag in neighbours
    ]
    cells = np.fromfile(folder / "matrix.bin", dtype="<i2")
    matrix = cells[2:].reshape(cells[1], cells[0])  # by the left id of the second word and the right id of the first
    entering = matrix[:, [0, *(each.right for each in typical)]].min(axis=1).tolist()
    leaving = matrix[[0, *(each.left for each in typical)], :].min(axis=0).tolist()
    shares: dict[Entry, float] = {}
    for form, rivals in by_form.items():
        if frequency := frequencies.get(form.lower()):
            costs = [entering[each.left] + each.cost + leaving[each.right] for each in rivals]
            weights = [math.exp((min(costs) - cost) / _COST_OF_A_NAT / 2) for cost in costs]
            shares |= {each: frequency * weight / sum(weights) for each, weight in zip(rivals, weights, strict=True)}
    return shares
