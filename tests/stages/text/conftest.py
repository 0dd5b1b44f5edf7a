import pytest

from ucp.engine.grammar import Grammar
from ucp.ground.manifest import read_manifest
from ucp.stages.text.words.reader import Reader


@pytest.fixture(scope="session")
def swedish():
    return Reader(Grammar(read_manifest("swedish")))
