import itertools
import json
import math
import random

import nltk
import pytest

import ucp
from ucp.tools.importing import import_nltk


@pytest.fixture
def imported(tmp_path_factory):
    def load(text, ending="cfg", **settings):
        folder = tmp_path_factory.mktemp("nltk")
        (folder / f"source.{ending}").write_text(text, encoding="utf-8")
        assert import_nltk(folder / f"source.{ending}", folder / "out") == []
        return ucp.load(folder / "out", **settings)

    return load


def random_grammar(draw, features):
    """Unary and empty productions only lead to later categories, so there are no cycles."""
    names = "SABC"
    lines = []
    for rank, mother in enumerate(names):
        for _ in range(draw.randint(2, 4)):
            later = [*names[rank + 1 :], "'a'", "'b'"]
            size = draw.choice([1, 1, 2, 2, 2, 3] + [0] * (mother == "C"))
            daughters = draw.choices(later, k=size)
            if size > 1 and mother != "C" and draw.random() < 0.5:
                daughters[:2] = draw.sample([draw.choice("SAB"), draw.choice(["'a'", "'b'"])], 2)
            lines.append(" ".join([mother + features(), "->", *(d + features() * (d[0] != "'") for d in daughters)]))
    return "\n".join([*lines, "B -> 'a' | 'b'"])


def sentences():
    return [list(words) for size in (1, 2, 3) for words in itertools.product("ab", repeat=size)]


def test_trees_agree_with_nltk_on_random_context_free_grammars(imported):
    total = 0
    for seed in range(25):
        text = random_grammar(random.Random(seed), lambda: "")
        ours, theirs = imported(text, best=5000), nltk.ChartParser(nltk.CFG.fromstring(text))
        for words in sentences():
            expected = sorted(theirs.parse(words))
            (sentence,) = ours.parse(" ".join(words))
            assert sentence.count == len(expected), (text, words)
            assert sorted(str(nltk.Tree.fromstring(parse.tree)) for parse in sentence.parses) == sorted(
                map(str, expected)
            )
            total += len(expected)
    assert total > 500


def test_counts_agree_with_nltk_on_random_feature_grammars(imported):
    total = 0
    choices = [
        "",
        "",
        "[F=1]",
        "[F=2]",
        "[F=?x]",
        "[F=?x]",
        "[+G]",
        "[-G, F=?x]",
        "[H=[F=?x]]",
        "[H=[F=2], G=?y]",
        "/C",
    ]
    for seed in range(30):
        draw = random.Random(seed)
        text = random_grammar(draw, lambda draw=draw: draw.choice(choices))
        ours = imported(text, "fcfg")
        theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
        for words in sentences():
            expected = len(list(theirs.parse(words)))
            assert ours.parse(" ".join(words))[0].count == expected, (text, words)
            total += expected
    assert total > 300


def test_start_reentrancy_slashes_and_names_that_differ_in_case(imported):
    parser = imported(
        """X -> 'never'
        % start S
        S -> N[A=(1)[num=?n], B->(1)] V[NUM=?n, num=odd, cat=v] | 'who' S/N
        S/?gap -> 'saw' N/?gap
        N/N ->
        N[A=[num=sg], B=[p=3]] -> 'it'
        N[A=[p=1], B=[p=3]] -> 'clash'
        V[NUM=sg, cat=v] -> 'runs'
        V[NUM=pl] -> 'run'""",
        "fcfg",
    )
    counts = [each.count for each in parser.parse("it runs\nit run\nclash runs\nwho saw\nsaw\nnever")]
    assert counts == [1, 0, 0, 1, 0, 0]


def test_productions_that_become_equal_count_once_as_in_nltk(imported):
    text = "S[F=?x] -> A[F=?x] 'b'\nS[F=1] -> A[F=1] 'b'\nA[F=1] -> 'a'"
    theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    assert imported(text, "fcfg").parse("a b")[0].count == len(list(theirs.parse(["a", "b"]))) == 1


def test_probabilities_rank_the_trees(imported):
    text = "S -> S S [0.2] | S 'a' [0.3] | 'a' [0.5]"
    (sentence,) = imported(text, "pcfg", best=1).parse("a a a")
    (best,) = nltk.ViterbiParser(nltk.PCFG.fromstring(text)).parse(["a"] * 3)
    assert math.exp(sentence.parses[0].score) == pytest.approx(best.prob())
    assert nltk.Tree.fromstring(sentence.parses[0].tree) == nltk.Tree.convert(best)


def test_the_command_reads_latin_1_prints_trees_and_names_unknown_words(run_ucp, tmp_path):
    (tmp_path / "g.cfg").write_bytes("S -> 'på' '(' N\nN -> 'ön'".encode("latin-1"))
    assert run_ucp("import", "nltk", tmp_path / "g.cfg", "--output", tmp_path / "g").returncode == 0
    assert nltk.Tree.fromstring(run_ucp("parse", "-g", tmp_path / "g", "på ( ön").stdout).leaves() == [
        "på",
        "-LRB-",
        "ön",
    ]
    result = run_ucp("parse", "-g", tmp_path / "g", "--format", "json", "på ( sjön")
    assert json.loads(result.stdout)["warnings"] == ["unknown word: sjön"]


def test_what_cannot_be_carried_over_names_its_line(tmp_path):
    (tmp_path / "g.fcfg").write_text("S -> V\nV[SEM=<\\x.run(x)>] -> 'run'")
    (loss,) = import_nltk(tmp_path / "g.fcfg", tmp_path / "g")
    assert loss.position.line == 2
    assert "lambda" in loss.message
    assert ucp.load(tmp_path / "g").parse("run")[0].count == 1


def test_faults_name_their_lines_and_nothing_is_overwritten(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> 'a'\nS 'b'\nS -> 'c")
    with pytest.raises(ucp.GrammarError) as caught:
        import_nltk(tmp_path / "g.cfg", tmp_path)
    assert [fault.position.line for fault in caught.value.diagnostics] == [2, 3]
    (tmp_path / "g.cfg").write_text("S -> 'a'")
    (tmp_path / "rules.ucp").write_text("mine")
    with pytest.raises(ucp.UcpError, match="would be overwritten"):
        import_nltk(tmp_path / "g.cfg", tmp_path)
    assert (tmp_path / "rules.ucp").read_text() == "mine"


@pytest.mark.parametrize(("value", "lookalike"), [("3", "'3'"), ("True", "'+'"), ("None", "'None'")])
def test_a_value_is_not_the_string_that_looks_like_it(imported, value, lookalike):
    text = f"S -> A[F=?x] A[F=?x]\nA[F={value}] -> 'a'\nA[F={lookalike}] -> 'b'"
    ours, theirs = imported(text, "fcfg"), nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    for words, count in ("a a", 1), ("b b", 1), ("a b", 0):
        assert ours.parse(words)[0].count == len(list(theirs.parse(words.split()))) == count
