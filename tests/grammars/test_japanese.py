"""The Japanese grammar, through the public interface."""

import subprocess
import sys
from pathlib import Path

import pytest

import ucp
from formalism.procedural import nodes
from formalism.procedural.reader import read_dictionary
from ucp.workbench.authoring import forms


@pytest.fixture(scope="module")
def parser():
    return ucp.load("japanese")


def arcs(words):
    return " ".join(f"{word.deprel}:{word.head}" for word in words[:-1])


@pytest.mark.parametrize(
    ("text", "trees"),
    [
        ("花子が 弟に 辞書を 貸した", ["agent:4 recipient:4 patient:4"]),
        ("辞書を 弟に 花子が 貸した。", ["patient:4 recipient:4 agent:4"]),
        ("田中さんは\u3000京都から\u3000バスで\u3000来ました。", ["agent:4 source:4 instrument:4"]),
        ("この 辞書は とても 便利です。", ["determiner:2 subject:4 degree:4"]),
        ("箱の 中に 古い 写真が あった", ["genitive:2 location:5 age:4 patient:5"]),
        ("私は 絵を 描くのが 好きだ", ["experiencer:4 patient:3 patient:4"]),
        ("風が 強いので、 窓を 閉めた", ["subject:2 reason:4 patient:4"]),
        ("父は 母が 作った ケーキを 食べた", ["agent:5 agent:3 clause:4 patient:5"]),
        ("母が 作った ケーキを 食べた", ["agent:2 clause:3 patient:4", "agent:4 clause:3 patient:4"]),
        ("黒い 猫の 目が 見える", ["colour:2 possessor:3 patient:4", "colour:3 possessor:3 patient:4"]),
    ],
)
def test_a_sentence_has_exactly_its_structures(parser, text, trees):
    (sentence,) = parser.parse(text)
    assert (sentence.status, sentence.count, [*map(arcs, sentence.trees)]) == ("ok", len(trees), trees)


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("貸した 花子が 辞書を", id="the predicate is not last"),
        pytest.param("花子が 辞書を 貸して", id="the last predicate is not final"),
        pytest.param("花子が 弟が 辞書を 貸した", id="two agents"),
        pytest.param("花子が 辞書を 傘を 貸した", id="two patients"),
        pytest.param("辞書を この 貸す", id="no governor"),
        pytest.param("花子が 辞書を 泣いた", id="an object of an intransitive"),
    ],
)
def test_a_wrong_sentence_has_no_structure_but_a_tree_with_a_fallback(parser, text):
    (sentence,) = parser.parse(text)
    assert (sentence.status, sentence.count, len(sentence.warnings)) == ("partial", 0, 1)
    assert "fallback" in [word.rule for word in sentence.words]


@pytest.mark.parametrize("phrase", ["貸すた", "貸さ", "花子がを"])
def test_the_tables_of_connections_and_terminations_refuse_a_phrase(parser, phrase):
    (sentence,) = parser.parse(phrase, stop_after="words")
    assert len(sentence.segments) > 1 or sentence.segments[0].readings[0].upos == "X"


@pytest.mark.parametrize(
    ("phrases", "heads"),
    [
        ("花子が|辞書を|貸した", [3, 3, 0]),
        ("市は|新しい|交通計画について、|住民の|意見を|聞くことにした。", [6, 3, 6, 5, 6, 0]),
        ("雨が|降った|ため、|試合は|延期された。", [2, 3, 5, 5, 0]),
        ("妹は|「明日は|行けない」と|言っていました。", [4, 3, 4, 0]),
        ("2031年4月、|ズンダ・タワーが|完成。", [3, 3, 0]),
        ("兄は|New York Timesを|毎朝|読む", [4, 4, 4, 0]),
    ],
)
def test_text_without_blanks_is_cut_into_phrases(parser, phrases, heads):
    (sentence,) = parser.parse(phrases.replace("|", ""))
    assert [(word.form, word.head) for word in sentence.words] == list(zip(phrases.split("|"), heads, strict=True))
    assert sentence.status == "ok"


def test_a_sentence_ends_at_a_stop_or_with_its_line(parser):
    text = "雨だ。「行く。」と言った!本を読む\n犬が 走る\n今日は、\n寒い"
    sentences = ["雨だ。", "「行く。」と言った!", "本を読む", "犬が 走る", "今日は、\n寒い"]
    assert [sentence.text for sentence in parser.parse(text)] == sentences


def test_odd_text_gets_valid_conllu(parser, tmp_path):
    text = "父は朝ケーキを食べた。\n。」」を☆\nゔぁゔぁ😀 ｱｲｳ|abc 한글\n水を お茶を 飲む\n" + "本を " * 201
    (tmp_path / "out.conllu").write_text(conllu := ucp.render(parser.parse(text), "conllu"), encoding="utf-8")
    assert "4\tnsubj\t_\tRule=topic-actor|SpaceAfter=No|Particle=は|Relation=agent|Use=marked" in conllu
    validate = [Path(sys.executable).with_name("udvalidate"), "--lang", "ja", "--level", "2", tmp_path / "out.conllu"]
    done = subprocess.run(validate, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("regions", "heads"),
    [
        ({}, [2, 3, 4, 0]),
        ({"brackets": [(1, 3)]}, [4, 3, 4, 0]),
        ({"constraints": [ucp.Constraint(1, 3, {"upos": "NOUN"})]}, [4, 3, 4, 0]),
        ({"constraints": [ucp.Constraint(1, 3, {"upos": "VERB"})]}, []),
    ],
)
def test_the_regions_of_a_lattice_hold(parser, regions, heads):
    words = [ucp.LatticeWord(at, at + 1, form) for at, form in enumerate(["母が", "作った", "ケーキを", "食べた"])]
    assert [word.head for word in parser.parse_lattice(ucp.Lattice(words, **regions)).words or ()] == heads


def test_one_line_each_mends_a_word_a_cut_and_an_arc(parser, tmp_path):
    texts = ["風の谷を読んだ", "生徒は起立着席した。", "駅で買った本を読んだ"]
    tables = '[dictionaries]\nwords = ["*.dict"]\n[case-dependency]\ndictionary = ["*.dep"]'
    (tmp_path / "grammar.toml").write_text(f'format = 1\nextends = "japanese"\n{tables}')
    (tmp_path / "my.dict").write_text('風の谷 name(\'thing); 起立着席 cut.as("起立|着席");', encoding="utf-8")
    (tmp_path / "my.dep").write_text("reading: pair [lemma = 駅] [lemma = 読む], cost -20;", encoding="utf-8")
    before, after = (
        [[word.head for word in each.parse(text)[0].words] for text in texts] for each in (parser, ucp.load(tmp_path))
    )
    assert before == [[2, 3, 0], [2, 0], [2, 3, 4, 0]]
    assert after == [[2, 0], [3, 3, 0], [4, 3, 4, 0]]


@pytest.mark.parametrize(
    ("phrase", "lemma", "feats"),
    [
        ("泳がなかった", "泳ぐ", {"Polarity": "Neg", "Tense": "Past"}),
        ("待っていました", "待つ", {"Aspect": "Prog", "Polite": "Form", "Tense": "Past"}),
        ("飲ませたい", "飲む", {"Mood": "Des", "Voice": "Cau"}),
        ("掃除しよう", "掃除する", {"Mood": "Opt"}),
        ("寒くありませんでした", "寒い", {"Polarity": "Neg", "Polite": "Form", "Tense": "Past"}),
        ("有名だったね", "有名", {"Particle": "ね", "Tense": "Past"}),
    ],
)
def test_auxiliaries_give_their_features(parser, phrase, lemma, feats):
    (word,) = parser.parse(phrase)[0].words
    assert (word.lemma, word.feats) == (lemma, {**feats, "Use": "final"})


@pytest.mark.parametrize(
    ("phrase", "particle"), [("駅には", "に"), ("駅だけを", "を"), ("駅だけは", "は"), ("駅までの", "の")]
)
def test_the_strongest_particle_represents_the_phrase(parser, phrase, particle):
    assert [reading.feats["Particle"] for reading in parser.reader.readings(phrase)] == [particle]


@pytest.mark.parametrize(
    ("text", "case"), [("母が 作った 寿司だ", "OBJ"), ("寿司を 作った 人だ", "AGT"), ("母が 働く 店だ", "LOC")]
)
def test_a_modified_noun_is_understood_in_its_clause(parser, text, case):
    network = parser.parse(text)[0].network
    assert [arc.case for arc in network if (arc.head, arc.dependent) == (2, 3)] == [case]


@pytest.mark.parametrize("text", ["店で 新しい 靴を 買った", "駅の 前に 大きい 店が ある", "部屋で 静かに 本を 読む"])
def test_a_place_goes_with_the_verb_rather_than_an_adjective_before_it(parser, text):
    words = parser.parse(text)[0].words
    assert [word.head for word in words if word.deprel == "location"] == [len(words)]


def test_a_sample_of_the_headwords_begin_a_phrase(parser):
    sources = [
        each for each in parser.manifest.section("dictionaries").sources("words") if "generated" not in each.name
    ]
    headwords = {e.headword for source in sources for e in read_dictionary(source) if isinstance(e, nodes.ArticleEntry)}
    assert len(headwords) > 550

    def is_known(word):
        forms = (word + end for end in ("", "だ", "れる", "ない", "ず", "べき", "店"))
        return any(reading.upos != "X" for form in forms for reading in parser.reader.readings(form))

    assert [word for word in sorted(headwords)[::5] if not is_known(word)] == []


def test_one_file_adds_a_noun_an_adjective_and_a_verb_with_its_frame(tmp_path):
    articles = "狐 noun('animal); 賢|い adjective('quality); 配|る verb(toru, {'transitive 'recipient});"
    (tmp_path / "more.dict").write_text(articles, encoding="utf-8")
    (sentence,) = ucp.load("japanese", dictionaries=[tmp_path / "more.dict"]).parse("賢い 狐が 子供に パンを 配った")
    assert arcs(sentence.words) == "quality:2 agent:5 recipient:5 patient:5"


def test_a_long_sentence_is_counted_without_being_listed(parser):
    (sentence,) = parser.parse("姉が 買った 赤い 本を 読んだ 人の " * 13 + "家に 行く")
    assert (len(sentence.words), len(sentence.trees)) == (80, 20)
    assert sentence.count > 10**6


def test_the_forms_of_a_verb_have_its_commonest_suffix_words(parser):
    found = {each.form for each in forms(parser, "泳ぐ")}
    assert found >= {"泳ぐ", "泳がない", "泳ぎます", "泳いだ", "泳いで", "泳げば", "泳ごう", "泳げる"}
    assert "泳いた" not in found and all(form.startswith("泳") for form in found)
