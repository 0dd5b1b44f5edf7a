"""The serialiser learns a notation's nodes from their module."""

import sys
from dataclasses import dataclass
from typing import NamedTuple

import pytest

from formalism.diagnostics import Position
from formalism.serialiser import Serialiser


class Leaf(NamedTuple):
    value: object


@dataclass
class Fork:
    left: object
    position: Position
    right: object


@pytest.mark.parametrize(
    "value", [(), (0, 1), ("a", ("b",)), (None, Leaf(1)), ((), ("å\n",)), Position("f", 3, 4), True, 1.5, None]
)
def test_any_field_comes_back_as_it_was(value):
    serial, tree = Serialiser(sys.modules[__name__]), Fork(Leaf(value), Position("f", 1, 2), value)
    assert "\n" not in serial.dumps(tree)
    assert repr(serial.loads(serial.dumps(tree), "f")) == repr(tree)
