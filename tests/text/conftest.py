import pytest

from ucp.grammar import Grammar
from ucp.manifest import read_manifest
from ucp.text import Reader


@pytest.fixture(scope="session")
def swedish():
    return Reader(Grammar(read_manifest("swedish")))
