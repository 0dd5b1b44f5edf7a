import re

import pytest

import ucp
from ucp.importing import import_forms
from ucp.workbench.authoring import check, forms, new_grammar, run_examples

ROWS = [
    *((stem + end, stem + "a", "VERB", feats) for stem in ("glorp", "snark") for end, feats in
      (("a", "VerbForm=Inf"), ("ed", "Tense=Past"), ("ix", "Number[obj]=Plur|Tense=Pres"))),
    ("wug", "wug", "NOUN", "Number=Sing"),
    ("wyg", "wug", "NOUN", "Number=Plur"),
    ("wyg", "wug", "NOUN", "Case=Acc,Gen|Number=Sing"),
    ("o'er", "ovre", "ADP", "_"),
    ("else", "else", "ADV", "_"),
]  # fmt: skip


@pytest.mark.parametrize("extends", [None, "english"])
def test_the_articles_give_just_the_listed_forms(tmp_path, extends):
    folder, lines = tmp_path / "grammar", ["form\tlemma\ttag\tfeatures", *map("\t".join, ROWS)]
    (tmp_path / "list.tsv").write_bytes("\r\n".join(lines).encode("utf-8-sig"))
    if extends:
        new_grammar(folder, extends)
    assert import_forms([tmp_path / "list.tsv"], folder).paradigms == 1
    parser = ucp.load(folder)
    given = [each for lemma in dict.fromkeys(row[1] for row in ROWS) for each in forms(parser, lemma)]
    assert {(*each[:3], "|".join(map("=".join, each.feats.items())) or "_") for each in given} == set(ROWS)
    assert (check(folder), run_examples(folder, quick=True).failures) == ([], [])
    assert import_forms([tmp_path / "list.tsv"], folder) == ([], 0, 0, len(ROWS))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "list: the list has no forms"),
        ("a\ta\tX\nb\tb\n", "list:2: expected 3 or 4 columns"),
        ("a,a,NOUN,sg\n", "list:1: 'sg' is not a feature"),
        ("a\t\tNOUN\n", "list:1: the lemma is empty"),
        ("a\ta\tN;SG\n", "list:1: expected a tag"),
        ("a a NOUN Case=Nom|Case=Acc\n", "list:1: the feature 'Case' is given twice"),
    ],
)
def test_a_bad_list_leaves_nothing(tmp_path, text, message):
    (tmp_path / "list").write_text(text)
    with pytest.raises(ucp.InputError, match=re.escape(message)):
        import_forms([tmp_path / "list"], tmp_path / "grammar")
    assert not (tmp_path / "grammar").exists()
