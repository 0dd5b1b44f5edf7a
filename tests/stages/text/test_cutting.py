import pickle

import pytest

import ucp
from formalism.diagnostics import GrammarError
from ucp.ground.lattice import Lattice, LatticeWord
from ucp.tools.stepping.explanation import explain

FILES = {
    "grammar.toml": 'format = 2\nextends = "unspaced"\n[dictionaries]\nwords = ["*.dict"]\n[dtc]\nlinks = ["*.links"]\n'
    '[cut]\nunknown = ["PROPN"]\n',
    "words.dict": "เขา word.of('PRON);\nตา word.of('NOUN);\nกลม word.of('ADJ);\nลม word.of('NOUN);\n"
    "ตาก score(-1), word.of('VERB);\nก word.of('NOUN);\n",
    "trees.links": "<L sequence> [ { a: *[NOUN] & +[ADJ] -> attach(*, +, amod) }"
    "{ o: *[VERB] & +[NOUN] -> attach(*, +, obj) } { s: *[PRON] & +[VERB] -> attach(+, *, nsubj) }"
    "{ r: *[VERB] -> root(*) } ]",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wind")
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def wind(folder):
    return ucp.load(folder)


def cut(parser, text, **options):
    return " ".join("|".join(each.form for each in sentence.segments) for sentence in parser.parse(text, **options))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("เขาตากลม", "เขา|ตา|กลม"),
        ("เขาสมศรีตา", "เขา|สมศรี|ตา"),
        ("เขากินตา", "เขา|กิน|ตา"),  # ก is a word, but no word starts with a vowel sign
        ("ตา2,500ลมDNAตา(ลม)", "ตา|2,500|ลม|DNA|ตา|(|ลม|)"),
        ("ตา 1 250 000 www.example.org", "ตา|1 250 000|www.example.org"),
        ("ตา。ลม", "ตา|。 ลม"),
        ("ตา\u200bลม", "ตา\u200b|ลม"),
    ],
)
def test_the_words_alone_give_a_cut(wind, text, expected):
    assert cut(wind, text, stop_after="words") == expected


@pytest.mark.parametrize(("text", "kind"), [("ลม。เขาตา\u200bกลม", "text"), ("<p>ลม。<b>เขา</b>ตากลม</p>", "html")])
def test_the_tree_chooses_another_cut(wind, text, kind):
    sentence = wind.parse(text, input=kind)[-1]
    assert (sentence.status, [word.lemma for word in sentence.words]) == ("ok", ["เขา", "ตาก", "ลม"])
    assert [text[word.start : word.end] for word in sentence.words] == [word.form for word in sentence.words]
    assert pickle.loads(pickle.dumps(sentence)).text == sentence.text


def test_unattached_words_are_not_hidden_in_an_unknown_one(folder, tmp_path):
    costs = "[cut]\nunknown-cost = 5\ncharacter-cost = 0"
    (tmp_path / "grammar.toml").write_text(f'format = 2\nextends = "{folder.as_posix()}"\n{costs}')
    assert cut(ucp.load(tmp_path), "ลมลมลม") == "ลม|ลม|ลม"


def test_the_explanation_is_of_the_chosen_cut(wind):
    (explanation,) = explain(wind, "เขาตากลม")
    assert explanation.forms == ["เขา", "ตาก", "ลม"]
    assert "✗ ตา|กลม  words +0.0" in str(explanation) and "2 words unattached" in str(explanation)


@pytest.mark.parametrize(
    ("article", "expected"),
    [
        ("ตากลม word.of('VERB);", "เขา|ตากลม"),
        ('ตากลม cut.as("ตา|กลม");', "เขา|ตา|กลม"),
        ('ตากลม cut.as("ตากลม");', "เขา|ตากลม"),
        ('ตากลม cut.as("|ตากล|ม|||||ม|");', "เขา|ตากล|ม"),
        ('ตากลม cut.as("ตา|กลม"); เขาตากลม word.of(\'VERB);', "เขาตากลม"),
    ],
)
def test_one_article_mends_a_cut(folder, tmp_path, article, expected):
    (tmp_path / "mine.dict").write_text(article, encoding="utf-8")
    assert cut(ucp.load(folder, dictionaries=[tmp_path / "mine.dict"]), "เขาตากลม") == expected


def test_a_long_run_is_cut_as_its_parts_are_in_linear_work(wind):
    edges = []
    for times in 100, 200:
        before = wind.grammar.edges_made
        assert cut(wind, "เขาตากลมสมศรี。" * times, stop_after="words") == " ".join(["เขา|ตา|กลม|สมศรี|。"] * times)
        edges.append(wind.grammar.edges_made - before)
    assert edges[1] < 2.2 * edges[0]


def test_a_cost_must_be_a_number_in_range(folder, tmp_path):
    (tmp_path / "grammar.toml").write_text(f'format = 2\nextends = "{folder.as_posix()}"\n[cut]\nword-cost = nan')
    with pytest.raises(GrammarError, match="'word-cost' must be a number from 0"):
        ucp.load(tmp_path).parse("ตา")


@pytest.mark.parametrize(("score", "expected"), [(-1, "The robot moves"), (-50, "The robot doors")])
def test_the_tree_chooses_among_the_paths_of_a_lattice(score, expected):
    words = [(0, 1, "The"), (1, 2, "robot"), (2, 3, "doors"), (2, 3, "moves", score)]
    sentence = ucp.load("english").parse_lattice(Lattice([LatticeWord(*word) for word in words]))
    assert sentence.text == " ".join(word.form for word in sentence.words) == expected
