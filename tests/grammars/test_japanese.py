"""The Japanese grammar, through the public interface."""

import pytest

import ucp
from formalism.procedural import nodes
from formalism.procedural.reader import read_dictionary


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
        pytest.param("この 私は 辞書を とても 貸す", id="no governor"),
        pytest.param("花子が 辞書を 泣いた", id="an object of an intransitive"),
        pytest.param("花子が 辞書を 貸すた", id="connection"),
        pytest.param("花子が 辞書を 貸さ", id="termination"),
        pytest.param("花子がを 貸した", id="two case particles"),
        pytest.param("花子が辞書を貸した", id="no spaces"),
    ],
)
def test_a_wrong_sentence_has_no_parse(parser, text):
    (sentence,) = parser.parse(text)
    assert (sentence.status, sentence.count) == ("no-parse", 0)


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


def test_each_headword_begins_a_phrase(parser):
    sources = parser.manifest.section("dictionaries").sources("words")
    headwords = {e.headword for source in sources for e in read_dictionary(source) if isinstance(e, nodes.ArticleEntry)}
    assert len(headwords) > 550

    def is_known(word):
        forms = (word + end for end in ("", "だ", "れる", "ない"))
        return any(reading.upos != "X" for form in forms for reading in parser.reader.readings(form))

    assert sorted(word for word in headwords if not is_known(word)) == []


def test_one_file_adds_a_noun_an_adjective_and_a_verb_with_its_frame(tmp_path):
    articles = "狐 noun('animal); 賢|い adjective('quality); 配|る verb(toru, {'transitive 'recipient});"
    (tmp_path / "more.dict").write_text(articles, encoding="utf-8")
    (sentence,) = ucp.load("japanese", dictionaries=[tmp_path / "more.dict"]).parse("賢い 狐が 子供に パンを 配った")
    assert arcs(sentence.words) == "quality:2 agent:5 recipient:5 patient:5"


def test_a_long_sentence_is_counted_without_being_listed(parser):
    (sentence,) = parser.parse("姉が 買った 赤い 本を 読んだ 人の " * 13 + "家に 行く")
    assert (len(sentence.words), len(sentence.trees)) == (80, 20)
    assert sentence.count > 10**15
