import random

import pytest

from ucp.ground.paths import Arc, cheapest_paths


def every_path(leaving, start, end):
    if start == end:
        yield []
    for arc in leaving.get(start, ()):
        yield from ([arc, *rest] for rest in every_path(leaving, arc.end, end))


@pytest.mark.parametrize("seed", range(20))
def test_all_paths_come_once_and_cheapest_first(seed):
    rng, leaving = random.Random(seed), {}
    for number in range(16):
        start = rng.randrange(6)
        leaving.setdefault(start, []).append(Arc(start, rng.randint(start + 1, 6), rng.randint(-2, 3), number))
    found, expected = list(cheapest_paths(leaving, 0, 6)), list(every_path(leaving, 0, 6))
    assert sorted(path for _, path in found) == sorted(expected)
    costs = sorted(sum(arc.cost for arc in path) for path in expected)
    assert [loss for loss, _ in found] == [cost - costs[0] for cost in costs]
    assert [sum(arc.cost for arc in path) for _, path in found] == costs
