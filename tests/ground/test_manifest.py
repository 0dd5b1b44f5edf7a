import pytest

import ucp
from ucp.ground.manifest import read_manifest


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ('format = 1\nstrat = "top"', "grammar.toml:2:1: unknown key 'strat'"),
        ('start = "top"', "the key 'format' is missing"),
        ("format = 3", "this release reads the formats up to 2"),
        ("format = 1\nstart = ", "grammar.toml:2:9: not valid TOML"),
        ("format = 1", "the key 'start' is missing"),
        ('format = 1\nstart = "tpo"\nrules = ["rules.ucp"]', "Did you mean 'top'?"),
        ('format = 1\nrules = ["absent.ucp"]', "the file 'absent.ucp' does not exist"),
        ("format = 1\nrules = [1]", "must be a list of strings"),
        ('format = 1\ninput = "words"', 'must be "characters" or "tokens"'),
        ("format = 1\n[limits]\nedges = 0", "grammar.toml:3:1: 'edges' must be at least 1"),
        ('format = 1\n[characters]\nodd = { categories = ["Q"] }', "not a Unicode category"),
        ('format = 1\nextends = "."', "extends itself"),
        ('format = 1\nextends = "swedsh"', "Did you mean 'swedish'?"),
    ],
)
def test_faults_in_the_manifest(grammar_folder, toml, message):
    folder = grammar_folder("top: store;")
    (folder / "grammar.toml").write_text(toml + "\n")
    with pytest.raises(ucp.GrammarError) as caught:
        ucp.load(folder)
    assert message in str(caught.value)


@pytest.mark.parametrize("pattern", ["a" * 300, "a" * 300 + "/*.ucp"], ids=["file", "folder"])
def test_a_name_too_long_for_the_file_system_is_a_missing_file(tmp_path, pattern):
    (tmp_path / "grammar.toml").write_text(f'format = 1\nrules = ["{pattern}", "missing.ucp"]')
    with pytest.raises(ucp.GrammarError, match="does not exist"):
        ucp.load(tmp_path)


def test_an_extension_adds_articles_and_replaces_rules(grammar_folder, tmp_path):
    base = grammar_folder("top: process(words); mark: store([by: 'base]);", words=":key word; a mark;")
    (tmp_path / "grammar.toml").write_text(
        f"format = 1\nextends = '{base}'\nrules = ['*.ucp']\n[dictionaries]\nwords = ['more.dict']"
    )
    (tmp_path / "more.ucp").write_text("mark: store([by: 'mine]);")
    (tmp_path / "more.dict").write_text("b mark;")
    assert [each.analyses for each in ucp.load(tmp_path).parse("a\nb")] == [[{"by": "mine"}]] * 2


def test_a_folder_goes_before_a_grammar_that_was_bundled_later(tmp_path, monkeypatch):
    for name in ("thai", "swedish"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "grammar.toml").write_text('format = 1\nname = "mine"')
    monkeypatch.chdir(tmp_path)
    assert [read_manifest(name).grammar_name for name in ("thai", "swedish")] == ["mine", "swedish"]
