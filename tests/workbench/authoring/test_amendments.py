"""Amendments in other languages than Swedish, and in the REPL."""

import pytest

import ucp
from ucp.ground.settings import Settings
from ucp.tools.authoring import lookup
from ucp.tools.editing.workspace import Workspace


@pytest.mark.parametrize(
    ("grammar", "articles", "form", "tags"),
    [
        ("finnish", "talo strike('NOUN);", "talossa", []),
        ("finnish", "talo instead, noun(palvelu);", "talossa", ["NOUN"]),
        ("german", "Essen strike('NOUN); Auto instead, masculine(plural.s);", "Autos", ["NOUN", "NOUN"]),
    ],
)
def test_other_languages_strike_and_replace(tmp_path, grammar, articles, form, tags):
    (tmp_path / "my.dict").write_text(articles, encoding="utf-8")
    entry = lookup(ucp.load(grammar, dictionaries=[tmp_path / "my.dict"]), form)
    readings = [reading for reading in entry.readings if entry.standing_of(reading) != "guessed"]
    assert [reading.upos for reading in readings] == tags
    assert all(reading.origins[0].position.file.endswith("my.dict") for reading in readings)


def test_a_typed_amendment_replaces_only_amendments_and_is_saved_in_an_extension(tmp_path):
    workspace = Workspace("finnish", Settings(), tmp_path / "mine")
    workspace.define("talo <& case> = 'Ine, strike('NOUN);")
    workspace.define("talo <& case> = 'Ela, strike('NOUN);")
    workspace.save()
    parser = ucp.load(tmp_path / "mine")
    assert [lookup(parser, form).standing for form in ("talossa", "talosta")] == ["known", "guessed"]
