import pickle
import random
import zlib

import numpy as np
import pytest

from formalism.diagnostics import InputError
from ucp.stages.ranking.weights import Sizes, read_weights


@pytest.fixture
def path(tmp_path, random_weights):
    random_weights.save(tmp_path / "scorer.weights")
    return tmp_path / "scorer.weights"


def resealed(change):
    """An edit by someone who also mends the checksum."""

    def edit(data):
        body = change(data.partition(b"\n")[2])
        return b"ucp weights 1 %08x\n%s" % (zlib.crc32(body), body)

    return edit


def test_a_file_gives_back_what_was_saved(path, random_weights):
    read = read_weights(path)
    assert (read.credit, read.sizes, read.labels) == ("Random numbers, CC0", Sizes(), random_weights.labels)
    assert read.vocabulary == random_weights.vocabulary
    for name, matrix in random_weights.matrices.items():
        assert all(map(np.array_equal, matrix, read.matrices[name])), name


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda data: b"", "not a weights file"),
        (lambda data: pickle.dumps({}), "not a weights file"),
        (lambda data: data.replace(b"weights 2", b"weights 3", 1), "have format 3, and this release reads 1 and 2"),
        (lambda data: data[:-1], "checksum"),
        (resealed(lambda body: body[:-4]), "length does not fit"),
        (resealed(lambda body: body[:-4] + np.float32("nan").tobytes()), "'label_output' has a number out of range"),
        (resealed(lambda body: body.replace(b'"layers":2', b'"layers":9999999999')), "each size must be"),
        (resealed(lambda body: body.replace(b'"labels":[', b'"labels":[1,')), "'labels' is not a list of strings"),
        (resealed(lambda body: b"[]\n"), "wrong keys"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(path, edit, message):
    path.write_bytes(edit(path.read_bytes()))
    with pytest.raises(InputError, match=f"scorer.weights: .*{message}"):
        read_weights(path)


def test_a_header_with_a_piece_cut_out_is_read_or_refused(path):
    rng, data, refused = random.Random(0), path.read_bytes(), 0
    for _ in range(60):
        start = rng.randrange(300)
        path.write_bytes(resealed(lambda body, start=start: body[:start] + body[start + rng.randint(1, 9) :])(data))
        try:
            read_weights(path)
        except InputError:
            refused += 1
    assert refused > 30
