import pytest

import ucp
from ucp.tools.mending.edits import rule_name


@pytest.fixture(scope="module")
def thai():
    return ucp.load("thai")


def forms(sentence):
    return "|".join(word.form for word in sentence.words)


@pytest.mark.parametrize(
    "cut",
    ["ฉัน|ชอบ|อาหาร|ที่|แม่|ทำ", "เด็ก|ๆ|กิน|ข้าว", "ราคา|1,250.50|บาท", "เขา|ใช้|Linux|ทุก|วัน", "ปี|พ.ศ.|2540|-|2545"],
)
def test_text_is_cut_into_words(thai, cut):
    (sentence,) = thai.parse(cut.replace("|", ""))
    assert forms(sentence) == cut


def test_sentences_end_with_their_lines_and_at_polite_particles(thai):
    sentences = thai.parse("สวัสดีครับ ผมเป็นครู\nฉันซื้อผัก ผลไม้ และนม")
    assert [each.text for each in sentences] == ["สวัสดีครับ", "ผมเป็นครู", "ฉันซื้อผัก ผลไม้ และนม"]


def test_blanks_reach_the_rules_unless_every_word_has_them(thai):
    def blanks(text):
        return [sorted(word.reading.features.get("blank", ())) for word in thai.parse(text)[0].words]

    assert blanks("ฉันซื้อผัก นม") == [[], [], ["after"], ["before"]]
    assert blanks("ฉัน ซื้อ ผัก นม") == [[], [], [], []]


@pytest.mark.parametrize("text", ["ๆๆๆ", "่้๊", "เเเเ", "ก" * 300, "ฃฅฆ😀ັabc๑๒๓ 雨。", "ก.ข.ค.ง." * 20])
def test_odd_text_gets_a_tree_and_loses_nothing(thai, text):
    sentences = thai.parse(text)
    assert "".join(word.form for each in sentences for word in each.words) == text.replace(" ", "")
    assert all([word.head for word in each.words].count(0) == 1 for each in sentences)


def test_a_users_word_wins_over_common_pieces(thai, tmp_path):
    (tmp_path / "mine.dict").write_text("ของคน noun, means('tool);", encoding="utf-8")
    assert forms(thai.parse("บ้านของคนไทย")[0]) == "บ้าน|ของ|คน|ไทย"
    (sentence,) = ucp.load("thai", dictionaries=[tmp_path / "mine.dict"]).parse("บ้านของคนไทย")
    assert (forms(sentence), sentence.words[1].reading.features["sem"]) == ("บ้าน|ของคน|ไทย", {"tool"})


def test_a_mend_is_named_with_whole_thai_words():
    assert rule_name("ผัก", "ผลไม้", "conj") == "ผัก-ผลไม้-conj"
