"""The table of words gives what the chart gives, and gives way to every edit."""

import dataclasses
import os

import pytest

import ucp
from ucp.engine.chart.options import ChartOptions
from ucp.engine.grammar import Grammar
from ucp.ground.manifest import read_manifest
from ucp.stages.text.words.settings import read_word_settings
from ucp.stages.text.words.tabulating import write_table
from ucp.stages.text.words.word_chart import WordChart
from ucp.tools.preparing import prepare

TEXT = """flickorna Flickor, tog togs männen böcker. större t.ex. bl i 1 2,5 EU:s göteborg hvad lefver tv-serie barn-
fisktillgångarna rättsstatsprincipen. glorpade blixtra hundz (se) ”ja” www.example.org Stockholms dag ta"""
CHUNKS = TEXT.split()
RULES = """
top: <* char>, process(words);
is.word: <* upos>;
noun: <& upos> :=: 'NOUN, consult(facts, <& lemma>), advance, (continue // <* char> = 's, advance), minorstore;
"""
WORDS = ":headword lemma;\ncat noun;\ndog noun;\n"


def extension(folder, base, words=""):
    folder.mkdir()
    (folder / "words.dict").write_text(words, encoding="utf-8")
    toml = f"format = 2\nname = '{os.urandom(4).hex()}'\nextends = '{base}'\n[dictionaries]\nstems = ['words.dict']"
    (folder / "grammar.toml").write_text(toml, encoding="utf-8")
    return folder


def analyses(folder, chunks, **options):
    """For each chunk: all that its analysis says, and whether a chart ran for it."""
    grammar = Grammar(read_manifest(folder), **options)
    looking_up, charting = (WordChart(grammar, ChartOptions(seed=seed), read_word_settings(grammar)) for seed in (0, 1))
    charted = set()
    for chunk in chunks:
        tasks = grammar.tasks_run
        found = looking_up.analyse(chunk)
        charted |= {chunk} if grammar.tasks_run > tasks else set()
        assert said(found) == said(charting.analyse(chunk)), chunk
    return charted


def said(analysis):
    def fields(reading):
        return [str(value) if name == "structure" else value for name, value in vars_of(reading)]

    def vars_of(reading):
        return [(field.name, getattr(reading, field.name)) for field in dataclasses.fields(reading)]

    return analysis.waiting, [(word._replace(reading=None), fields(word.reading)) for word in analysis.candidates]


@pytest.fixture(scope="module")
def swedish(tmp_path_factory):
    """An extension that adds nothing, so that no other test meets its table."""
    folder = extension(tmp_path_factory.mktemp("tabled") / "grammar", "swedish")
    grammar = Grammar(read_manifest(folder))
    write_table(grammar, read_word_settings(grammar), CHUNKS)
    return folder


def test_a_listed_chunk_needs_no_chart(swedish):
    assert analyses(swedish, [*CHUNKS, "olistat"]) == {"olistat"}


def test_new_articles_count_at_once_and_spare_the_other_chunks(swedish, tmp_path):
    words = """glorp|a verb.tala;  hundz noun.bil;  man <& sem> :=: 'thing;  tillgång <& sem> :=: 'thing;
    "ta slut" adverb('manner);  lev|a verb.tala;"""
    charted = analyses(extension(tmp_path / "more", swedish, words), CHUNKS)
    # By its letters, by a lemma that the form does not hold, by a last part, by a first word, and by a respelling.
    assert charted >= {"glorpade", "hundz", "männen", "fisktillgångarna", "ta", "lefver"}
    assert charted.isdisjoint({"flickorna", "böcker.", "större", "Stockholms"})


def test_so_do_those_of_a_dictionary_file(swedish, tmp_path):
    (tmp_path / "mine.dict").write_text("glorp|a verb.tala;", encoding="utf-8")
    assert analyses(swedish, ["glorpade", "flickorna"], dictionaries=[tmp_path / "mine.dict"]) == {"glorpade"}


@pytest.fixture
def small(grammar_folder, monkeypatch, tmp_path):
    monkeypatch.setenv("UCP_CACHE", str(tmp_path / "cache"))
    toml = '[words]\ntest = "is.word"\ncommon = "common.txt"'
    folder = grammar_folder(RULES, toml, input="characters", words=WORDS, facts="cat <& pet> :=: 'yes;")
    (folder / "common.txt").write_text("# The commonest first.\ncats\ndog\n\ndogs\n")
    return folder


def test_prepare_takes_the_commonest_forms(small, run_ucp):
    assert "2 forms" in run_ucp("prepare", "--grammar", small, "--most", 2).stderr
    assert analyses(small, ["cats", "dog", "dogs"]) == {"dogs"}
    assert ucp.load(small).reader.readings("cats")[0].features["pet"] == {"yes"}


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("rules.ucp", "'NOUN", "'PROPN"),
        ("words.dict", "cat noun;", ""),
        ("facts.dict", "'yes", "'no"),
        ("grammar.toml", "[words]", 'omit = ["pet"]\n[words]'),
    ],
)
def test_an_edit_of_the_grammar_itself_counts_at_once(small, name, old, new):
    prepare(read_manifest(small))
    (small / name).write_text((small / name).read_text().replace(old, new))
    assert analyses(small, ["cats"]) == {"cats"}


@pytest.mark.parametrize(
    ("toml", "text", "charted"),
    [
        ("rules = ['more']", "verb: <& upos> :=: 'VERB, store;", set()),
        ("rules = ['more']", "noun: <& upos> :=: 'PROPN, store;", {"cats", "dog"}),
        ("filter = ['more']", "top: <* char>;", {"cats", "dog"}),
        ("[dictionaries]\nwords = ['more']", ":longer no;", {"cats", "dog"}),
        ("[dictionaries]\nfacts = ['more']", "dog <& pet> :=: 'yes;", {"dog"}),
        ("[characters]\nvowel = 'a'", "", {"cats", "dog"}),
    ],
)
def test_an_extension_keeps_what_it_cannot_have_changed(small, tmp_path, toml, text, charted):
    prepare(read_manifest(small))
    (tmp_path / "grammar.toml").write_text(f"format = 2\nextends = '{small}'\n{toml}")
    (tmp_path / "more").write_text(text)
    assert analyses(tmp_path, ["cats", "dog"]) == charted


def test_leaving_a_rule_out_counts(small):
    prepare(read_manifest(small))
    assert analyses(small, ["cats"], without=["noun"]) == {"cats"}


@pytest.mark.parametrize("kept", [0, 100, 9000])
def test_a_damaged_table_is_as_none(small, kept):
    table = prepare(read_manifest(small)).table
    table.write_bytes(table.read_bytes()[:kept])
    assert analyses(small, ["cats"]) == {"cats"}
