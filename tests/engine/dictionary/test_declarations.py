"""Further keys, keys of several words, and what sets a user's articles apart."""

import pytest

import ucp
from formalism.decoding import as_source
from formalism.procedural.reader import read_dictionary
from formalism.procedural.spelling import spell_key

RULES = """
top: process(words);
noun: <& upos> :=: 'NOUN;
plural: <& number> :=: 'Plur;
s.form: advance, <* char> = 's, plural;
colour(name): add(<& colour>, $name), if <& firmly> then <& sure> :=: $name;
found: <& upos>, forget(<& firmly>), consult(words, <& lemma>), consult(facts, <& lemma>), store;
"""
WORDS = ":headword lemma; :after found; :new-word <& upos>; :multiword words;\n"


@pytest.fixture
def analyses(grammar_folder, tmp_path):
    def analyse(text, words, mine=""):
        folder = grammar_folder(RULES, 'firm = "firmly"', "characters", words=WORDS + words, facts="ox colour('grey);")
        (tmp_path / "mine.dict").write_text(mine, encoding="utf-8")
        (sentence,) = ucp.load(folder, dictionaries=[tmp_path / "mine.dict"]).parse(text)
        return sentence.analyses

    return analyse


def test_a_further_key_shares_what_is_declared_but_not_what_reads_on(analyses):
    article = "mouse noun, s.form, mice: plural, colour('white);"
    assert analyses("mice", article) == [{"lemma": "mouse", "upos": "NOUN", "number": "Plur", "colour": "white"}]
    assert not analyses("mices", article)


def test_an_amendment_is_firm_and_the_facts_after_it_are_not(analyses):
    (found,) = analyses("ox", "ox noun;", "ox colour('red);")
    assert (found["colour"], found["sure"]) == (["grey", "red"], "red")
    assert "firmly" not in found


def test_a_file_says_whether_it_is_firm(analyses):
    assert "sure" not in analyses("ox", "ox noun;", ":firm no; ox colour('red);")[0]
    assert analyses("ox", ":firm yes; ox noun, colour('red);")[0]["sure"] == "red"


def test_a_users_word_amends_no_other(analyses):
    assert [each["colour"] for each in analyses("ox", "ox noun;", "ox noun, colour('red);")].count("grey") == 1


def test_several_words_are_found_at_the_first(analyses):
    (found,) = analyses("se", '"se|a lion" noun;')
    assert (found["lemma"], found["words"]) == ("sea", {"1": "sea", "2": "lion"})


def test_replacing_goes_by_the_headword_under_any_key(analyses):
    assert not analyses("mice", "mouse noun, mice: plural;", ":replace yes; mous|e noun;")


@pytest.mark.parametrize("key", ["น้ำ", "हिन्दी", "می\u200cخواهم", "שָׁלוֹם", "བོད་སྐད", "col·legi", "தமிழ்"])
def test_a_key_in_any_script_needs_no_quotes(key):
    source = as_source("words.dict", f"{key} noun('{key}), {key}|x: plural;")
    (article,) = read_dictionary(source)
    assert source.text.startswith(f"{article.key} noun")
    assert (article.body.arguments[0].atoms, article.further[0].key) == ((article.key,), article.key)
    assert spell_key(key) == key
