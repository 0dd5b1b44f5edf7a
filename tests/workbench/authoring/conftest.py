from functools import cache

import pytest

import ucp
from ucp.tools.authoring import new_grammar


@pytest.fixture
def pets(tmp_path):
    """The grammar that `ucp new` writes. Each keyword is text to add to a file: words_ucp, words_dict, trees_links."""

    def make(**additions):
        folder = tmp_path / "pets"
        new_grammar(folder)
        for name, text in additions.items():
            with (folder / name.replace("_", ".")).open("a", encoding="utf-8") as stream:
                stream.write(text + "\n")
        return folder

    return make


@pytest.fixture(scope="session")
def bundled():
    """Loads each bundled grammar once."""
    return cache(ucp.load)
