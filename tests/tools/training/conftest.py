import runpy
from pathlib import Path

import pytest

_OF_THE_SCORER = runpy.run_path(str(Path(__file__).parents[2] / "stages/ranking/conftest.py"))
clauses = _OF_THE_SCORER["clauses"]


@pytest.fixture
def quietly():
    return lambda *_: None


@pytest.fixture(autouse=True)
def one_thread():
    pytest.importorskip("torch")
    from ucp.tools.training.arithmetic import own_torch_state

    with own_torch_state(1):
        yield
