import json

import pytest

import ucp
from formalism.diagnostics import GrammarError
from ucp.ground.manifest import read_manifest
from ucp.textio.formats.json import to_json


@pytest.fixture(scope="module")
def base():
    return ucp.load("base")


def extension(folder, manifest, format=2, **files):
    (folder / "grammar.toml").write_text(f'format = {format}\nextends = "base"\n{manifest}', encoding="utf-8")
    for name, text in files.items():
        (folder / name.replace("_", ".")).write_text(text, encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    "sentences",
    [
        ["It costs 2.50 euros. ", "See www.example.org! ", "Is it by K. Lindqvist?"],
        ["雨だ。", "「行く。」と言った。", "本当？！", "「はい。」", "「いいえ。」"],
        ["वह घर गया। ", "बारिश हुई।"],
        ["هل جاء؟ ", "نعم. ", "ذهب."],
        ["A heading\n", "and a short line"],
    ],
)
def test_sentences_end_in_every_script(base, sentences):
    assert [each.text for each in base.parse("".join(sentences))] == [each.strip() for each in sentences]


def test_a_grammar_has_only_the_stages_that_it_names(tmp_path):
    parser = ucp.load(extension(tmp_path, '[dictionaries]\nwords = ["a.dict"]', a_dict="go word.of('VERB);"))
    assert [stage.name for stage in parser.pipeline] == ["words"]
    result = json.loads(json.dumps(to_json(parser.parse("We go.")[0])))
    assert result["status"] == "ok"
    assert [(word["head"], word["deprel"]) for word in result["words"]] == [(2, "dep"), (0, "root"), (2, "punct")]
    assert "head" not in to_json(parser.parse("We go.", stop_after="words")[0])["words"][0]
    assert not any(kind.is_own for kind in parser.grammar.dictionaries["words"].kinds)


@pytest.mark.parametrize(
    ("order", "rule"), [("", "fallback"), ("<Main> LPauses LMine LPunctuation", "final-punctuation")]
)
def test_its_links_run_only_where_an_order_names_them(tmp_path, order, rule):
    links = "<LMine> [ { mine: *[PROPN] -> root(*) } ]\n" + order
    parser = ucp.load(extension(tmp_path, '[dtc]\nlinks = ["a.links"]', format=1, a_links=links))
    assert [word.rule for word in parser.parse("Anna.")[0].words] == ["mine", rule]
    assert parser.manifest.format_of("dtc") == 1


def test_a_file_can_be_left_out(tmp_path):
    parser = ucp.load(extension(tmp_path, 'without = ["other-scripts.dict"]'))
    assert len(parser.parse("雨だ。家にいる。")) == 1
    with pytest.raises(GrammarError, match="lists a file 'scripts.dict'"):
        read_manifest(extension(tmp_path, 'without = ["scripts.dict"]'))
