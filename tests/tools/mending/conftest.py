import pytest

import ucp
from formalism.facts import read_fact
from ucp.tools.authoring import new_grammar
from ucp.tools.holding import Findings, holds


@pytest.fixture
def mine(tmp_path):
    """An extension of the English grammar."""
    new_grammar(tmp_path / "mine", extends="english")
    return tmp_path / "mine"


@pytest.fixture
def is_so():
    """Whether the facts hold of the chosen tree, in the grammar as it is on disk."""

    def check(grammar, text, *facts, **settings):
        (sentence,) = ucp.load(grammar, **settings).parse(text)
        sentence.trees = [sentence.words]
        return all(holds(read_fact(fact), [Findings(sentence)]) for fact in facts)

    return check
