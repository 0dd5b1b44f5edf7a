"""The build's paradigm tables say the same as the grammar's paradigm rules."""

from itertools import product
from pathlib import Path

import pytest

import ucp
from tools.dictionary.edited import read_articles
from tools.dictionary.paradigms import read_language

ROOT = Path(__file__).parents[3]
LANGUAGE = read_language(ROOT / "tools/dictionary/swedish.toml")
PARADIGMS = [paradigm for paradigm in LANGUAGE.paradigms if not paradigm.name.endswith(".of")]
# Each model word gets a prefix that makes it unknown, so that only its new article can explain its forms.
ARTICLES = [
    paradigm.inflect("".join(prefix) + paradigm.model)
    for paradigm, prefix in zip(PARADIGMS, product("qwxzc", "bcdfghjkpqstvwxzmnlr"), strict=False)
]


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "new.dict"
    path.write_text("\n".join(map(str, ARTICLES)), encoding="utf-8")
    return ucp.load("swedish", dictionaries=[path], rules_only=True).reader


def stems(reader, form):
    return [reading.morphs[0].article for reading in reader.readings(form) if reading.morphs[0].article]


@pytest.mark.parametrize("article", ARTICLES, ids=[paradigm.name for paradigm in PARADIGMS])
def test_the_grammar_has_every_form_of_a_table(reader, article):
    for form in article.forms:
        assert article.headword in [stem.name for stem in stems(reader, form)], form


def test_every_paradigm_of_the_grammar_has_a_table():
    text = "".join(path.read_text("utf-8") for path in (ROOT / "grammars/swedish/morphology").glob("*.ucp"))
    classes = tuple(f"{name}." for name in LANGUAGE.classes)
    rules = {line.partition(":")[0] for line in text.splitlines() if line.startswith(classes)}
    assert rules == {paradigm.name for paradigm in PARADIGMS}


def test_every_edited_headword_is_found_by_its_article(reader):
    for article, _ in read_articles(sorted(ROOT.glob("dictionaries/swedish/edited/*.dict"))):
        assert article.position[1:] in [stem.position[1:] for stem in stems(reader, article.headword)], article.headword
