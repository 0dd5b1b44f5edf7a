"""Old names, in the extensions of a grammar that has changed them."""

import pytest

import ucp

RENAMED = """"$old_noun" = "$noun"
COld = "CDeterminer"
AOld = "ADetermine"
LOld = "LDeterminer"
Old = "Main"
old-node = "determiner"
DET = "CDeterminer"
"""
BASE = """$noun = NOUN;
<CDeterminer(X)> [ X[DET]; ]
<ADetermine> [ attach(+, *, det); ]
<LDeterminer> [ { determiner: CDeterminer(*) & +[$noun] -> ADetermine } ]
<LRoot> [ { top: *[NOUN] -> root(*) } ]
<Main> LDeterminer LRoot
"""


@pytest.fixture
def relation(tmp_path):
    """The relation of "the" in "the box", under an extension with this text."""

    def parse(text="", renamed=RENAMED, without=()):
        for name, base, links, more in [("base", "words", BASE, renamed), ("own", "base", text, "")]:
            (tmp_path / name).mkdir(exist_ok=True)
            (tmp_path / name / "a.links").write_text(links)
            (tmp_path / name / "grammar.toml").write_text(
                f'format = 1\nextends = "../{base}"\n[dtc]\nlinks = ["a.links"]\n[dtc.renamed]\n{more}'
            )
        (tmp_path / "words").mkdir(exist_ok=True)
        (tmp_path / "words/a.dict").write_text("the word('DET); box word('NOUN);")
        (tmp_path / "words/a.ucp").write_text(
            "word(upos): <& upos> :=: $upos, advance, minorstore, process(words); is.word: <* upos>;"
        )
        (tmp_path / "words/grammar.toml").write_text(
            'format = 1\nstart = "words"\nrules = ["a.ucp"]\ndictionaries.words = ["a.dict"]\nwords.test = "is.word"'
        )
        return ucp.load(tmp_path / "own", without=without).parse("the box")[0].words[0].deprel

    return parse


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "det"),
        ("$old_noun = VERB;", "dep"),
        ("$noun = VERB;", "dep"),
        ("<COld(X)> [ X[ADJ]; ]", "dep"),
        ("<AOld> [ attach(+, *, amod); ]", "amod"),
        ("<LOld> [ { *[DET] -> attach(+, *, nmod) } ]", "nmod"),
        ("<Old> LRoot", "dep"),
    ],
)
def test_a_redefinition_reaches_the_rules_of_the_base(relation, text, expected):
    assert relation(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "<LOwn> [ { prefer(COld(*)) & rsearch(*, A, [$old_noun]) -> AOld } ] <Main> LOwn LRoot",
        "<Main> repeat( LOld ) LRoot",
        "<Own> Old",
        "<CDeterminer(X)> [ intersect(X.upos, DET); ]",  # an atom that is spelt like an old name
    ],
)
def test_old_names_can_be_used(relation, text):
    assert relation(text) == "det"


@pytest.mark.parametrize("text", ["$old_noun = NOUN; $noun = VERB;", "$noun = [$old_noun number=Plur];"])
def test_an_extension_that_had_both_names_keeps_them_apart(relation, text):
    assert relation(text) == "det"


@pytest.mark.parametrize("name", ["LOld", "AOld", "old-node"])
def test_without_takes_old_names(relation, name):
    assert relation(without=[name]) == "dep"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('LOld = "LDeterminr"', "not defined"),
        ('LRoot = "LDeterminer"', "still defined"),
        ('"$old" = "LRoot"', "must both begin"),
        ("LOld = 3", "must be a string"),
    ],
)
def test_a_bad_table_is_reported_at_its_line(relation, line, message):
    with pytest.raises(ucp.GrammarError, match=message) as error:
        relation(renamed=line)
    assert error.value.diagnostics[0].position.line == 6
