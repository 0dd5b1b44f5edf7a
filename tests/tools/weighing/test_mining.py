import numpy as np

from ucp.tools.weighing.mining import Model, Trials, matches

TABLE = np.random.default_rng(0).integers(0, 9, (3_000, 4), np.int32)


def test_matches_are_those_of_a_plain_search():
    conjunctions = [(1,), (2, 3), (4, 5, 6), (20,)]
    plain = [(at, row) for at, each in enumerate(conjunctions) for row in range(3_000) if set(each) <= set(TABLE[row])]
    assert list(zip(*matches(TABLE, conjunctions), strict=True)) == plain


def test_the_conjunction_that_decides_is_found():
    is_right, rows = (TABLE == 2).any(axis=1) & (TABLE == 7).any(axis=1), np.arange(3_000)
    options, table = np.append(rows, np.full(3_000, 3_000)), np.vstack([TABLE, 0 * TABLE[:1]])
    offsets = np.append(np.full(3_000, -4.0), 0.0)
    trials = Trials(table, offsets, options, np.tile(rows, 2), np.append(is_right, ~is_right), np.ones(3_000))
    model = Model()
    model.grow(trials, model.fit(trials, 1), [(test,) for test in range(1, 9)], 5, 1.0)
    model.prune(trials, model.fit(trials, 20), 1, 0.0)
    assert [(each, weight > 4) for each, weight in model.mined()] == [((2, 7), True)]
