"""Grammars from the manual's tiny treebank, and from the same sentences as other languages might write them."""

import re
from pathlib import Path

import pytest

import ucp
from ucp.importing import import_forms, induce_grammar
from ucp.textio.treebank import read_sentences
from ucp.tools.induction.tokens import customs_of
from ucp.tools.weighing.fitting import fit_weights
from ucp.workbench.authoring import check, forms, run_examples

TINY = (Path(__file__).parents[3] / "docs" / "tiny.conllu").read_text(encoding="utf-8")
THAI = str.maketrans("abcĉdefgĝhijĵklmnoprsŝtuvz", "กขคงจฉชซญดตถทธนบปผพฟมยรลวส")


def treebank(text=TINY):
    return list(read_sentences(text.splitlines(), "tiny.conllu", trees=True))


def rewritten(change):
    """With no comments, and each word's columns changed."""
    rows = (line.split("\t") for line in TINY.splitlines() if not line.startswith("#"))
    return treebank("\n".join("\t".join(change(row) if len(row) > 1 else row) for row in rows))


def tree(folder, text):
    (sentence,) = ucp.load(folder).parse(text)
    return [(word.lemma, word.upos, word.head, word.deprel) for word in sentence.words]


@pytest.fixture(scope="module")
def induced(tmp_path_factory):
    return induce_grammar(tmp_path_factory.mktemp("induced") / "tiny", treebank())


@pytest.fixture
def folder(induced, tmp_path):
    source = induced.files[0].parent
    for path in induced.files:
        (tmp_path / path.relative_to(source)).parent.mkdir(exist_ok=True)
        (tmp_path / path.relative_to(source)).write_bytes(path.read_bytes())
    return tmp_path


def test_each_rule_has_a_comment_and_an_example_and_nothing_comes_of_the_part_kept_aside(induced, folder):
    assert check(folder) == []
    text = "".join(path.read_text(encoding="utf-8") for path in folder.glob("*/*.links"))
    rules = re.findall(r"^  \{ \S+", text, re.MULTILINE)
    assert len(re.findall(r"^  # .*\n  #\+ .*\n  \{ \S+", text, re.MULTILINE)) == len(rules) > 10
    assert "*[]" not in text
    assert "virin" not in (folder / "words" / "nouns.dict").read_text(encoding="utf-8")
    assert induced.scores["LAS"].gold == 12


def test_words_fill_each_others_gaps(folder):
    assert {each.form for each in forms(ucp.load(folder), "pomo")} == {"pomo", "pomoj", "pomon", "pomojn"}


def test_weighing_makes_the_weights_follow_new_sentences(folder):
    text = "Hundo vidis katon."
    assert tree(folder, text)[0][3] == "nsubj"
    swapped = rewritten(lambda row: [*row[:7], "obj" if row[7] == "nsubj" else row[7], *row[8:]])
    assert fit_weights(folder, 8 * swapped[:5], rounds=1)
    assert tree(folder, text)[0][3] == "obj"


def test_a_prefixing_language(tmp_path):
    induce_grammar(tmp_path, rewritten(lambda row: [row[0], row[1].lower()[::-1], row[2].lower()[::-1], *row[3:]]), 0)
    assert (check(tmp_path), run_examples(tmp_path, quick=True).failures) == ([], [])
    parser = ucp.load(tmp_path)
    assert {each.form for each in forms(parser, "omop")} == {"omop", "jomop", "nomop", "njomop"}
    assert tree(tmp_path, "al odnuh sidiv njolaveĉ.")[3] == ("olaveĉ", "NOUN", 3, "obj")


def test_a_script_without_blanks_lemmas_or_features(tmp_path):
    sentences = rewritten(lambda r: [r[0], r[1].lower().translate(THAI), "_", r[3], "_", "_", *r[6:9], "SpaceAfter=No"])
    done = induce_grammar(tmp_path, sentences + sentences[:3])
    assert check(tmp_path) == []
    assert done.scores["Tokens"].f1 == 100
    assert "Lemmas" not in done.summary


def test_clitics_and_odd_words(tmp_path):
    odd = iter(
        ['a"b', "x;y", "#a", "a|b", "a b", "=>", "\\", "²b", "mi\u200cxa", "else", "🙂", "ﬁn", "İz", "k.t.p.", "l'"]
    )
    lines = []
    for sentence in treebank():
        rows = [line.split("\t") for line in sentence.lines]
        for row, following in zip(rows, [*rows[1:], rows[0]], strict=True):
            is_free = not lines or not lines[-1].startswith(f"{int(row[0]) - 1}\t") or "-" not in lines[-2][:3]
            if is_free and (following[1] == "en" or (row[1] in ("La", "la") and following[3] == "NOUN")):
                lines.append(f"{row[0]}-{following[0]}\t{row[1]}{following[1]}" + "\t_" * 7 + f"\t{following[9]}")
            lines.append("\t".join(row))
        if word := next(odd, None):
            lines.append(f"{len(rows) + 1}\t{word}\t{word}\tX\t_\tForm=Len|Gender[psor]=A,B\t1\tflat:x\t_\t_")
        lines += [f"{len(rows) + bool(word)}.1" + "\t_" * 9, ""]
    induce_grammar(tmp_path, treebank("\n".join(lines)), 0)
    assert (check(tmp_path), run_examples(tmp_path, quick=True).failures) == ([], [])
    (sentence,) = ucp.load(tmp_path).parse("Laĉevalo saltasen laparko. mi\u200cxa a b", input="lines")
    assert [word.form for word in sentence.words] == [
        *["La", "ĉevalo", "saltas", "en", "la", "parko", ".", "mi\u200cxa"],
        "a b",
    ]
    assert sentence.words[-2].feats == {"Form": "Len", "Gender[psor]": "A,B"}


def test_tokens_are_cut_as_the_treebank_cuts_them():
    rows = [
        *("1-2 al _", "1 a _", "2 la _", "3 l' SpaceAfter=No", "4 urbo SpaceAfter=No", "5 - SpaceAfter=No"),
        *("6 do SpaceAfter=No", "7 n't _", "8 a-b SpaceAfter=No", "9 - SpaceAfter=No", "10 c SpaceAfter=No"),
        *("11 - SpaceAfter=No", "12 d _", "13 2. _", "14 3. _"),
    ]
    lines = ["{}\t{}\t_\tX\t_\t_\t_\t_\t_\t{}".format(*row.split()) for row in rows]
    customs = customs_of([*read_sentences(lines), *treebank()])
    assert ([each.form for each in customs.contractions], customs.in_words) == (["al", "don't"], "")
    assert (customs.ordinal, customs.is_unspaced) == (("X", ()), False)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\tDET\t", "\t_\t", "tiny.conllu:4: the UPOS of 'La' is not given"),
        ("\tobj\t", "\to) j\t", "tiny.conllu:7: the DEPREL of 'katon' must be a name"),
        ("\t3\tobj\t", "\t0\tobj\t", "both 'vidas' and 'katon' are the root"),
        (TINY[TINY.index("# sent_id = 3") :], "", "at least 10 sentences"),
    ],
    ids=["tag", "relation", "roots", "few"],
)
def test_a_bad_treebank_leaves_nothing(tmp_path, old, new, message):
    with pytest.raises(ucp.InputError, match=re.escape(message)):
        induce_grammar(tmp_path / "new", treebank(TINY.replace(old, new, 1)))
    assert list(tmp_path.iterdir()) == []


def test_no_grammar_is_overwritten(folder):
    with pytest.raises(ucp.UcpError, match="would be overwritten"):
        induce_grammar(folder, treebank())


def test_an_imported_word_takes_the_paradigm_that_has_just_its_forms(folder):
    cells = ("", "Nom", "Sing"), ("j", "Nom", "Plur"), ("n", "Acc", "Sing"), ("jn", "Acc", "Plur")
    lines = [f"{lemma}{end}\t{lemma}\tNOUN\tCase={c}|Number={n}\n" for lemma in ("arbo", "kato") for end, c, n in cells]
    (folder / "more.tsv").write_text("".join(lines))
    assert import_forms([folder / "more.tsv"], folder)[1:] == (1, 0, 4)
    assert "arb|o noun.kato;" in (folder / "words" / "more.dict").read_text()
